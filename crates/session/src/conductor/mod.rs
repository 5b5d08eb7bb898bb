//! Takes a session through its protocol, step by step.

mod cue_clock;
mod cues;
mod script;

use std::collections::VecDeque;
use std::time::Duration;

use cue_clock::CueClock;
pub use cue_clock::CueStatus;
use cues::CuePlan;
use regrasp_signal::{Intent, Recording};
use script::Passage;
pub use script::ScriptError;
use serde::Serialize;
use ts_rs::TS;

use crate::{ArmMovement, Condition, Protocol, Purpose, Step};

/// One instant, on the session's clock and on the sample clock.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Moment {
    /// Since the session began.
    pub time: Duration,
    /// The index after the newest sample that has arrived.
    pub received: u64,
    /// The index of the sample that the band is measuring now, which is later while samples are on their way or lost.
    pub measuring: u64,
}

/// Where the current step stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    /// Waiting for the operator.
    Ready,
    /// Its clock runs.
    Running,
    /// Its clock is held.
    Paused,
}

/// Something that the conductor did.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Progress {
    /// Another step is now the current one.
    Entered {
        /// The step.
        step: Step,
        /// The index, among the protocol's steps, at which to resume if the session is cut short.
        resume_at: usize,
    },
    /// A recording began.
    RecordingStarted {
        /// What it is for.
        purpose: Purpose,
        /// Its condition.
        condition: Condition,
        /// Its first sample.
        sample: u64,
    },
    /// A cue is to be shown now.
    CueStarted {
        /// What it asks for.
        intent: Intent,
        /// The movement of the arm that it leads.
        movement: Option<ArmMovement>,
        /// Its first sample.
        sample: u64,
        /// How long after its planned time this is.
        late: Duration,
    },
    /// The cue on show ended.
    CueEnded {
        /// The index after its last sample.
        sample: u64,
    },
    /// The recording ended.
    RecordingEnded {
        /// The index after its last sample.
        sample: u64,
        /// Why it was cut short and must not be learned from, if it was.
        discarded: Option<String>,
    },
    /// No step is left.
    Finished,
}

#[derive(Debug, Clone)]
struct Planned {
    step: Step,
    stage: usize,
    resume_at: usize,
    passage: Option<Passage>,
    /// Whether the operator added it to the protocol's steps.
    is_added: bool,
}

/// The protocol as a state machine. Call [`Conductor::handle_tick`] often, and drain [`Conductor::poll_progress`].
#[derive(Debug, Clone)]
pub struct Conductor {
    steps: Vec<Planned>,
    cues: CuePlan,
    current: usize,
    clock: Option<CueClock>,
    paused: bool,
    /// The cued step that ended last, until another recording starts.
    repeatable: Option<usize>,
    progress: VecDeque<Progress>,
}

impl Conductor {
    /// Runs `protocol` from its step number `first_step`, giving its own cues.
    pub fn new(protocol: &Protocol, first_step: usize) -> Self {
        Self::over(protocol, Self::plan(protocol.steps_for_a_person()), first_step)
    }

    /// Runs `protocol` with the cues of a file.
    pub fn replaying(protocol: &Protocol, file: &Recording) -> Result<Self, ScriptError> {
        Ok(Self::over(protocol, script::deal(Self::plan(protocol.steps()), file)?, 0))
    }

    fn plan(steps: impl IntoIterator<Item = (usize, Step)>) -> Vec<Planned> {
        let planned = |(resume_at, (stage, step))| Planned { step, stage, resume_at, passage: None, is_added: false };
        steps.into_iter().enumerate().map(planned).collect()
    }

    fn over(protocol: &Protocol, steps: Vec<Planned>, first_step: usize) -> Self {
        let mut conductor = Self {
            steps,
            cues: CuePlan::of(protocol),
            current: 0,
            clock: None,
            paused: false,
            repeatable: None,
            progress: VecDeque::new(),
        };
        conductor.enter(first_step);
        conductor
    }

    /// The current step, until the protocol is finished.
    pub fn step(&self) -> Option<Step> {
        self.steps.get(self.current).map(|planned| planned.step)
    }

