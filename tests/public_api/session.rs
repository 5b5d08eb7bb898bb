//! What `regrasp_session` exported in 0.1.0.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::time::Duration;

use regrasp_session::{
    Arm, Cause, Check, Command, Condition, ConditionResult, Conductor, ControllerFault, ControllerState, CueStatus,
    CueTexts, Driver, FULL_TRAVEL, Field, FieldError, FieldKind, Form, Forms, Hazard, Limits, LimitsError, Moment,
    Motor, MotorMode, Order, Phase, Progress, Protocol, ProtocolError, Purpose, Refusal, Reply, Request, Score,
    ScriptError, Stage, Step, Supervisor, Task, TestedHand, Trial, TrialError, TrialStatus, Verdict,
};
use regrasp_signal::{Intent, Measures, Patterns, Recording};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::ParseError;

fn constants_and_aliases() {
    let _: u16 = FULL_TRAVEL;
}

fn arm() {
    implements!(&'static str: From<&'static Arm> + From<Arm>);
    implements!(Arm: Copy + Debug + Default + DeserializeOwned + Display);
    implements!(Arm: Eq + FromStr<Err = ParseError> + Send + Serialize);
    implements!(Arm: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Arm::OnTable, Arm::OffTable];
}

fn cause() {
    implements!(Cause: Copy + Debug + Eq + Send + Sync);
    let _ = [Cause::Operator, Cause::Cue, Cause::Model, Cause::StepEnded, Cause::SessionEnded];
    let _: fn(Hazard) -> Cause = Cause::Hazard;
    let _: fn(Cause) -> &'static str = Cause::name;
}

