//! Samples as they came, with the cues that label them.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use ts_rs::TS;

use crate::Intent;

/// Pods on the armband.
pub const CHANNELS: usize = 8;

/// One reading of every pod, in the band's own counts.
pub type Sample = [f32; CHANNELS];

/// Which of the band's two signals the samples are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Stream {
    /// Signed counts from -128 to 127.
    Raw,
    /// Rectified and smoothed, about 21 times the mean of the absolute raw value.
    Envelope,
}

/// The kind and rate of a stream of samples.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Format {
    /// Raw or rectified.
    pub stream: Stream,
    /// Samples per second.
    pub rate_hz: f64,
}

impl Format {
    /// The Myo's raw stream.
    pub const MYO_RAW: Self = Self { stream: Stream::Raw, rate_hz: 200.0 };
    /// The Myo's rectified stream.
    pub const MYO_ENVELOPE: Self = Self { stream: Stream::Envelope, rate_hz: 50.0 };

    /// How long `samples` samples last.
    pub fn seconds(self, samples: u64) -> f64 {
        samples as f64 / self.rate_hz
    }

    /// The number of samples nearest to `seconds`.
    pub fn samples(self, seconds: f64) -> u64 {
        (seconds * self.rate_hz).round() as u64
    }
}

/// A stretch of samples during which one intent was asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cue {
    /// Index of the first sample.
    pub start: u64,
    /// Index after the last sample.
    pub end: u64,
    /// What was asked for.
    pub intent: Intent,
}

impl Cue {
    /// Joins runs of equal labels into cues. Unlabelled samples belong to none.
    pub fn from_labels(labels: impl IntoIterator<Item = Option<Intent>>) -> Vec<Self> {
        let mut cues: Vec<Self> = Vec::new();
        for (index, label) in (0..).zip(labels) {
            match (cues.last_mut(), label) {
                (Some(cue), Some(intent)) if cue.end == index && cue.intent == intent => cue.end += 1,
                (_, Some(intent)) => cues.push(Self { start: index, end: index + 1, intent }),
                (_, None) => {}
            }
        }
        cues
    }

    /// The intent cued at sample `index`, given cues in order.
    pub fn intent_at(cues: &[Self], index: u64) -> Option<Intent> {
        let cue = cues.get(cues.partition_point(|cue| cue.end <= index))?;
        (cue.start <= index).then_some(cue.intent)
    }
}

/// Consecutive samples and their cues.
#[derive(Debug, Clone, PartialEq)]
pub struct Recording {
    /// The kind and rate of the samples.
    pub format: Format,
    /// The samples, oldest first.
    pub samples: Vec<Sample>,
    /// The time of each sample on its source's own clock, never decreasing.
    pub times_s: Vec<f64>,
    /// Cues in order, without overlap, indexed from the first sample.
    pub cues: Vec<Cue>,
}

impl Recording {
    /// A recording timed by count from zero.
    pub fn evenly_timed(format: Format, samples: Vec<Sample>, cues: Vec<Cue>) -> Self {
        let times_s = (0..samples.len() as u64).map(|index| format.seconds(index)).collect();
        Self { format, samples, times_s, cues }
    }

    /// A recording of the samples that arrived, each given with its index on the clock that `cues` use.
    pub fn closed_up(format: Format, samples: &[(u64, Sample)], cues: &[Cue]) -> Self {
        let cues = Cue::from_labels(samples.iter().map(|&(index, _)| Cue::intent_at(cues, index)));
        Self::evenly_timed(format, samples.iter().map(|&(_, sample)| sample).collect(), cues)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn cues_give_back_the_labels_they_were_made_from(codes in prop::collection::vec(0..4usize, 0..60)) {
            let labels: Vec<_> = codes.iter().map(|&code| Intent::ALL.get(code).copied()).collect();
            let cues = Cue::from_labels(labels.clone());
            for (index, label) in (0..).zip(labels) {
                prop_assert_eq!(Cue::intent_at(&cues, index), label);
            }
            prop_assert!(cues.windows(2).all(|pair| pair[0].end < pair[1].start || pair[0].intent != pair[1].intent));
        }
    }
}
