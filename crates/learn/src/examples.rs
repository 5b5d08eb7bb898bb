//! The labelled frames that a model learns from: checked, weighted, and brought to one placement of the band.

use regrasp_signal::{CHANNELS, FRAME_RATE_HZ, Frame, Intent, LabelledFrames};

use crate::LearnError;
use crate::discriminant::{DISTANCE_CAP, Moments, RIDGE};
use crate::pods::{Levels, levels, rotate};

/// The least of each intent that can be learned from, reaction time included.
const SHORTEST_INTENT_S: f64 = 1.0;
/// A signal is flat when no pod ranges over more than this, a twentieth of a raw count.
const FLAT_RANGE: f32 = 1.0;
/// Far above any armband's range, and low enough that no sum of frames overflows.
const HIGHEST_LEVEL: f32 = 1e9;

/// Consecutive frames, and how much each of them counts.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Take {
    pub(crate) frames: Vec<Frame>,
    pub(crate) labels: Vec<Option<Intent>>,
    pub(crate) weight: f32,
}

impl Take {
    pub(crate) fn labelled(&self) -> impl Iterator<Item = (&Frame, Intent)> {
        self.frames.iter().zip(&self.labels).filter_map(|(frame, label)| Some((frame, (*label)?)))
    }
}

/// Takes that between them hold every intent.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Examples {
    pub(crate) takes: Vec<Take>,
}

impl Examples {
    /// Checks a support set.
    pub(crate) fn new(support: &LabelledFrames) -> Result<Self, LearnError> {
        check_frames(support)?;
        for intent in Intent::ALL {
            let frames = support.labels.iter().filter(|&&label| label == Some(intent)).count();
            let seconds = frames as f64 / FRAME_RATE_HZ;
            if frames == 0 {
                return Err(LearnError::MissingIntent(intent));
            } else if seconds < SHORTEST_INTENT_S {
                return Err(LearnError::ShortIntent { intent, seconds, needed_s: SHORTEST_INTENT_S });
            }
        }
        check_varies(support)?;
        Ok(Self { takes: vec![Take { frames: support.frames.clone(), labels: support.labels.clone(), weight: 1.0 }] })
    }

    /// Adds another recording, turned to the placement of those already here.
    pub(crate) fn add_aligned(&mut self, recording: &LabelledFrames, weight: f32) -> Result<(), LearnError> {
        check_frames(recording)?;
        check_varies(recording)?;
        let mut take = Take { frames: recording.frames.clone(), labels: recording.labels.clone(), weight };
        let here = self.moments(levels).discriminant(RIDGE);
        let misfit = |pods: f32| -> f32 {
            let distance = |(frame, intent): (_, Intent)| here.distances(&levels(&rotate(frame, pods)))[intent.index()];
            take.labelled().map(|example| distance(example).min(DISTANCE_CAP)).sum()
        };
        let turns = (0..2 * CHANNELS).map(|halves| halves as f32 / 2.0).map(|pods| (pods, misfit(pods)));
        let pods = turns.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(pods, _)| pods);
        take.frames.iter_mut().for_each(|frame| *frame = rotate(frame, pods));
        self.takes.push(take);
        Ok(())
    }

    /// The moments of every labelled frame as `view` sees it.
    pub(crate) fn moments(&self, view: impl Fn(&Frame) -> Levels) -> Moments {
        let mut moments = Moments::default();
        for take in &self.takes {
            take.labelled().for_each(|(frame, intent)| moments.add(&view(frame), intent, take.weight));
        }
        moments
    }
}

/// Whether every pod holds a level that an envelope can have.
pub(crate) fn is_envelope(frame: &Frame) -> bool {
    frame.iter().all(|value| (0.0..=HIGHEST_LEVEL).contains(value))
}

pub(crate) fn check_frames(recording: &LabelledFrames) -> Result<(), LearnError> {
    let (frames, labels) = (recording.frames.len(), recording.labels.len());
    if frames != labels {
        return Err(LearnError::UnevenLabels { frames, labels });
    }
    match recording.frames.iter().position(|frame| !is_envelope(frame)) {
        Some(index) => Err(LearnError::NonFinite { at_s: index as f64 / FRAME_RATE_HZ }),
        None => Ok(()),
    }
}

fn check_varies(recording: &LabelledFrames) -> Result<(), LearnError> {
    let varies = |first: &Frame| {
        recording.frames.iter().any(|frame| frame.iter().zip(first).any(|(a, b)| (a - b).abs() > FLAT_RANGE))
    };
    if recording.frames.first().is_some_and(varies) { Ok(()) } else { Err(LearnError::FlatSignal) }
}
