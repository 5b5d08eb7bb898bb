//! What a study found: the parts that a method writes, and the finished `results.json` and `report.pdf`.

mod findings;
mod outcome;
mod statistics;

pub use findings::Effect;
pub(crate) use findings::{Findings, line, percent};
pub use outcome::Outcome;
pub(crate) use outcome::RunDetails;
pub(crate) use statistics::{accuracy, mean, standard_deviation};
