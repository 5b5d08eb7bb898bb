//! Decides when the signal is too poor to show an attempt to close the hand.

use std::time::Duration;

use super::{Cause, Release};

/// On top of the quarter of a second in which a pod is judged flat.
const FLAT_FOR: Duration = Duration::from_millis(250);
const DEAD_AFTER: Duration = Duration::from_secs(5);
const UNFAMILIAR_FOR: Duration = Duration::from_secs(3);
/// A shorter recovery does not restart the count, or a loose contact could hold the hand open.
const RECOVERED_AFTER: Duration = Duration::from_millis(500);

/// A stretch of time in which something was wrong, with brief recoveries counted in.
#[derive(Debug, Clone, Copy, Default)]
struct Spell(Option<(Duration, Duration)>);

impl Spell {
    fn update(&mut self, now: Duration, is_wrong: bool) {
        let going_on = self.0.filter(|&(_, last)| now.saturating_sub(last) < RECOVERED_AFTER);
        self.0 = if is_wrong { Some((going_on.map_or(now, |(first, _)| first), now)) } else { going_on };
    }

    fn has_lasted(self, length: Duration) -> bool {
        self.0.is_some_and(|(first, last)| last - first >= length)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct SignalWatch {
    flat: Spell,
    flat_pod: usize,
    unfamiliar: Spell,
}

impl SignalWatch {
    pub(super) fn update(&mut self, now: Duration, flat_pod: Option<usize>, is_unfamiliar: bool) {
        self.flat.update(now, flat_pod.is_some());
        self.flat_pod = flat_pod.unwrap_or(self.flat_pod);
        self.unfamiliar.update(now, is_unfamiliar);
    }

    /// Why a pull for this cause may not go on. Only the model's pulls depend on what the model makes of the signal.
    pub(super) fn objection(&self, cause: Cause) -> Option<Release> {
        let is_unfamiliar = cause == Cause::Model && self.unfamiliar.has_lasted(UNFAMILIAR_FOR);
        (self.flat.has_lasted(FLAT_FOR).then_some(Release::FlatPod(self.flat_pod)))
            .or(is_unfamiliar.then_some(Release::Unfamiliar))
    }

    pub(super) fn dead_pod(&self) -> Option<usize> {
        self.flat.has_lasted(DEAD_AFTER).then_some(self.flat_pod)
    }
}
