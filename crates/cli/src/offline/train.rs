//! `regrasp train`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_clinic::Recipe;

use crate::flags::{ReadFlags, RecipeFlags, WeightsFlag};
use crate::progress::Bar;
use crate::{Failure, tell_notes};

/// Personalise a model on a recording of cues
///
/// Learns from every labelled sample of the file, exactly as a session does from its support set.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp train round.csv --out s4.model")]
pub(crate) struct Args {
    /// A recording with relax, open and close cues
    support: PathBuf,
    /// Where to write the model
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
    #[command(flatten)]
    recipe: RecipeFlags,
    #[command(flatten)]
    start: WeightsFlag,
    #[command(flatten)]
    read: ReadFlags,
}

pub(crate) fn run(args: Args) -> Result<(), Failure> {
    let (recipe, weights) = (Recipe::from(args.recipe), args.start.weights.as_deref());
    let trained = regrasp_clinic::train(&args.support, &args.read.into(), &args.out, recipe, weights, &Bar::new())?;
    tell_notes(&trained.notes);
    Ok(writeln!(
        io::stdout(),
        "Wrote {}: {}, from {:.1} s of real and {:.0} s of synthetic EMG. Hash {}",
        args.out.display(),
        recipe.classifier,
        trained.real_s,
        trained.synthetic_s,
        trained.hash
    )?)
}
