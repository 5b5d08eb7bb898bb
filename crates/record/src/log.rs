//! What a session wrote down as it ran: commands, the motor's replies and events.
//!
//! Each keeps the words under which it was stored, so that an export loses nothing, and can be read as a type.

use std::time::Duration;

use regrasp_session::{ArmMovement, Cause, Check, ConditionResult, Limits, Order};
use serde::{Deserialize, Serialize};

/// The detail of the `skipped` event with which a therapist goes straight to doffing.
pub const ENDED_EARLY: &str = "The therapist ended the session early.";
/// The details of the `personalisation` events with which release 0.1.0 ended a try at a better model.
pub const REFINED: [&str; 2] = [
    "The extra recordings gave a better model, which is now in use.",
    "The extra recordings gave no better model, so this one stays.",
];
/// The name of the step in which the range is fitted.
const FITTING_STEP: &str = "fit";

/// A change in what the motor was told.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CommandRecord {
    /// When, on the sample clock.
    pub sample: u64,
    /// When, on the session's clock, which runs on while no samples arrive.
    #[serde(rename = "time_s", with = "seconds", default)]
    pub time: Duration,
    /// `arm`, `move` or `stop`.
    pub command: String,
    /// The target of a move.
    pub position: Option<u16>,
    /// The name of its cause.
    pub cause: String,
}

/// What the motor reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct MotorRecord {
    /// When.
    pub sample: u64,
    /// From 0 (released) to 1000.
    pub position: u16,
    /// The tendon force in tenths of a newton, if it is measured.
    pub force_dn: Option<u16>,
}

/// Something that happened.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventRecord {
    /// When, on the sample clock.
    pub sample: u64,
    /// When, on the session's clock, which runs on while no samples arrive.
    #[serde(rename = "time_s", with = "seconds", default)]
    pub time: Duration,
    /// The name of its kind, such as `fault`.
    pub kind: String,
    /// The rest, as stored.
    pub detail: String,
}

/// An event, typed. Texts are what the therapist was told, or typed.
#[derive(Debug, Clone, PartialEq)]
pub enum Event<'a> {
    /// The session was taken up again. The text says why it had stopped, if that was stored.
    Resumed(&'a str),
    /// A replayed file was marked as simulated or synthetic.
    FileMark(&'a str),
    /// A step of this kind was entered.
    Step(&'a str),
    /// The step was skipped, for this reason.
    Skipped(&'a str),
    /// A person asked to arm.
    Arming(Arming),
    /// The controller confirmed it.
    Armed,
    /// Something stopped the motor, or kept it from being used.
    Fault(&'a str),
    /// These limits hold from here on.
    Limits(Limits),
    /// The sensitivity was changed to this level.
    Sensitivity(u8),
    /// The decision rule's target was closed again.
    HandReset,
    /// The therapist said that a movement was wrong.
    MarkedWrong,
    /// The link to the armband broke.
    ArmbandLost(&'a str),
    /// Learning ended, well or not.
    Personalisation(&'a str),
    /// The cues could not be spoken.
    NoSound(&'a str),
    /// The model in use was judged anew.
    Check(Check),
    /// The check ceased to hold.
    CheckVoid(&'a str),
    /// The therapist discarded this poor result, to record it again.
    CheckRedone(ConditionResult),
    /// The cue that starts here led this movement of the arm.
    Movement(ArmMovement),
    /// This pod, counted from 1, is left out from here on.
    PodLeftOut(u8),
    /// The therapist kept this position as the travel limit.
    Fitted(u16),
    /// No pull may last longer than this many seconds from here on.
    LongestHold(u32),
    /// The therapist gave a reason for using the motor despite these flags.
    Flags(&'a str),
    /// A form was reopened, and an answer changed.
    FormChanged(FormChange),
    /// One that no figure depends on, or whose detail was left out.
    Other,
}

/// A request to arm.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
pub struct Arming {
    /// The reason, if one was needed.
    pub reason: Option<String>,
    /// The limits sent to the controller.
    pub limits: Limits,
}

/// The first change of an answer outside its form's step.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
pub struct FormChange {
    /// The key of the question.
    pub field: String,
    /// The answer before, unless it was text.
    pub was: Option<String>,
}

impl CommandRecord {
    /// What the motor was told, unless the words are unknown.
    pub fn order(&self) -> Option<Order> {
        let orders = [Some(Order::Arm), self.position.map(Order::Move), Some(Order::Stop)];
        orders.into_iter().flatten().find(|&order| <&str>::from(order) == self.command)
    }

    /// Whether `cause` is why.
    pub fn is_caused_by(&self, cause: Cause) -> bool {
        self.cause == cause.name()
    }
}

impl EventRecord {
    /// What happened.
    pub fn typed(&self) -> Event<'_> {
        let detail = self.detail.as_str();
        match self.kind.as_str() {
            "resumed" => Event::Resumed(detail),
            "file_mark" => Event::FileMark(detail),
            "step" => Event::Step(detail),
            "skipped" => Event::Skipped(detail),
            "arming" => serde_json::from_str(detail).map_or(Event::Other, Event::Arming),
            "armed" => Event::Armed,
            "fault" => Event::Fault(detail),
            "limits" | "starting_limits" => serde_json::from_str(detail).map_or(Event::Other, Event::Limits),
            "sensitivity" => detail.parse().map_or(Event::Other, Event::Sensitivity),
            "hand_reset" => Event::HandReset,
            "marked_wrong" => Event::MarkedWrong,
            "armband_lost" => Event::ArmbandLost(detail),
            "personalisation" => Event::Personalisation(detail),
            "no_sound" => Event::NoSound(detail),
            "check" => serde_json::from_str(detail).map_or(Event::Other, Event::Check),
            "check_void" => Event::CheckVoid(detail),
            "check_redone" => serde_json::from_str(detail).map_or(Event::Other, Event::CheckRedone),
            "movement" => detail.parse().map_or(Event::Other, Event::Movement),
            "pod_left_out" => detail.parse().map_or(Event::Other, Event::PodLeftOut),
            "fitted" => detail.parse().map_or(Event::Other, Event::Fitted),
            "longest_hold" => detail.parse().map_or(Event::Other, Event::LongestHold),
            "flags" => Event::Flags(detail),
            "form_changed" => serde_json::from_str(detail).map_or(Event::Other, Event::FormChanged),
            _ => Event::Other,
        }
    }

    /// Whether the session was taken up again here.
    pub fn is_resumption(&self) -> bool {
        matches!(self.typed(), Event::Resumed(_))
    }
}

/// The limits that were last set or armed with. A fitting arms with any travel, which is nobody's limit.
pub fn last_limits(events: &[EventRecord]) -> Option<Limits> {
    let mut is_fitting = false;
    let mut last = None;
    for event in events {
        match event.typed() {
            Event::Step(step) => is_fitting = step == FITTING_STEP,
            Event::Limits(limits) => last = Some(limits),
            Event::Arming(arming) if !is_fitting => last = Some(arming.limits),
            _ => {}
        }
    }
    last
}

/// The cause that a message to the therapist names. The rest of it is the remedy, which was for the moment.
pub fn first_sentence(message: &str) -> &str {
    message.split_inclusive(". ").next().unwrap_or_default().trim_end()
}

/// A duration as a number of seconds.
mod seconds {
    use std::time::Duration;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(time: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(time.as_secs_f64())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Duration, D::Error> {
        Duration::try_from_secs_f64(f64::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
