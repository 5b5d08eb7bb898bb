//! Stretches of one intent, real or generated, that synthesis draws on.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use regrasp_signal::{Cue, Frame, Intent};

use super::arm::{bounce, quiet_level};
use super::generator::{Generator, Prompt};
use crate::examples::{Examples, Take};
use crate::monitor::Progress;
use crate::{LearnError, PerIntent, Random};

/// Prompts completed in one batch, between two looks at the monitor.
const BATCH: usize = 30;

/// Consecutive frames of one intent, and how often to draw on them.
struct Piece {
    frames: Vec<Frame>,
    weight: f32,
}

/// Pieces of every intent.
pub(super) struct Pieces(PerIntent<Vec<Piece>>);

impl Pieces {
    /// Each run of one label.
    pub(super) fn of(examples: &Examples) -> Self {
        let mut pieces: PerIntent<Vec<Piece>> = Default::default();
        for take in &examples.takes {
            for cue in Cue::from_labels(take.labels.iter().copied()) {
                let frames = take.frames[cue.start as usize..cue.end as usize].to_vec();
                pieces[cue.intent.index()].push(Piece { weight: take.weight * frames.len() as f32, frames });
            }
        }
        Self(pieces)
    }

    /// The generator's continuations of `count` prompts drawn from these, of each intent in turn.
    pub(super) fn continued(
        &self,
        count: usize,
        generator: &Generator,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let mut generated: PerIntent<Vec<Piece>> = Default::default();
        for done in (0..count).step_by(BATCH) {
            progress.report(done, count)?;
            let prompt = |intent: Intent| {
                let mut frames = self.stream(intent, random).copied();
                Prompt { intent, frames: std::array::from_fn(|_| frames.next().unwrap_or_default()) }
            };
            let prompts: Vec<_> = Intent::ALL.into_iter().cycle().take(BATCH.min(count - done)).map(prompt).collect();
            for (prompt, frames) in prompts.iter().zip(generator.complete(&prompts, random.random())) {
                generated[prompt.intent.index()].push(Piece { frames, weight: 1.0 });
            }
        }
        Ok(Self(generated))
    }

    pub(super) fn draw(&self, intent: Intent, random: &mut Random) -> &[Frame] {
        let piece = self.0[intent.index()].choose_weighted(random, |piece| piece.weight);
        &piece.expect("checked examples hold every intent").frames
    }

    /// Endless frames of `intent`, from anywhere in one piece.
    pub(super) fn stream<'a>(
        &'a self,
        intent: Intent,
        random: &mut Random,
    ) -> impl Iterator<Item = &'a Frame> + use<'a> {
        let piece = self.draw(intent, random);
        bounce(piece, random.random_range(0..2 * piece.len()))
    }

    /// The pieces one after another, unchanged, in random order.
    pub(super) fn chained(&self, random: &mut Random) -> Take {
        let labelled = |intent: Intent| self.0[intent.index()].iter().map(move |piece| (Some(intent), piece));
        let mut order: Vec<_> = Intent::ALL.into_iter().flat_map(labelled).collect();
        order.shuffle(random);
        let (labels, frames) =
            order.iter().flat_map(|&(label, piece)| piece.frames.iter().map(move |&frame| (label, frame))).unzip();
        Take::new(frames, labels)
    }

    /// Each pod's level when the arm is quiet.
    pub(super) fn floor(&self) -> Frame {
        quiet_level(self.0[Intent::Relax.index()].iter().flat_map(|piece| &piece.frames))
    }

    pub(super) fn weight(&self) -> f32 {
        self.0.iter().flatten().map(|piece| piece.weight).sum()
    }
}
