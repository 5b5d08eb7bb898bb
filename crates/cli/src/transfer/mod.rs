//! Moving sessions into the store and out of it.

use crate::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    match command {}
}
