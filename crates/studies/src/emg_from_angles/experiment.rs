//! The three stages: training the generators of every split, comparing their EMG with the real, and training
//! classifiers on both.

use ndarray::{ArrayView2, Axis};
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::classifiers::{Classifier, Example};
use super::gan::Gan;
use super::movement::Movement;
use super::settings::{Holdout, Settings, Variant};
use super::similarity::Similarity;
use super::splits::Split;
use crate::Result;
use crate::matrix::Matrix;
use crate::runner::{Runner, Task};

/// Each stage's share of the time.
const TRAINING_SHARE: f32 = 0.8;
const COMPARING_SHARE: f32 = 0.02;
const CLASSIFYING_SHARE: f32 = 0.18;

/// What a classifier learns from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum TrainingData {
    Real,
    Generated,
    Mixed,
}

/// Whose EMG is compared with which test repetitions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Pairing {
    #[serde(rename = "protocol")]
    pub(super) holdout: Holdout,
    /// Whether the generator learned from these gestures.
    pub(super) seen_gestures: bool,
    /// With none, a real training repetition of the gesture stands in: the same person's, if there is one.
    pub(super) generator: Option<Variant>,
}

/// The result of one pairing in one fold.
#[derive(Serialize, Deserialize)]
pub(super) struct Comparison {
    pub(super) pairing: Pairing,
    /// For each test repetition, with its person.
    pub(super) scores: Vec<(usize, Similarity)>,
    /// The first test repetition and its counterpart, as means over the channels.
    pub(super) example: [Vec<f32>; 2],
}

/// Which classifier learned from what.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct ClassifierSetup {
    #[serde(rename = "protocol")]
    pub(super) holdout: Holdout,
    pub(super) classifier: Classifier,
    pub(super) training: TrainingData,
}

/// The result of one classifier in one fold.
#[derive(Serialize, Deserialize)]
pub(super) struct ClassifierTest {
    #[serde(rename = "course")]
    pub(super) setup: ClassifierSetup,
    /// How many gestures it had to tell apart.
    pub(super) gestures: usize,
    /// For each test repetition, its person and whether it was classified correctly.
    #[serde(rename = "marks")]
    pub(super) outcomes: Vec<(usize, bool)>,
}

pub(super) struct TrainedGan<'a> {
    split: &'a Split<'a>,
    variant: Variant,
    pub(super) gan: Gan,
}

