//! Why a review could not be given or added to.

use regrasp_learn::LearnError;
use regrasp_session::FieldError;
use regrasp_store::{CustodyError, StoreError};

use crate::ClinicError;

/// One message with the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum ReviewError {
    #[error(transparent)]
    Clinic(#[from] ClinicError),
    #[error(transparent)]
    Custody(#[from] CustodyError),
    #[error("The store has no participant \"{0}\". Check the code in the list of sessions.")]
    NoParticipant(String),
    #[error("The session runs from 0 to {length_s:.2} s. Choose times within it, the earlier first.")]
    OutsideSession { length_s: f64 },
    #[error("This amendment is about a stretch of the session. Give it a start and a later end.")]
    NoStretch,
    #[error("A cue lies within one recording, and this stretch does not. Choose a shorter stretch inside a recording.")]
    OutsideRecording,
    #[error("Amendment {0} does not exist, is withdrawn already or is itself a withdrawal. Choose one that stands.")]
    NotStanding(u32),
    #[error("An amendment needs {what}. Write from 1 to {most} characters.")]
    Text { what: &'static str, most: usize },
    #[error("The forms have no field named {0:?}. `regrasp amend form --help` lists them.")]
    UnknownField(String),
    #[error("{label} ({group}) cannot take that answer. {source}")]
    Answer { group: &'static str, label: &'static str, source: FieldError },
    #[error("The session has these answers already, and nothing was stored. Change at least one.")]
    NothingToCorrect,
    #[error("Session {0} has no stored decisions to repeat. Compare a classifier on it instead.")]
    NoDecisions(i64),
    #[error(
        "Session {session} has {channels} channels, and models read the armband's 8. Choose a session of the armband."
    )]
    NotEightChannels { session: i64, channels: usize },
    #[error(
        "Session {0} has no round of relax, open and close cues to learn from. Correct its cues, or choose another."
    )]
    NoSupportSet(i64),
    #[error("Session {0} has no cues after its support set to judge a model by. Choose a session with a second round.")]
    NoQuerySet(i64),
    #[error(
        "The support set of session {session} has no \"{intent}\" cue of {needed_s:.1} s, which the generator needs. \
         Choose a session with longer cues."
    )]
    ShortCues { session: i64, intent: regrasp_signal::Intent, needed_s: f64 },
    #[error("Cannot run a model on session {session}: {source}.")]
    Learn { session: i64, source: LearnError },
    #[error("The work was cancelled, and nothing has changed. Start it again when you are ready.")]
    Cancelled,
}

impl ReviewError {
    pub(super) fn learning(session: i64, source: LearnError) -> Self {
        if source == LearnError::Cancelled { Self::Cancelled } else { Self::Learn { session, source } }
    }
}

impl From<StoreError> for ReviewError {
    fn from(error: StoreError) -> Self {
        Self::Clinic(error.into())
    }
}

impl From<tokio::task::JoinError> for ReviewError {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::Clinic(error.into())
    }
}
