//! Trains the generators of every split, compares their EMG with the real, and trains classifiers on both.

use ndarray::{ArrayView2, Axis};
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::Settings;
use super::autodiff::Matrix;
use super::classifiers::{Classifier, Example};
use super::gan::{Gan, Variant};
use super::movement::Movement;
use super::similarity::Similarity;
use super::splits::{Protocol, Split};
use crate::Result;
use crate::lab::{Lab, Task};

/// What a classifier learns from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Training {
    Real,
    Generated,
    Mixed,
}

/// Whose EMG is compared with which test repetitions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Pairing {
    pub(super) protocol: Protocol,
    /// Whether the generator learned from these gestures.
    pub(super) seen_gestures: bool,
    /// With none, a real training repetition of the gesture stands in: the same person's, if there is one.
    pub(super) generator: Option<Variant>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Comparison {
    pub(super) pairing: Pairing,
    /// For each test repetition, with its person.
    pub(super) scores: Vec<(usize, Similarity)>,
    /// The first of them and its counterpart, as means over the channels.
    pub(super) example: [Vec<f32>; 2],
}

/// Which classifier learned from what.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Course {
    pub(super) protocol: Protocol,
    pub(super) classifier: Classifier,
    pub(super) training: Training,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Exam {
    pub(super) course: Course,
    /// How many gestures it had to tell apart.
    pub(super) gestures: usize,
    /// For each test repetition, its person and whether it was named rightly.
    pub(super) marks: Vec<(usize, bool)>,
}

pub(super) struct Trained<'a> {
    split: &'a Split<'a>,
    variant: Variant,
    pub(super) gan: Gan,
}

/// The whole model for every split, and its rivals where they can be compared on seen and unseen gestures at once.
pub(super) fn train<'a>(splits: &'a [Split<'a>], settings: &Settings, lab: &Lab) -> Result<Vec<Trained<'a>>> {
    let is_wanted = |&(split, variant): &(&Split, Variant)| {
        variant == Variant::Whole || split.protocol == Protocol::Gestures && settings.rivals.contains(&variant)
    };
    let jobs = splits.iter().flat_map(|split| Variant::VARIANTS.iter().map(move |&variant| (split, variant)));
    let jobs: Vec<_> = jobs.filter(is_wanted).collect();
    let gans = lab.stage("Training the generators", 0.8, &jobs, |&(split, variant), task| {
        Gan::train(variant, &split.generator, settings.gan, task)
    })?;
    Ok(jobs.into_iter().zip(gans).map(|((split, variant), gan)| Trained { split, variant, gan }).collect())
}

pub(super) fn compare(all: &[Trained], settings: &Settings, lab: &Lab) -> Result<Vec<Comparison>> {
    let mut jobs = Vec::new();
    for trained @ &Trained { split, variant, .. } in all {
        let protocol = split.protocol;
        let mut sets = vec![(!protocol.hides_gestures(), &split.test)];
        sets.extend((protocol == Protocol::Gestures && !split.familiar.is_empty()).then_some((true, &split.familiar)));
        for (seen_gestures, test) in sets {
            // A label that it never learned means nothing to a generator.
            if seen_gestures || variant != Variant::Labelled {
                jobs.push((trained, test, Pairing { protocol, seen_gestures, generator: Some(variant) }));
            }
            if variant == Variant::Whole {
                jobs.push((trained, test, Pairing { protocol, seen_gestures, generator: None }));
            }
        }
    }
    let frames = settings.gan.clip_frames();
    lab.stage("Comparing generated and real EMG", 0.02, &jobs, |&(Trained { split, gan, .. }, test, pairing), task| {
        let made: Vec<_> = match pairing.generator {
            Some(_) => generate(gan, test, frames, task)?.into_iter().map(Some).collect(),
            None => test.iter().map(|&like| Some(peer(split, like, task)?.middle(frames).1.to_owned())).collect(),
        };
        let mut comparison = Comparison { pairing, scores: Vec::new(), example: Default::default() };
        for (movement, made) in test.iter().zip(&made).filter_map(|(movement, made)| Some((movement, made.as_ref()?))) {
            task.report(comparison.scores.len(), test.len())?;
            let (real, made) = (movement.middle(frames).1, made.view());
            if comparison.scores.is_empty() {
                let trace = |clip: ArrayView2<f32>| (clip.sum_axis(Axis(1)) / clip.ncols() as f32).to_vec();
                comparison.example = [trace(real), trace(made)];
            }
            comparison.scores.push((movement.label.person, Similarity::of(made, real, gan.scale().unit)));
        }
        Ok(comparison)
    })
}

fn peer<'a>(split: &Split<'a>, like: &Movement, task: &mut Task) -> Option<&'a Movement> {
    let training = if split.classifier.iter().any(|other| other.label.gesture == like.label.gesture) {
        &split.classifier
    } else {
        &split.generator
    };
    let mut peers: Vec<_> = training.iter().filter(|other| other.label.gesture == like.label.gesture).collect();
    if peers.iter().any(|other| other.label == like.label) {
        peers.retain(|other| other.label == like.label);
    }
    peers.choose(&mut task.random).map(|&&peer| peer)
}

fn generate(gan: &Gan, movements: &[&Movement], frames: usize, task: &mut Task) -> Result<Vec<Matrix>> {
    gan.generate(&movements.iter().map(|movement| movement.middle(frames).0).collect::<Vec<_>>(), task)
}

pub(super) fn classify(all: &[Trained], settings: &Settings, lab: &Lab) -> Result<Vec<Exam>> {
    let mut jobs = Vec::new();
    for trained in all.iter().filter(|trained| trained.variant == Variant::Whole && trained.split.gestures() > 1) {
        for &classifier in Classifier::VARIANTS {
            let course = |&training| (trained, Course { protocol: trained.split.protocol, classifier, training });
            jobs.extend(Training::VARIANTS.iter().map(course));
        }
    }
    let frames = settings.gan.clip_frames();
    lab.stage("Training the classifiers", 0.18, &jobs, |&(Trained { split, gan, .. }, course), task| {
        let real = |movement: &&Movement| gan.scale().levels(movement.middle(frames).1);
        let gestures = || split.classifier.iter().map(|movement| movement.label.gesture);
        let mut examples: Vec<Example> = Vec::new();
        if course.training != Training::Generated {
            examples.extend(split.classifier.iter().map(real).zip(gestures()));
        }
        if course.training != Training::Real {
            for _ in 0..settings.classifiers.generated_per_real {
                let made = generate(gan, &split.classifier, frames, task)?;
                examples.extend(made.iter().map(|clip| gan.scale().levels(clip.view())).zip(gestures()));
            }
        }
        let clips: Vec<_> = split.test.iter().map(real).collect();
        let answers = course.classifier.answers(&examples, &clips, settings.classifiers, task)?;
        let mark = |(Movement { label, .. }, answer): (&Movement, usize)| (label.person, label.gesture == answer);
        Ok(Exam {
            course,
            gestures: split.gestures(),
            marks: split.test.iter().copied().zip(answers).map(mark).collect(),
        })
    })
}
