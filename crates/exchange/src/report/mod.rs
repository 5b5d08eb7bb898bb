//! PDFs: a session's report for the chart, and the report of a study.

mod clinical;
mod pdf;
mod study;

pub use clinical::write_report;
pub use study::{Bars, Block, Document, Line};
