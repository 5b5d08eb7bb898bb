//! The commands that run models on a stored session: `regrasp compare`, `verify` and `likeness`.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use regrasp_clinic::{Classifier, Comparison, Likeness, Recipe, ResultRow, Review, ReviewError, Synthesis};
use regrasp_signal::{CHANNELS, FRAME_RATE_HZ};
use serde_json::json;
use strum::VariantNames;

use super::{results, time};
use crate::flags::{StoreFlag, with_clinic};
use crate::progress::Bar;
use crate::table::Table;
use crate::{Failure, print_json};

/// Try other classifiers or syntheses on a session, beside its stored decisions
///
/// Each learns from the session's support set, and is measured on the rest of its cues. Nothing is stored.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp compare 3 --classifier transformer,lda --synth default,none")]
pub(crate) struct CompareArgs {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    /// The classifiers to try
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_values_t = [Classifier::default()])]
    #[arg(value_parser = PossibleValuesParser::new(Classifier::VARIANTS).try_map(|name| name.parse::<Classifier>()))]
    classifier: Vec<Classifier>,
    /// The syntheses to try with each
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_values_t = [Synthesis::default()])]
    #[arg(value_parser = PossibleValuesParser::new(Synthesis::VARIANTS).try_map(|name| name.parse::<Synthesis>()))]
    synth: Vec<Synthesis>,
    /// The same seed and data give the same model
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// Print JSON, with the confusion matrices
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn compare(args: CompareArgs) -> Result<(), Failure> {
    let (review, tried) = with_clinic(&args.store, async |clinic| {
        let mut tried = Vec::new();
        for &classifier in &args.classifier {
            for &synthesis in &args.synth {
                let recipe = Recipe { classifier, synthesis, seed: args.seed };
                tried.push(clinic.compare(args.id, recipe, Arc::new(Bar::new())).await?);
            }
        }
        Ok::<_, ReviewError>((clinic.review(args.id).await?, tried))
    })
    .await?;
    if args.json {
        return print_json(&json!({ "stored": review.results, "tried": tried }));
    }
    Ok(side_by_side(&review, &tried).print()?)
}

fn side_by_side(review: &Review, tried: &[Comparison]) -> Table {
    let name = |recipe: Recipe| format!("{}, {}", recipe.classifier, recipe.synthesis);
    let mut models: Vec<(String, &[ResultRow])> = vec![("stored decisions".into(), &review.results)];
    models.extend(tried.iter().map(|comparison| (name(comparison.recipe), &comparison.results[..])));

    let mut table = Table::new(["CUES OF", "MODEL"].into_iter().chain(results::HEADING));
    for scope in tried.iter().take(1).flat_map(|first| &first.results).map(|row| row.scope) {
        let mut label = results::name(scope, review);
        for (model, rows) in &models {
            if let Some(row) = rows.iter().find(|row| row.scope == scope) {
                table.push([std::mem::take(&mut label), model.clone()].into_iter().chain(results::cells(&row.quality)));
            }
        }
    }
    table
}

/// Run a session's stored models on its stored samples, and check that every decision comes out the same
#[derive(clap::Args)]
pub(crate) struct VerifyArgs {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn verify(VerifyArgs { id, store }: VerifyArgs) -> Result<(), Failure> {
    let verified = with_clinic(&store, async |clinic| clinic.verify(id, Arc::new(Bar::new())).await).await?;
    let (all, different) = (verified.decisions, verified.decisions - verified.identical);
    match verified.first_difference_s.map(time::show) {
        None => Ok(writeln!(io::stdout(), "All {all} decisions of session {id} came out exactly as stored.")?),
        Some(first) => Err(format!(
            "{different} of the {all} decisions of session {id} came out differently, the first at {first}. \
             Verify it with the release and on the kind of processor that ran it; if it still differs, the store was edited."
        )
        .into()),
    }
}

/// Print the spectra of a session's real EMG and of synthetic EMG made from it, as CSV
#[derive(clap::Args)]
pub(crate) struct LikenessArgs {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    /// Print traces instead: a real prompt of each intent, with its real and its synthetic continuation
    #[arg(long)]
    traces: bool,
    /// Seeds the generator
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn likeness(args: LikenessArgs) -> Result<(), Failure> {
    let intents = with_clinic(&args.store, async |clinic| clinic.likeness(args.id, args.seed).await).await?;
    let mut out = BufWriter::new(io::stdout());
    if args.traces { write_traces(&mut out, &intents) } else { write_spectra(&mut out, &intents) }?;
    Ok(out.flush()?)
}

fn write_spectra(out: &mut impl Write, intents: &[Likeness]) -> io::Result<()> {
    writeln!(out, "intent,frequency_hz,real_db,synthetic_db")?;
    for Likeness { intent, frequencies_hz, real_db, synthetic_db, .. } in intents {
        for ((frequency_hz, real), synthetic) in frequencies_hz.iter().zip(real_db).zip(synthetic_db) {
            writeln!(out, "{intent},{frequency_hz:.3},{real:.2},{synthetic:.2}")?;
        }
    }
    Ok(())
}

fn write_traces(out: &mut impl Write, intents: &[Likeness]) -> io::Result<()> {
    writeln!(out, "intent,part,time_s{}", (0..CHANNELS).map(|pod| format!(",emg{pod}")).collect::<String>())?;
    for Likeness { intent, prompt, real, synthetic, .. } in intents {
        let parts = [("prompt", 0, prompt), ("real", prompt.len(), real), ("synthetic", prompt.len(), synthetic)];
        for (part, first, frames) in parts {
            for (index, frame) in (first..).zip(frames) {
                let levels = frame.map(|level| format!("{level:.1}")).join(",");
                writeln!(out, "{intent},{part},{:.2},{levels}", index as f64 / FRAME_RATE_HZ)?;
            }
        }
    }
    Ok(())
}
