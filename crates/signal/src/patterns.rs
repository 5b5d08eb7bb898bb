//! The typical activity of each intent in a recording, and how far apart they lie.

use crate::{CHANNELS, Cue, FRAME_RATE_HZ, Frame, Intent, LabelledFrames};

/// People are still reacting for this long after a cue.
const REACTION_FRAMES: usize = FRAME_RATE_HZ as usize;
/// One raw count, on the envelope's scale: keeps the logarithm of a silent pod finite.
const FLOOR: f32 = 21.0;
/// Keeps a pod that hardly varies from deciding alone.
const LEAST_VARIANCE: f32 = 0.01;

/// The mean log envelope of each intent, and the spread around those means.
#[derive(Debug, Clone, PartialEq)]
pub struct Patterns {
    means: [Frame; 3],
    variances: Frame,
}

impl Patterns {
    /// The patterns of a recording that cues all three intents.
    pub fn of(recording: &LabelledFrames) -> Option<Self> {
        let mut settled: [Vec<Frame>; 3] = Default::default();
        for cue in Cue::from_labels(recording.labels.iter().copied()) {
            let frames = recording.frames.get(cue.start as usize..cue.end as usize)?;
            let logarithms = frames.iter().skip(REACTION_FRAMES.min(frames.len() / 2));
            settled[cue.intent.index()].extend(logarithms.map(|frame| frame.map(|level| (FLOOR + level).ln())));
        }
        if settled.iter().any(Vec::is_empty) {
            return None;
        }
        let means = settled.each_ref().map(|frames| mean_of(frames.iter().copied()));
        let squared_deviations = settled.iter().zip(&means).flat_map(|(frames, mean)| {
            frames.iter().map(|frame| std::array::from_fn(|channel| (frame[channel] - mean[channel]).powi(2)))
        });
        Some(Self { variances: mean_of(squared_deviations), means })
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

fn mean_of(frames: impl Iterator<Item = Frame>) -> Frame {
    let (mut sums, mut count) = ([0.0; CHANNELS], 0.0);
    for frame in frames {
        sums.iter_mut().zip(frame).for_each(|(sum, value)| *sum += value);
        count += 1.0;
    }
    sums.map(|sum| sum / count)
}
