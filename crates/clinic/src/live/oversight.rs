//! Tells the supervisor what is wrong with the signal and the check, and acts on what the supervisor did.

use std::time::Duration;

use regrasp_session::{Cause, Hazard, Phase, Release, Step};
use regrasp_signal::ChannelState;
use regrasp_store::Source;

use super::actions::Standing;
use super::donning::{Observation, Void};
use super::motor::MotorNews;
use super::runner::Runner;
use crate::voice::Alert;

/// A running task keeps the motor armed past its step's time for this long at most: one Box and Block.
const LONGEST_OVERRUN: Duration = Duration::from_secs(60);

impl Runner {
    /// A hazard outside the session has begun or ended.
    pub(super) fn set_hazard(&mut self, hazard: Hazard, is_present: bool) {
        self.motor.supervisor.handle_hazard(self.now, hazard, is_present);
        // The session's clock may stand still while the computer sleeps, so the length of that pause is unknown.
        if hazard == Hazard::Sleep && is_present {
            self.void_check(Void::Slept);
            self.log.flush();
        }
    }

    pub(super) fn watch_signal(&mut self) {
        let contact = self.feed.contact();
        let flat_pod = contact.0.iter().position(|&pod| pod == ChannelState::Flat);
        let supervisor = &mut self.motor.supervisor;
        supervisor.handle_hazard(self.now, Hazard::OffArm, contact.is_off_arm());
        supervisor.handle_hazard(self.now, Hazard::Railing, contact.is_railing());
        supervisor.handle_signal(self.now, flat_pod, self.recognition.is_unfamiliar());
    }

    pub(super) fn watch_donning(&mut self) {
        // The band comes off at the end of every visit, when nothing rests on the check any more.
        let is_live = |step| matches!(step, Step::Live { .. });
        if self.conductor.step() == Some(Step::Doffing) && !self.conductor.planned_steps().any(is_live) {
            return;
        }
        // A paused or overrun step keeps its recording open, though nobody may be there.
        let is_running = self.conductor.phase() == Phase::Running && self.overrun_since.is_none();
        let seen = Observation {
            is_off_arm: self.feed.contact().is_off_arm(),
            silent_for: self.feed.silent_for(self.now),
            // A replay's arm does not change while its file waits.
            is_recording: is_running && self.recorder.is_recording() || self.source == Source::Replay,
        };
        if let Some(why) = self.donning.observe(self.now, seen) {
            self.void_check(why);
        }
    }

    pub(super) fn void_check(&mut self, why: Void) {
        let is_unasked = matches!(why, Void::BandOff | Void::LongSilence | Void::LongPause);
        if self.learning.void_check(why, self.recorder.count, &self.log) && is_unasked {
            self.voice.sound(Alert::Warning);
        }
    }

    /// Stops a model that is driving the motor without a check, or long after its step's time.
    pub(super) fn watch_live_control(&mut self) {
        let live = self.conductor.step().filter(|step| matches!(step, Step::Live { .. }));
        let is_overrun = live.is_some() && self.conductor.left().is_some_and(|left| left.is_zero());
        self.overrun_since = is_overrun.then(|| self.overrun_since.unwrap_or(self.now));
        let Some(step) = live.filter(|_| !self.motor.is_disarmed()) else { return };

        let is_task_running = self.trial.as_ref().is_some_and(|trial| !trial.status().awaits_count);
        if matches!(self.standing(step), Standing::Unchecked | Standing::Reversed) {
            self.motor.supervisor.handle_stop(self.now, Cause::Hazard(Hazard::CheckVoid));
        } else if self.overrun_since.is_some_and(|since| !is_task_running || self.now >= since + LONGEST_OVERRUN) {
            self.motor.supervisor.handle_stop(self.now, Cause::StepEnded);
        }
    }

    pub(super) fn follow_motor(&mut self) {
        for news in self.motor.take_news() {
            let reason = match news {
                MotorNews::Fault(message) => {
                    self.voice.sound(Alert::Fault);
                    message
                }
                MotorNews::Released(release) => {
                    self.voice.sound(Alert::Warning);
                    self.is_held_open = false;
                    self.recognition.await_new_effort(self.log.now.sample, &self.log);
                    // Cues that outlast the hold would do so every time, and a file cannot be recorded again.
                    if release == Release::LongestHold || self.source == Source::Replay {
                        continue;
                    }
                    release.to_string()
                }
            };
            self.interrupt_assisted_recording(&reason);
        }
    }

    pub(super) fn sound_alerts(&mut self) {
        self.alerts.follow_tendon(self.now, self.motor.supervisor.is_stuck(), &self.voice);
        self.alerts.follow_speaker(&self.voice, &self.log);
        let is_store_failing = self.backlog.as_ref().is_some_and(|backlog| backlog.is_grave);
        let is_band_failing = self.feed.received > 0 && self.feed.is_lost(self.now) || self.feed.contact().is_off_arm();
        let is_worn = !matches!(self.conductor.step(), Some(Step::Intake | Step::SignalCheck | Step::Doffing) | None);
        let has_dead_pod = self.motor.supervisor.dead_pod().is_some();
        self.alerts.follow_trouble(is_store_failing || is_worn && (is_band_failing || has_dead_pod), &self.voice);
    }
}
