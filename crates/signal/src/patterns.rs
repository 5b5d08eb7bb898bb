//! The typical activity of each intent in a recording, and how far apart they lie.

use crate::{CHANNELS, Cue, FRAME_RATE_HZ, Frame, Intent, LabelledFrames};

/// People are still reacting for this long after a cue.
pub(crate) const REACTION_FRAMES: usize = FRAME_RATE_HZ as usize;
/// One raw count, on the envelope's scale: keeps the logarithm of a silent pod finite.
const FLOOR: f32 = 21.0;
/// Keeps a pod that hardly varies from deciding alone.
const LEAST_VARIANCE: f32 = 0.01;

/// The mean log envelope of each intent, and the spread around those means.
#[derive(Debug, Clone, PartialEq)]
pub struct Patterns {
    means: [Frame; 3],
    variances: Frame,
    steadiness: [f32; 3],
}

impl Patterns {
    /// The patterns of a recording that cues all three intents.
    pub fn of(recording: &LabelledFrames) -> Option<Self> {
        let mut settled: [Vec<Frame>; 3] = Default::default();
        for cue in Cue::from_labels(recording.labels.iter().copied()) {
            let frames = recording.frames.get(cue.start as usize..cue.end as usize)?;
            let logarithms = frames.iter().skip(REACTION_FRAMES.min(frames.len() / 2));
            settled[cue.intent.index()].extend(logarithms.map(log_levels));
        }
        if settled.iter().any(Vec::is_empty) {
            return None;
        }
        let means = settled.each_ref().map(|frames| mean_of(frames.iter().copied()));
        let squared_deviations = settled.iter().zip(&means).flat_map(|(frames, mean)| {
            frames.iter().map(|frame| std::array::from_fn(|channel| (frame[channel] - mean[channel]).powi(2)))
        });
        let rest = &means[Intent::Relax.index()];
        let steadiness = std::array::from_fn(|intent| {
            let rise = difference(&means[intent], rest);
            let is_kept_up = |frame: &&Frame| dot(&difference(frame, rest), &rise) >= dot(&rise, &rise) / 2.0;
            settled[intent].iter().filter(is_kept_up).count() as f32 / settled[intent].len() as f32
        });
        Some(Self { variances: mean_of(squared_deviations), means, steadiness })
    }

    /// The share of the time in which the effort of `intent` was at least half of its typical rise over rest.
    pub fn steadiness(&self, intent: Intent) -> f32 {
        self.steadiness[intent.index()]
    }

    /// The length of the rise of `intent` over rest, in log levels.
    pub fn strength(&self, intent: Intent) -> f32 {
        let rise = self.rise(intent);
        dot(&rise, &rise).sqrt()
    }

    /// The cosine between the rises of `intent` here and in `other`: 1 when the same muscles did the work.
    pub fn likeness(&self, other: &Self, intent: Intent) -> f32 {
        dot(&self.rise(intent), &other.rise(intent))
            / (self.strength(intent) * other.strength(intent)).max(f32::EPSILON)
    }

    fn rise(&self, intent: Intent) -> Frame {
        difference(&self.means[intent.index()], &self.means[Intent::Relax.index()])
    }

    /// The typical envelope during `intent`.
    pub fn level(&self, intent: Intent) -> Frame {
        self.means[intent.index()].map(|mean| mean.exp() - FLOOR)
    }

    /// The distance between two intents, in standard deviations.
    pub fn separation(&self, one: Intent, other: Intent) -> f32 {
        let (one, other) = (&self.means[one.index()], &self.means[other.index()]);
        let squared =
            |channel: usize| (one[channel] - other[channel]).powi(2) / (self.variances[channel] + LEAST_VARIANCE);
        (0..CHANNELS).map(squared).sum::<f32>().sqrt()
    }
}

pub(crate) fn log_levels(frame: &Frame) -> Frame {
    frame.map(|level| (FLOOR + level).ln())
}

fn difference(one: &Frame, other: &Frame) -> Frame {
    std::array::from_fn(|channel| one[channel] - other[channel])
}

fn dot(one: &Frame, other: &Frame) -> f32 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

pub(crate) fn mean_of(frames: impl Iterator<Item = Frame>) -> Frame {
    let (mut sums, mut count) = ([0.0; CHANNELS], 0.0);
    for frame in frames {
        sums.iter_mut().zip(frame).for_each(|(sum, value)| *sum += value);
        count += 1.0;
    }
    sums.map(|sum| sum / count)
}
