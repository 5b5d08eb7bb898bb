//! Times each pull, and makes the hand rest after one that the supervisor had to end.

use std::time::Duration;

use super::Cause;

/// Long enough for the fingers to close, and for the wearer to notice that they have.
const REST: Duration = Duration::from_secs(2);

/// How long one participant's hand may be held open at a stretch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LongestHold(u16);

/// A longest hold outside what may be set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("Choose a longest hold from {} to {} s.", LongestHold::LOWEST.0, LongestHold::HIGHEST.0)]
pub struct HoldError;

impl LongestHold {
    /// The least that a therapist may set.
    pub const LOWEST: Self = Self(5);
    const HIGHEST: Self = Self(120);

    /// A hold of this many seconds, if that may be set.
    pub fn new(seconds: u16) -> Result<Self, HoldError> {
        (Self::LOWEST..=Self::HIGHEST).contains(&Self(seconds)).then_some(Self(seconds)).ok_or(HoldError)
    }

    /// Its length in seconds.
    pub fn seconds(self) -> u16 {
        self.0
    }
}

impl Default for LongestHold {
    fn default() -> Self {
        Self(30)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Rest {
    #[default]
    NotNeeded,
    AwaitingSlack,
    Until(Duration),
}

#[derive(Debug, Clone, Default)]
pub(super) struct Hold {
    pub(super) longest: LongestHold,
    /// Runs until the tendon has been slack, so neither a flicker nor a stop and an arming starts it again.
    pulled_since: Option<Duration>,
    rest: Rest,
    /// Whatever asked for the pull that was ended is still asking for it.
    is_request_stale: bool,
}

impl Hold {
    pub(super) fn left(&self, now: Duration) -> Option<Duration> {
        let longest = Duration::from_secs(self.longest.0.into());
        self.pulled_since.map(|since| (since + longest).saturating_sub(now))
    }

    pub(super) fn is_resting(&self, now: Duration) -> bool {
        match self.rest {
            Rest::NotNeeded => false,
            Rest::AwaitingSlack => true,
            Rest::Until(end) => now < end,
        }
    }

    /// Each press of the operator's is a new request. A cue or a model must first have asked to let go.
    pub(super) fn allows_pull(&self, now: Duration, cause: Cause) -> bool {
        !self.is_resting(now) && (cause == Cause::Operator || !self.is_request_stale)
    }

    pub(super) fn handle_pull(&mut self, now: Duration) {
        self.pulled_since.get_or_insert(now);
    }

    pub(super) fn handle_letting_go(&mut self) {
        self.is_request_stale = false;
    }

    pub(super) fn handle_forced_release(&mut self) {
        (self.rest, self.is_request_stale) = (Rest::AwaitingSlack, true);
    }

    pub(super) fn handle_slack(&mut self, now: Duration) {
        self.pulled_since = None;
        if self.rest == Rest::AwaitingSlack {
            self.rest = Rest::Until(now + REST);
        }
    }
}
