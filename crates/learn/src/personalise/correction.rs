//! Moments in use that the model got wrong, and the labels that follow from them.

use std::ops::Range;

use regrasp_signal::{Frame, Intent};

use crate::discriminant::RIDGE;
use crate::examples::{Examples, Take, is_envelope};
use crate::pods::{Levels, centroid, difference, dot, levels};

/// A movement rests on about the last second of signal, and an attempt is looked for in stretches as long.
const MOMENT_FRAMES: usize = 50;
/// A moment then counts as much as one cue of 5 s.
const WEIGHT: f32 = 5.0;
/// An attempt rises above rest by at least this share of the usual effort.
const LEAST_EFFORT_SHARE: f32 = 0.35;
/// And on much the same pods: the cosine between the two rises is at least this.
const LEAST_LIKENESS: f32 = 0.7;

/// What the hand got wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mistake {
    /// It opened unasked.
    Opened,
    /// It closed unasked.
    Closed,
    /// It had to be opened by hand.
    DidNotOpen,
    /// It had to be released by hand.
    DidNotClose,
}

/// A mistake in use, with the signal that led to it.
#[derive(Debug, Clone, PartialEq)]
pub struct Correction {
    /// About 4 s of envelope that end at the wrong movement, or at the therapist's key.
    pub frames: Vec<Frame>,
    /// What the hand got wrong.
    pub mistake: Mistake,
}

impl Correction {
    /// What there is to learn from it, given the participant's `examples`. `None` if there is nothing.
    pub(super) fn take(&self, examples: &Examples) -> Option<Take> {
        if self.frames.len() < MOMENT_FRAMES / 2 || !self.frames.iter().all(is_envelope) {
            return None;
        }
        let frames: Vec<Frame> = self.frames.iter().map(|frame| examples.dead_pods.fill(frame)).collect();
        let points: Vec<Levels> = frames.iter().map(levels).collect();
        let (span, intent) = match self.mistake {
            Mistake::Opened => (unwanted(&points, Intent::Close, examples)?, Intent::Relax),
            Mistake::Closed => (unwanted(&points, Intent::Open, examples)?, Intent::Relax),
            Mistake::DidNotOpen => (attempt(&points, Intent::Open, Intent::Close, examples)?, Intent::Open),
            Mistake::DidNotClose => (attempt(&points, Intent::Close, Intent::Open, examples)?, Intent::Close),
        };
        let labels = (0..frames.len()).map(|index| span.contains(&index).then_some(intent)).collect();
        Some(Take { weight: WEIGHT, is_correction: true, ..Take::new(frames, labels) })
    }
}

/// The moment that moved the hand, unless it looks like the `opposite` effort, which must not be taught as relaxing.
fn unwanted(points: &[Levels], opposite: Intent, examples: &Examples) -> Option<Range<usize>> {
    let span = points.len().saturating_sub(MOMENT_FRAMES)..points.len();
    let distances = examples.moments(levels).discriminant(RIDGE).distances(&centroid(&points[span.clone()]));
    distances.iter().any(|&distance| distance < distances[opposite.index()]).then_some(span)
}

/// The moment that goes furthest towards the `wanted` effort, if any is an attempt at it.
///
/// A therapist also moves the hand when nobody has tried to, and a grip must never be taught as an opening.
fn attempt(points: &[Levels], wanted: Intent, opposite: Intent, examples: &Examples) -> Option<Range<usize>> {
    let means = examples.moments(levels).means();
    let rise = |levels: &Levels| difference(levels, &means[Intent::Relax.index()]);
    let [wanted, opposite] = [wanted, opposite].map(|intent| rise(&means[intent.index()]));
    let cosine = |a: &Levels, b: &Levels| dot(a, b) / (dot(a, a) * dot(b, b)).sqrt();
    let length = MOMENT_FRAMES.min(points.len());
    let attempts = points.windows(length).enumerate().filter_map(|(start, moment)| {
        let made = rise(&centroid(moment));
        let share = dot(&made, &wanted) / dot(&wanted, &wanted);
        let is_like = cosine(&made, &wanted) >= LEAST_LIKENESS.max(cosine(&made, &opposite));
        (is_like && share >= LEAST_EFFORT_SHARE).then_some((start, share))
    });
    attempts.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(start, _)| start..start + length)
}
