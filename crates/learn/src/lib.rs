//! Synthesis, classifiers and the decision rule. No async, no clock and no file I/O.
//!
//! [`personalise`] turns a support set into a [`Model`], and a [`Decoder`] runs that model on envelope frames.

pub mod classical;
mod classifiers;
mod dead_pods;
mod decode;
mod discriminant;
mod drift;
mod error;
mod examples;
mod model;
mod monitor;
mod nn;
mod personalise;
mod pods;
mod pretrain;
mod probability;
mod recipe;
mod scaler;
mod sealed;
mod segments;
mod synthesis;
#[cfg(test)]
#[path = "../tests/learn/toy.rs"]
mod toy;

mod compat;

pub use classifiers::metaemg;
pub use decode::score::{Score, evaluate};
pub use decode::{Decision, Decoder};
pub use error::LearnError;
pub use model::Model;
pub use model::rule::Sensitivity;
pub use model::weights::Weights;
pub use monitor::Progress;
pub use monitor::{Monitor, Step, Unwatched};
pub use personalise::correction::{Correction, Mistake};
pub use personalise::refine::{Refinement, refine, refine_with_corrections};
pub use personalise::{Parts, personalise, personalise_from};
pub use pretrain::{CorpusMotion, CorpusSession, Pretraining, practice_tasks, pretrain};
pub use recipe::{Classifier, Recipe, Synthesis};
pub use scaler::Scaler;
pub use sealed::Seal;
pub use synthesis::generator::{COMPLETION_FRAMES, Generator, PROMPT_FRAMES, Prompt};
pub use synthesis::signal_generator;

/// One value for each intent, in the order of `Intent::ALL`.
type PerIntent<T> = [T; 3];

/// A generator whose output is fixed for a seed on every platform.
type Random = rand_chacha::ChaCha8Rng;
