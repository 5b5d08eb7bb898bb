//! One turn of the control loop: samples in, motor frame out. Nothing here waits, and time is an argument.

use std::time::Duration;

use regrasp_record::ENDED_EARLY;
use regrasp_session::{
    AffectedSide, ArmMovement, Cause, Conductor, Forms, Hazard, Motor, MotorMode, Phase, Progress, Protocol, Purpose,
    Score, Step, Trial,
};
use regrasp_signal::{Hand, Intent, LabelledFrames};
use regrasp_store::{Entry, EventKind, Participant, Source, Status};
use serde_json::json;

use super::alerts::Alerts;
use super::donning::{DonningWatch, Void};
use super::feed::{Arrival, Feed};
use super::learning::{Learning, Outlook};
use super::log::Log;
use super::motor::MotorLink;
use super::past::{Past, Resumed};
use super::recognition::Recognition;
use super::recorder::Recorder;
use super::writer::Backlog;
use crate::setup::Setup;
use crate::voice::Voice;

/// In a recording with the motor on, the person tries alone for this long before the motor helps.
const MOTOR_FOLLOWS_AFTER_S: f64 = 1.0;
/// How long an ending session waits for the controller to confirm its STOP.
const CONFIRM_STOP_WITHIN: Duration = Duration::from_millis(300);
/// A session that ends with the hand still pulled sounds the alarm for this long first.
const LAST_ALARM: Duration = Duration::from_secs(2);

/// How a session ended.
#[derive(Debug, Clone)]
pub(super) struct Ending {
    pub(super) status: Status,
    pub(super) cause: Option<String>,
    at: Duration,
}

pub(super) struct Runner {
    pub(super) participant: Participant,
    pub(super) protocol: Protocol,
    pub(super) source: Source,
    pub(super) now: Duration,
    pub(super) log: Log,
    pub(super) feed: Feed,
    pub(super) conductor: Conductor,
    pub(super) recorder: Recorder,
    pub(super) learning: Learning,
    pub(super) recognition: Recognition,
    pub(super) motor: MotorLink,
    pub(super) voice: Voice,
    pub(super) alerts: Alerts,
    pub(super) donning: DonningWatch,
    /// Whether a therapist is at the window, and so can be asked to screen and to fit.
    pub(super) has_window: bool,
    /// Whether limits set now become the participant's own.
    pub(super) keeps_limits: bool,
    /// Whether the range was fitted before this run.
    pub(super) was_fitted: bool,
    /// The fields whose change, outside their form's step, has been noted in this step.
    pub(super) reopened_fields: Vec<&'static str>,
    pub(super) forms: Forms,
    pub(super) trial: Option<Trial>,
    pub(super) scores: Vec<Score>,
    /// The operator has opened the hand, and the model waits until they release it.
    pub(super) is_held_open: bool,
    pub(super) marked_wrong: u32,
    pub(super) backlog: Option<Backlog>,
    pub(super) stage_since: (usize, Duration),
    pub(super) step_since: Duration,
    /// When a live step's time ran out, while a task holds it open.
    pub(super) overrun_since: Option<Duration>,
    /// Counts the steps entered, so that the window can tell a repeated step from the one before.
    pub(super) steps_entered: u32,
    pub(super) ending: Option<Ending>,
    /// Why steps were left out, if the session is not to count as complete.
    pub(super) early_end: Option<&'static str>,
    shown_cue: Option<Option<Intent>>,
    shown_movement: Option<ArmMovement>,
    was_armed: bool,
}

