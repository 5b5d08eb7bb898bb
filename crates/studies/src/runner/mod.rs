//! The one way in which every method is run.
//!
//! A [`Method`] loads its data, and then does its work in stages. A stage is a list of independent tasks, which the
//! [`Runner`] spreads over the cores. The result of each finished task is kept as a checkpoint in the study's folder,
//! so a run that was stopped goes on where it was.

mod checkpoints;
mod folder;
mod method;
pub(crate) mod settings;
mod stages;

pub(crate) use method::{AnyMethod, Method};
pub(crate) use stages::{Runner, Task};