    /// The protocol's own steps that are still to come, from the current one on.
    pub fn planned_steps(&self) -> impl Iterator<Item = Step> {
        self.steps.iter().skip(self.current).filter(|planned| !planned.is_added).map(|planned| planned.step)
    }

    /// Whether the next thing to do, rests aside, is a recording that a first model should learn from.
    pub fn is_calibrating(&self) -> bool {
        let mut ahead = self.steps.iter().skip(self.current).map(|planned| planned.step);
        let next = ahead.find(|step| !matches!(step, Step::Rest { .. }));
        matches!(next, Some(Step::Record { purpose: Purpose::Rehearsal | Purpose::Support | Purpose::Moving, .. }))
    }

    /// The movements that are led while the arm moves.
    pub fn movements(&self) -> &[ArmMovement] {
        &self.cues.movements
    }

    /// Leads only these from the next recording on. Gives false, and changes nothing, if there are none.
    pub fn set_movements(&mut self, movements: &[ArmMovement]) -> bool {
        if !movements.is_empty() {
            self.cues.movements = ArmMovement::ALL.into_iter().filter(|known| movements.contains(known)).collect();
        }
        !movements.is_empty()
    }

    /// The index of the current stage, until the protocol is finished.
    pub fn stage(&self) -> Option<usize> {
        self.steps.get(self.current).map(|planned| planned.stage)
    }

    /// Where the current step stands.
    pub fn phase(&self) -> Phase {
        match (&self.clock, self.paused) {
            (None, _) => Phase::Ready,
            (Some(_), false) => Phase::Running,
            (Some(_), true) => Phase::Paused,
        }
    }

    /// The time left in a step that has started.
    pub fn left(&self) -> Option<Duration> {
        self.clock.as_ref().map(CueClock::left)
    }

    /// The cue on show.
    pub fn cue(&self) -> Option<CueStatus> {
        self.clock.as_ref().filter(|_| !self.paused)?.cue()
    }

    /// The sample before which a replay must wait. Between steps it plays nothing.
    pub fn replay_limit(&self) -> u64 {
        let passage = self.steps.get(self.current).and_then(|planned| planned.passage.as_ref());
        passage.filter(|_| self.phase() == Phase::Running).map_or(0, |passage| passage.samples.end)
    }

    /// Whether [`Conductor::repeat`] has a recording to go back to.
    pub fn can_repeat(&self) -> bool {
        self.repeatable.is_some()
    }

    /// The next thing that happened, oldest first.
    pub fn poll_progress(&mut self) -> Option<Progress> {
        self.progress.pop_front()
    }

    /// Moves the clock on. A step without cues outlasts its time while `hold_open`, so that no task is cut short.
    pub fn handle_tick(&mut self, moment: Moment, hold_open: bool) {
        if self.phase() == Phase::Ready && matches!(self.step(), Some(Step::Rest { .. })) {
            self.proceed(moment);
        }
        let Some(clock) = &mut self.clock else { return };
        if self.paused {
            return clock.hold(moment.time);
        }
        clock.advance(moment, &mut self.progress);
        if clock.left().is_zero() && !(hold_open && matches!(self.step(), Some(Step::Live { .. }))) {
            self.end_step(moment);
        }
    }

    /// The operator's go: starts or resumes the step, or leaves one that has no clock.
    pub fn proceed(&mut self, moment: Moment) {
        let Some(planned) = self.steps.get(self.current) else { return };
        if let Some(clock) = &mut self.clock {
            if std::mem::take(&mut self.paused) {
                clock.hold(moment.time);
            }
            return;
        }
        let mut clock = match (&planned.passage, planned.step, planned.step.duration()) {
            (Some(passage), ..) => CueClock::replayed(moment.time, passage),
            (None, Step::Record { purpose, arm, rounds, .. }, _) => {
                CueClock::timed(moment.time, self.cues.cues(purpose, arm, rounds))
            }
            (None, _, Some(length)) => CueClock::uncued(moment.time, length),
            (None, _, None) => return self.enter(self.current + 1),
        };
        if let Some((purpose, condition)) = planned.step.recording() {
            let sample = planned.passage.as_ref().map_or(moment.measuring, |passage| passage.samples.start);
            self.progress.push_back(Progress::RecordingStarted { purpose, condition, sample });
            self.repeatable = None;
        }
        clock.advance(moment, &mut self.progress);
        self.clock = Some(clock);
    }

