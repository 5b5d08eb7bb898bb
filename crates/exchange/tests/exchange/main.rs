//! The readers, exports and report, tried from outside.

mod binary;
mod clocks;
mod fixture;
mod foreign_cues;
mod foreign_signals;
mod foreign_tables;
mod layouts;
mod properties;
mod real_files;
mod refusals;
mod round_trips;
mod safety;
mod sessions;
mod text;
mod values;
mod workbooks;
