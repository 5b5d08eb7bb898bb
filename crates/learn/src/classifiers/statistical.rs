//! A classical classifier in a session, on the newest levels and their mean over a short window.

use std::array::from_fn;

use ndarray::{Array2, aview2};
use rand::Rng;
use rand::distr::weighted::WeightedIndex;
use regrasp_signal::{CHANNELS, Frame, Intent};
use serde::{Deserialize, Serialize};

use crate::classical::{Classical, Kind};
use crate::examples::{Examples, Take};
use crate::monitor::Progress;
use crate::pods::levels;
use crate::segments::{ANTICIPATION_FRAMES, realign};
use crate::synthesis::arm::gains;
use crate::{LearnError, PerIntent, Random};

/// 200 ms. A longer window, or more of its statistics, made no better decisions.
const WINDOW_FRAMES: usize = 10;
/// The same for each intent, whatever was recorded: the priors are equal, and fitting and deciding cost a fixed time.
const ROWS_PER_INTENT: usize = 300;
/// One round understates how much a person varies, so each row is shifted: all its pods together, and each alone.
const EFFORT_SPREAD: f32 = 0.2;
const GAIN_SPREAD: f32 = 0.1;

/// The newest levels, then their mean over the window.
type Row = [f32; 2 * CHANNELS];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Statistical {
    classifier: Classical,
    window_frames: u8,
}

impl Statistical {
    pub(crate) fn fit(
        kind: Kind,
        examples: &Examples,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        // Frames between a cue and its answer would teach that rest is an effort.
        let answered = realign(examples, ANTICIPATION_FRAMES);
        let (mut rows, mut classes) = (Vec::new(), Vec::new());
        for intent in Intent::ALL {
            rows.extend(draw(&answered, intent, random)?);
            classes.resize(rows.len(), intent.index());
        }
        let classifier = Classical::fit_watched(kind, aview2(&rows), &classes, random, progress)?;
        Ok(Self { classifier, window_frames: WINDOW_FRAMES as u8 })
    }

    pub(crate) fn is_sound(&self) -> bool {
        let answers_each_intent = |shares: Array2<f32>| shares.len() == Intent::ALL.len() && shares.sum().is_finite();
        self.window_frames > 0 && self.classifier.is_sound() && answers_each_intent(self.shares(&[[0.0; CHANNELS]]))
    }

    pub(crate) fn window_frames(&self) -> usize {
        self.window_frames.into()
    }

    /// From the newest frames, oldest first. There is at least one.
    pub(crate) fn probabilities(&self, window: &[Frame]) -> PerIntent<f32> {
        let shares = self.shares(window);
        from_fn(|intent| shares[(0, intent)])
    }

    fn shares(&self, window: &[Frame]) -> Array2<f32> {
        self.classifier.probabilities(aview2(&[row(window)]))
    }
}

/// Rows of windows that end in this intent, each as likely to be drawn as its take is heavy.
fn draw(examples: &Examples, intent: Intent, random: &mut Random) -> Result<Vec<Row>, LearnError> {
    let mut windows = Vec::new();
    for Take { frames, labels, weight, .. } in &examples.takes {
        let ends = (0..frames.len()).filter(|&end| labels[end] == Some(intent));
        windows.extend(ends.map(|end| (&frames[(end + 1).saturating_sub(WINDOW_FRAMES)..=end], *weight)));
    }
    let chances = WeightedIndex::new(windows.iter().map(|&(_, weight)| weight));
    let chances = chances.map_err(|_| LearnError::MissingIntent(intent))?;
    let shifted = |_| {
        let row = row(windows[random.sample(&chances)].0);
        let gains = gains(EFFORT_SPREAD, GAIN_SPREAD, random);
        from_fn(|feature| row[feature] + gains[feature % CHANNELS].ln())
    };
    Ok((0..ROWS_PER_INTENT).map(shifted).collect())
}

fn row(window: &[Frame]) -> Row {
    let window: Vec<_> = window.iter().map(levels).collect();
    let mean = |pod: usize| window.iter().map(|levels| levels[pod]).sum::<f32>() / window.len() as f32;
    from_fn(|feature| if feature < CHANNELS { window[window.len() - 1][feature] } else { mean(feature - CHANNELS) })
}