fn check(value: &Check) {
    implements!(Check: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Vec<ConditionResult> = value.results;
    let _: bool = value.is_good;
    fn of(results: impl IntoIterator<Item = (Condition, Measures)>) -> Check {
        Check::of(results)
    }
}

fn command(value: &Command) {
    implements!(Command: Copy + Debug + Eq + Send + Sync);
    let _: Order = value.order;
    let _: Cause = value.cause;
}

fn condition(value: &Condition) {
    implements!(Condition: Copy + Debug + Default + DeserializeOwned + Display + Eq + Send + Serialize + Sync);
    let _: Arm = value.arm;
    let _: Motor = value.motor;
}

fn condition_result(value: &ConditionResult) {
    implements!(ConditionResult: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Condition = value.condition;
    let _: Measures = value.measures;
    let _: Option<f64> = value.delay_s;
}

fn conductor() {
    implements!(Conductor: Clone + Debug + Send + Sync);
    let _: fn(&Protocol, usize) -> Conductor = Conductor::new;
    let _: fn(&Protocol, &Recording) -> Result<Conductor, ScriptError> = Conductor::replaying;
    let _: fn(&Conductor) -> Option<Step> = Conductor::step;
    let _: fn(&Conductor) -> Option<usize> = Conductor::stage;
    let _: fn(&Conductor) -> Phase = Conductor::phase;
    let _: fn(&Conductor) -> Option<Duration> = Conductor::left;
    let _: fn(&Conductor) -> Option<CueStatus> = Conductor::cue;
    let _: fn(&Conductor) -> u64 = Conductor::replay_limit;
    let _: fn(&Conductor) -> bool = Conductor::can_repeat;
    let _: fn(&mut Conductor) -> Option<Progress> = Conductor::poll_progress;
    let _: fn(&mut Conductor, Moment, bool) = Conductor::handle_tick;
    let _: fn(&mut Conductor, Moment) = Conductor::proceed;
    let _: fn(&mut Conductor, Moment, &str) = Conductor::interrupt;
    let _: fn(&mut Conductor, Moment, &str) = Conductor::leave;
    let _: fn(&mut Conductor, Moment, &str) = Conductor::halt;
    let _: fn(&mut Conductor, Moment) = Conductor::repeat;
    let _: fn(&mut Conductor, Purpose, Condition) = Conductor::recall_recording;
    let _: fn(&Conductor) -> bool = Conductor::has_doffing_ahead;
    let _: fn(&mut Conductor, Moment, &str) = Conductor::leave_for_doffing;
    let _: fn(&mut Conductor, Moment, &[Step]) = Conductor::insert;
}

fn controller_fault() {
    implements!(Hazard: From<ControllerFault>);
    implements!(&'static str: From<&'static ControllerFault> + From<ControllerFault>);
    implements!(ControllerFault: Copy + Debug + DeserializeOwned + Display + Eq + Send + Serialize + Sync);
    let _ = [ControllerFault::Watchdog, ControllerFault::Force, ControllerFault::Stall, ControllerFault::Button];
}

fn controller_state(value: &ControllerState) {
    implements!(ControllerState: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: bool = value.armed;
    let _: u16 = value.position;
    let _: Option<u16> = value.force_dn;
    let _: bool = value.button;
    let _: Option<ControllerFault> = value.fault;
}

fn cue_status(value: &CueStatus) {
    implements!(CueStatus: Copy + Debug + PartialEq + Send + Serialize + Sync);
    let _: Intent = value.intent;
    let _: f64 = value.shown_s;
    let _: f64 = value.left_s;
    let _: usize = value.number;
    let _: usize = value.count;
    let _: Option<Intent> = value.next;
}

fn cue_texts(value: &CueTexts) {
    implements!(CueTexts: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: String = value.relax;
    let _: String = value.open;
    let _: String = value.close;
    let _: fn(&CueTexts, Intent) -> &str = CueTexts::of;
    let _: fn() -> CueTexts = CueTexts::english;
}

fn driver(value: &Driver) {
    implements!(Driver: Copy + Debug + Eq + Send + Sync);
    let _ = [Driver::Operator, Driver::Cue];
    if let Driver::Model { fitted_to, check_is_good, has_reason, .. } = value {
        let _: (&i64, &Option<bool>, &bool) = (fitted_to, check_is_good, has_reason);
    }
}

fn field(value: &Field) {
    implements!(Field: Copy + Debug + Eq + Send + Serialize + Sync);
    let _: &'static str = value.key;
    let _: Form = value.form;
    let _: &'static str = value.group;
    let _: &'static str = value.label;
    let _: FieldKind = value.kind;
}

fn field_error() {
    implements!(FieldError: Clone + Eq + Send + Sync + std::error::Error);
    let _ = [FieldError::TooLong];
    let _: fn(String) -> FieldError = FieldError::Unknown;
    let _: fn(&'static [&'static str]) -> FieldError = FieldError::NotAChoice;
    let _: fn(u32) -> FieldError = FieldError::NotInRange;
}

fn field_kind(value: &FieldKind) {
    implements!(FieldKind: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [FieldKind::Text];
    if let FieldKind::Choice { options, .. } = value {
        let _: &&'static [&'static str] = options;
    }
    if let FieldKind::Number { max, .. } = value {
        let _: &u32 = max;
    }
}

fn form() {
    implements!(Form: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [Form::Intake, Form::Doffing];
}

fn forms() {
    implements!(Forms: Clone + Debug + Default + Eq + Send + Sync);
    let _: &'static [Field] = Forms::FIELDS;
    let _: fn(&mut Forms, &str, &str) -> Result<String, FieldError> = Forms::set;
    let _: fn(&Forms) -> &BTreeMap<&'static str, String> = Forms::values;
    let _: fn(&Forms) -> bool = Forms::has_consent;
    let _: fn(&Forms) -> bool = Forms::has_refused_consent;
    let _: fn(&Forms) -> Option<&'static str> = Forms::blocking_flag;
    let _: &'static str = Forms::SCREENING_REASON;
}

fn hazard() {
    implements!(Refusal: From<Hazard>);
    implements!(&'static str: From<&'static Hazard> + From<Hazard>);
    implements!(Hazard: Copy + Eq + From<ControllerFault> + Send + Sync + std::error::Error);
    let _ = [
        Hazard::StaleEmg,
        Hazard::OffArm,
        Hazard::Railing,
        Hazard::NonFiniteOutput,
        Hazard::ControllerSilent,
        Hazard::ControllerDisarmed,
        Hazard::Watchdog,
        Hazard::Force,
        Hazard::Overtravel,
        Hazard::Stall,
        Hazard::Button,
        Hazard::WindowSilent,
        Hazard::StoreFailing,
    ];
}

fn limits(value: &Limits) {
    implements!(Limits: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u16 = value.max_position;
    let _: u16 = value.max_speed_per_s;
    let _: u16 = value.max_force_dn;
    let _: Limits = Limits::INITIAL;
    let _: Limits = Limits::LOWEST;
    let _: Limits = Limits::HIGHEST;
    let _: fn(Limits) -> Limits = Limits::for_fitting;
    let _: fn(Limits) -> Result<Limits, LimitsError> = Limits::checked;
}

fn limits_error() {
    implements!(LimitsError: Clone + Eq + Send + Sync + std::error::Error);
}

fn moment(value: &Moment) {
    implements!(Moment: Copy + Debug + Default + Eq + Send + Sync);
    let _: Duration = value.time;
    let _: u64 = value.received;
    let _: u64 = value.measuring;
}

fn motor() {
    implements!(&'static str: From<&'static Motor> + From<Motor>);
    implements!(Motor: Copy + Debug + Default + DeserializeOwned + Display);
    implements!(Motor: Eq + FromStr<Err = ParseError> + Send + Serialize);
    implements!(Motor: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Motor::Off, Motor::On];
}

fn motor_mode() {
    implements!(MotorMode: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [MotorMode::Disarmed, MotorMode::Arming, MotorMode::Armed];
}

fn order() {
    implements!(&'static str: From<&'static Order> + From<Order>);
    implements!(Order: Copy + Debug + Eq + Send + Sync);
    let _ = [Order::Arm, Order::Stop];
    let _: fn(u16) -> Order = Order::Move;
}

fn phase() {
    implements!(Phase: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [Phase::Ready, Phase::Running, Phase::Paused];
}

fn progress(value: &Progress) {
    implements!(Progress: Clone + Debug + Eq + Send + Sync);
    let _ = [Progress::Finished];
    if let Progress::Entered { step, resume_at, .. } = value {
        let _: (&Step, &usize) = (step, resume_at);
    }
    if let Progress::RecordingStarted { purpose, condition, sample, .. } = value {
        let _: (&Purpose, &Condition, &u64) = (purpose, condition, sample);
    }
    if let Progress::CueStarted { intent, sample, late, .. } = value {
        let _: (&Intent, &u64, &Duration) = (intent, sample, late);
    }
    if let Progress::CueEnded { sample, .. } = value {
        let _: &u64 = sample;
    }
    if let Progress::RecordingEnded { sample, discarded, .. } = value {
        let _: (&u64, &Option<String>) = (sample, discarded);
    }
}

fn protocol(value: &Protocol) {
    implements!(Protocol: Clone + Debug + DeserializeOwned + PartialEq + Send + Sync);
    let _: String = value.name;
    let _: f64 = value.cue_s;
    let _: Vec<Intent> = value.round;
    let _: CueTexts = value.words;
    let _: Option<CueTexts> = value.clips;
    let _: Vec<Stage> = value.stages;
    let _: fn(&str) -> Option<&'static str> = Protocol::built_in;
    let _: fn(&str) -> Result<Protocol, ProtocolError> = Protocol::parse;
    fn steps(this: &Protocol) -> impl Iterator<Item = (usize, Step)> {
        Protocol::steps(this)
    }
}

fn protocol_error(value: &ProtocolError) {
    implements!(ProtocolError: Clone + Eq + Send + Sync + std::error::Error);
    let _ = [ProtocolError::NoFormat];
    if let ProtocolError::Syntax { line, problem, .. } = value {
        let _: (&usize, &String) = (line, problem);
    }
    let _: fn(i64) -> ProtocolError = ProtocolError::Format;
    let _: fn(String) -> ProtocolError = ProtocolError::Invalid;
}

fn purpose() {
    implements!(&'static str: From<&'static Purpose> + From<Purpose>);
    implements!(Purpose: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Purpose: FromStr<Err = ParseError> + Send + Serialize);
    implements!(Purpose: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Purpose::Support, Purpose::Train, Purpose::Check, Purpose::Practice, Purpose::Live];
}

fn refusal() {
    implements!(Refusal: Copy + Eq + From<Hazard> + Send + Sync + std::error::Error);
    let _ = [Refusal::AlreadyArmed, Refusal::OtherParticipant, Refusal::Unchecked, Refusal::NeedsReason];
    let _: fn(Hazard) -> Refusal = Refusal::Hazard;
}

fn reply(value: &Reply) {
    implements!(Reply: Copy + Debug + Eq + Send + Sync);
    let _: Request = value.request;
    let _: ControllerState = value.state;
}

fn request() {
    implements!(Request: Copy + Debug + Eq + Send + Sync);
    let _ = [Request::Arm, Request::Stop, Request::Poll];
    let _: fn(Limits) -> Request = Request::Limits;
    let _: fn(u16) -> Request = Request::Move;
}

fn score(value: &Score) {
    implements!(Score: Copy + Debug + PartialEq + Send + Serialize + Sync);
    let _: Task = value.task;
    let _: TestedHand = value.hand;
    let _: bool = value.assisted;
    let _: f64 = value.duration_s;
    let _: u32 = value.count;
}

fn script_error() {
    implements!(ScriptError: Clone + Eq + Send + Sync + std::error::Error);
}

fn stage(value: &Stage) {
    implements!(Stage: Clone + Debug + DeserializeOwned + PartialEq + Send + Sync);
    let _: String = value.title;
    let _: f64 = value.minutes;
    let _: Vec<Step> = value.steps;
}

fn step(value: &Step) {
    implements!(&'static str: From<&'static Step> + From<Step>);
    implements!(Step: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Step::Intake, Step::SignalCheck, Step::Fit, Step::Personalise, Step::Review, Step::Doffing];
    if let Step::Record { purpose, rounds, arm, motor, .. } = value {
        let _: (&Purpose, &u32, &Arm, &Motor) = (purpose, rounds, arm, motor);
    }
    if let Step::Rest { seconds, .. } = value {
        let _: &u32 = seconds;
    }
    if let Step::Practice { seconds, .. } = value {
        let _: &u32 = seconds;
    }
    if let Step::Live { seconds, arm, task, .. } = value {
        let _: (&u32, &Arm, &Option<Task>) = (seconds, arm, task);
    }
    let _: fn(Step) -> Option<(Purpose, Condition)> = Step::recording;
    let _: fn(Step) -> Option<Duration> = Step::duration;
    let _: fn(Step) -> bool = Step::uses_motor;
}

fn supervisor() {
    implements!(Supervisor: Clone + Debug + Send + Sync);
    let _: fn(i64) -> Supervisor = Supervisor::new;
    let _: fn(&Supervisor) -> MotorMode = Supervisor::mode;
    let _: fn(&Supervisor) -> bool = Supervisor::is_stopping;
    let _: fn(&Supervisor) -> u16 = Supervisor::goal;
    let _: fn(&Supervisor, Duration) -> Option<ControllerState> = Supervisor::controller;
    let _: fn(&Supervisor, Duration) -> bool = Supervisor::is_resting;
    let _: fn(&mut Supervisor, Duration, Driver, Limits) -> Result<(), Refusal> = Supervisor::handle_arm;
    let _: fn(&Supervisor, Duration, Driver) -> Result<(), Refusal> = Supervisor::check_arming;
    let _: fn(&mut Supervisor, Duration, Cause) = Supervisor::handle_stop;
    let _: fn(&mut Supervisor, Duration, Hazard, bool) = Supervisor::handle_hazard;
    let _: fn(&mut Supervisor, Duration, Duration) = Supervisor::handle_samples;
    let _: fn(&mut Supervisor, Duration, Duration, u16, Cause) = Supervisor::handle_target;
    let _: fn(&mut Supervisor, Duration, Reply) = Supervisor::handle_reply;
    let _: fn(&mut Supervisor, Duration) -> Option<Request> = Supervisor::poll_request;
    let _: fn(&mut Supervisor) -> Option<Command> = Supervisor::poll_command;
}

fn task() {
    implements!(&'static str: From<&'static Task> + From<Task>);
    implements!(Task: Copy + Debug + DeserializeOwned + Eq);
    implements!(Task: FromStr<Err = ParseError> + Send + Serialize + Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Task::PickAndPlace, Task::BoxAndBlock];
}

fn tested_hand() {
    implements!(&'static str: From<&'static TestedHand> + From<TestedHand>);
    implements!(TestedHand: Copy + Debug + DeserializeOwned + Eq);
    implements!(TestedHand: FromStr<Err = ParseError> + Send + Serialize);
    implements!(TestedHand: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [TestedHand::Affected, TestedHand::Unaffected];
}

fn trial() {
    implements!(Trial: Clone + Debug + Send + Sync);
    let _: fn(Duration, Task, TestedHand, bool) -> Trial = Trial::start;
    let _: fn(&mut Trial, Duration, bool) = Trial::handle_tick;
    let _: fn(&mut Trial) = Trial::stop;
    let _: fn(&Trial) -> bool = Trial::is_spent;
    let _: fn(&Trial) -> TrialStatus = Trial::status;
    let _: fn(&Trial, u32) -> Result<Score, TrialError> = Trial::score;
}

fn trial_error() {
    implements!(TrialError: Copy + Eq + Send + Sync + std::error::Error);
}

fn trial_status(value: &TrialStatus) {
    implements!(TrialStatus: Copy + Debug + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.elapsed_s;
    let _: Option<f64> = value.left_s;
    let _: bool = value.awaits_count;
    let _: bool = value.assisted;
}

fn verdict() {
    implements!(Verdict: Copy + Debug + Display + Eq + Send + Sync);
    let _ = [
        Verdict::Good,
        Verdict::Lossy,
        Verdict::PoorContact,
        Verdict::Incomplete,
        Verdict::OpenLikeRelax,
        Verdict::CloseLikeRelax,
        Verdict::OpenLikeClose,
    ];
    let _: fn(Option<&Patterns>, f64, f64) -> Verdict = Verdict::of;
}
