//! Reviewing sessions that were run on simulated devices or imported.
#![cfg(test)]

mod fixture;
mod timeline;
mod verify;
