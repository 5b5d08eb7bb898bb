//! The cued recordings of a session, and which of them teach or judge the model now.

use std::sync::Arc;

use regrasp_session::{Condition, Purpose};
use regrasp_signal::LabelledFrames;

/// A cued recording that has not been discarded.
#[derive(Debug, Clone)]
pub(in crate::live) struct Kept {
    pub(in crate::live) number: u32,
    pub(in crate::live) purpose: Purpose,
    pub(in crate::live) condition: Condition,
    pub(in crate::live) frames: Arc<LabelledFrames>,
}

/// Oldest first.
pub(super) struct Recordings {
    kept: Vec<Kept>,
    /// Recordings up to this number were made before the band was last put on, and vouch for nothing.
    donned_after: u32,
}

impl Recordings {
    pub(super) fn new(kept: Vec<Kept>) -> Self {
        Self { kept, donned_after: 0 }
    }

    pub(super) fn add(&mut self, kept: Kept) {
        self.kept.push(kept);
    }

    pub(super) fn remove(&mut self, number: u32) {
        self.kept.retain(|kept| kept.number != number);
    }

    pub(super) fn numbers(&self) -> Vec<u32> {
        self.kept.iter().map(|kept| kept.number).collect()
    }

    /// Starts a new donning after recording `number`. A rehearsal that has no support set yet goes with the old one.
    pub(super) fn don_after(&mut self, number: u32) {
        self.donned_after = self.donned_after.max(number);
        while self.kept.pop_if(|kept| kept.purpose == Purpose::Rehearsal).is_some() {}
    }

    /// Those made since the band was last put on.
    pub(super) fn of_this_donning(&self) -> impl Iterator<Item = &Kept> {
        self.kept.iter().filter(|kept| kept.number > self.donned_after)
    }

    pub(super) fn checks(&self) -> impl Iterator<Item = &Kept> {
        self.of_this_donning().filter(|kept| kept.purpose == Purpose::Check)
    }

    pub(super) fn support(&self) -> Option<&Kept> {
        self.kept.iter().rfind(|kept| kept.purpose == Purpose::Support)
    }

    /// Whether the therapist has learned afresh, which leaves out all that came before.
    pub(super) fn is_afresh(&self) -> bool {
        self.kept.iter().filter(|kept| kept.purpose == Purpose::Support).count() > 1
    }

    /// The newest support set with its rehearsal, and every recording since that is meant for learning.
    pub(super) fn training(&self) -> Vec<Kept> {
        let Some(support) = self.kept.iter().rposition(|kept| kept.purpose == Purpose::Support) else {
            return Vec::new();
        };
        let (before, since) = self.kept.split_at(support);
        let rehearsals = before.iter().rev().take_while(|kept| kept.purpose == Purpose::Rehearsal).count();
        let since = since.iter().filter(|kept| !matches!(kept.purpose, Purpose::Check | Purpose::Rehearsal));
        before[support - rehearsals..].iter().chain(since).cloned().collect()
    }
}
