//! Synthesis, classifiers and the decision rule. No async, no clock and no file I/O.
//!
//! [`personalise`] turns a support set into a [`Model`], and a [`Decoder`] runs that model on envelope frames.

mod decoder;
mod discriminant;
mod drift;
mod error;
mod examples;
mod forest;
mod model;
mod monitor;
mod personalise;
mod pods;
mod recipe;
mod refine;
mod rule;

pub use decoder::{Decision, Decoder};
pub use error::LearnError;
pub use model::Model;
pub use monitor::{Monitor, Step, Unwatched};
pub use personalise::{personalise, personalise_with_history};
pub use recipe::{Classifier, Recipe, Synthesis};
pub use refine::{Refinement, evaluate, refine};
pub use rule::Sensitivity;

/// One value for each intent, in the order of `Intent::ALL`.
type PerIntent<T> = [T; 3];

/// A generator whose output is fixed for a seed on every platform.
type Random = rand_chacha::ChaCha8Rng;
