//! Sorts a participant's frames by what they were really doing, which their cues only roughly say.

mod realign;

use std::ops::Range;

use regrasp_signal::{CHANNELS, Cue, Frame, Intent};

pub(crate) use self::realign::realign;

use crate::examples::{Examples, Take};
use crate::pods::{Levels, centroid, difference, dot, smoothed_levels, squared_distance};

/// A participant may answer a cue 0.3 s before it is given.
pub(crate) const ANTICIPATION_FRAMES: usize = 15;
/// The arm is taken to be still for 5 s before an effort and 2.5 s after it.
const STILL_BEFORE_FRAMES: usize = 250;
const STILL_AFTER_FRAMES: usize = 125;
/// Elsewhere it is moving wherever it is further from rest than this share of those still frames.
const STILL_SHARE: f32 = 0.7;
/// An attempt is faint when it rises above rest by less than this share of a good one.
const FAINT_SHARE: f32 = 0.5;
/// This much movement shows how the arm moves: 8 s.
const SHOWN_FRAMES: usize = 400;
/// Movement is judged half a second at a time.
const BLOCK_FRAMES: usize = 25;
/// The share of each new frame in the levels that are judged: a time constant of 100 ms.
const SMOOTHING: f32 = 0.2;

/// A stretch labelled relax in which the arm was doing something.
#[derive(Debug, Clone)]
pub(crate) struct Movement {
    pub(crate) frames: Vec<Frame>,
    pub(crate) weight: f32,
    /// It moved the hand by mistake.
    pub(crate) is_correction: bool,
}

/// One participant's examples, sorted.
#[derive(Debug, Clone)]
pub(crate) struct Segments {
    /// The examples as cued, without labels on arm movements or on attempts too faint to learn from.
    pub(crate) cued: Examples,
    /// The same without labels between a cue and its answer, where a frame is partly both intents.
    pub(crate) answered: Examples,
    pub(crate) movements: Vec<Movement>,
    /// Where each movement was: its take and its frames.
    places: Vec<(usize, Range<usize>)>,
}

impl Segments {
    pub(crate) fn new(examples: &Examples) -> Self {
        let mut cued = examples.clone();
        let smoothed: Vec<_> = cued.takes.iter().map(|take| smoothed_levels(&take.frames, SMOOTHING)).collect();
        let rest = Rest::of(&cued, &smoothed);
        let (mut movements, mut places) = (Vec::new(), Vec::new());
        for (index, (take, smoothed)) in cued.takes.iter_mut().zip(&smoothed).enumerate() {
            for span in rest.movements(take, smoothed) {
                take.labels[span.clone()].fill(None);
                let frames = take.frames[span.clone()].to_vec();
                movements.push(Movement { frames, weight: take.weight, is_correction: take.is_correction });
                places.push((index, span));
            }
        }
        for intent in [Intent::Open, Intent::Close] {
            leave_out_faint(&mut cued, &smoothed, intent, &rest.mean);
        }

        let mut answered = realign(&cued, ANTICIPATION_FRAMES);
        for (take, cued) in answered.takes.iter_mut().zip(&cued.takes) {
            take.labels.iter_mut().zip(&cued.labels).for_each(|(label, cue)| *label = label.filter(|_| label == cue));
        }
        Self { cued, answered, movements, places }
    }

    /// Whether the arm's own movements were recorded.
    pub(crate) fn shows_movement(&self) -> bool {
        self.movements.iter().map(|movement| movement.frames.len()).sum::<usize>() >= SHOWN_FRAMES
    }

    /// `examples`, which start with the takes of [`Self::cued`] or [`Self::answered`], with the movements labelled relax again.
    pub(crate) fn with_movements(&self, examples: &Examples) -> Examples {
        let mut examples = examples.clone();
        for (take, span) in &self.places {
            examples.takes[*take].labels[span.clone()].fill(Some(Intent::Relax));
        }
        examples
    }
}

/// What the arm looks like when it is still.
struct Rest {
    mean: Levels,
    /// The squared distance from the mean beyond which it is not.
    limit: f32,
}

impl Rest {
    fn of(examples: &Examples, smoothed: &[Vec<Levels>]) -> Self {
        let mut still: Vec<&Levels> = Vec::new();
        for (take, smoothed) in examples.takes.iter().zip(smoothed).filter(|(take, _)| !take.is_correction) {
            let frames = smoothed.iter().zip(&take.labels).zip(near_efforts(take));
            still.extend(
                frames.filter(|&((_, &label), near)| near && label == Some(Intent::Relax)).map(|((at, _), _)| at),
            );
        }
        // The median, since the end of an effort runs into the next relax cue.
        let mean = std::array::from_fn(|pod| quantile(still.iter().map(|levels| levels[pod]), 0.5).unwrap_or(0.0));
        let limit = quantile(still.iter().map(|levels| squared_distance(levels, &mean)), STILL_SHARE);
        // With no rest beside an effort, there is no telling movement from rest.
        Self { mean, limit: limit.unwrap_or(f32::INFINITY) }
    }

