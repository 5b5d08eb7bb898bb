//! The running application, behind one typed API that the command line and the window share.

mod analysis;
mod clinic;
mod custody;
mod doctor;
mod equipment;
mod error;
mod import_export;
mod learner;
mod live;
mod offline;
mod preview;
mod setup;
mod signals;
mod studies;
mod voice;

pub use analysis::*;
pub use clinic::{Clinic, Overview};
pub use custody::{backups, restore};
pub use doctor::{Finding, Health, doctor};
pub use equipment::{BandSearch, find_bands, ports, vibrate};
pub use error::ClinicError;
pub use import_export::*;
pub use live::{Action, ActionKind, Operator, Refused, Session, Update, View};
pub use offline::{Inspection, Prediction, Trained, inspect, predict, train, write_whole};
pub use preview::Preview;
pub use regrasp_devices::{ArmbandSpec, OrthosisSpec, Port, Side};
pub use regrasp_exchange::{ColumnList, CueCodes, Document, ReadOptions, read_text};
pub use regrasp_learn::{Classifier, Monitor, Recipe, Sensitivity, Step as LearningStep, Synthesis};
pub use regrasp_session::{Check, Field, Forms, Hazard, MotorMode, Phase, Step};
pub use regrasp_signal::Stream;
pub use regrasp_store::{Backup, CustodyError, Erasure, ParticipantCode, Restored, SessionSummary, Source, Status};
pub use regrasp_studies::{Outcome as StudyOutcome, Study, Watcher};
pub use setup::{Conduct, SessionRequest, Speed};
pub use signals::Signals;
pub use studies::StudyRequest;
