//! Why learning or loading failed, and what to do about it.

use regrasp_signal::{Intent, Stream};

/// A failure whose message names the cause and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LearnError {
    /// The monitor asked to stop.
    #[error("learning was cancelled; start it again when ready")]
    Cancelled,
    /// No frame carries this intent.
    #[error("the recording has no \"{0}\" cue; record a full round of open, relax and close")]
    MissingIntent(Intent),
    /// Too few frames carry this intent.
    #[error(
        "\"{intent}\" is cued for only {seconds:.1} s, and learning needs {needed_s:.1} s; \
         record a full round of open, relax and close"
    )]
    ShortIntent {
        /// The intent that is short.
        intent: Intent,
        /// How long it was cued.
        seconds: f64,
        /// The least that will do.
        needed_s: f64,
    },
    /// No pod varies.
    #[error("the signal is flat on every pod; check that the armband is on the skin and awake, and record again")]
    FlatSignal,
    /// A frame holds NaN, infinity or a level that no envelope has.
    #[error("the signal at {at_s:.2} s is not a finite EMG level; repair the file or record again")]
    NonFinite {
        /// Time of the first such frame.
        at_s: f64,
    },
    /// Frames and labels differ in number.
    #[error("the recording has {frames} frames but {labels} labels; give one label for each frame")]
    UnevenLabels {
        /// Frames given.
        frames: usize,
        /// Labels given.
        labels: usize,
    },
    /// Recordings of both streams were given together.
    #[error("one recording is of the {0} stream and another of the {1} stream; use recordings of one stream")]
    MixedStreams(Stream, Stream),
    /// There was nothing to learn from.
    #[error("there is no recording to learn from; record a round of cues first")]
    NoRecordings,
    /// The held-out recording asks for no movement.
    #[error("the recording kept for the check has no open or close cue; record another round")]
    NothingToCheck,
    /// No session of the corpus can be cut into trials.
    #[error("the corpus has no session with two motions of three trials each; give it whole recordings")]
    EmptyCorpus,
    /// A method cannot learn from this data or with these settings. The text gives the cause and the remedy.
    #[error("{0}")]
    Unfit(String),
    /// The bytes do not start as a model does.
    #[error("this is not a Regrasp model; choose a file made by `regrasp train`")]
    ForeignModel,
    /// The bytes were changed or cut short.
    #[error("the model is damaged or cut short; restore it from a copy, or train it again")]
    DamagedModel,
    /// The format is from a later release.
    #[error("the model has format {found}, and this Regrasp reads up to {supported}; update Regrasp, or train again")]
    NewerModel {
        /// The file's format version.
        found: u16,
        /// The newest version that this release reads.
        supported: u16,
    },
}
