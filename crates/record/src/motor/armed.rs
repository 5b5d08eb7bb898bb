//! When the motor was armed.

use regrasp_session::Order;
use serde::Serialize;
use ts_rs::TS;

use crate::log::{CommandRecord, Event, EventRecord};
use crate::session::SessionRecord;

/// From the controller's confirmation to the stop, in seconds on the session's clock.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct ArmedSpan {
    /// When the controller confirmed it.
    pub start_s: f64,
    /// When it was stopped, or the record breaks off.
    pub end_s: f64,
    /// The sample at which the record breaks off, if no stop was stored.
    pub cut_off_at: Option<u64>,
}

pub(super) fn spans(record: &SessionRecord) -> Vec<ArmedSpan> {
    let armings = record.commands.chunk_by(|_, next| next.order() != Some(Order::Arm));
    armings.filter_map(|commands| span(record, commands)).collect()
}

/// `commands` run from one request to arm until the next. None if the controller never confirmed it.
fn span(record: &SessionRecord, commands: &[CommandRecord]) -> Option<ArmedSpan> {
    let request = commands.first().filter(|first| first.order() == Some(Order::Arm))?;
    let since_request = || record.events.iter().filter(|event| event.time >= request.time);
    // Whatever follows a resumption is another process's, and cannot end this arming.
    let resumption = since_request().find(|event| event.is_resumption() && event.time > request.time);
    let is_same_run = |time| resumption.is_none_or(|resumption| time < resumption.time);
    let stop = commands.iter().find(|command| command.order() == Some(Order::Stop) && is_same_run(command.time));
    let confirmation = since_request()
        .find(|event| event.typed() == Event::Armed)
        .filter(|event| is_same_run(event.time) && stop.is_none_or(|stop| event.time <= stop.time))?;

    let start_s = confirmation.time.as_secs_f64();
    let (end_s, cut_off_at) = match (stop, resumption) {
        (Some(stop), _) => (stop.time.as_secs_f64(), None),
        (None, Some(resumption)) => (last_sample_s(record, confirmation, resumption), Some(resumption.sample)),
        (None, None) => (record.duration_s, record.has_ended().then_some(record.end_sample)),
    };
    Some(ArmedSpan { start_s, end_s: end_s.max(start_s), cut_off_at })
}

/// The time of the last sample before a resumption. The motor is armed only while samples arrive, so the two
/// clocks kept step since the confirmation.
fn last_sample_s(record: &SessionRecord, confirmation: &EventRecord, resumption: &EventRecord) -> f64 {
    let lasted_s = record.format.seconds(resumption.sample.saturating_sub(confirmation.sample));
    (confirmation.time.as_secs_f64() + lasted_s).min(resumption.time.as_secs_f64())
}
