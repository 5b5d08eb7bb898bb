//! Everything that a window or a terminal shows of a running session.

use std::collections::BTreeMap;

use regrasp_session::{
    Arm, ArmMovement, Condition, CueStatus, CueTexts, MovementTexts, Phase, Purpose, Score, Step, TrialStatus,
};
use regrasp_signal::Frame;
use regrasp_store::{Source, Status};
use serde::Serialize;
use strum::IntoEnumIterator;
use ts_rs::TS;

use super::actions::{ActionKind, Refused, Remedy, Standing};
use super::feed::SignalView;
use super::learning::LearningView;
use super::motor::MotorView;
use super::recognition::DecisionView;
use super::recorder::EndedRecording;
use super::runner::Runner;

/// The stage that the session is in.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct StageView {
    /// The title of every stage.
    pub titles: Vec<String>,
    /// The index of this one.
    pub current: usize,
    /// Time used in it.
    pub used_s: f64,
    /// Time planned for it.
    pub planned_s: f64,
}

/// One cell of the grid of conditions.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ConditionProgress {
    /// The condition.
    pub condition: Condition,
    /// Recordings kept in it, after the support set.
    pub kept: usize,
    /// Those that the protocol plans.
    pub planned: usize,
}

/// A session at one instant.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct View {
    /// The participant's code.
    pub participant: String,
    /// Where the EMG comes from.
    pub source: Source,
    /// Time since the session began.
    pub time_s: f64,
    /// The stage.
    pub stage: StageView,
    /// The step, until none is left.
    pub step: Option<Step>,
    /// Rises with every step entered, a repeated one too.
    pub step_serial: u32,
    /// Where the step stands.
    pub phase: Phase,
    /// Time left in a step that has started.
    pub left_s: Option<f64>,
    /// The cue on show.
    pub cue: Option<CueStatus>,
    /// The words for the cues.
    pub words: CueTexts,
    /// The words for the movements of the arm.
    pub movement_words: MovementTexts,
    /// The movements that are led while the arm moves.
    pub movements: Vec<ArmMovement>,
    /// In a rehearsal, how hard the wearer is trying: 0 at rest, 1 for enough, and at most 2.
    pub effort: Option<f32>,
    /// The armband.
    pub signal: SignalView,
    /// The orthosis.
    pub motor: MotorView,
    /// Whether the operator is holding the hand open.
    pub held_open: bool,
    /// Personalisation and the check.
    pub learning: LearningView,
    /// The model's newest decision.
    pub decision: Option<DecisionView>,
    /// From 1 to 5.
    pub sensitivity: u8,
    /// Movements that the operator has marked as wrong.
    pub marked_wrong: u32,
    /// The cued recording that ended last.
    pub last_take: Option<EndedRecording>,
    /// The conditions of the protocol.
    pub conditions: Vec<ConditionProgress>,
    /// The typical envelope of relax, open and close in the support set.
    pub patterns: Option<[Frame; 3]>,
    /// This visit's answers in the forms.
    pub form: BTreeMap<&'static str, String>,
    /// What earlier visits said. Each answer binds until this visit gives another.
    pub earlier_answers: BTreeMap<&'static str, String>,
    /// Every finding that speaks against using the motor.
    pub flags: Vec<&'static str>,
    /// The task attempt under way.
    pub trial: Option<TrialStatus>,
    /// The task scores so far.
    pub scores: Vec<Score>,
    /// The actions that are allowed now.
    pub allowed: Vec<ActionKind>,
    /// Why the step cannot be started or left, if something can be done about that.
    pub cannot_proceed: Option<String>,
    /// Why the motor cannot be armed in a step that uses it.
    pub cannot_arm: Option<String>,
    /// Why arming in this step needs a reason.
    pub check_doubt: Option<String>,
    /// What the therapist must do next, if something stands in the way.
    pub remedy: Option<Remedy>,
    /// The screening flag that keeps the motor off until a reason is given.
    pub screening_flag: Option<String>,
    /// Why cues are not spoken.
    pub sound_problem: Option<String>,
    /// Why the session is not being saved.
    pub store_problem: Option<String>,
    /// Running, or how it ended.
    pub status: Status,
    /// Why it ended early.
    pub end_cause: Option<String>,
}

