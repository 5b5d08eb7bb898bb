//! Makes the shipped weights from a corpus and a seed.

mod corpus;
mod episode;
mod everyday;
#[cfg(test)]
mod tests;
mod wearer;

use std::array::from_fn;
use std::collections::VecDeque;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use regrasp_signal::{Frame, Intent, LabelledFrames, Stream};

pub use corpus::{CorpusMotion, CorpusSession};

use self::corpus::{Donor, SETTLED};
use self::episode::{Episode, episode};
use crate::classifiers::transformer;
use crate::classifiers::transformer::features::Discriminants;
use crate::classifiers::transformer::sequence::{self, TokenSequence};
use crate::classifiers::transformer::templates::Templates;
use crate::classifiers::transformer::tokens::Profile;
use crate::drift::Placements;
use crate::examples::{Examples, Take, is_envelope};
use crate::monitor::Progress;
use crate::nn::{Network, Trainer};
use crate::pods::rotate;
use crate::segments::Segments;
use crate::synthesis::Synthesiser;
use crate::synthesis::arm::bounce;
use crate::synthesis::generator::{self, COMPLETION_FRAMES, Generator, PROMPT_FRAMES, Prompt};
use crate::{LearnError, Monitor, Random, Step, Synthesis, Unwatched, Weights};

const GENERATOR_BATCH: usize = 16;
const CLASSIFIER_BATCH: usize = 24;
/// Batches are drawn from this many of the newest episodes. Each step adds one.
const POOL: usize = 512;
/// Less synthesis than in a session, since this runs once a step.
const COMPLETIONS: usize = 6;
const SPLICED_FRAMES: usize = 3000;
/// Keeps the network from leaning on fine detail of the features, which real wearers do not share with imagined ones.
const FEATURE_NOISE: f32 = 0.3;

/// What fixes the weights, beside the corpus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pretraining {
    /// Seeds every random choice.
    pub seed: u64,
    /// Optimiser steps for the generator.
    pub generator_steps: usize,
    /// Optimiser steps for the classifier, each with a new episode.
    pub classifier_steps: usize,
}

impl Default for Pretraining {
    /// The settings of the shipped weights.
    fn default() -> Self {
        Self { seed: 0, generator_steps: 2000, classifier_steps: 10_000 }
    }
}

/// Trains the generator, then meta-trains the classifier with that generator in the loop.
pub fn pretrain(corpus: &[CorpusSession], settings: Pretraining, monitor: &dyn Monitor) -> Result<Weights, LearnError> {
    let donors = donors(corpus)?;
    let progress = Progress::new(monitor);
    let generating = progress.part(Step::PretrainingGenerator, 0.0, 0.08);
    let generator = train_generator(&donors, settings, generating)?;
    let classifier =
        train_classifier(&donors, &generator, settings, progress.part(Step::PretrainingClassifier, 0.08, 1.0))?;
    Ok(Weights { generator, classifier })
}

/// Support sets and queries of imagined wearers whose arm is still, to meta-train on or to judge weights by.
pub fn practice_tasks(
    corpus: &[CorpusSession],
    count: usize,
    seed: u64,
) -> Result<Vec<(LabelledFrames, LabelledFrames)>, LearnError> {
    let mut random = Random::seed_from_u64(seed);
    let labelled = |take: Take| LabelledFrames { stream: Stream::Raw, frames: take.frames, labels: take.labels };
    let donors = donors(corpus)?;
    let episodes = donors.iter().cycle().take(count).map(|donor| episode(donor, &mut random));
    Ok(episodes.map(|Episode { support, query }| (labelled(support), labelled(query.take))).collect())
}

fn donors(corpus: &[CorpusSession]) -> Result<Vec<Donor<'_>>, LearnError> {
    let is_finite =
        |session: &&CorpusSession| session.motions.iter().flat_map(|motion| &motion.frames).all(is_envelope);
    let donors: Vec<_> = corpus.iter().filter(is_finite).filter_map(Donor::new).collect();
    if donors.is_empty() { Err(LearnError::EmptyCorpus) } else { Ok(donors) }
}

fn pick<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    items.choose(random).expect("a checked corpus has donors, motions and trials")
}