impl Runner {
    pub(super) fn new(setup: Setup, voice: Voice, log: Log, past: Past, has_window: bool) -> Self {
        let keeps_limits = setup.keeps_limits();
        let Past { participant, earlier, mut forms, longest_hold, is_fitted, resumed } = past;
        let Setup { plan, protocol, conductor, learner, armband, orthosis, request, mark, .. } = setup;
        if let Some(side) = plan.side.parse::<AffectedSide>().ok().filter(|_| plan.source == Source::Armband) {
            forms.set_band_side(side);
        }
        let history = resumed.as_ref().map(|resumed| &resumed.history);
        let mut recorder = Recorder::new(plan.format, history.map_or(0, |history| history.recording_count));
        let kept = history.iter().flat_map(|history| &history.recordings).map(|stored| recorder.restore(stored));
        let earlier = earlier.iter().map(|stored| LabelledFrames::from(&stored.recording)).collect();
        let learning =
            Learning::new(learner, earlier, kept.collect(), history.and_then(|history| history.model.clone()));
        let mut motor = MotorLink::new(participant.id, participant.limits, request.orthosis, orthosis);
        motor.supervisor.set_longest_hold(longest_hold);

        let now = log.now.time;
        let mut runner = Self {
            feed: Feed::new(armband, log.now.sample, plan.source == Source::Replay),
            recognition: Recognition::default(),
            alerts: Alerts::default(),
            donning: DonningWatch::new(now),
            stage_since: (conductor.stage().unwrap_or_default(), now),
            step_since: now,
            source: plan.source,
            was_fitted: is_fitted,
            now,
            participant,
            protocol,
            log,
            conductor,
            recorder,
            learning,
            motor,
            voice,
            forms,
            has_window,
            keeps_limits,
            reopened_fields: Vec::new(),
            trial: None,
            scores: Vec::new(),
            is_held_open: false,
            marked_wrong: 0,
            backlog: None,
            overrun_since: None,
            steps_entered: 0,
            ending: None,
            early_end: None,
            shown_cue: None,
            shown_movement: None,
            was_armed: false,
        };
        mark.into_iter().for_each(|mark| runner.log.event(EventKind::FileMark, mark));
        resumed.into_iter().for_each(|resumed| runner.resume(resumed));
        runner.log.event(EventKind::StartingLimits, json!(runner.motor.limits));
        runner.log.event(EventKind::LongestHold, longest_hold.seconds());
        runner
    }

    fn resume(&mut self, Resumed { history, end_cause, sensitivity, movements, last_check, had_ended_early }: Resumed) {
        self.log.event(EventKind::Resumed, end_cause.unwrap_or_default());
        if let Some(sensitivity) = sensitivity {
            self.recognition.set_sensitivity(sensitivity, &self.log);
        }
        // A check is not made again by discarding it: it is void now, and stays in the record.
        let last = history.recordings.last().filter(|last| last.number == history.recording_count);
        if let Some(last) = last.filter(|last| last.purpose != Purpose::Check) {
            self.conductor.recall_recording(last.purpose, last.condition);
        }
        self.conductor.set_movements(&movements);
        self.scores = history.scores;
        self.early_end = had_ended_early.then_some(ENDED_EARLY);
        last_check.iter().for_each(|check| self.learning.remember_poor(check));
        self.void_check(Void::Resumed);
    }

    pub(super) fn set_time(&mut self, now: Duration) {
        (self.now, self.log.now.time) = (now, now);
    }

    /// Takes in all that has happened by `now`, and writes the motor's frame.
    pub(super) fn tick(&mut self, now: Duration, is_window_silent: bool) {
        self.set_time(now);
        let is_store_failing = self.log.is_closed() || self.backlog.as_ref().is_some_and(|backlog| backlog.is_grave);
        self.motor.supervisor.handle_hazard(now, Hazard::StoreFailing, is_store_failing);
        self.motor.supervisor.handle_hazard(now, Hazard::WindowSilent, is_window_silent);
        self.motor.receive(now, &self.log);
        self.notice_arming();

        let arrivals = self.feed.poll(now, self.conductor.replay_limit(), &mut self.log);
        let has_contact = self.feed.contact().is_good();
        self.watch_signal();
        for arrival in arrivals {
            self.recorder.push(&arrival, has_contact, self.was_armed);
            self.decide(&arrival);
        }

        if self.ending.is_none() {
            self.watch_donning();
            self.advance_protocol();
        }
        self.settle();
        self.sound_alerts();
        self.log.flush_if_due();
    }

