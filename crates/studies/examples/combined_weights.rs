//! Rebuilds the network that ships for `regrasp synth combined`. docs/model-card.md has the command.

use std::error::Error;
use std::{env, fs};

use regrasp_learn::Unwatched;
use regrasp_studies::{Plan, Source, train_combined};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [data, out] = &arguments[..] else {
        return Err("give the folder that holds corpus/kanoga, and the file to write".into());
    };
    Ok(fs::write(out, train_combined(&Source::Folder(data.into()), &Plan::default(), &Unwatched)?)?)
}
