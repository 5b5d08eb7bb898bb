//! Amendments, backups, restores and erasures, on real SQLite files.
#![cfg(test)]

mod amendments;
mod backups;
mod erasure;
mod fixture;
