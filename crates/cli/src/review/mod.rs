//! Looking back at stored sessions, and keeping the store in custody.

use crate::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    match command {}
}
