//! The experiments of four published methods, and the three of those that make signals to order.
//!
//! Each method is a module behind one trait. What they have in common is here: reading and hashing the data, running
//! stages that can be cancelled and resumed, and the report.

mod bird;
mod error;
mod findings;
mod folder;
mod lab;
mod metaemg;
mod method;
mod myo_readings;
mod olsson;
mod outcome;
mod seqemg;
mod settings;
mod sheet;
mod shelf;
mod synthetic;
mod take;

pub use error::StudyError;
pub use findings::Effect;
pub use lab::Watcher;
pub use metaemg::meta_train;
pub use method::{Plan, Study};
pub use olsson::train_combined;
pub use outcome::{DataSummary, Outcome};
pub use settings::Size;
pub use shelf::Source;
pub use synthetic::{Input, Order, Synthetic};

type Result<T> = std::result::Result<T, StudyError>;

/// A generator whose output is fixed for a seed on every platform.
type Random = rand_chacha::ChaCha8Rng;
