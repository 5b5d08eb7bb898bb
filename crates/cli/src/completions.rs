//! `regrasp completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, Failure};

/// Print a shell's completions for this program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp completions bash > ~/.local/share/bash-completion/completions/regrasp")]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "regrasp", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
