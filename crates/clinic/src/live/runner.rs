//! One turn of the control loop: samples in, motor frame out. Nothing here waits, and time is an argument.

use std::time::Duration;

use regrasp_session::{
    Cause, Conductor, Forms, Hazard, Motor, MotorMode, Phase, Progress, Protocol, Purpose, Score, Step, Trial,
};
use regrasp_signal::{Hand, Intent, LabelledFrames};
use regrasp_store::{Entry, EventKind, Participant, Source, Status};

use super::Past;
use super::feed::{Arrival, Feed};
use super::learning::Learning;
use super::log::Log;
use super::motor::MotorLink;
use super::recognition::Recognition;
use super::takes::Takes;
use super::writer::Backlog;
use crate::setup::Setup;
use crate::voice::Voice;

/// In a recording with the motor on, the person tries alone for this long before the motor helps.
const MOTOR_FOLLOWS_AFTER_S: f64 = 1.0;
/// How long an ending session waits for the controller to confirm its STOP.
const CONFIRM_STOP_WITHIN: Duration = Duration::from_millis(300);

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
    pub(super) takes: Takes,
    pub(super) learning: Learning,
    pub(super) recognition: Recognition,
    pub(super) motor: MotorLink,
    pub(super) voice: Voice,
    pub(super) forms: Forms,
    pub(super) trial: Option<Trial>,
    pub(super) scores: Vec<Score>,
    /// The operator has opened the hand, and the model waits until they release it.
    pub(super) is_held_open: bool,
    pub(super) marked_wrong: u32,
    pub(super) backlog: Option<Backlog>,
    pub(super) stage_since: (usize, Duration),
    /// Counts the steps entered, so that the window can tell a repeated step from the one before.
    pub(super) steps_entered: u32,
    pub(super) ending: Option<Ending>,
    /// Why steps were left out, if the session is not to count as complete.
    pub(super) early_end: Option<&'static str>,
    shown_cue: Option<Option<Intent>>,
    was_armed: bool,
    has_noted_no_sound: bool,
}

impl Runner {
    pub(super) fn new(setup: Setup, voice: Voice, log: Log, past: Past) -> Self {
        let Past { participant, earlier, sensitivity, history } = past;
        let Setup { plan, protocol, mut conductor, learner, armband, orthosis, request, mark, .. } = setup;
        mark.into_iter().for_each(|mark| log.event(EventKind::FileMark, mark));
        let mut takes = Takes::new(plan.format, history.as_ref().map_or(0, |history| history.recording_count));
        let (mut forms, mut kept, mut model, mut scores) = (Forms::default(), Vec::new(), None, Vec::new());
        if let Some(history) = history {
            log.event(EventKind::Resumed, "");
            for (field, value) in &history.form_entries {
                // An entry that this release does not know stays in the store, and is not shown.
                let _ = forms.set(field, value);
            }
            kept = history.recordings.iter().map(|stored| takes.restore(stored)).collect();
            if let Some(last) = history.recordings.last().filter(|last| last.number == history.recording_count) {
                conductor.recall_recording(last.purpose, last.condition);
            }
            (model, scores) = (history.model, history.scores);
        }
        let mut recognition = Recognition::default();
        if let Some(sensitivity) = sensitivity {
            recognition.set_sensitivity(sensitivity, &log);
        }
        let earlier = earlier.iter().map(|stored| LabelledFrames::from(&stored.recording)).collect();
        Self {
            feed: Feed::new(armband, log.now.sample, plan.source == Source::Replay),
            learning: Learning::new(learner, earlier, kept, model),
            recognition,
            motor: MotorLink::new(participant.id, participant.limits, request.orthosis, orthosis),
            stage_since: (conductor.stage().unwrap_or_default(), log.now.time),
            now: log.now.time,
            source: plan.source,
            participant,
            protocol,
            log,
            conductor,
            takes,
            voice,
            forms,
            trial: None,
            scores,
            is_held_open: false,
            marked_wrong: 0,
            backlog: None,
            steps_entered: 0,
            ending: None,
            early_end: None,
            shown_cue: None,
            was_armed: false,
            has_noted_no_sound: false,
        }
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
        let contact = self.feed.contact();
        self.motor.supervisor.handle_hazard(now, Hazard::OffArm, contact.is_off_arm());
        self.motor.supervisor.handle_hazard(now, Hazard::Railing, contact.is_railing());
        for arrival in arrivals {
            self.takes.push(arrival.index, arrival.sample, contact.is_good(), self.was_armed);
            self.decide(&arrival);
        }

        if self.ending.is_none() {
            self.advance_protocol();
        }
        self.settle();
        self.log.flush_if_due();
    }