    fn movements(&self, take: &Take, smoothed: &[Levels]) -> Vec<Range<usize>> {
        let near_efforts = near_efforts(take);
        let mut spans: Vec<Range<usize>> = Vec::new();
        for cue in Cue::from_labels(take.labels.iter().copied()).iter().filter(|cue| cue.intent == Intent::Relax) {
            for start in (cue.start as usize..cue.end as usize).step_by(BLOCK_FRAMES) {
                let block = start..(start + BLOCK_FRAMES).min(cue.end as usize);
                let is_far = |levels: &Levels| squared_distance(levels, &self.mean) > self.limit;
                let is_moving =
                    !near_efforts[block.clone()].contains(&true) && smoothed[block.clone()].iter().any(is_far);
                match spans.last_mut() {
                    _ if !is_moving && !take.is_correction => {}
                    Some(span) if span.end == block.start => span.end = block.end,
                    _ => spans.push(block),
                }
            }
        }
        // Anything shorter is the tone that an effort left, or a twitch.
        spans.retain(|span| take.is_correction || span.len() > STILL_AFTER_FRAMES);
        spans
    }
}

/// For each frame, whether an effort is cued just before or after it.
fn near_efforts(take: &Take) -> Vec<bool> {
    let mut near = vec![false; take.labels.len()];
    for cue in Cue::from_labels(take.labels.iter().copied()).iter().filter(|cue| cue.intent != Intent::Relax) {
        let end = (cue.end as usize + STILL_AFTER_FRAMES).min(near.len());
        near[(cue.start as usize).saturating_sub(STILL_BEFORE_FRAMES)..end].fill(true);
    }
    near
}

/// Takes the label off any attempt at `intent` that rose far less above `rest` than a good one of the first take.
///
/// That take is the newest, and a tired arm or a new day must not make it look faint.
fn leave_out_faint(examples: &mut Examples, smoothed: &[Vec<Levels>], intent: Intent, rest: &Levels) {
    let mut attempts: Vec<(usize, Range<usize>, f32)> = Vec::new();
    for (index, take) in examples.takes.iter().enumerate().filter(|(_, take)| !take.is_correction) {
        for cue in Cue::from_labels(take.labels.iter().copied()).iter().filter(|cue| cue.intent == intent) {
            let span = cue.start as usize..cue.end as usize;
            let rise = difference(&centroid(&smoothed[index][span.clone()]), rest).map(|rise| rise.max(0.0));
            attempts.push((index, span, (dot(&rise, &rise) / CHANNELS as f32).sqrt()));
        }
    }
    let is_whole = |span: &Range<usize>| span.len() >= 2 * BLOCK_FRAMES;
    let rises = attempts.iter().filter(|(take, span, _)| *take == 0 && is_whole(span)).map(|&(.., rise)| rise);
    let good = quantile(rises, 0.75).unwrap_or(0.0);
    for (index, span, _) in attempts.into_iter().filter(|&(.., rise)| rise < FAINT_SHARE * good) {
        examples.takes[index].labels[span].fill(None);
    }
}

/// The value that this share of `values` falls below.
fn quantile(values: impl Iterator<Item = f32>, share: f32) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    let index = (share * values.len() as f32) as usize;
    (index < values.len()).then(|| *values.select_nth_unstable_by(index, f32::total_cmp).1)
}

#[cfg(test)]
mod tests {
    use regrasp_signal::Intent::{Open, Relax};

    use super::*;
    use crate::toy::{CUE_FRAMES, ROUND, perform};

    #[test]
    fn a_movement_is_found_among_relax_and_a_still_round_has_none() {
        let mut support = perform(&[&ROUND[..], &[Relax; 4]].concat(), 0);
        assert!(Segments::new(&Examples::new(&perform(&ROUND, 0)).unwrap()).movements.is_empty());
        let moving = 6 * CUE_FRAMES..8 * CUE_FRAMES;
        support.frames[moving.clone()].iter_mut().for_each(|frame| frame[7] *= 6.0);
        let segments = Segments::new(&Examples::new(&support).unwrap());
        let labels = &segments.cued.takes[0].labels;
        assert!(segments.shows_movement() && labels[moving].iter().all(Option::is_none));
        assert_eq!(labels[..4 * CUE_FRAMES], support.labels[..4 * CUE_FRAMES]);
        assert_eq!(segments.with_movements(&segments.cued).takes[0].labels, support.labels);
    }

    #[test]
    fn a_faint_attempt_is_left_out_only_beside_a_good_one() {
        let first_opening = |rounds: usize| {
            let mut support = perform(&ROUND.repeat(rounds), 0);
            support.frames.copy_within(..CUE_FRAMES, CUE_FRAMES);
            support.frames[CUE_FRAMES..2 * CUE_FRAMES].iter_mut().for_each(|frame| frame[1] *= 1.5);
            let segments = Segments::new(&Examples::new(&support).unwrap());
            segments.cued.takes[0].labels.iter().position(|&label| label == Some(Open))
        };
        assert_eq!([1, 2].map(first_opening), [Some(CUE_FRAMES), Some(6 * CUE_FRAMES)]);
    }
}