    /// Carries out what a tick or an action has set in motion.
    pub(super) fn settle(&mut self) {
        self.follow_conductor();
        self.watch_live_control();
        self.motor.transmit(self.now, &self.log);
        self.follow_motor();
        self.follow_conductor();
        self.notice_arming();
        self.notice_stuck_ending();

        let step = self.conductor.step();
        if self.ending.is_none() {
            self.learning.poll(self.motor.is_disarmed(), self.outlook(), &self.log);
        }
        self.recognition.follow(self.learning.model());
        self.feed.left_out = self.learning.unused_pods();

        // A simulated wearer rests unless cued, and uses the hand freely when the model is listening.
        let is_free =
            self.conductor.phase() == Phase::Running && matches!(step, Some(Step::Practice { .. } | Step::Live { .. }));
        let cue = self.conductor.cue().map(|cue| cue.intent).or((!is_free).then_some(Intent::Relax));
        if self.shown_cue.replace(cue) != Some(cue) {
            self.feed.show_cue(self.now, cue);
        }
        let movement = self.conductor.cue().and_then(|cue| cue.movement);
        if std::mem::replace(&mut self.shown_movement, movement) != movement {
            self.feed.show_movement(self.now, movement);
        }
    }

    fn outlook(&self) -> Outlook {
        let uses_model = |step: Step| {
            step.checks().is_some()
                || matches!(step, Step::Personalise | Step::Review | Step::Practice { .. } | Step::Live { .. })
        };
        if self.conductor.is_calibrating() {
            Outlook::Calibration
        } else if self.conductor.step().into_iter().chain(self.conductor.planned_steps()).any(uses_model) {
            Outlook::Use
        } else {
            Outlook::Nothing
        }
    }

    /// Makes the motor safe and closes the session.
    pub(super) fn end(&mut self, status: Status, cause: Option<String>) {
        if self.ending.is_none() {
            self.motor.supervisor.handle_stop(self.now, Cause::SessionEnded);
            self.conductor.halt(self.feed.moment(self.now), "The session was ended.");
            self.ending = Some(Ending { status, cause, at: self.now });
        }
    }

    /// Whether the session has ended and its release is confirmed, or never will be.
    pub(super) fn is_over(&self) -> bool {
        let Some(ending) = &self.ending else { return false };
        let supervisor = &self.motor.supervisor;
        if supervisor.is_stuck() {
            let alarm_since = self.alerts.alarm_since().unwrap_or(self.now).max(ending.at);
            return self.alerts.is_silenced || self.now >= alarm_since + LAST_ALARM;
        }
        !supervisor.is_releasing() && (!supervisor.is_stopping() || self.now >= ending.at + CONFIRM_STOP_WITHIN)
    }

    /// However it was meant to end, a session that leaves the hand pulled has failed.
    fn notice_stuck_ending(&mut self) {
        let Some(ending) = self.ending.as_mut().filter(|_| self.motor.supervisor.is_stuck()) else { return };
        let stuck = Hazard::NotReleased.to_string();
        ending.status = Status::Failed;
        ending.cause = Some(match ending.cause.take() {
            Some(cause) if cause.contains(&stuck) => cause,
            Some(cause) => format!("{stuck} {cause}"),
            None => stuck,
        });
    }

    /// Stores the last samples and the ending.
    pub(super) fn close(&mut self) {
        self.log.flush();
        if let Some(Ending { status, cause, .. }) = self.ending.clone() {
            self.log.write(Entry::Ended(status, cause));
        }
    }

    /// A recording whose motor stopped is no longer in its condition.
    pub(super) fn interrupt_assisted_recording(&mut self, reason: &str) {
        if matches!(self.conductor.step(), Some(Step::Record { motor: Motor::On, .. })) {
            self.conductor.interrupt(self.feed.moment(self.now), reason);
        }
    }

    pub(super) fn position_for(&self, hand: Hand) -> u16 {
        if hand == Hand::Open { self.motor.limits.max_position } else { 0 }
    }

    fn notice_arming(&mut self) {
        let is_armed = self.motor.supervisor.mode() == MotorMode::Armed;
        if is_armed && !self.was_armed {
            self.log.event(EventKind::Armed, "");
            self.recognition.release(self.log.now.sample, &self.log);
        }
        self.is_held_open &= is_armed;
        self.was_armed = is_armed;
    }

