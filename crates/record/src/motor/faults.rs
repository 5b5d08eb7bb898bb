//! What went wrong with the devices: what the session noticed, and what its record shows although it did not.

use regrasp_session::{Cause, Hazard};
use serde::Serialize;
use ts_rs::TS;

use super::armed::ArmedSpan;
use super::movement::stuck_releases;
use crate::log::{Event, first_sentence};
use crate::session::SessionRecord;

const CUT_OFF: &str = "Regrasp stopped while the motor was armed, and stored no release.";

/// What a fault was of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum FaultKind {
    /// The motor was told to let go, and did not report doing so.
    NotReleased,
    /// The record breaks off while the motor is armed.
    CutOff,
    /// Anything else that stopped the motor, or kept it from being used.
    Hazard,
    /// The link to the armband broke.
    ArmbandLost,
    /// The cues could not be spoken.
    NoSound,
}

impl FaultKind {
    /// Whether the tendon may have stayed pulled after it. Every other fault ends in a release.
    pub fn may_leave_hand_pulled(self) -> bool {
        matches!(self, Self::NotReleased | Self::CutOff)
    }
}

/// One fault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Fault {
    /// When.
    pub sample: u64,
    /// What it was of.
    pub kind: FaultKind,
    /// Its cause, in one sentence.
    pub cause: String,
}

pub(super) fn all(record: &SessionRecord, armed: &[ArmedSpan]) -> Vec<Fault> {
    let mut faults = noticed(record);
    for stuck in stuck_releases(record) {
        let span = stuck.span.start..=stuck.span.end;
        if !faults.iter().any(|fault| fault.kind == FaultKind::NotReleased && span.contains(&fault.sample)) {
            let percent = f64::from(stuck.position) / 10.0;
            let cause = format!("The motor was told to let go, and its reported position stayed at {percent:.0}%.");
            faults.push(Fault { sample: stuck.span.start, kind: FaultKind::NotReleased, cause });
        }
    }
    let cut_offs = armed.iter().filter_map(|span| span.cut_off_at);
    faults.extend(cut_offs.map(|sample| Fault { sample, kind: FaultKind::CutOff, cause: CUT_OFF.into() }));
    faults.sort_by_key(|fault| fault.sample);
    faults
}

fn noticed(record: &SessionRecord) -> Vec<Fault> {
    let is_not_released = |time| {
        let mut commands = record.commands.iter();
        commands.any(|command| command.time == time && command.is_caused_by(Cause::Hazard(Hazard::NotReleased)))
    };
    let faults = record.events.iter().filter_map(|event| {
        let (kind, message) = match event.typed() {
            Event::Fault(message) if is_not_released(event.time) => (FaultKind::NotReleased, message),
            Event::Fault(message) => (FaultKind::Hazard, message),
            Event::ArmbandLost(message) => (FaultKind::ArmbandLost, message),
            Event::NoSound(message) => (FaultKind::NoSound, message),
            _ => return None,
        };
        Some(Fault { sample: event.sample, kind, cause: first_sentence(message).into() })
    });
    faults.collect()
}