    /// Holds the step. Cues given to a person cannot be taken up half way, so their recording is discarded instead.
    pub fn interrupt(&mut self, moment: Moment, reason: &str) {
        match self.steps.get(self.current) {
            Some(Planned { step: Step::Record { .. }, passage: None, .. }) => self.stop_clock(moment, Some(reason)),
            _ => self.paused = self.clock.is_some(),
        }
    }

    /// Leaves the step now. A cued recording that is under way is discarded for `reason`.
    pub fn leave(&mut self, moment: Moment, reason: &str) {
        if self.step().is_some() {
            self.halt(moment, reason);
            self.enter(self.current + 1);
        }
    }

    /// Closes any recording, and stays at this step.
    pub fn halt(&mut self, moment: Moment, reason: &str) {
        self.stop_clock(moment, matches!(self.step(), Some(Step::Record { .. })).then_some(reason));
    }

    /// Goes back to the recording that ended last.
    pub fn repeat(&mut self, moment: Moment) {
        if let Some(index) = self.repeatable.take() {
            self.stop_clock(moment, None);
            self.enter(index);
        }
    }

    /// After a resume, lets the recording that was made last be repeated, if it is the one that the protocol planned.
    pub fn recall_recording(&mut self, purpose: Purpose, condition: Condition) {
        let last = self.steps.iter().take(self.current).rposition(|planned| planned.step.recording().is_some());
        self.repeatable = last.filter(|&index| self.steps[index].step.recording() == Some((purpose, condition)));
    }

    /// Whether a closing form is still to come.
    pub fn has_doffing_ahead(&self) -> bool {
        self.step() != Some(Step::Doffing) && self.steps.last().is_some_and(|last| last.step == Step::Doffing)
    }

    /// Leaves the step now, and every other before the closing form.
    pub fn leave_for_doffing(&mut self, moment: Moment, reason: &str) {
        if self.step().is_some() && self.has_doffing_ahead() {
            self.halt(moment, reason);
            self.repeatable = None;
            self.enter(self.steps.len() - 1);
        }
    }

    /// Puts `steps` before the current one, which then starts over.
    pub fn insert(&mut self, moment: Moment, steps: &[Step]) {
        let Some(&Planned { stage, resume_at, .. }) = self.steps.get(self.current) else { return };
        self.halt(moment, "Another step was put before it.");
        let planned = steps.iter().map(|&step| Planned { step, stage, resume_at, passage: None, is_added: true });
        self.steps.splice(self.current..self.current, planned);
        self.enter(self.current);
    }

    /// Puts `steps` before the protocol's next own step, in place of any that were added and are still to come.
    pub fn start_afresh(&mut self, moment: Moment, steps: &[Step]) {
        self.halt(moment, "The therapist started afresh.");
        let added = self.steps.iter().skip(self.current).take_while(|planned| planned.is_added).count();
        if added > 0 {
            self.steps.drain(self.current..self.current + added);
        }
        self.repeatable = None;
        self.insert(moment, steps);
    }

    fn end_step(&mut self, moment: Moment) {
        self.stop_clock(moment, None);
        if let Some(Planned { step: Step::Record { .. }, passage: None, .. }) = self.steps.get(self.current) {
            self.repeatable = Some(self.current);
        }
        self.enter(self.current + 1);
    }

    fn stop_clock(&mut self, moment: Moment, discarded: Option<&str>) {
        self.paused = false;
        let Some(clock) = self.clock.take() else { return };
        if clock.cue().is_some() {
            self.progress.push_back(Progress::CueEnded { sample: moment.received });
        }
        if self.step().and_then(Step::recording).is_some() {
            self.progress
                .push_back(Progress::RecordingEnded { sample: moment.received, discarded: discarded.map(Into::into) });
        }
    }

    fn enter(&mut self, index: usize) {
        self.current = index;
        self.progress.push_back(match self.steps.get(index) {
            Some(&Planned { step, resume_at, .. }) => Progress::Entered { step, resume_at },
            None => Progress::Finished,
        });
    }
}
