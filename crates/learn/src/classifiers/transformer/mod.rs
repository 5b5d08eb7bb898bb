//! The Transformer classifier: adapting it to a participant, and running it on a stream.

mod context;
pub(crate) mod features;
pub(crate) mod sequence;
pub(crate) mod templates;
pub(crate) mod tokens;

use std::array::from_fn;

use ndarray::{Axis, aview1};
use rand::seq::IndexedRandom;
use regrasp_signal::{Frame, Intent};
use serde::{Deserialize, Serialize};

use self::features::Discriminants;
use self::sequence::TokenSequence;
use self::templates::Templates;
use self::tokens::{FEATURES, FORMAT_1_FEATURES, OUTPUTS, Profile, STRIDE, Tokeniser};
use crate::drift::{DriftEstimate, Placements};
use crate::monitor::Progress;
use crate::nn::{Cache, Network, Shape, Trainer};
use crate::probability::{posterior, softmax};
use crate::synthesis::targets::TargetedTake;
use crate::{LearnError, PerIntent, Random};

pub(crate) const SHAPE: Shape =
    Shape { inputs: FEATURES, width: 48, heads: 3, blocks: 2, window: 20, outputs: OUTPUTS };
/// Sequences in a step of adaptation.
const BATCH: usize = 16;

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
    /// The plain discriminant's share in each head.
    discriminant_shares: [f32; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    templates: Option<Templates>,
    /// The network before it was adapted, which has an equal say. It knows how far real efforts stray from a support
    /// set, which adapting to that one set makes a network forget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pretrained: Option<Network>,
}

impl Transformer {
    /// A network that has yet to be adapted. One from weights of format 1 cannot read the templates.
    pub(crate) fn new(
        network: Network,
        is_pretrained: bool,
        discriminants: Discriminants,
        templates: Templates,
    ) -> Self {
        Self {
            discriminants,
            discriminant_shares: [0.0; 2],
            templates: network.fits(FEATURES, OUTPUTS).then_some(templates),
            pretrained: is_pretrained.then(|| network.clone()),
            network,
        }
    }

    /// Trains the network further on `takes`.
    pub(crate) fn adapt(
        self,
        tuning: Tuning,
        placements: &Placements,
        takes: &[TargetedTake],
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let mut sequences = Vec::new();
        for targeted in takes {
            progress.report(0, 1)?;
            let weight = targeted.take.weight * targeted.take.labelled().count() as f32;
            sequences.push((TokenSequence::new(targeted, placements, self.profile(), random), weight));
        }
        let mut trainer = Trainer::new(&self.network);
        for step in 0..tuning.steps {
            progress.report(step, tuning.steps)?;
            let drawn = (0..BATCH).filter_map(|_| sequences.choose_weighted(random, |(_, weight)| *weight).ok());
            let batch: Vec<_> = drawn.map(|(sequence, _)| sequence).collect();
            let loss = sequence::loss(&trainer, &batch, 0.0, random);
            trainer.descend(loss, Trainer::schedule(tuning.learning_rate, step, tuning.steps));
        }
        Ok(Self { network: trainer.finish(), ..self })
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.networks().all(|network| network.fits(self.profile().features(), OUTPUTS))
            && self.templates.as_ref().is_none_or(Templates::is_sound)
    }

    fn profile(&self) -> Profile<'_> {
        Profile { discriminants: &self.discriminants, templates: self.templates.as_ref() }
    }

    fn networks(&self) -> impl Iterator<Item = &Network> {
        std::iter::once(&self.network).chain(&self.pretrained)
    }
}

/// Whether a network from a file of weights can be the classifier.
pub(crate) fn is_classifier(network: &Network) -> bool {
    [FEATURES, FORMAT_1_FEATURES].into_iter().any(|features| network.fits(features, OUTPUTS))
}

/// The running state of a [`Transformer`].
#[derive(Debug, Clone)]
pub(crate) struct TransformerState {
    tokeniser: Tokeniser,
    /// Frames take turns among these sequences, so each frame costs one token and still gets its own decision. Each
    /// has a cache for each network.
    caches: Vec<Vec<Cache>>,
    turn: usize,
}

impl TransformerState {
    pub(crate) fn new(transformer: &Transformer) -> Self {
        let caches = transformer.networks().map(|network| Cache::new(network, 1)).collect();
        Self { tokeniser: Tokeniser::default(), caches: vec![caches; STRIDE], turn: 0 }
    }

    /// The probabilities of the intent head and of the movement head.
    pub(crate) fn push(
        &mut self,
        transformer: &Transformer,
        frame: &Frame,
        drift: &DriftEstimate,
    ) -> [PerIntent<f32>; 2] {
        let mut token = Vec::with_capacity(FEATURES);
        self.tokeniser.push(transformer.profile(), frame, drift);
        self.tokeniser.write(transformer.profile(), drift, &mut token);

        let caches = &mut self.caches[self.turn];
        let say = (caches.len() as f32).recip();
        let mut learned = [[0.0; 3]; 2];
        for (cache, network) in caches.iter_mut().zip(transformer.networks()) {
            let scores = cache.step(network, aview1(&token).insert_axis(Axis(0)));
            for (head, sums) in learned.iter_mut().enumerate() {
                let probabilities = softmax(from_fn(|intent| scores[(0, head * Intent::ALL.len() + intent)]));
                *sums = from_fn(|intent| sums[intent] + say * probabilities[intent]);
            }
        }
        self.turn = (self.turn + 1) % STRIDE;
        let plain = posterior(drift.distances);
        from_fn(|head| {
            let share = transformer.discriminant_shares[head];
            from_fn(|intent| (1.0 - share) * learned[head][intent] + share * plain[intent])
        })
    }
}
