//! The labelled frames that a model learns from: checked, weighted, and brought to one placement of the band.

use regrasp_signal::{CHANNELS, FRAME_RATE_HZ, Frame, Intent, LabelledFrames};

use crate::LearnError;
use crate::dead_pods::DeadPods;
use crate::discriminant::{DISTANCE_CAP, Moments, RIDGE};
use crate::pods::{Levels, levels, rotate};

/// The least of each intent that can be learned from, reaction time included.
const SHORTEST_INTENT_S: f64 = 1.0;
/// Far above any armband's range, and low enough that no sum of frames overflows.
const HIGHEST_LEVEL: f32 = 1e9;

/// Consecutive frames, and how much each of them counts.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Take {
    pub(crate) frames: Vec<Frame>,
    pub(crate) labels: Vec<Option<Intent>>,
    pub(crate) weight: f32,
    /// It holds a moment in use that the model got wrong, and no cues.
    pub(crate) is_correction: bool,
}

impl Take {
    pub(crate) fn new(frames: Vec<Frame>, labels: Vec<Option<Intent>>) -> Self {
        Self { frames, labels, weight: 1.0, is_correction: false }
    }

    pub(crate) fn labelled(&self) -> impl Iterator<Item = (&Frame, Intent)> {
        self.frames.iter().zip(&self.labels).filter_map(|(frame, label)| Some((frame, (*label)?)))
    }
}

/// Takes that between them hold every intent.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Examples {
    pub(crate) takes: Vec<Take>,
    /// The pods that are filled in from their neighbours, here and in use.
    pub(crate) dead_pods: DeadPods,
}

impl From<Take> for Examples {
    fn from(take: Take) -> Self {
        Self { takes: vec![take], dead_pods: DeadPods::default() }
    }
}

impl Examples {
    /// Checks a support set.
    pub(crate) fn new(support: &LabelledFrames) -> Result<Self, LearnError> {
        Self::without(DeadPods::default(), support)
    }

    /// The same, leaving out these pods as well as any that are flat in it.
    pub(crate) fn without(dead_pods: DeadPods, support: &LabelledFrames) -> Result<Self, LearnError> {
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
        let (take, dead_pods) = filled(support, dead_pods)?;
        Ok(Self { takes: vec![take], dead_pods })
    }

    /// Adds another recording, turned to the placement of those already here, and gives that turn in pods.
    ///
    /// Only efforts show a placement, so a recording without any is turned by `assumed_pods`.
    pub(crate) fn add_aligned(
        &mut self,
        recording: &LabelledFrames,
        weight: f32,
        assumed_pods: f32,
    ) -> Result<f32, LearnError> {
        check_frames(recording)?;
        let (mut take, _) = filled(recording, self.dead_pods)?;
        let has_effort = take.labelled().any(|(_, intent)| intent != Intent::Relax);
        let pods = if has_effort { self.best_turn(&take) } else { assumed_pods };
        take.frames.iter_mut().for_each(|frame| *frame = rotate(frame, pods));
        self.takes.push(Take { weight, ..take });
        Ok(pods)
    }

    fn best_turn(&self, take: &Take) -> f32 {
        let here = self.moments(levels).discriminant(RIDGE);
        let misfit = |pods: f32| -> f32 {
            let distance = |(frame, intent): (_, Intent)| here.distances(&levels(&rotate(frame, pods)))[intent.index()];
            take.labelled().map(|example| distance(example).min(DISTANCE_CAP)).sum()
        };
        let turns = (0..2 * CHANNELS).map(|halves| halves as f32 / 2.0).map(|pods| (pods, misfit(pods)));
        turns.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(pods, _)| pods)
    }

    /// Seconds of labelled signal.
    pub(crate) fn labelled_s(&self) -> f64 {
        self.takes.iter().flat_map(Take::labelled).count() as f64 / FRAME_RATE_HZ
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

/// The recording with its flat pods and the `known` dead ones filled in, and all of those pods.
fn filled(recording: &LabelledFrames, known: DeadPods) -> Result<(Take, DeadPods), LearnError> {
    let dead_pods = DeadPods::of(&recording.frames).and(known);
    if dead_pods.is_every_pod() {
        return Err(LearnError::FlatSignal);
    }
    let frames = recording.frames.iter().map(|frame| dead_pods.fill(frame)).collect();
    Ok((Take::new(frames, recording.labels.clone()), dead_pods))
}
