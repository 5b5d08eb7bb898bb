//! How the orthosis was used.

use regrasp_record::{Event, MotorUse, Openings, Releases, SessionRecord};

use super::plots::{self, BARS_HEIGHT, plot};
use super::words::{self, counted, newtons, percent};
use crate::report::pdf::chart::Plotted;
use crate::report::pdf::flow::{BODY, Flow, LINE};

pub(super) fn write(flow: &mut Flow, record: &SessionRecord, motor: &MotorUse) -> Plotted {
    let openings_s = &motor.openings.by_model_s;
    flow.heading("Use of the orthosis", 4.0 * LINE + if openings_s.is_empty() { 0.0 } else { BARS_HEIGHT + LINE });
    if motor.armed.is_empty() {
        flow.entry("Motor armed", "never", BODY, 1);
        return Ok(());
    }
    flow.entry("Motor armed", &armed_time(record, motor), BODY, 1);
    flow.entry("Hand openings", &openings(record, &motor.openings), BODY, 2);
    flow.entry("Released by Regrasp", &releases(motor.releases), BODY, 2);
    flow.entry("Measured", &measured(motor), BODY, 2);
    flow.entry("Limits at the end", &limits(record), BODY, 2);
    if let Some(position) = motor.left_at {
        flow.entry(
            "Last position",
            &format!("{}: the record ends before the release does", percent(position)),
            BODY,
            1,
        );
    }
    if openings_s.is_empty() {
        return Ok(());
    }
    let caption = "Hand openings driven by EMG, in each minute. Grey: the motor was armed.";
    plot(flow, BARS_HEIGHT, caption, |backend| plots::openings(backend, openings_s, &motor.armed, record.duration_s))
}

fn armed_time(record: &SessionRecord, motor: &MotorUse) -> String {
    let mut text = words::duration(motor.armed_s());
    if motor.armed.iter().any(|span| span.cut_off_at.is_some()) {
        text += ", up to where the record breaks off";
    }
    if record.simulated_orthosis {
        text += " (simulated orthosis)";
    }
    text
}

fn openings(record: &SessionRecord, openings: &Openings) -> String {
    let mut text = format!("{} driven by EMG, {} following the cue", openings.by_model_s.len(), openings.by_cue);
    if openings.by_operator > 0 {
        text += &format!(", {} by the therapist", openings.by_operator);
    }
    if openings.without_movement > 0 {
        text += &format!("; {} to open moved nothing", counted(openings.without_movement as usize, "command"));
    }
    let marked = record.events.iter().filter(|event| event.typed() == Event::MarkedWrong).count();
    if marked > 0 {
        text += &format!("; {} marked as wrong", counted(marked, "move"));
    }
    text
}

fn releases(Releases { longest_hold, flat_pod, unfamiliar }: Releases) -> String {
    let causes = [
        (longest_hold, "after the longest hold"),
        (flat_pod, "for a flat pod"),
        (unfamiliar, "for an unfamiliar signal"),
    ];
    let happened = causes.into_iter().filter(|&(count, _)| count > 0);
    happened.map(|(count, cause)| format!("{} {cause}", counted(count as usize, "time"))).collect::<Vec<_>>().join(", ")
}

fn measured(motor: &MotorUse) -> String {
    let travel = motor
        .furthest_position
        .map_or("no position".into(), |position| format!("furthest travel {}", percent(position)));
    let force = match (motor.greatest_force_dn, motor.lacked_force) {
        (None, _) => "no force sensor".into(),
        (Some(force_dn), false) => format!("greatest force {}", newtons(force_dn)),
        (Some(force_dn), true) => format!("greatest force {}, with no sensor for part of the time", newtons(force_dn)),
    };
    format!("{travel}, {force}")
}

fn limits(record: &SessionRecord) -> String {
    let Some(limits) = record.limits else { return "none set: the motor was armed only for fitting".into() };
    let has_sensor_at_end = record.motor.last().is_some_and(|state| state.force_dn.is_some());
    let force =
        if has_sensor_at_end { format!("force {}", newtons(limits.max_force_dn)) } else { "no force limit".into() };
    let (mut is_fitted, mut longest_hold_s) = (false, None);
    for event in &record.events {
        match event.typed() {
            Event::Fitted(position) => is_fitted = position == limits.max_position,
            Event::LongestHold(seconds) => longest_hold_s = Some(seconds),
            _ => {}
        }
    }
    format!(
        "travel {}{}, speed {} a second, {force}{}",
        percent(limits.max_position),
        if is_fitted { " (fitted in this session)" } else { "" },
        percent(limits.max_speed_per_s),
        longest_hold_s.map_or(String::new(), |seconds| format!(", longest hold {seconds} s")),
    )
}
