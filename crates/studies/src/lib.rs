//! The experiments of four published methods, and the tools that three of them give for making synthetic signals.
//!
//! A *study* reruns one paper's experiment and writes a report: see [`Study::run`]. An [`Order`] asks a method for a
//! synthetic recording. docs/methods.md describes both for users.
//!
//! | Module | Holds |
//! |---|---|
//! | `datasets` | Reading files and stored sessions, and hashing what was read |
//! | `runner` | Settings, and stages of parallel tasks that can be cancelled and resumed |
//! | `report` | What a study found, as `results.json` and `report.pdf` |
//! | `meta_learning` | The study `metaemg` |
//! | `signal_generation` | The study `bird` |
//! | `combined_motions` | The study `olsson` |
//! | `emg_from_angles` | The study `seqemg` |
//! | `dispatch` | Which of those four each [`Study`] and [`Order`] runs |

mod combined_motions;
mod datasets;
mod dispatch;
mod emg_from_angles;
mod error;
mod matrix;
mod meta_learning;
mod plan;
mod report;
mod runner;
mod signal_generation;
mod synthetic;
mod watcher;

pub use combined_motions::train_combined;
pub use datasets::myo_readings::read_myo_corpus;
pub use datasets::{DataSummary, Input, Source};
pub use error::StudyError;
pub use meta_learning::meta_train;
pub use plan::{Plan, Size, Study};
pub use report::{Effect, Outcome};
pub use synthetic::{Order, Synthetic};
pub use watcher::Watcher;

type Result<T> = std::result::Result<T, StudyError>;

/// A random number generator whose output is fixed for a seed on every platform.
type Random = rand_chacha::ChaCha8Rng;
