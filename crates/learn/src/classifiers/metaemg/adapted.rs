//! The network once it has been fine-tuned for one participant, as a model holds it.

use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use regrasp_signal::Frame;
use serde::{Deserialize, Serialize};

use super::initialisation::Contents;
use super::network::WINDOW_FRAMES;
use super::parameters::Parameters;
use super::windows::{inputs, windows};
use super::{Initialisation, Shape};
use crate::examples::Examples;
use crate::monitor::Progress;
use crate::probability::softmax;
use crate::{LearnError, PerIntent, Random};

/// Windows drawn from the examples: about two for each frame of one round.
const DRAWN_WINDOWS: usize = 2048;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Adapted {
    shape: Shape,
    parameters: Parameters,
}

impl Adapted {
    /// Fine-tunes on windows that are drawn in proportion to the weight of their takes.
    pub(crate) fn fit(
        start: &Initialisation,
        examples: &Examples,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let &Contents { shape, tuning, ref parameters } = &start.0;
        let weighted = examples.takes.iter().flat_map(|take| {
            windows(&take.frames, &take.labels).into_iter().map(|window| (window, f64::from(take.weight)))
        });
        let (all, weights): (Vec<_>, Vec<_>) = weighted.unzip();
        let distribution = WeightedIndex::new(weights).map_err(|_| LearnError::NoRecordings)?;
        let drawn = (0..DRAWN_WINDOWS).map(|_| all[distribution.sample(random)]).collect();
        let parameters = Parameters(tuning.fine_tune(shape, &parameters.0, drawn, random, progress)?);
        if !parameters.suit(shape) {
            return Err(LearnError::Unfit("fine-tuning diverged; use the shipped weights".into()));
        }
        Ok(Self { shape, parameters })
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.parameters.suit(self.shape)
    }

    pub(crate) fn window_frames(&self) -> usize {
        WINDOW_FRAMES
    }

    pub(crate) fn probabilities(&self, window: &[Frame]) -> PerIntent<f32> {
        let scores = self.shape.scores(&self.parameters.0, &inputs(self.shape, window).flatten().collect::<Vec<_>>());
        softmax([scores[0], scores[1], scores[2]])
    }
}
