//! Notices when the band may no longer sit as it did when the model was checked.

use std::time::Duration;

/// Long enough to take the band off and put it on again, unseen.
const SILENT_FOR: Duration = Duration::from_secs(30);
/// Skin, tone and the band's seat all change over a break this long.
const IDLE_FOR: Duration = Duration::from_secs(15 * 60);

/// Why a check no longer holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Void {
    #[error("The band was taken off, so the check no longer holds.")]
    BandOff,
    #[error("The band was silent for over half a minute and may have moved, so the check no longer holds.")]
    LongSilence,
    #[error("Nothing was recorded for a quarter of an hour, so the check no longer holds.")]
    LongPause,
    #[error("The computer went to sleep and the band may have moved, so the check no longer holds.")]
    Slept,
    #[error("The session was resumed, and the band may have moved or been changed, so the check no longer holds.")]
    Resumed,
    #[error("The last recording contradicts the model, so the check no longer holds. The band may have moved.")]
    Contradicted,
    #[error("A pod was left out, so the check no longer holds.")]
    PodLeftOut,
    #[error("The model is being learned afresh, so the check no longer holds.")]
    LearningAfresh,
}

/// What the band and the session are doing now.
pub(super) struct Observation {
    pub(super) is_off_arm: bool,
    pub(super) silent_for: Duration,
    pub(super) is_recording: bool,
}

pub(super) struct DonningWatch {
    recorded_at: Duration,
}

impl DonningWatch {
    pub(super) fn new(now: Duration) -> Self {
        Self { recorded_at: now }
    }

    /// Why no check made so far can be trusted, for as long as that is so.
    pub(super) fn observe(&mut self, now: Duration, seen: Observation) -> Option<Void> {
        if seen.is_recording {
            self.recorded_at = now;
        }
        (seen.is_off_arm.then_some(Void::BandOff))
            .or((seen.silent_for >= SILENT_FOR).then_some(Void::LongSilence))
            .or((now.saturating_sub(self.recorded_at) >= IDLE_FOR).then_some(Void::LongPause))
    }
}
