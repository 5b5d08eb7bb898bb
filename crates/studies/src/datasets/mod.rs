//! Where the methods get their data: files, folders of public data sets, and a clinic's stored sessions.
//!
//! Everything is read through a [`DataLoader`], which hashes it, so that a result names the data behind it. How a
//! method cuts that data into examples is in the method's own folder.

mod column_table;
mod files;
mod loader;
pub(crate) mod myo_readings;
mod source;
mod stored;

pub(crate) use column_table::ColumnTable;
pub(crate) use files::{base_name, find_data_set, list_folder};
pub use loader::DataSummary;
pub(crate) use loader::{DataLoader, is_about_a_row};
pub use source::{Input, Source};
pub(crate) use stored::{StoredRecording, kept_samples};