/// The whole model for every split, and its rivals where they can be compared on seen and unseen gestures at once.
pub(super) fn train<'a>(splits: &'a [Split<'a>], settings: &Settings, runner: &Runner) -> Result<Vec<TrainedGan<'a>>> {
    let mut jobs = Vec::new();
    for split in splits {
        for &variant in Variant::VARIANTS {
            let is_rival = split.holdout == Holdout::Gestures && settings.rivals.contains(&variant);
            if variant == Variant::Whole || is_rival {
                jobs.push((split, variant));
            }
        }
    }
    let gans = runner.stage("Training the generators", TRAINING_SHARE, &jobs, |&(split, variant), task| {
        Gan::train(variant, &split.generator, settings.gan, task)
    })?;
    Ok(jobs.into_iter().zip(gans).map(|((split, variant), gan)| TrainedGan { split, variant, gan }).collect())
}

pub(super) fn compare(all: &[TrainedGan], settings: &Settings, runner: &Runner) -> Result<Vec<Comparison>> {
    let mut jobs = Vec::new();
    for trained in all {
        let TrainedGan { split, variant, .. } = *trained;
        let holdout = split.holdout;
        // Each set of test repetitions, and whether the generator has seen their gestures.
        let mut test_sets = vec![(&split.test, !holdout.hides_gestures())];
        if holdout == Holdout::Gestures && !split.familiar.is_empty() {
            test_sets.push((&split.familiar, true));
        }
        for (test, seen_gestures) in test_sets {
            // A label that it never learned means nothing to a generator.
            if seen_gestures || variant != Variant::Labelled {
                jobs.push((trained, test, Pairing { holdout, seen_gestures, generator: Some(variant) }));
            }
            if variant == Variant::Whole {
                jobs.push((trained, test, Pairing { holdout, seen_gestures, generator: None }));
            }
        }
    }
    let frames = settings.gan.clip_frames();
    runner.stage("Comparing generated and real EMG", COMPARING_SHARE, &jobs, |&(trained, test, pairing), task| {
        trained.compare(test, pairing, frames, task)
    })
}

pub(super) fn classify(all: &[TrainedGan], settings: &Settings, runner: &Runner) -> Result<Vec<ClassifierTest>> {
    let mut jobs = Vec::new();
    for trained in all.iter().filter(|trained| trained.variant == Variant::Whole && trained.split.gestures() > 1) {
        for &classifier in Classifier::VARIANTS {
            for &training in TrainingData::VARIANTS {
                jobs.push((trained, ClassifierSetup { holdout: trained.split.holdout, classifier, training }));
            }
        }
    }
    runner.stage("Training the classifiers", CLASSIFYING_SHARE, &jobs, |&(trained, setup), task| {
        trained.test_classifier(setup, settings, task)
    })
}

impl TrainedGan<'_> {
    fn compare(&self, test: &[&Movement], pairing: Pairing, frames: usize, task: &mut Task) -> Result<Comparison> {
        let counterparts: Vec<Option<Matrix>> = match pairing.generator {
            Some(_) => self.generate(test, frames, task)?.into_iter().map(Some).collect(),
            None => {
                test.iter().map(|like| Some(self.other_repetition(like, task)?.middle(frames).emg.to_owned())).collect()
            }
        };
        let mut comparison = Comparison { pairing, scores: Vec::new(), example: Default::default() };
        for (movement, counterpart) in test.iter().zip(&counterparts) {
            let Some(counterpart) = counterpart else { continue };
            task.report(comparison.scores.len(), test.len())?;
            let real = movement.middle(frames).emg;
            if comparison.scores.is_empty() {
                comparison.example = [mean_of_channels(real), mean_of_channels(counterpart.view())];
            }
            let similarity = Similarity::of(counterpart.view(), real, self.gan.scaling().unit);
            comparison.scores.push((movement.label.person, similarity));
        }
        Ok(comparison)
    }

    fn test_classifier(&self, setup: ClassifierSetup, settings: &Settings, task: &mut Task) -> Result<ClassifierTest> {
        let Split { classifier: training, test, .. } = self.split;
        let frames = settings.gan.clip_frames();
        let scaling = self.gan.scaling();
        let example =
            |emg: ArrayView2<f32>, of: &Movement| Example { clip: scaling.levels(emg), gesture: of.label.gesture };

        let mut examples = Vec::new();
        if setup.training != TrainingData::Generated {
            examples.extend(training.iter().map(|movement| example(movement.middle(frames).emg, movement)));
        }
        if setup.training != TrainingData::Real {
            for _ in 0..settings.classifiers.generated_per_real {
                let generated = self.generate(training, frames, task)?;
                examples.extend(generated.iter().zip(training).map(|(emg, movement)| example(emg.view(), movement)));
            }
        }
        let clips: Vec<_> = test.iter().map(|movement| scaling.levels(movement.middle(frames).emg)).collect();
        let predictions = setup.classifier.fit_and_predict(&examples, &clips, settings.classifiers, task)?;
        let labels = test.iter().map(|movement| movement.label);
        let outcomes = labels.zip(predictions).map(|(label, predicted)| (label.person, label.gesture == predicted));
        Ok(ClassifierTest { setup, gestures: self.split.gestures(), outcomes: outcomes.collect() })
    }

    /// EMG for the middle clip of each movement.
    fn generate(&self, movements: &[&Movement], frames: usize, task: &mut Task) -> Result<Vec<Matrix>> {
        let inputs: Vec<_> = movements.iter().map(|movement| movement.middle(frames).input).collect();
        self.gan.generate(&inputs, task)
    }

    /// A training repetition of the same gesture, drawn at random from the same person's if there are any.
    fn other_repetition(&self, like: &Movement, task: &mut Task) -> Option<&Movement> {
        let is_same_gesture = |other: &&Movement| other.label.gesture == like.label.gesture;
        let Split { classifier, generator, .. } = self.split;
        let training = if classifier.iter().any(is_same_gesture) { classifier } else { generator };
        let mut candidates: Vec<&Movement> = training.iter().copied().filter(is_same_gesture).collect();
        if candidates.iter().any(|other| other.label == like.label) {
            candidates.retain(|other| other.label == like.label);
        }
        candidates.choose(&mut task.random).copied()
    }
}

fn mean_of_channels(clip: ArrayView2<f32>) -> Vec<f32> {
    (clip.sum_axis(Axis(1)) / clip.ncols() as f32).to_vec()
}
