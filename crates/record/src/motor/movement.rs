//! Whether the motor followed its commands, going by the positions that the controller reported.

use std::ops::Range;

use regrasp_session::{Cause, Order};
use serde::Serialize;
use ts_rs::TS;

use crate::amendments::ranges_outside;
use crate::log::{CommandRecord, MotorRecord};
use crate::session::SessionRecord;

/// A position up to this, 5% of the travel, leaves the tendon slack.
pub(super) const RELEASED: u16 = 50;
/// A change of less than 1% of the travel may be the position sensor's noise.
const LEAST_MOVEMENT: u16 = 10;
/// At the lowest speed that can be set, a release covers a fifth of the travel in this time.
const STUCK_AFTER_S: f64 = 2.0;

/// The commands to open a released hand, by what came of them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Openings {
    /// The time of each that the model asked for, in seconds on the session's clock.
    pub by_model_s: Vec<f64>,
    /// Those that followed a cue.
    pub by_cue: u32,
    /// Those that the therapist asked for, in fitting too.
    pub by_operator: u32,
    /// Those after which the motor did not move. They are in none of the above.
    pub without_movement: u32,
}

/// A release during which the motor stood still with the tendon pulled.
pub(super) struct StuckRelease {
    /// From the command to the next pull, or to the end of what was stored.
    pub span: Range<u64>,
    /// Where the motor stood.
    pub position: u16,
}

/// A stretch in which the motor was told one thing: to pull, or to let go.
struct Phase<'a> {
    command: &'a CommandRecord,
    is_pull: bool,
    span: Range<u64>,
}

fn is_pull(command: &CommandRecord) -> bool {
    matches!(command.order(), Some(Order::Move(1..)))
}

/// A resumption ends a phase, since nothing was stored while the session was not running.
fn phases(record: &SessionRecord) -> Vec<Phase<'_>> {
    let resumptions: Vec<_> = record.events.iter().filter(|event| event.is_resumption()).collect();
    let next_resumption = |command: &CommandRecord| resumptions.iter().position(|event| event.time > command.time);
    let is_same_phase = |one: &CommandRecord, next: &CommandRecord| {
        is_pull(one) == is_pull(next) && next_resumption(one) == next_resumption(next)
    };
    let firsts: Vec<_> = record.commands.chunk_by(is_same_phase).map(|same| &same[0]).collect();

    let phases = firsts.iter().enumerate().map(|(place, &command)| {
        let run_end = next_resumption(command).map_or(record.end_sample, |next| resumptions[next].sample);
        let end = firsts.get(place + 1).map_or(run_end, |next| next.sample.min(run_end));
        Phase { command, is_pull: is_pull(command), span: command.sample..end.max(command.sample) }
    });
    phases.collect()
}

/// The position that stood at the start of `span`, and the states reported from then up to its end.
fn states_over<'a>(record: &'a SessionRecord, span: &Range<u64>) -> (u16, &'a [MotorRecord]) {
    let (before, after) = record.motor.split_at(record.motor.partition_point(|state| state.sample <= span.start));
    let within = &after[..after.partition_point(|state| state.sample <= span.end)];
    (before.last().map_or(0, |state| state.position), within)
}

pub(super) fn openings(record: &SessionRecord) -> Openings {
    let phases = phases(record);
    let mut openings = Openings::default();
    for (place, pull) in phases.iter().enumerate().filter(|(_, phase)| phase.is_pull) {
        // The reply to a brief pull may come after the command to let go.
        let release = phases.get(place + 1).filter(|next| !next.is_pull);
        let end = release.map_or(pull.span.end, |release| release.span.end);
        if !rises(record, &(pull.span.start..end)) {
            openings.without_movement += 1;
        } else if pull.command.is_caused_by(Cause::Model) {
            openings.by_model_s.push(pull.command.time.as_secs_f64());
        } else if pull.command.is_caused_by(Cause::Cue) {
            openings.by_cue += 1;
        } else {
            openings.by_operator += 1;
        }
    }
    openings
}

/// Measured from the lowest position so far, since a motor that is still letting go must first turn round.
fn rises(record: &SessionRecord, span: &Range<u64>) -> bool {
    let (mut lowest, states) = states_over(record, span);
    states.iter().any(|state| {
        lowest = lowest.min(state.position);
        state.position - lowest >= LEAST_MOVEMENT
    })
}

pub(super) fn stuck_releases(record: &SessionRecord) -> Vec<StuckRelease> {
    if record.gripper {
        return Vec::new();
    }
    let releases = phases(record).into_iter().filter(|phase| !phase.is_pull);
    releases.filter_map(|Phase { span, .. }| Some(StuckRelease { position: stuck_at(record, &span)?, span })).collect()
}

/// The first position within `span` at which the motor stood for too long.
fn stuck_at(record: &SessionRecord, span: &Range<u64>) -> Option<u16> {
    // While the band is lost the sample clock stands, and then jumps. A release may be under way meanwhile.
    let is_too_long = |stood: Range<u64>| {
        let arrived = ranges_outside(stood, &record.gaps).iter().map(|part| part.end - part.start).sum();
        record.format.seconds(arrived) >= STUCK_AFTER_S
    };
    let (mut position, states) = states_over(record, span);
    let mut since = span.start;
    for state in states {
        if position > RELEASED && is_too_long(since..state.sample) {
            return Some(position);
        }
        if position <= RELEASED || position.saturating_sub(state.position) >= LEAST_MOVEMENT {
            since = state.sample;
            position = state.position;
        }
        position = position.max(state.position);
    }
    (position > RELEASED && is_too_long(since..span.end)).then_some(position)
}
