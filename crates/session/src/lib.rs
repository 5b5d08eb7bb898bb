//! The protocol, the cue clock and the safety supervisor, as state machines: no I/O, and time is an argument.

mod check;
mod conductor;
mod forms;
mod motor;
mod protocol;
mod supervisor;
mod trial;
mod verdict;

pub use check::{Check, ConditionCheck, ConditionResult, Doubt};
pub use conductor::{Conductor, CueStatus, Moment, Phase, Progress, ScriptError};
pub use forms::{AffectedSide, Answer, Ashworth, Field, FieldError, FieldKind, Form, Forms};
pub use motor::{ControllerFault, ControllerState, FULL_TRAVEL, Limits, LimitsError, Reply, Request};
pub use protocol::{
    Arm, ArmMovement, Condition, CueTexts, Motor, MovementTexts, Protocol, ProtocolError, Purpose, Stage, Step, Task,
};
pub use supervisor::{
    Cause, Command, Driver, Hazard, HoldError, LongestHold, MotorMode, Order, Refusal, Release, Supervisor,
};
pub use trial::{Score, TestedHand, Trial, TrialError, TrialStatus};
pub use verdict::Verdict;