    /// Carries out what a tick or an action has set in motion.
    pub(super) fn settle(&mut self) {
        self.follow_conductor();
        if let Some(hazard) = self.motor.transmit(self.now, &self.log) {
            self.interrupt_assisted_recording(&hazard.to_string());
            self.follow_conductor();
        }
        self.notice_arming();

        let step = self.conductor.step();
        let is_awaited =
            matches!(step, Some(Step::Personalise | Step::Review | Step::Practice { .. } | Step::Live { .. }));
        if self.ending.is_none() {
            self.learning.poll(self.motor.is_disarmed(), is_awaited, &self.log);
        }
        self.recognition.follow(self.learning.model());

        // A simulated wearer rests unless cued, and uses the hand freely when the model is listening.
        let is_free =
            self.conductor.phase() == Phase::Running && matches!(step, Some(Step::Practice { .. } | Step::Live { .. }));
        let cue = self.conductor.cue().map(|cue| cue.intent).or((!is_free).then_some(Intent::Relax));
        if self.shown_cue.replace(cue) != Some(cue) {
            self.feed.show_cue(self.now, cue);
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

    /// Whether the session has ended and its STOP is confirmed, or never will be.
    pub(super) fn is_over(&self) -> bool {
        let has_waited = |ending: &Ending| self.now >= ending.at + CONFIRM_STOP_WITHIN;
        self.ending.as_ref().is_some_and(|ending| !self.motor.supervisor.is_stopping() || has_waited(ending))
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
            if !self.is_held_open {
                let position = self.position_for(decision.hand);
                self.motor.supervisor.handle_target(self.now, measured_at, position, Cause::Model);
            }
            // An opening that had to wait is dropped: carried out later, it would come as a surprise.
            if decision.hand == Hand::Open && self.was_armed && self.motor.supervisor.is_resting(self.now) {
                self.recognition.release(index + 1, &self.log);
            }
        }
    }

    fn advance_protocol(&mut self) {
        let moment = self.feed.moment(self.now);
        match self.conductor.step() {
            Some(Step::Record { .. }) if self.feed.is_lost(self.now) => {
                self.conductor.interrupt(moment, "The armband's signal was lost.")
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
        if let Some(problem) = self.voice.problem().filter(|_| !self.has_noted_no_sound) {
            self.log.event(EventKind::NoSound, problem);
            self.has_noted_no_sound = true;
        }
    }

    fn follow_conductor(&mut self) {
        while let Some(progress) = self.conductor.poll_progress() {
            match progress {
                Progress::Entered { step, resume_at } => self.enter(step, resume_at),
                Progress::RecordingStarted { purpose, condition, sample } => {
                    if purpose == Purpose::Practice {
                        self.recognition.release(sample, &self.log);
                    }
                    self.takes.start(purpose, condition, sample, &self.log);
                }
                Progress::CueStarted { intent, sample, late, .. } => {
                    self.voice.say(intent);
                    self.takes.start_cue(intent, sample, late, &self.log);
                }
                Progress::CueEnded { sample } => self.takes.end_cue(sample, &self.log),
                Progress::RecordingEnded { sample, discarded } => {
                    self.disarm_for_next_step();
                    if let Some(kept) = self.takes.end(sample, discarded, &mut self.log) {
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