    fn decide(&mut self, &Arrival { index, measured_at, ref frames, .. }: &Arrival) {
        self.motor.supervisor.handle_samples(self.now, measured_at);
        for frame in frames {
            let Some(decision) = self.recognition.push(index, frame, &mut self.log) else { continue };
            let is_finite = decision.probabilities.iter().all(|probability| probability.is_finite());
            self.motor.supervisor.handle_hazard(self.now, Hazard::NonFiniteOutput, !is_finite);
            // An opening that has to wait is dropped: carried out later, it would come as a surprise.
            let supervisor = &self.motor.supervisor;
            let must_wait = supervisor.defers_opening(self.now) || self.recognition.awaits_new_effort();
            if decision.hand == Hand::Open && self.was_armed && supervisor.goal() == 0 && must_wait {
                self.recognition.release(index + 1, &self.log);
            } else if !self.is_held_open {
                let position = self.position_for(decision.hand);
                self.motor.supervisor.handle_target(self.now, measured_at, position, Cause::Model);
            }
        }
    }

    fn advance_protocol(&mut self) {
        let moment = self.feed.moment(self.now);
        match self.conductor.step() {
            Some(Step::Record { .. }) if self.feed.is_lost(self.now) => {
                self.conductor.interrupt(moment, "The armband's signal was lost.")
            }
            Some(Step::Record { .. }) if self.feed.contact().is_off_arm() && self.source != Source::Replay => {
                self.conductor.interrupt(moment, "The armband was off the arm.")
            }
            Some(Step::Personalise) if self.learning.model().is_some() && !self.learning.is_working() => {
                self.conductor.proceed(moment);
            }
            _ => {}
        }
        self.conductor.handle_tick(moment, self.trial.is_some());

        if let Some(hand) =
            self.conductor.cue().filter(|cue| cue.shown_s >= MOTOR_FOLLOWS_AFTER_S).and_then(|cue| cue.intent.hand())
        {
            let position = self.position_for(hand);
            self.motor.supervisor.handle_target(self.now, self.now, position, Cause::Cue);
        }
        if let Some(trial) = &mut self.trial {
            trial.handle_tick(self.now, self.was_armed);
        }
        self.trial.take_if(|trial| trial.is_spent());
    }

    fn follow_conductor(&mut self) {
        while let Some(progress) = self.conductor.poll_progress() {
            match progress {
                Progress::Entered { step, resume_at } => self.enter(step, resume_at),
                Progress::RecordingStarted { purpose, condition, sample } => {
                    if purpose == Purpose::Practice {
                        self.recognition.release(sample, &self.log);
                    }
                    if purpose == Purpose::Rehearsal && self.recorder.count == 0 {
                        self.feed.expect_rehearsal();
                    }
                    self.recorder.start(purpose, condition, sample, &self.log);
                }
                Progress::CueStarted { intent, movement, sample, late } => {
                    match movement {
                        Some(movement) => {
                            self.voice.say_movement(movement, self.shown_movement.is_none());
                            self.log.write_at(sample, Entry::Event(EventKind::Movement, movement.to_string()));
                        }
                        None => self.voice.say(intent),
                    }
                    self.recorder.start_cue(intent, sample, late, &self.log);
                }
                Progress::CueEnded { sample } => self.recorder.end_cue(sample, &self.log),
                Progress::RecordingEnded { sample, discarded } => {
                    self.disarm_for_next_step();
                    if let Some(kept) = self.recorder.end(sample, discarded, &mut self.log) {
                        self.learning.add(kept);
                    }
                }
                Progress::Finished => {
                    let status = if self.early_end.is_some() { Status::Interrupted } else { Status::Complete };
                    self.end(status, self.early_end.map(Into::into));
                }
            }
        }
    }

    fn enter(&mut self, step: Step, resume_at: usize) {
        self.disarm_for_next_step();
        self.trial = None;
        self.steps_entered += 1;
        self.step_since = self.now;
        self.reopened_fields.clear();
        if let Some(stage) = self.conductor.stage().filter(|&stage| stage != self.stage_since.0) {
            self.stage_since = (stage, self.now);
        }
        self.log.write(Entry::ResumeAt(resume_at));
        self.log.event(EventKind::Step, <&str>::from(step));
    }

    /// Each arming is for one step.
    fn disarm_for_next_step(&mut self) {
        if !self.motor.is_disarmed() {
            self.motor.supervisor.handle_stop(self.now, Cause::StepEnded);
        }
    }
}
