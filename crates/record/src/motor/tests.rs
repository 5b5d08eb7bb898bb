//! The figures of sessions that are written out by hand.

use std::time::Duration;

use regrasp_session::Limits;
use serde_json::json;

use super::*;
use crate::log::{CommandRecord, EventRecord, MotorRecord, last_limits};

/// Builds a record. Both of its clocks keep step.
struct Script(SessionRecord);

impl Script {
    fn lasting(duration_s: f64) -> Self {
        let record = SessionRecord::default();
        Self(SessionRecord { duration_s, end_sample: record.format.samples(duration_s), ..record })
    }

    fn event(mut self, time_s: f64, kind: &str, detail: &str) -> Self {
        let (sample, time) = (self.0.format.samples(time_s), Duration::from_secs_f64(time_s));
        self.0.events.push(EventRecord { sample, time, kind: kind.into(), detail: detail.into() });
        self
    }

    fn command(mut self, time_s: f64, command: &str, position: Option<u16>, cause: &str) -> Self {
        let (sample, time) = (self.0.format.samples(time_s), Duration::from_secs_f64(time_s));
        self.0.commands.push(CommandRecord { sample, time, command: command.into(), position, cause: cause.into() });
        self
    }

    /// The controller confirms half a second after the request.
    fn arm(self, time_s: f64) -> Self {
        self.command(time_s - 0.5, "arm", None, "operator").event(time_s, "armed", "")
    }

    fn stop(self, time_s: f64) -> Self {
        self.command(time_s, "stop", None, "operator")
    }

    fn aim(self, time_s: f64, position: u16, cause: &str) -> Self {
        self.command(time_s, "move", Some(position), cause)
    }

    /// The motor goes to `position` in ten steps over a second.
    fn travel(mut self, time_s: f64, position: u16) -> Self {
        let from = f64::from(self.0.motor.last().map_or(0, |state| state.position));
        for share in (1..=10).map(|step| f64::from(step) / 10.0) {
            let position = (from + share * (f64::from(position) - from)).round() as u16;
            self.0.motor.push(MotorRecord { sample: self.0.format.samples(time_s + share), position, force_dn: None });
        }
        self
    }

    fn faults(&self) -> Vec<(f64, FaultKind)> {
        MotorUse::of(&self.0).faults.iter().map(|fault| (self.0.format.seconds(fault.sample), fault.kind)).collect()
    }
}

#[test]
fn an_arming_counts_from_its_confirmation_and_not_at_all_without_one() {
    let script = Script::lasting(60.0).command(1.0, "arm", None, "operator").stop(2.0).arm(10.0).stop(24.0);
    assert_eq!(MotorUse::of(&script.0).armed, [ArmedSpan { start_s: 10.0, end_s: 24.0, cut_off_at: None }]);
    assert_eq!(script.faults(), []);
}

#[test]
fn a_crash_ends_an_arming_whatever_follows_the_resumption() {
    let crashed = || Script::lasting(118.0).arm(10.0).event(24.0, "resumed", "");
    assert_eq!(MotorUse::of(&crashed().0).armed_s(), 14.0);
    assert_eq!(MotorUse::of(&crashed().stop(50.0).0).armed_s(), 14.0);
    assert_eq!(MotorUse::of(&crashed().arm(40.0).stop(50.0).0).armed_s(), 24.0);
    assert_eq!(crashed().faults(), [(24.0, FaultKind::CutOff)]);
    assert_eq!(Script::lasting(24.0).arm(10.0).faults(), [(24.0, FaultKind::CutOff)]);
}

#[test]
fn a_session_that_is_still_running_is_not_cut_off() {
    let mut script = Script::lasting(24.0).arm(10.0);
    script.0.status = "running".into();
    assert_eq!(script.faults(), []);
}

#[test]
fn an_opening_counts_only_if_the_motor_moved() {
    let script = (Script::lasting(60.0).arm(1.0))
        .aim(5.0, 500, "model")
        .travel(5.0, 500)
        .aim(10.0, 0, "model")
        .travel(10.0, 0)
        .aim(15.0, 25, "operator")
        .aim(15.5, 100, "operator")
        .travel(15.5, 100)
        .aim(20.0, 0, "operator")
        .travel(20.0, 0)
        .aim(25.0, 500, "cue")
        .stop(30.0);
    let figures = MotorUse::of(&script.0);
    assert_eq!(figures.openings, Openings { by_model_s: vec![5.0], by_cue: 0, by_operator: 1, without_movement: 1 });
    assert_eq!((figures.furthest_position, figures.left_at), (Some(500), None));
    assert_eq!((figures.greatest_force_dn, figures.lacked_force), (None, true));
    assert_eq!(figures.faults, []);
}

#[test]
fn a_release_that_the_positions_do_not_show_is_a_fault_although_none_was_stored() {
    let pulled = |duration_s| Script::lasting(duration_s).arm(1.0).aim(5.0, 500, "model").travel(5.0, 500).stop(10.0);
    assert_eq!(pulled(20.0).faults(), [(10.0, FaultKind::NotReleased)]);
    assert_eq!(pulled(20.0).travel(10.0, 250).faults(), [(10.0, FaultKind::NotReleased)]);
    assert_eq!(pulled(20.0).travel(15.0, 0).faults(), [(10.0, FaultKind::NotReleased)]);
    assert_eq!(pulled(20.0).travel(10.0, 0).faults(), []);

    // The record ends too soon to tell, and says where.
    let ended = MotorUse::of(&pulled(10.1).0);
    assert_eq!((ended.faults, ended.left_at), (vec![], Some(500)));

    let mut gripper = pulled(20.0);
    gripper.0.gripper = true;
    assert_eq!(gripper.faults(), []);

    let mut band_lost = pulled(20.0).travel(15.0, 0);
    band_lost.0.gaps.push(2000..3000);
    assert_eq!(band_lost.faults(), []);
}

#[test]
fn a_lost_band_and_a_silent_speaker_are_faults() {
    let script = Script::lasting(9.0).event(1.0, "no_sound", "No speaker. Plug one in.").event(2.0, "armband_lost", "");
    assert_eq!(script.faults(), [(1.0, FaultKind::NoSound), (2.0, FaultKind::ArmbandLost)]);
    assert_eq!(MotorUse::of(&script.0).faults[0].cause, "No speaker.");
}

#[test]
fn the_limits_of_a_fitting_are_nobodys() {
    let arming = |limits: Limits| json!({ "reason": null, "limits": limits }).to_string();
    let fitting =
        || Script::lasting(9.0).event(0.0, "step", "fit").event(1.0, "arming", &arming(Limits::INITIAL.for_fitting()));
    assert_eq!(last_limits(&fitting().0.events), None);
    let used = fitting().event(2.0, "step", "live").event(3.0, "arming", &arming(Limits::LOWEST));
    assert_eq!(last_limits(&used.0.events), Some(Limits::LOWEST));
}

#[test]
fn a_release_that_the_session_missed_itself_is_one_fault_and_the_supervisors_releases_are_none() {
    let script = (Script::lasting(60.0).arm(1.0))
        .aim(2.0, 500, "model")
        .travel(2.0, 500)
        .aim(32.0, 0, "longest_hold")
        .command(33.0, "stop", None, "not_released")
        .event(33.0, "fault", "The hand may still be pulled open.");
    assert_eq!(script.faults(), [(33.0, FaultKind::NotReleased)]);
    assert_eq!(MotorUse::of(&script.0).releases, Releases { longest_hold: 1, ..Releases::default() });
}
