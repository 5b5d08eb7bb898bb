//! The figures of a study, gathered by person. They are its JSON, so a field keeps its name and meaning.

use std::collections::BTreeMap;

use serde::Serialize;

use super::experiment::{ClassifierSetup, ClassifierTest, Comparison, Pairing};
use super::repetitions::Repetitions;
use super::similarity::Similarity;
use crate::report::mean;

#[derive(Serialize)]
pub(super) struct Results<'a> {
    pub(super) people: &'a [String],
    pub(super) gestures: &'a [String],
    pub(super) repetitions: usize,
    pub(super) similarity: Vec<MeanSimilarity<'a>>,
    pub(super) classification: Vec<Accuracy<'a>>,
}

#[derive(Serialize)]
pub(super) struct MeanSimilarity<'a> {
    #[serde(flatten)]
    pub(super) pairing: Pairing,
    /// Over the people.
    #[serde(flatten)]
    pub(super) mean: Similarity,
    pub(super) by_person: BTreeMap<&'a str, Similarity>,
}

#[derive(Serialize)]
pub(super) struct Accuracy<'a> {
    #[serde(flatten)]
    pub(super) setup: ClassifierSetup,
    /// The mean over the people, from 0 to 1.
    pub(super) accuracy: f64,
    /// What guessing would give.
    pub(super) chance: f64,
    pub(super) by_person: BTreeMap<&'a str, f64>,
}

impl<'a> Results<'a> {
    pub(super) fn new(data: &'a Repetitions, comparisons: &[Comparison], tests: &[ClassifierTest]) -> Self {
        // The folds of a pairing or of a setup are pooled, and then averaged for each person.
        let scores = comparisons
            .iter()
            .flat_map(|comparison| comparison.scores.iter().map(|&score| (comparison.pairing, score)));
        let mut similarity = Vec::new();
        for (pairing, scores) in grouped(scores) {
            let by_person = by_person(data, scores, Similarity::mean);
            let people: Vec<_> = by_person.values().copied().collect();
            similarity.push(MeanSimilarity { pairing, mean: Similarity::mean(&people), by_person });
        }

        let mut classification = Vec::new();
        for (setup, folds) in grouped(tests.iter().map(|test| (test.setup, test))) {
            let outcomes = folds.iter().flat_map(|fold| &fold.outcomes);
            let outcomes = outcomes.map(|&(person, is_correct)| (person, f64::from(is_correct))).collect();
            let by_person = by_person(data, outcomes, mean);
            let people: Vec<_> = by_person.values().copied().collect();
            let chances: Vec<_> = folds.iter().map(|fold| (fold.gestures as f64).recip()).collect();
            classification.push(Accuracy { setup, accuracy: mean(&people), chance: mean(&chances), by_person });
        }
        Self { people: &data.people, gestures: &data.gestures, repetitions: data.all.len(), similarity, classification }
    }

    pub(super) fn similarity_of(&self, pairing: Pairing) -> Option<&MeanSimilarity<'a>> {
        self.similarity.iter().find(|similarity| similarity.pairing == pairing)
    }

    /// Each person's mean accuracy over the chosen setups.
    pub(super) fn accuracies(&self, is_chosen: impl Fn(ClassifierSetup) -> bool) -> Vec<f64> {
        let chosen = self.classification.iter().filter(|accuracy| is_chosen(accuracy.setup));
        let shares = chosen.flat_map(|accuracy| accuracy.by_person.iter().map(|(&person, &share)| (person, share)));
        grouped(shares).values().map(|shares| mean(shares)).collect()
    }
}

fn grouped<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, Vec<V>> {
    let mut groups = BTreeMap::<K, Vec<V>>::new();
    for (key, value) in pairs {
        groups.entry(key).or_default().push(value);
    }
    groups
}

/// The mean of each person's values, under their name.
fn by_person<V>(data: &Repetitions, values: Vec<(usize, V)>, mean: fn(&[V]) -> V) -> BTreeMap<&str, V> {
    grouped(values).into_iter().map(|(person, values)| (data.people[person].as_str(), mean(&values))).collect()
}
