//! Synthesis, classifiers and the decision rule. No async, no clock and no file I/O.
//!
//! [`personalise`] turns a support set into a [`Model`], and a [`Decoder`] runs that model on envelope frames.

pub mod classical;
mod decoder;
mod discriminant;
mod drift;
mod error;
mod examples;
mod forest;
pub mod metaemg;
mod model;
mod monitor;
mod network;
mod personalise;
mod pods;
mod pretrain;
mod recipe;
mod refine;
mod rule;
mod score;
mod sealed;
pub mod signal_generator;
mod statistical;
mod synthesis;
mod transformer;
mod weights;

pub use decoder::{Decision, Decoder};
pub use error::LearnError;
pub use model::Model;
pub use monitor::{Monitor, Step, Unwatched};
pub use personalise::{Parts, personalise, personalise_from};
pub use pretrain::{CorpusMotion, CorpusSession, Pretraining, practice_tasks, pretrain};
pub use recipe::{Classifier, Recipe, Synthesis};
pub use refine::{Refinement, refine};
pub use rule::Sensitivity;
pub use score::{Score, evaluate};
pub use sealed::Seal;
pub use synthesis::generator::{COMPLETION_FRAMES, Generator, PROMPT_FRAMES, Prompt};
pub use weights::Weights;

/// One value for each intent, in the order of `Intent::ALL`.
type PerIntent<T> = [T; 3];

/// A generator whose output is fixed for a seed on every platform.
type Random = rand_chacha::ChaCha8Rng;
