//! MetaEMG.

use regrasp_signal::Frame;
use serde::{Deserialize, Serialize};

use crate::examples::Examples;
use crate::monitor::Progress;
use crate::{LearnError, PerIntent, Random};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Adapted {}

impl Adapted {
    pub(crate) fn fit(_: &Initialisation, _: &Examples, _: &mut Random, _: Progress) -> Result<Self, LearnError> {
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

/// The network before it meets a participant.
pub struct Initialisation;

impl Initialisation {
    /// The one inside this binary.
    pub fn shipped() -> &'static Self {
        &Self
    }
}
