//! The Transformer classifier: adapting it to a participant, and running it on a stream.

pub(crate) mod features;
pub(crate) mod sequence;
mod tokens;

use std::array::from_fn;

use ndarray::{Axis, aview1};
use rand::seq::IndexedRandom;
use regrasp_signal::Frame;
use serde::{Deserialize, Serialize};

use self::features::Discriminants;
use self::sequence::TokenSequence;
use self::tokens::{FEATURES, Tokeniser};
use crate::drift::{DriftEstimate, Placements};
use crate::monitor::Progress;
use crate::nn::{Cache, Network, Shape, Trainer};
use crate::probability::{posterior, softmax};
use crate::synthesis::targets::TargetedTake;
use crate::{LearnError, PerIntent, Random};

/// Frames between the tokens of a sequence: the 100 ms that the envelope averages.
const STRIDE: usize = 5;
/// Two heads of a score per intent: the cue that stands, and the effort that a movement may rest on.
const OUTPUTS: usize = 6;
pub(crate) const SHAPE: Shape =
    Shape { inputs: FEATURES, width: 48, heads: 3, blocks: 2, window: 20, outputs: OUTPUTS };
/// Sequences in a step of adaptation.
const BATCH: usize = 16;
/// The plain discriminant's share in each head. It errs in other places than the network, which has met no stroke.
const DISCRIMINANT_SHARES: [f32; 2] = [0.3, 0.5];

/// How far to train the network on one participant.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    pub(crate) steps: usize,
    pub(crate) learning_rate: f64,
}

/// The Transformer of one participant.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Transformer {
    #[serde(rename = "views")]
    discriminants: Discriminants,
    network: Network,
    discriminant_shares: [f32; 2],
}

impl Transformer {
    /// Trains `network` further on the `training_takes`, as `discriminants` show them.
    pub(crate) fn adapt(
        network: &Network,
        tuning: Tuning,
        (placements, discriminants): (&Placements, Discriminants),
        training_takes: &[TargetedTake],
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let mut sequences = Vec::new();
        for targeted in training_takes {
            progress.report(0, 1)?;
            sequences.push((
                TokenSequence::new(targeted, placements, &discriminants),
                targeted.take.weight * targeted.take.frames.len() as f32,
            ));
        }
        let mut trainer = Trainer::new(network);
        for step in 0..tuning.steps {
            progress.report(step, tuning.steps)?;
            let drawn = (0..BATCH).filter_map(|_| sequences.choose_weighted(random, |(_, weight)| *weight).ok());
            let batch: Vec<_> = drawn.map(|(sequence, _)| sequence).collect();
            let loss = sequence::loss(&trainer, &batch, random);
            trainer.descend(loss, Trainer::schedule(tuning.learning_rate, step, tuning.steps));
        }
        Ok(Self { discriminants, network: trainer.finish(), discriminant_shares: DISCRIMINANT_SHARES })
    }

    pub(crate) fn is_sound(&self) -> bool {
        is_classifier(&self.network)
    }
}

pub(crate) fn is_classifier(network: &Network) -> bool {
    network.fits(FEATURES, OUTPUTS)
}

/// The running state of a [`Transformer`].
#[derive(Debug, Clone)]
pub(crate) struct TransformerState {
    tokeniser: Tokeniser,
    /// Frames take turns among these sequences, so each frame costs one token and still gets its own decision.
    caches: Vec<Cache>,
    turn: usize,
}

impl TransformerState {
    pub(crate) fn new(transformer: &Transformer) -> Self {
        Self { tokeniser: Tokeniser::default(), caches: vec![Cache::new(&transformer.network, 1); STRIDE], turn: 0 }
    }

    /// The probabilities of the intent head and of the movement head.
    pub(crate) fn push(
        &mut self,
        transformer: &Transformer,
        frame: &Frame,
        drift: &DriftEstimate,
    ) -> [PerIntent<f32>; 2] {
        self.tokeniser.push(&transformer.discriminants, frame, drift);
        let token = self.tokeniser.token(&transformer.discriminants, drift);
        let scores = self.caches[self.turn].step(&transformer.network, aview1(&token).insert_axis(Axis(0)));
        self.turn = (self.turn + 1) % STRIDE;
        let plain = posterior(drift.distances);
        [0, 1].map(|head| {
            let share = transformer.discriminant_shares[head];
            let learned = softmax(from_fn(|intent| scores[(0, 3 * head + intent)]));
            from_fn(|intent| (1.0 - share) * learned[intent] + share * plain[intent])
        })
    }
}
