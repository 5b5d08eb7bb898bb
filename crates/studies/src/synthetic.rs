//! Signals made to order by one of the methods.

use std::path::{Path, PathBuf};

use ndarray::Array2;
use regrasp_exchange::{SessionRecord, write_synthetic};

use crate::lab::Lab;
use crate::shelf::Shelf;
use crate::{Plan, Result, Source, Watcher, bird, olsson, seqemg};

/// One recording or session.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file of any format that Regrasp reads.
    File(PathBuf),
    /// A stored session.
    Session(Box<SessionRecord>),
}

/// What to make.
#[derive(Debug, Clone)]
pub enum Order {
    /// More of each class of a signal with any number of channels, by the `bird` study's generators.
    More {
        /// What to learn the classes from.
        like: Input,
        /// How much to make of each.
        seconds: f64,
    },
    /// A person's combined motions, by the `olsson` study's network.
    Combined {
        /// Their single motions.
        singles: Input,
        /// Other people's single and combined motions to learn from, in place of the shipped network.
        others: Option<Source>,
    },
    /// EMG that goes with a movement, by the `seqemg` study's network.
    FromAngles {
        /// The joint angles, or the orthosis's positions.
        angles: Input,
        /// EMG with the same joints beside it, to learn from.
        paired: Input,
    },
}

/// A generated recording.
#[derive(Debug, Clone, PartialEq)]
pub struct Synthetic {
    pub(crate) rate_hz: f64,
    /// Of the channels, and of any columns of labels.
    pub(crate) names: Vec<String>,
    /// By sample and column.
    pub(crate) values: Array2<f32>,
    pub(crate) notes: Vec<String>,
}

impl Order {
    /// Makes it, with the settings of the method's study.
    pub fn make(&self, plan: &Plan, watcher: &dyn Watcher) -> Result<Synthetic> {
        let (shelf, lab) = (&Shelf::new(watcher), &Lab::new(plan.seed, watcher, None));
        let mut made = match self {
            Self::More { like, seconds } => bird::synthesise(like, *seconds, &plan.settings()?, shelf, lab),
            Self::Combined { singles, others } => {
                olsson::synthesise(singles, others.as_ref(), &plan.settings()?, shelf, lab)
            }
            Self::FromAngles { angles, paired } => seqemg::synthesise(angles, paired, &plan.settings()?, shelf, lab),
        }?;
        made.notes.extend(shelf.summary().notes);
        Ok(made)
    }
}

impl Synthetic {
    /// How long it lasts.
    pub fn seconds(&self) -> f64 {
        self.values.nrows() as f64 / self.rate_hz
    }

    /// What its maker should be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes it as a new CSV file, marked as synthetic on every row.
    pub fn write(&self, path: &Path) -> Result<()> {
        let values: Vec<f32> = self.values.iter().copied().collect();
        Ok(write_synthetic(path, self.rate_hz, &self.names, &values)?)
    }
}