impl Runner {
    pub(super) fn view(&self) -> View {
        let step = self.conductor.step();
        let (stage, stage_start) = self.stage_since;
        let obstacle = |kind| self.permit(kind).err().filter(|refused| *refused != Refused::NotNow);
        let cannot_arm = obstacle(ActionKind::Arm).filter(|_| self.motor.is_disarmed());
        let cannot_proceed = obstacle(ActionKind::Proceed);
        let live = step.filter(|step| matches!(step, Step::Live { .. }) && self.motor.is_disarmed());
        let check_doubt = live.and_then(|step| match self.standing(step) {
            Standing::Doubted(doubt) => Some(doubt.to_string()),
            Standing::Unchecked | Standing::Reversed | Standing::Good => None,
        });
        let has_dead_pod = self.motor.supervisor.dead_pod().is_some() && !self.feed.contact().is_off_arm();
        let remedy = (has_dead_pod && self.permit(ActionKind::LeaveOutPod).is_ok())
            .then_some(Remedy::DeadPod)
            .or(cannot_arm.iter().chain(&cannot_proceed).find_map(Refused::remedy))
            .filter(|&remedy| remedy != Remedy::Check || !self.learning.is_judging())
            .or(check_doubt.as_ref().map(|_| Remedy::ReasonForCheck));
        View {
            participant: self.participant.code.clone(),
            source: self.source,
            time_s: self.now.as_secs_f64(),
            stage: StageView {
                titles: self.protocol.stages.iter().map(|stage| stage.title.clone()).collect(),
                current: stage,
                used_s: self.now.saturating_sub(stage_start).as_secs_f64(),
                planned_s: self.protocol.stages.get(stage).map_or(0.0, |stage| stage.minutes * 60.0),
            },
            step,
            step_serial: self.steps_entered,
            phase: self.conductor.phase(),
            left_s: self.conductor.left().map(|left| left.as_secs_f64()),
            cue: self.conductor.cue(),
            words: self.protocol.words.clone(),
            movement_words: self.protocol.movement_words.clone(),
            movements: self.conductor.movements().to_vec(),
            effort: self.recorder.effort(),
            signal: self.feed.view(self.now),
            motor: self.motor.view(self.now, self.alerts.is_silenced),
            held_open: self.is_held_open,
            learning: self.learning.view(),
            decision: self.recognition.view(),
            sensitivity: self.recognition.sensitivity.level(),
            marked_wrong: self.marked_wrong,
            last_take: self.recorder.ended.last().cloned(),
            conditions: self.conditions(),
            patterns: self.recorder.patterns,
            form: self.forms.values().clone(),
            earlier_answers: self.forms.earlier_values().clone(),
            flags: self.forms.flags(),
            trial: self.trial.as_ref().map(|trial| trial.status()),
            scores: self.scores.clone(),
            allowed: ActionKind::iter().filter(|&kind| self.permit(kind).is_ok()).collect(),
            cannot_proceed: cannot_proceed.map(|refused| refused.to_string()),
            check_doubt,
            remedy,
            screening_flag: self.forms.blocking_flag().map(|flag| Refused::Screening(flag).to_string()),
            cannot_arm: cannot_arm.map(|refused| refused.to_string()),
            sound_problem: self.voice.problem().map(Into::into),
            store_problem: self.backlog.as_ref().map(|backlog| backlog.message.clone()),
            status: self.ending.as_ref().map_or(Status::Running, |ending| ending.status),
            end_cause: self.ending.as_ref().and_then(|ending| ending.cause.clone()),
        }
    }

    fn conditions(&self) -> Vec<ConditionProgress> {
        let counts = |purpose| matches!(purpose, Purpose::Train | Purpose::Check);
        let mut cells: Vec<ConditionProgress> = Vec::new();
        let recordings = self.protocol.steps().filter_map(|(_, step)| step.recording());
        for (_, condition) in recordings.filter(|&(purpose, condition)| counts(purpose) && condition.arm != Arm::Moving)
        {
            match cells.iter_mut().find(|cell| cell.condition == condition) {
                Some(cell) => cell.planned += 1,
                None => {
                    let kept = self
                        .recorder
                        .ended
                        .iter()
                        .filter(|ended| ended.is_kept && counts(ended.purpose) && ended.condition == condition);
                    cells.push(ConditionProgress { condition, kept: kept.count(), planned: 1 });
                }
            }
        }
        cells
    }
}
