//! A running session: a control thread that never waits, a task that stores, and a handle on both.

mod actions;
mod alerts;
mod autopilot;
mod control_loop;
mod corrections;
mod donning;
mod feed;
mod learning;
mod log;
mod motor;
mod oversight;
mod past;
mod recognition;
mod recorder;
mod runner;
#[cfg(test)]
mod tests;
mod view;
mod watched;
mod writer;

use std::sync::{Arc, mpsc};
use std::thread;

pub use actions::{Action, ActionKind, Refused};
use autopilot::Autopilot;
use control_loop::{ControlLoop, Message, Pace, Snapshot};
use log::Log;
pub(crate) use past::{Past, recalled};
use regrasp_session::Hazard;
use regrasp_signal::Sample;
use regrasp_store::{Journal, SessionSummary, Store, StoreError};
use runner::Runner;
use serde::Serialize;
use tokio::sync::{Mutex, oneshot, watch};
use tokio::task::JoinHandle;
use tracing::Instrument;
use ts_rs::TS;
pub use view::View;
use writer::{Backlog, Patience};

use crate::setup::Setup;
use crate::voice::Voice;
use crate::{ClinicError, Conduct, Preview};

/// Who takes a session from step to step.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Operator {
    /// A person at the window, which must keep calling [`Session::heartbeat`] for the motor to stay armed.
    Window,
    /// Nobody: each step follows the last, and a fault ends the session.
    Terminal {
        /// The operator's confirmation of each planned arming.
        arm: bool,
        /// Their reason for arming should the check be poor, or screening have raised a flag.
        reason: Option<String>,
    },
}

/// The session now, with the samples that a window has not had yet.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Update {
    /// The session.
    pub view: Arc<View>,
    /// The new samples, up to two seconds of them.
    pub samples: Vec<Sample>,
    /// What to pass to [`Session::update`] next.
    pub cursor: u64,
}

/// A handle on a running session. Dropping it stops the motor and ends the session.
pub struct Session {
    id: i64,
    store: Store,
    notes: Vec<String>,
    inbox: Arc<mpsc::Sender<Message>>,
    snapshots: watch::Receiver<Arc<Snapshot>>,
    backlog: watch::Receiver<Option<Backlog>>,
    patience: watch::Sender<Patience>,
    writer: Mutex<Option<JoinHandle<Result<(), StoreError>>>>,
}

pub(crate) fn start(
    store: Store,
    journal: Journal,
    mut setup: Setup,
    conduct: Conduct,
    past: Past,
) -> Result<Session, ClinicError> {
    let id = journal.session();
    let speed = conduct.speed.map_or(1.0, |speed| speed.0);
    let (armband, orthosis) = (&setup.request.armband, &setup.request.orthosis);
    let pace = if armband.is_real() || orthosis.is_real() { Pace::Real } else { Pace::Virtual(speed) };
    let has_listener =
        speed == 1.0 && (armband.is_real() || orthosis.is_real() || conduct.operator == Operator::Window);
    let voice = if has_listener { Voice::start(setup.clips.clone()) } else { Voice::silent() };
    let autopilot = match conduct.operator {
        Operator::Window => None,
        Operator::Terminal { arm, reason } => Some(Autopilot::new(arm, reason)),
    };
    let patience = watch::Sender::new(if autopilot.is_none() { Patience::Endless } else { Patience::Short });
    let mut notes = std::mem::take(&mut setup.notes);

    let (entries, to_write) = tokio::sync::mpsc::unbounded_channel();
    let (report_backlog, backlog) = watch::channel(None);
    let log = Log::new(entries, past.start());
    let runner = Runner::new(setup, voice, log, past, autopilot.is_none());
    let (publish, snapshots) = watch::channel(Snapshot::of(&runner));
    let (inbox, messages) = mpsc::channel();
    let control =
        ControlLoop { runner, pace, autopilot, inbox: messages, backlog: backlog.clone(), snapshots: publish };
    let span = tracing::info_span!("session", id);
    let control_span = span.clone();
    thread::Builder::new()
        .name("control".into())
        .spawn(move || control_span.in_scope(|| control.run()))
        .map_err(|error| ClinicError::System(error.to_string()))?;

    let writer = tokio::spawn(writer::write(journal, to_write, report_backlog, patience.subscribe()).instrument(span));
    let inbox = Arc::new(inbox);
    if has_listener {
        notes.extend(watched::watch_computer(&inbox, &snapshots, &backlog));
    }
    Ok(Session { id, store, notes, inbox, snapshots, backlog, patience, writer: Mutex::new(Some(writer)) })
}

impl Session {
    /// Its id in the store.
    pub fn id(&self) -> i64 {
        self.id
    }

    /// What the reader skipped or assumed in a replayed file, and what this computer cannot do for the session.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Asks for `action`. It is sent at once, whether or not the answer is awaited.
    pub fn act(&self, action: Action) -> impl Future<Output = Result<(), Refused>> + use<> {
        let (reply, answer) = oneshot::channel();
        self.send(Message::Act(action, reply));
        async { answer.await.unwrap_or(Err(Refused::NotNow)) }
    }

    /// Stops the motor and ends the session as interrupted, for this cause.
    pub fn end(&self, cause: &str) {
        self.send(Message::End(cause.into()));
    }

    /// Says that the therapist's window is answering.
    pub fn heartbeat(&self) {
        self.send(Message::Heartbeat);
    }

    /// Says that a hazard outside the session has begun or ended. While it lasts, the motor is stopped.
    pub fn set_hazard(&self, hazard: Hazard, is_present: bool) {
        self.send(Message::Hazard(hazard, is_present));
    }

    /// The session as it last was.
    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.snapshots.borrow().view)
    }

    /// Real and synthetic EMG side by side, once personalisation has begun.
    pub fn preview(&self) -> Option<Preview> {
        let preview = Arc::clone(&self.snapshots.borrow().preview);
        preview.get().cloned()
    }

    /// Waits for the next view, and gives it with the samples since `cursor`. None once the session is over.
    pub async fn update(&self, cursor: u64) -> Option<Update> {
        let mut snapshots = self.snapshots.clone();
        snapshots.mark_unchanged();
        snapshots.changed().await.ok()?;
        let snapshot = Arc::clone(&snapshots.borrow());
        let new = usize::try_from(snapshot.received.saturating_sub(cursor)).unwrap_or(usize::MAX);
        let samples = snapshot.recent[snapshot.recent.len().saturating_sub(new)..].to_vec();
        Some(Update { view: Arc::clone(&snapshot.view), samples, cursor: snapshot.received })
    }

    /// Why data is waiting in memory. With a window, [`Session::finished`] waits until that is mended or given up.
    pub fn unsaved(&self) -> Option<String> {
        self.backlog.borrow().as_ref().map(|backlog| backlog.message.clone())
    }

    /// Drops what cannot be stored once the session is over: `at_once`, or unless a lock passes in half a minute.
    pub fn give_up_saving(&self, at_once: bool) {
        self.patience.send_replace(if at_once { Patience::Spent } else { Patience::Short });
    }

    /// Waits until the session is over, its devices are closed and everything is stored.
    pub async fn finished(&self) -> Result<SessionSummary, ClinicError> {
        let mut snapshots = self.snapshots.clone();
        while snapshots.changed().await.is_ok() {}
        let mut writer = self.writer.lock().await;
        if let Some(writing) = writer.as_mut() {
            let written = writing.await;
            *writer = None;
            written??;
        }
        Ok(self.store.session(self.id).await?)
    }

    fn send(&self, message: Message) {
        // A session that is over has nothing left to be told.
        let _ = self.inbox.send(message);
    }
}
