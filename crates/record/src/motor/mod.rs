//! What the motor did in a session. Each figure rests on what the controller answered, never on a request alone.

mod armed;
mod faults;
mod movement;
#[cfg(test)]
mod tests;

use regrasp_session::{Cause, Release};
use serde::Serialize;
use ts_rs::TS;

pub use armed::ArmedSpan;
pub use faults::{Fault, FaultKind};
pub use movement::Openings;

use crate::session::SessionRecord;

/// The figures of the report.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct MotorUse {
    /// Each stretch in which the motor was armed.
    pub armed: Vec<ArmedSpan>,
    /// The times that it opened the hand.
    pub openings: Openings,
    /// The times that the supervisor let go of a pulled hand.
    pub releases: Releases,
    /// The furthest position that the controller reported, from 0 to 1000.
    pub furthest_position: Option<u16>,
    /// The greatest force that it reported, in tenths of a newton. None without a sensor.
    pub greatest_force_dn: Option<u16>,
    /// Whether it ever reported a position without a force, so that no force limit applied.
    pub lacked_force: bool,
    /// Where a worn orthosis was last seen, if that was short of released.
    pub left_at: Option<u16>,
    /// What went wrong with any device, in order.
    pub faults: Vec<Fault>,
}

/// Releases that nobody asked for, by their cause. The motor stayed armed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct Releases {
    /// The pull had lasted as long as it may.
    pub longest_hold: u32,
    /// A pod had gone flat.
    pub flat_pod: u32,
    /// The signal had been unfamiliar for too long.
    pub unfamiliar: u32,
}

impl Releases {
    fn of(record: &SessionRecord) -> Self {
        let count = |release| {
            record.commands.iter().filter(|command| command.is_caused_by(Cause::Release(release))).count() as u32
        };
        Self {
            longest_hold: count(Release::LongestHold),
            // Every pod is stored under one name.
            flat_pod: count(Release::FlatPod(0)),
            unfamiliar: count(Release::Unfamiliar),
        }
    }
}

impl MotorUse {
    /// Works the figures out. The record must have been read with the motor's states.
    pub fn of(record: &SessionRecord) -> Self {
        let armed = armed::spans(record);
        let last_position = record.motor.last().map(|state| state.position);
        Self {
            openings: movement::openings(record),
            releases: Releases::of(record),
            furthest_position: record.motor.iter().map(|state| state.position).max(),
            greatest_force_dn: record.motor.iter().filter_map(|state| state.force_dn).max(),
            lacked_force: record.motor.iter().any(|state| state.force_dn.is_none()),
            left_at: last_position.filter(|&position| position > movement::RELEASED && !record.gripper),
            faults: faults::all(record, &armed),
            armed,
        }
    }

    /// How long the motor was armed in all.
    pub fn armed_s(&self) -> f64 {
        self.armed.iter().map(|span| span.end_s - span.start_s).sum()
    }
}
