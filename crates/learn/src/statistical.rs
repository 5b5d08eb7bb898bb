//! A classical classifier in a session, on statistics of the newest frames.

use regrasp_signal::Frame;
use serde::{Deserialize, Serialize};

use crate::classical::Kind;
use crate::examples::Examples;
use crate::monitor::Progress;
use crate::{LearnError, PerIntent, Random};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Statistical {}

impl Statistical {
    pub(crate) fn fit(_: Kind, _: &Examples, _: &mut Random, _: Progress) -> Result<Self, LearnError> {
        unimplemented!()
    }

    pub(crate) fn is_sound(&self) -> bool {
        unimplemented!()
    }

    pub(crate) fn window_frames(&self) -> usize {
        unimplemented!()
    }

    pub(crate) fn probabilities(&self, _window: &[Frame]) -> PerIntent<f32> {
        unimplemented!()
    }
}
