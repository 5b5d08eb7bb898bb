//! How a caller follows a study or a synthesis, and stops it.

/// Watches a study or a synthesis, and may stop it.
///
/// It differs from [`Monitor`](regrasp_learn::Monitor) only in that a study's stages have titles of their own, such as
/// "EMG: unseen people". The methods never see it: they report through a `Monitor`, as all learning code does.
pub trait Watcher: Sync {
    /// The work is at `stage`, and `fraction` of the whole, from 0 to 1, is done.
    fn progress(&self, stage: &str, fraction: f32);
    /// Whether it should end with [`StudyError::Cancelled`](crate::StudyError::Cancelled).
    fn cancelled(&self) -> bool;
}

impl Watcher for regrasp_learn::Unwatched {
    fn progress(&self, _stage: &str, _fraction: f32) {}

    fn cancelled(&self) -> bool {
        false
    }
}
