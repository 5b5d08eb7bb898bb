//! One person's EMG, as a window from each repetition of each motion.

use std::collections::BTreeMap;
use std::ops::Range;

use ndarray::{Array2, ArrayView2, Axis};

use super::layout::{Layout, Motion};

/// Bounds the pairs of repetitions, which grow with the square.
pub(super) const MOST_REPETITIONS: usize = 12;
const MOST_CHANNELS: usize = 16;
/// Beyond any amplifier's counts, and low enough that sums of squares stay finite.
const LARGEST_VALUE: f32 = 1e9;
/// How far two clocks may disagree and still be one rate.
const RATE_TOLERANCE: f64 = 0.05;

/// By sample and channel.
pub(super) type Window = Array2<f32>;

/// What recordings must share to go through one network.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Sensor {
    pub(super) channels: usize,
    pub(super) rate_hz: f64,
}

impl Sensor {
    pub(super) fn matches(self, other: Self) -> bool {
        self.channels == other.channels && (self.rate_hz / other.rate_hz - 1.0).abs() <= RATE_TOLERANCE
    }
}

impl std::fmt::Display for Sensor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} channels at {:.0} Hz", self.channels, self.rate_hz)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Person {
    pub(super) name: String,
    pub(super) sensor: Sensor,
    windows: BTreeMap<Motion, Vec<Window>>,
}

impl Person {
    /// Takes a window of `samples` from each repetition that is so long. A failure continues a sentence that starts
    /// with the person's name.
    pub(super) fn new<'a>(
        name: String,
        sensor: Sensor,
        layout: &Layout,
        repetitions: impl IntoIterator<Item = (Motion, ArrayView2<'a, f32>)>,
        samples: usize,
    ) -> Result<Self, String> {
        if sensor.channels > MOST_CHANNELS {
            return Err(format!("has {} channels, and at most {MOST_CHANNELS} can be used", sensor.channels));
        }
        let mut windows = BTreeMap::<_, Vec<Window>>::new();
        for (motion, signal) in repetitions.into_iter().filter(|(_, signal)| signal.nrows() >= samples) {
            if !signal.iter().all(|value| value.abs() <= LARGEST_VALUE) {
                return Err(format!("has a value in {} that is no EMG level", layout.name(motion)));
            }
            let own = windows.entry(motion).or_default();
            if own.len() < MOST_REPETITIONS {
                let middle = (signal.nrows() - samples) / 2;
                let start = if layout.has_onset(motion) { strongest(signal, samples) } else { middle };
                own.push(rows(signal, start..start + samples).to_owned());
            }
        }
        let swings = |window: &Window| {
            let has_both_signs = |values: &[f32]| values.iter().any(|&v| v < 0.0) && values.iter().any(|&v| v > 0.0);
            window.columns().into_iter().any(|channel| has_both_signs(&channel.to_vec()))
        };
        match windows.iter().find(|(motion, own)| layout.has_onset(**motion) && !own.iter().any(swings)) {
            Some((&motion, _)) => Err(format!("is flat or rectified in {}", layout.name(motion))),
            None => Ok(Self { name, sensor, windows }),
        }
    }

    /// In the order of their recording.
    pub(super) fn windows(&self, motion: Motion) -> &[Window] {
        self.windows.get(&motion).map_or(&[], Vec::as_slice)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Motion, &Window)> {
        self.windows.iter().flat_map(|(&motion, windows)| windows.iter().map(move |window| (motion, window)))
    }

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
        let (mut early, mut late) = (self.clone(), self.clone());
        early.windows.values_mut().for_each(|windows| windows.truncate(count));
        late.windows.values_mut().for_each(|windows| drop(windows.drain(..count.min(windows.len()))));
        (early, late)
    }
}

pub(super) fn rows(mut signal: ArrayView2<f32>, range: Range<usize>) -> ArrayView2<f32> {
    signal.slice_axis_inplace(Axis(0), range.into());
    signal
}

/// Where the stretch of `samples` with the most rectified signal starts. People answer a cue late, and let go early.
fn strongest(signal: ArrayView2<f32>, samples: usize) -> usize {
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
        let (open, sensor) = (Motion([1, 0]), Sensor { channels: 2, rate_hz: 200.0 });
        let repetitions = [(open, signal.view()), (Motion::REST, signal.view()), (open, rows(signal.view(), 0..19))];
        let person = Person::new("P1".into(), sensor, &Layout::Clinic, repetitions, 20).unwrap();
        assert_eq!(person.windows(open), [rows(signal.view(), 70..90)]);
        assert_eq!(person.windows(Motion::REST), [rows(signal.view(), 40..60)]);
    }
}
