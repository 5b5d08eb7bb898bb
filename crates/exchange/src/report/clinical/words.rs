//! Values in the clinic's words.

use regrasp_record::{Origin, SessionRecord};
use regrasp_session::{Arm, ArmMovement, Condition, FULL_TRAVEL};

use crate::date;

pub(super) const NOT_RECORDED: &str = "not recorded";

pub(super) fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        whole @ ..60 => format!("{whole} s"),
        whole => format!("{} min {} s", whole / 60, whole % 60),
    }
}

/// A place in the session, like `12:05`.
pub(super) fn clock(record: &SessionRecord, sample: u64) -> String {
    let whole = record.format.seconds(sample) as u64;
    format!("{}:{:02}", whole / 60, whole % 60)
}

pub(super) fn date(text: &str) -> String {
    let words = |at: time::OffsetDateTime| {
        format!("{} {} {}, {:02}:{:02} UTC", at.day(), at.month(), at.year(), at.hour(), at.minute())
    };
    date::parse(text).map_or(text.into(), words)
}

pub(super) fn condition(Condition { arm, motor }: Condition) -> String {
    let place = match arm {
        Arm::OnTable => "on the table",
        Arm::OffTable => "off the table",
        Arm::Moving => "moving",
    };
    format!("Arm {place}, motor {motor}")
}

pub(super) fn arm_movement(movement: ArmMovement) -> &'static str {
    match movement {
        ArmMovement::Reach => "reach",
        ArmMovement::Lift => "lift",
        ArmMovement::TurnPalm => "turn of the palm",
        ArmMovement::BendWrist => "bend of the wrist",
        ArmMovement::Carry => "carry",
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A position, or a speed in positions a second, as a share of the full travel.
pub(super) fn percent(position: u16) -> String {
    format!("{}%", f64::from(position) * 100.0 / f64::from(FULL_TRAVEL))
}

pub(super) fn newtons(force_dn: u16) -> String {
    format!("{:.0} N", f64::from(force_dn) / 10.0)
}

/// What a reader must know before trusting anything else on the page.
pub(super) fn warning(record: &SessionRecord) -> Option<&'static str> {
    match record.origin {
        Origin::Simulated => Some("SIMULATED DATA: not recorded from a person"),
        Origin::Synthetic => Some("SYNTHETIC DATA: not recorded from a person"),
        Origin::Replayed => Some("REPLAY: the EMG came from a file"),
        _ if record.gripper => Some("GRIPPER: no hand was moved"),
        _ => record.simulated_orthosis.then_some("SIMULATED ORTHOSIS: no hand was moved"),
    }
}
