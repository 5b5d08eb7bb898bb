//! The random forest in a session, on the newest levels and their recent mean.

use rand::Rng;
use regrasp_signal::{CHANNELS, Intent};
use serde::{Deserialize, Serialize};

use crate::classical;
use crate::examples::Examples;
use crate::monitor::Progress;
use crate::pods::{Levels, blend, levels};
use crate::{LearnError, PerIntent, Random};

/// The share of each new frame in the recent mean: a time constant of 200 ms.
const SMOOTHING: f32 = 0.1;

/// The newest levels, then their recent mean.
type Row = [Levels; 2];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Forest {
    trees: classical::Forest,
    smoothing: f32,
}

impl Forest {
    pub(crate) fn fit(examples: &Examples, random: &mut Random, progress: Progress) -> Result<Self, LearnError> {
        let mut rows: Vec<(Row, Intent)> = Vec::new();
        for take in &examples.takes {
            let mut recent = None;
            for (frame, label) in take.frames.iter().zip(&take.labels) {
                let row = row(&mut recent, &levels(frame), SMOOTHING);
                rows.extend(label.filter(|_| random.random::<f32>() < take.weight).map(|intent| (row, intent)));
            }
        }
        let rows: Vec<_> = rows.iter().map(|(row, intent)| (row.as_flattened(), intent.index())).collect();
        Ok(Self { trees: classical::Forest::fit(&rows, Intent::ALL.len(), random, progress)?, smoothing: SMOOTHING })
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.trees.is_sound(2 * CHANNELS, Intent::ALL.len())
    }

    /// Each intent's share of the votes. `recent` carries the mean from frame to frame.
    pub(crate) fn probabilities(&self, recent: &mut Option<Levels>, levels: &Levels) -> PerIntent<f32> {
        let votes = self.trees.odds(row(recent, levels, self.smoothing).as_flattened());
        std::array::from_fn(|intent| (votes[intent] / votes.sum()) as f32)
    }
}

fn row(recent: &mut Option<Levels>, levels: &Levels, smoothing: f32) -> Row {
    [*levels, *recent.insert(blend(&recent.unwrap_or(*levels), levels, smoothing))]
}
