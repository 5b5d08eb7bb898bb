//! What to tell the therapist about a recording that has just ended.

use regrasp_signal::{Intent, Patterns};
use strum::Display;

/// At two standard deviations apart, about one frame in six lies nearer the wrong intent.
const LEAST_SEPARATION: f32 = 2.0;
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
}

impl Verdict {
    /// Judges a recording by its patterns, and by the shares of its samples that were lost or had a bad pod.
    pub fn of(patterns: Option<&Patterns>, lost_share: f64, poor_contact_share: f64) -> Self {
        if lost_share > MOST_LOST_SHARE {
            return Self::Lossy;
        }
        if poor_contact_share > MOST_POOR_CONTACT_SHARE {
            return Self::PoorContact;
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
}
