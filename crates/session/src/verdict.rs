//! What to tell the therapist about a recording that has just ended.

use regrasp_signal::{Intent, Patterns};
use strum::Display;

/// At two standard deviations apart, about one frame in six lies nearer the wrong intent.
const LEAST_SEPARATION: f32 = 2.0;
// In the pretraining corpus, 99 attempts in 100 are steadier than 0.76, more alike than 0.92 and stronger than 0.7.
const LEAST_STEADINESS: f32 = 0.65;
const LEAST_LIKENESS: f32 = 0.7;
const LEAST_STRENGTH_SHARE: f32 = 0.5;
const MOST_LOST_SHARE: f64 = 0.05;
const MOST_POOR_CONTACT_SHARE: f64 = 0.05;

/// The worst thing about a recording, in plain words with its remedy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
pub enum Verdict {
    /// Nothing is wrong.
    #[strum(to_string = "Good recording: open, close and relax look different.")]
    Good,
    /// Samples were lost.
    #[strum(to_string = "Part of the signal was lost: move the computer nearer, or charge the band.")]
    Lossy,
    /// Pods were flat or railing.
    #[strum(to_string = "A pod lost contact: seat the band firmly on bare skin.")]
    PoorContact,
    /// It does not cue all three intents.
    #[strum(to_string = "The recording does not hold all of open, close and relax: record a whole round.")]
    Incomplete,
    /// Opening hardly shows.
    #[strum(to_string = "Open looks like relax: ask for more effort, or turn the band.")]
    OpenLikeRelax,
    /// Closing hardly shows.
    #[strum(to_string = "Close looks like relax: ask for a firmer grip, and a full rest after it.")]
    CloseLikeRelax,
    /// The two efforts look alike.
    #[strum(to_string = "Open looks like close: ask for a gentler opening, or turn the band.")]
    OpenLikeClose,
    /// An effort was not kept up.
    #[strum(to_string = "The effort to {0} came and went: ask for a steady effort, held for the whole cue.")]
    Unsteady(Intent),
    /// An effort used other muscles than in the round before.
    #[strum(to_string = "The effort to {0} was unlike the one before: ask for the same movement each time.")]
    Inconsistent(Intent),
    /// An effort was much weaker than in the round before.
    #[strum(to_string = "The effort to {0} was much fainter than the one before: rest, and ask for as much again.")]
    Fainter(Intent),
    /// Nothing is wrong with a recording of the arm's movements.
    #[strum(to_string = "Good recording of the arm moving.")]
    GoodMoving,
}

impl Verdict {
    /// Judges a recording by its patterns, and by the shares of its samples that were lost or had a bad pod.
    pub fn of(patterns: Option<&Patterns>, lost_share: f64, poor_contact_share: f64) -> Self {
        if let Some(verdict) = Self::of_signal(lost_share, poor_contact_share) {
            return verdict;
        }
        let Some(patterns) = patterns else { return Self::Incomplete };
        [
            (patterns.separation(Intent::Open, Intent::Relax), Self::OpenLikeRelax),
            (patterns.separation(Intent::Close, Intent::Relax), Self::CloseLikeRelax),
            (patterns.separation(Intent::Open, Intent::Close), Self::OpenLikeClose),
        ]
        .into_iter()
        .filter(|&(separation, _)| separation < LEAST_SEPARATION)
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .map_or(Self::Good, |(_, verdict)| verdict)
    }

    /// Judges a recording in which the arm moved. It needs a sound signal, and no pattern.
    pub fn of_moving(lost_share: f64, poor_contact_share: f64) -> Self {
        Self::of_signal(lost_share, poor_contact_share).unwrap_or(Self::GoodMoving)
    }

    /// Judges the attempts of a round that is otherwise good: each by itself, and beside those of the round `before`.
    pub fn of_attempts(patterns: &Patterns, before: Option<&Patterns>) -> Self {
        let fault = |intent| match before {
            _ if patterns.steadiness(intent) < LEAST_STEADINESS => Some(Self::Unsteady(intent)),
            Some(before) if patterns.likeness(before, intent) < LEAST_LIKENESS => Some(Self::Inconsistent(intent)),
            Some(before) if patterns.strength(intent) < LEAST_STRENGTH_SHARE * before.strength(intent) => {
                Some(Self::Fainter(intent))
            }
            _ => None,
        };
        [Intent::Open, Intent::Close].into_iter().find_map(fault).unwrap_or(Self::Good)
    }

    /// Whether there is nothing to mend.
    pub fn is_good(self) -> bool {
        matches!(self, Self::Good | Self::GoodMoving)
    }

    fn of_signal(lost_share: f64, poor_contact_share: f64) -> Option<Self> {
        ((lost_share > MOST_LOST_SHARE).then_some(Self::Lossy))
            .or((poor_contact_share > MOST_POOR_CONTACT_SHARE).then_some(Self::PoorContact))
    }
}
