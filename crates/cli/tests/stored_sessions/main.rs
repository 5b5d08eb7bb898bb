//! Finding, reviewing and amending sessions, and keeping the store, from the command line.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
mod custody;
mod finding;
mod forms;
mod manual;
mod measuring;

const SIMULATED: &str = "session --armband sim --orthosis sim --speed 1000 --arm --reason=QUIETWORD";

/// A folder whose store holds one quick session of P1.
fn after_a_session() -> common::Folder {
    let folder = common::Folder::new();
    folder.output(&format!("{SIMULATED} --participant P1 --protocol quick --classifier lda"));
    folder
}
