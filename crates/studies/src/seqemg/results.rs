//! The figures of a study, gathered by person. They are its JSON, so a field keeps its name and meaning.

use std::collections::BTreeMap;

use serde::Serialize;

use super::experiment::{Comparison, Course, Exam, Pairing};
use super::repetitions::Repetitions;
use super::similarity::Similarity;
use crate::findings::mean;

#[derive(Serialize)]
pub(super) struct Results<'a> {
    pub(super) people: &'a [String],
    pub(super) gestures: &'a [String],
    pub(super) repetitions: usize,
    pub(super) similarity: Vec<Likeness<'a>>,
    pub(super) classification: Vec<Accuracy<'a>>,
}

#[derive(Serialize)]
pub(super) struct Likeness<'a> {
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
    pub(super) course: Course,
    /// The mean over the people, from 0 to 1.
    pub(super) accuracy: f64,
    /// What guessing would give.
    pub(super) chance: f64,
    pub(super) by_person: BTreeMap<&'a str, f64>,
}

impl<'a> Results<'a> {
    pub(super) fn new(data: &'a Repetitions, comparisons: &[Comparison], exams: &[Exam]) -> Self {
        let scores = comparisons.iter().flat_map(|all| all.scores.iter().map(|&score| (all.pairing, score)));
        let likeness = |(pairing, scores)| {
            let by_person = by_person(data, scores, Similarity::mean);
            Likeness { pairing, mean: Similarity::mean(&by_person.values().copied().collect::<Vec<_>>()), by_person }
        };
        let marks = exams
            .iter()
            .flat_map(|exam| exam.marks.iter().map(|&(person, is_right)| (exam.course, (person, f64::from(is_right)))));
        let accuracy = |(course, marks)| {
            let by_person = by_person(data, marks, mean);
            let folds = exams.iter().filter(|exam| exam.course == course);
            let chance = mean(&folds.map(|exam| (exam.gestures as f64).recip()).collect::<Vec<_>>());
            Accuracy { course, accuracy: mean(&by_person.values().copied().collect::<Vec<_>>()), chance, by_person }
        };
        Self {
            people: &data.people,
            gestures: &data.gestures,
            repetitions: data.all.len(),
            similarity: grouped(scores).into_iter().map(likeness).collect(),
            classification: grouped(marks).into_iter().map(accuracy).collect(),
        }
    }

    pub(super) fn likeness(&self, pairing: Pairing) -> Option<&Likeness<'a>> {
        self.similarity.iter().find(|likeness| likeness.pairing == pairing)
    }

    /// Each person's mean accuracy over the chosen courses.
    pub(super) fn accuracies(&self, is_chosen: impl Fn(Course) -> bool) -> Vec<f64> {
        let chosen = self.classification.iter().filter(|accuracy| is_chosen(accuracy.course));
        let shares = chosen.flat_map(|accuracy| accuracy.by_person.iter().map(|(&person, &share)| (person, share)));
        grouped(shares).values().map(|shares| mean(shares)).collect()
    }
}

fn grouped<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, Vec<V>> {
    let mut groups = BTreeMap::<K, Vec<V>>::new();
    pairs.into_iter().for_each(|(key, value)| groups.entry(key).or_default().push(value));
    groups
}

fn by_person<V>(data: &Repetitions, values: Vec<(usize, V)>, mean: fn(&[V]) -> V) -> BTreeMap<&str, V> {
    grouped(values).into_iter().map(|(person, values)| (data.people[person].as_str(), mean(&values))).collect()
}