fn train_generator(donors: &[Donor], settings: Pretraining, progress: Progress) -> Result<Generator, LearnError> {
    let (mut random, steps) = (Random::seed_from_u64(settings.seed), settings.generator_steps);
    let mut trainer = Trainer::new(&Network::new(generator::SHAPE, &mut random));
    let mut log = LossLog::default();
    for step in 0..steps {
        progress.report(step, steps)?;
        let batch: Vec<_> =
            (0..GENERATOR_BATCH).map(|_| continued_prompt(pick(donors, &mut random), &mut random)).collect();
        let loss = generator::loss(&trainer, &batch);
        log.add("generator", trainer.descend(loss, Trainer::schedule(5e-3, step, steps)));
    }
    Ok(Generator(trainer.finish()))
}

/// A settled stretch of one intent, turned and perhaps mirrored, split into a prompt and what followed.
fn continued_prompt(donor: &Donor, random: &mut Random) -> (Prompt, [Frame; COMPLETION_FRAMES]) {
    let motion = pick(&donor.motions, random);
    let trial = pick(&motion.trials, random);
    let (intent, frames) = if random.random_bool(1.0 / 3.0) {
        (Intent::Relax, trial.after)
    } else {
        (motion.resembles.unwrap_or_else(|| *pick(&Intent::ALL[1..], random)), trial.hold)
    };
    let spare = frames.len().saturating_sub(SETTLED + PROMPT_FRAMES + COMPLETION_FRAMES);
    let mut frames = bounce(&frames[SETTLED..], random.random_range(0..=spare));
    let (pods, mirrored) = (random.random_range(0..8) as f32, random.random_bool(0.5));
    let mut next = |_| {
        let mut frame = rotate(frames.next().unwrap_or(&donor.floor), pods);
        if mirrored {
            frame.reverse();
        }
        frame
    };
    (Prompt { intent, frames: from_fn(&mut next) }, from_fn(&mut next))
}

fn train_classifier(
    donors: &[Donor],
    generator: &Generator,
    settings: Pretraining,
    progress: Progress,
) -> Result<Network, LearnError> {
    let (mut random, steps) = (Random::seed_from_u64(settings.seed), settings.classifier_steps);
    random.set_stream(1);
    let mut trainer = Trainer::new(&Network::new(transformer::SHAPE, &mut random));
    let (mut pool, mut log) = (VecDeque::new(), LossLog::default());
    for step in 0..steps {
        progress.report(step, steps)?;
        if pool.len() == POOL {
            pool.pop_front();
        }
        pool.push_back(practise(pick(donors, &mut random), generator, &mut random)?);

        let batch: Vec<_> = (0..CLASSIFIER_BATCH).map(|_| &pool[random.random_range(0..pool.len())]).collect();
        let loss = sequence::loss(&trainer, &batch, FEATURE_NOISE, &mut random);
        log.add("classifier", trainer.descend(loss, Trainer::schedule(4e-3, step, steps)));
    }
    Ok(trainer.finish())
}

/// A new episode's query, seen through discriminants solved on its support set just as a session solves them.
fn practise(donor: &Donor, generator: &Generator, random: &mut Random) -> Result<TokenSequence, LearnError> {
    let Episode { support, query } = everyday::episode(donor, random);
    let real = Examples::from(support);
    let segments = Segments::new(&real);
    let synthesiser =
        Synthesiser::new(&segments, Synthesis::Default, (generator, COMPLETIONS), random, Progress::new(&Unwatched))?;
    let discriminants = Discriminants::fit(&segments.cued, &synthesiser.examples(SPLICED_FRAMES, random));
    let profile = Profile { discriminants: &discriminants, templates: Some(&Templates::fit(&segments)) };
    Ok(TokenSequence::new(&query, &Placements::fit(&segments.cued).expecting(&real), profile, random))
}

/// Logs the mean loss every few hundred steps.
#[derive(Default)]
struct LossLog {
    steps: usize,
    sum: f32,
}

impl LossLog {
    const EVERY: usize = 250;

    fn add(&mut self, network: &str, loss: f32) {
        (self.steps, self.sum) = (self.steps + 1, self.sum + loss);
        if self.steps.is_multiple_of(Self::EVERY) {
            let loss = std::mem::take(&mut self.sum) / Self::EVERY as f32;
            tracing::debug!(network, steps = self.steps, loss, "pretraining");
        }
    }
}
