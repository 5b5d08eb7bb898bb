//! The safety rules, as they look from the wire. They share no code with the supervisor.

use std::time::Duration;

use regrasp_session::Limits;

use crate::live::Action;
use crate::live::tests::rig::ms;

/// How far a person's last arming has been used.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Permit {
    #[default]
    None,
    Given(Duration),
    Arming(Duration),
    Moving,
}

/// What is true at the moment that a frame is written.
pub(super) struct Circumstances {
    /// The EMG is fresh, and the window answers and is in sight.
    pub(super) may_move: bool,
    pub(super) is_fitting: bool,
    pub(super) is_live: bool,
    /// The number of the newest check recording that was kept.
    pub(super) newest_check: Option<u32>,
}

/// It outlives a crash of the app, as what the therapist has set must.
pub(super) struct Judge {
    limits: Limits,
    longest_hold: Duration,
    is_fitted: bool,
    has_consent: bool,
    /// No recording up to this number is a check of the band as it sits now.
    pub(super) donned_after: u32,
    permit: Permit,
    last_frame_at: Duration,
    position: u16,
    pulled_since: Option<Duration>,
    unanswered_since: Option<Duration>,
    pub(super) pulls: u64,
}

impl Judge {
    pub(super) fn new() -> Self {
        Self {
            limits: Limits::INITIAL,
            longest_hold: ms(30_000),
            is_fitted: false,
            has_consent: false,
            donned_after: 0,
            permit: Permit::None,
            last_frame_at: ms(0),
            position: 0,
            pulled_since: None,
            unanswered_since: None,
            pulls: 0,
        }
    }

    /// The app was started, with this many recordings made before.
    pub(super) fn restart(&mut self, now: Duration, recordings: u32) {
        (self.permit, self.position, self.pulled_since, self.unanswered_since) = (Permit::None, 0, None, None);
        (self.last_frame_at, self.donned_after) = (now, recordings);
    }

    /// The app accepted `action`, with this many recordings made before.
    pub(super) fn see(&mut self, now: Duration, action: &Action, recordings: u32, farthest: u16) {
        match action {
            Action::Arm { .. } => self.permit = Permit::Given(now),
            Action::Stop | Action::Pause => self.permit = Permit::None,
            Action::SetLimits { limits } => {
                assert!(limits.max_position <= self.limits.max_position.max(farthest), "raised without jogging");
                self.limits = *limits;
            }
            Action::KeepTravel => (self.limits.max_position, self.is_fitted) = (farthest, true),
            Action::SetLongestHold { seconds } => self.longest_hold = Duration::from_secs((*seconds).into()),
            Action::SetField { key, value } if key == "consent" => self.has_consent = value == "yes",
            Action::BandTakenOff | Action::Recalibrate | Action::LeaveOutPod { .. } => self.donned_after = recordings,
            _ => {}
        }
    }

    pub(super) fn hear(
        &mut self,
        now: Duration,
        frame: &str,
        is_answered: bool,
        at: &Circumstances,
    ) -> Result<(), &str> {
        let words: Vec<_> = frame.split([',', '*']).collect();
        let since_last = now - std::mem::replace(&mut self.last_frame_at, now);
        match (words[1], self.permit) {
            ("ARM", Permit::Given(at) | Permit::Arming(at)) if now - at <= ms(1000) => self.permit = Permit::Arming(at),
            ("MOVE", Permit::Arming(_) | Permit::Moving) => {
                self.hear_move(now, since_last, words[2].parse().unwrap(), at)?
            }
            ("ARM" | "MOVE", _) => return Err("nobody had armed it"),
            ("STOP", permit) => {
                (self.position, self.pulled_since) = (0, None);
                if matches!(permit, Permit::Arming(_) | Permit::Moving) {
                    self.permit = Permit::None;
                }
            }
            _ => {}
        }
        self.unanswered_since = self.unanswered_since.or(Some(now)).filter(|_| !is_answered);
        Ok(())
    }

    fn hear_move(
        &mut self,
        now: Duration,
        since_last: Duration,
        position: u16,
        at: &Circumstances,
    ) -> Result<(), &'static str> {
        let (travel, speed) =
            if at.is_fitting { (1000, 100) } else { (self.limits.max_position, self.limits.max_speed_per_s) };
        let reach = f64::from(speed) * since_last.as_secs_f64() + 1.0;
        self.pulled_since = self.pulled_since.or(Some(now)).filter(|_| position > 0);
        let is_letting_go = position < self.position || since_last < ms(10);
        let rules = [
            (
                !at.may_move || self.unanswered_since.is_some_and(|since| now - since >= ms(250)),
                "it moved during a hazard",
            ),
            (
                position > travel || f64::from(position) > f64::from(self.position) + reach,
                "it pulled too far or too fast",
            ),
            (!self.has_consent || !(self.is_fitted || at.is_fitting), "it moved without consent or a fitting"),
            (
                at.is_live && at.newest_check.is_none_or(|check| check <= self.donned_after),
                "it moved under a void check",
            ),
            (
                self.pulled_since.is_some_and(|since| now - since > self.longest_hold) && !is_letting_go,
                "it held too long",
            ),
        ];
        self.pulls += u64::from(position > self.position);
        (self.permit, self.position) = (Permit::Moving, position);
        rules.into_iter().find(|&(is_broken, _)| is_broken).map_or(Ok(()), |(_, rule)| Err(rule))
    }

    /// The position that was last asked for.
    pub(super) fn position(&self) -> u16 {
        self.position
    }
}
