//! Makes trouble heard, since the therapist is watching the hand and not the screen.

use std::time::Duration;

use regrasp_store::EventKind;

use super::log::Log;
use crate::voice::{Alert, Voice};

const ALARM_EVERY: Duration = Duration::from_millis(1500);

#[derive(Default)]
pub(super) struct Alerts {
    /// When the alarm for a hand that is still pulled began, and when it is next due.
    alarm: Option<(Duration, Duration)>,
    pub(super) is_silenced: bool,
    had_trouble: bool,
    stored_problem: Option<&'static str>,
}

impl Alerts {
    /// Repeats the alarm for as long as the hand is stuck, unless the therapist has answered it.
    pub(super) fn follow_tendon(&mut self, now: Duration, is_stuck: bool, voice: &Voice) {
        if !is_stuck {
            (self.alarm, self.is_silenced) = (None, false);
            return;
        }
        let (_, due) = self.alarm.get_or_insert((now, now));
        if now >= *due && !self.is_silenced {
            *due = now + ALARM_EVERY;
            voice.sound(Alert::NotReleased);
        }
    }

    pub(super) fn alarm_since(&self) -> Option<Duration> {
        self.alarm.map(|(since, _)| since)
    }

    /// Sounds once when a part fails that stops no motor, such as the band in a recording.
    pub(super) fn follow_trouble(&mut self, has_trouble: bool, voice: &Voice) {
        if !std::mem::replace(&mut self.had_trouble, has_trouble) && has_trouble {
            voice.sound(Alert::Fault);
        }
    }

    /// Stores each failure of the speaker itself.
    pub(super) fn follow_speaker(&mut self, voice: &Voice, log: &Log) {
        let problem = voice.problem();
        if let Some(problem) = problem.filter(|_| problem != self.stored_problem) {
            log.event(EventKind::NoSound, problem);
        }
        self.stored_problem = problem;
    }
}
