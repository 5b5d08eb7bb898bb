//! Flags that several commands share.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use regrasp_clinic::{Classifier, Clinic, ClinicError, ColumnList, CueCodes, ReadOptions, Recipe, Synthesis};
use strum::VariantNames;

use crate::Failure;

#[derive(clap::Args)]
pub(crate) struct StoreFlag {
    /// The SQLite store [default: regrasp/regrasp.db in the platform's data folder, as in the desktop app]
    #[arg(long, value_name = "DB")]
    pub(crate) store: Option<PathBuf>,
}

impl StoreFlag {
    pub(crate) async fn open(&self) -> Result<Clinic, ClinicError> {
        Clinic::open(self.store.as_deref()).await
    }
}

/// Does `work` on the store, and closes it whatever comes of that.
pub(crate) async fn with_clinic<T, E: Into<Failure>>(
    store: &StoreFlag,
    work: impl AsyncFnOnce(&Clinic) -> Result<T, E>,
) -> Result<T, Failure> {
    let clinic = store.open().await?;
    let outcome = work(&clinic).await;
    clinic.close().await;
    outcome.map_err(Into::into)
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a file that is ambiguous")]
pub(crate) struct ReadFlags {
    /// Rows per second, for a file without times or with wrong ones
    #[arg(long, value_name = "HZ")]
    rate: Option<f64>,
    /// The columns that hold the channels, counted from 1, as in 3-10
    #[arg(long, value_name = "LIST")]
    columns: Option<ColumnList>,
    /// What the values of the cue column mean, as in relax=0,open=2,close=7. Add column=10 to say which it is
    #[arg(long, value_name = "CODES")]
    cues: Option<CueCodes>,
    /// Myo counts in one unit of the file's values
    #[arg(long, value_name = "COUNTS")]
    scale: Option<f64>,
}

impl From<ReadFlags> for ReadOptions {
    fn from(ReadFlags { rate, columns, cues, scale }: ReadFlags) -> Self {
        let mut options = Self::default();
        (options.rate_hz, options.columns, options.cues, options.scale) = (rate, columns, cues, scale);
        options
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Personalisation")]
pub(crate) struct RecipeFlags {
    /// What recognises the intent
    #[arg(long, value_name = "NAME", default_value_t, value_parser = one_of::<Classifier>())]
    classifier: Classifier,
    /// What synthetic EMG it learns from, beside the real
    #[arg(long, value_name = "NAME", default_value_t, value_parser = one_of::<Synthesis>())]
    synth: Synthesis,
    /// The same seed and data give the same model
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
}

/// Follows [`RecipeFlags`], under whose heading it is listed.
#[derive(clap::Args)]
pub(crate) struct WeightsFlag {
    /// With --classifier metaemg: start from what `regrasp meta-train` made, in place of the shipped weights
    #[arg(long, value_name = "FILE")]
    pub(crate) weights: Option<PathBuf>,
}

impl From<RecipeFlags> for Recipe {
    fn from(RecipeFlags { classifier, synth, seed }: RecipeFlags) -> Self {
        Self { classifier, synthesis: synth, seed }
    }
}

/// Parses one of an enum's names, and lists them in the help.
pub(crate) fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: VariantNames + FromStr<Err = strum::ParseError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse::<T>())
}
