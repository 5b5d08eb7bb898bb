//! One person's EMG, as a window from each repetition of each motion.

use std::collections::BTreeMap;

use ndarray::{Array2, ArrayView2};

use super::layout::{Layout, Motion};
use crate::matrix::rows;

/// Bounds the pairs of repetitions, which grow with the square.
pub(super) const MAX_REPETITIONS: usize = 12;
const MAX_CHANNELS: usize = 16;
/// Beyond any amplifier's counts, and low enough that sums of squares stay finite.
const LARGEST_VALUE: f32 = 1e9;
/// How far two clocks may disagree and still be one rate.
const RATE_TOLERANCE: f64 = 0.05;

/// By sample and channel.
pub(super) type Window = Array2<f32>;

/// What recordings must share to go through one network.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct SensorFormat {
    pub(super) channels: usize,
    pub(super) rate_hz: f64,
}

impl SensorFormat {
    pub(super) fn matches(self, other: Self) -> bool {
        self.channels == other.channels && (self.rate_hz / other.rate_hz - 1.0).abs() <= RATE_TOLERANCE
    }
}

impl std::fmt::Display for SensorFormat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} channels at {:.0} Hz", self.channels, self.rate_hz)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Person {
    pub(super) name: String,
    pub(super) sensor: SensorFormat,
    windows: BTreeMap<Motion, Vec<Window>>,
}

/// Why someone's recording cannot be used. Each message continues a sentence that starts with the recording's name.
#[derive(Debug, thiserror::Error)]
pub(super) enum Unusable {
    #[error("holds the rectified stream")]
    RectifiedStream,
    #[error("has {0} channels, and at most {MAX_CHANNELS} can be used")]
    TooManyChannels(usize),
    #[error("has a value in {motion} that is no EMG level")]
    ImpossibleValue { motion: String },
    #[error("is flat or rectified in {motion}")]
    FlatOrRectified { motion: String },
    #[error("has {found}, where {other} has {expected}")]
    OtherSensor { found: SensorFormat, other: String, expected: SensorFormat },
    #[error("repeats {other}")]
    Duplicate { other: String },
    #[error("has {found} of the {needed} repetitions of {motion} that it takes, each of {samples} samples or more")]
    TooFewRepetitions { found: usize, needed: usize, motion: String, samples: usize },
    #[error("has no repetition of {motion} that lasts {samples} samples")]
    NoRepetition { motion: String, samples: usize },
}

impl Person {
    /// Takes a window of `samples` from each repetition that is so long.
    pub(super) fn new<'a>(
        name: String,
        sensor: SensorFormat,
        layout: &Layout,
        repetitions: impl IntoIterator<Item = (Motion, ArrayView2<'a, f32>)>,
        samples: usize,
    ) -> Result<Self, Unusable> {
        if sensor.channels > MAX_CHANNELS {
            return Err(Unusable::TooManyChannels(sensor.channels));
        }
        let mut windows: BTreeMap<Motion, Vec<Window>> = BTreeMap::new();
        for (motion, signal) in repetitions.into_iter().filter(|(_, signal)| signal.nrows() >= samples) {
            if !signal.iter().all(|value| value.abs() <= LARGEST_VALUE) {
                return Err(Unusable::ImpossibleValue { motion: layout.name(motion) });
            }
            let of_motion = windows.entry(motion).or_default();
            if of_motion.len() < MAX_REPETITIONS {
                let middle = (signal.nrows() - samples) / 2;
                let start = if layout.has_onset(motion) { strongest_start(signal, samples) } else { middle };
                of_motion.push(rows(signal, start..start + samples).to_owned());
            }
        }
        for (&motion, of_motion) in &windows {
            if layout.has_onset(motion) && !of_motion.iter().any(crosses_zero) {
                return Err(Unusable::FlatOrRectified { motion: layout.name(motion) });
            }
        }
        Ok(Self { name, sensor, windows })
    }

    /// In the order of their recording.
    pub(super) fn windows(&self, motion: Motion) -> &[Window] {
        self.windows.get(&motion).map_or(&[], Vec::as_slice)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Motion, &Window)> {
        self.windows.iter().flat_map(|(&motion, windows)| windows.iter().map(move |window| (motion, window)))
    }

    /// The windows of every single motion. Rest is none.
    pub(super) fn singles(&self) -> impl Iterator<Item = &Window> {
        self.all().filter(|(motion, _)| *motion != Motion::REST && !motion.is_combined()).map(|(_, window)| window)
    }

    /// Every pairing of the repetitions of a combined motion's two parts.
    pub(super) fn pairs(&self, combined: Motion) -> impl Iterator<Item = [&Window; 2]> {
        let [firsts, seconds] = combined.parts().map(|part| self.windows(part));
        firsts.iter().flat_map(move |first| seconds.iter().map(move |second| [first, second]))
    }

    /// The person with the first `count` repetitions of each motion, and with the others.
    pub(super) fn split(&self, count: usize) -> (Self, Self) {
        let mut early = self.clone();
        let mut late = self.clone();
        for (early, late) in early.windows.values_mut().zip(late.windows.values_mut()) {
            *late = early.split_off(count.min(early.len()));
        }
        (early, late)
    }
}

/// Whether any channel has both signs, as raw EMG does.
fn crosses_zero(window: &Window) -> bool {
    let mut channels = window.columns().into_iter();
    channels.any(|channel| channel.iter().any(|&value| value < 0.0) && channel.iter().any(|&value| value > 0.0))
}

/// Where the stretch of `samples` with the most rectified signal starts. People answer a cue late, and let go early.
fn strongest_start(signal: ArrayView2<f32>, samples: usize) -> usize {
    let mut totals = vec![0.0];
    for (at, row) in signal.outer_iter().enumerate() {
        totals.push(totals[at] + row.iter().map(|value| f64::from(value.abs())).sum::<f64>());
    }
    let strength = |start: &usize| totals[start + samples] - totals[*start];
    (0..=signal.nrows() - samples).max_by(|one, other| strength(one).total_cmp(&strength(other))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_effort_is_found_and_rest_is_taken_from_the_middle() {
        let swing = |at: usize| (if (70..90).contains(&at) { 50.0 } else { 1.0 }) * [1.0, -1.0][at % 2];
        let signal = Array2::from_shape_fn((100, 2), |(at, _)| swing(at));
        let open = Motion([1, 0]);
        let sensor = SensorFormat { channels: 2, rate_hz: 200.0 };
        let repetitions = [(open, signal.view()), (Motion::REST, signal.view()), (open, rows(signal.view(), 0..19))];
        let person = Person::new("P1".into(), sensor, &Layout::Clinic, repetitions, 20).unwrap();
        assert_eq!(person.windows(open), [rows(signal.view(), 70..90)]);
        assert_eq!(person.windows(Motion::REST), [rows(signal.view(), 40..60)]);
    }
}
