//! Every failure that reaches a user, as one message with the cause and the remedy.

use std::io;
use std::path::PathBuf;

use regrasp_devices::DeviceError;
use regrasp_exchange::ReadError;
use regrasp_learn::{Classifier, LearnError};
use regrasp_session::{ProtocolError, ScriptError};
use regrasp_store::{CodeError, ParticipantCode, StoreError};
use regrasp_studies::StudyError;

use crate::TransferError;

/// Why the application could not do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum ClinicError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Device(#[from] DeviceError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Code(#[from] CodeError),
    #[error(transparent)]
    Transfer(#[from] TransferError),
    #[error(transparent)]
    Study(#[from] StudyError),
    #[error("The store has no session with a recording. Run or import some, or use a folder of data sets.")]
    NothingToStudy,
    #[error("Session {0} is running, and a study would slow it down. Try again once it has ended.")]
    StudyDuringSession(i64),
    #[error("The {0} classifier takes no file of weights. Choose metaemg, or leave the weights out.")]
    WeightsUnused(Classifier),
    #[error("Cannot read the weights {}: {source}. Check the path, or make them with `regrasp meta-train`.", path.display())]
    WeightsUnreadable { path: PathBuf, source: io::Error },
    #[error("Cannot learn from {}: {source}.", path.display())]
    Learn { path: PathBuf, source: LearnError },
    #[error("Cannot use the cues of {}: {problem}", path.display())]
    Cues { path: PathBuf, problem: String },
    #[error("Cannot use {}: {source}.", path.display())]
    Model { path: PathBuf, source: LearnError },
    #[error("Cannot read the model {}: {source}. Check the path, or make a model with `regrasp train`.", path.display())]
    ModelUnreadable { path: PathBuf, source: io::Error },
    #[error("Cannot write {}: {source}. Check that its folder exists, may be written and has room.", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error("{} is {what}, and would be overwritten. Give --out another name.", path.display())]
    WouldOverwrite { path: PathBuf, what: &'static str },
    #[error("There is no protocol \"{0}\". Choose quick or standard, or give the path of a protocol file.")]
    NoProtocol(String),
    #[error("The protocol {name} {source}")]
    Protocol { name: String, source: ProtocolError },
    #[error("Cannot use the cue clip {}: {problem}. Give a WAV file of at most 10 s in the protocol's [clips].", path.display())]
    Clip { path: PathBuf, problem: String },
    #[error("The recording {} {source}", path.display())]
    Script { path: PathBuf, source: ScriptError },
    #[error("{0} has refused consent, so nothing was recorded. If they have since agreed, record that in the window.")]
    ConsentRefused(ParticipantCode),
    #[error("--speed works only when no device is real. Leave it out, or use simulated devices or a replay.")]
    SpeedWithRealDevice,
    #[error("Session {0} cannot be resumed: {1}. Start a new session instead.")]
    NotResumable(i64, String),
    #[error("This computer has no folder for application data. Name a store with --store.")]
    NoDataFolder,
    #[error("Regrasp could not start its work: {0}. Close other programs and try again.")]
    System(String),
}

impl From<tokio::task::JoinError> for ClinicError {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::System(error.to_string())
    }
}
