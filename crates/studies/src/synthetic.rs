//! A request for a synthetic recording, and the recording that it gives.

use std::path::Path;

use ndarray::Array2;
use regrasp_exchange::write_synthetic;

use crate::{Input, Result, Source};

/// Which synthetic recording to make. [`Order::make`] makes it.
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
    /// The name of each column: the channels, and then any labels.
    pub(crate) names: Vec<String>,
    /// By sample and column.
    pub(crate) values: Array2<f32>,
    pub(crate) notes: Vec<String>,
}

impl Synthetic {
    /// How long it lasts.
    pub fn seconds(&self) -> f64 {
        self.values.nrows() as f64 / self.rate_hz
    }

    /// What the user should know of it, such as a class that was left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes it as a new CSV file, marked as synthetic on every row.
    pub fn write(&self, path: &Path) -> Result<()> {
        let values: Vec<f32> = self.values.iter().copied().collect();
        Ok(write_synthetic(path, self.rate_hz, &self.names, &values)?)
    }
}
