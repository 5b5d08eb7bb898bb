//! The report of a study: text, tables and plots, of any length.

mod document;
mod figures;
mod layout;

pub use document::{Bars, Block, Document, Line};
