//! A task to adapt to.

use regrasp_signal::LabelledFrames;

use super::windows::{Window, windows};
use crate::LearnError;
use crate::examples::{Examples, check_frames};

/// A support set to fine-tune on and a query to judge by. No window reaches from one into the other.
#[derive(Debug, Clone, PartialEq)]
pub struct Episode {
    support: LabelledFrames,
    query: LabelledFrames,
}

impl Episode {
    /// Checks that the support set could train a model, and that the query cues a movement.
    pub fn new(support: LabelledFrames, query: LabelledFrames) -> Result<Self, LearnError> {
        Examples::new(&support)?;
        check_frames(&query)?;
        let cues_a_movement = query.labels.iter().flatten().any(|intent| intent.hand().is_some());
        if cues_a_movement { Ok(Self { support, query }) } else { Err(LearnError::NothingToCheck) }
    }

    /// The frames to judge by.
    pub fn query(&self) -> &LabelledFrames {
        &self.query
    }

    /// Every window of the support set and of the query.
    pub(super) fn windows(&self) -> [Vec<Window<'_>>; 2] {
        [&self.support, &self.query].map(|part| windows(&part.frames, &part.labels))
    }
}
