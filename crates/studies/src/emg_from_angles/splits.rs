//! Which repetitions train and which test. A repetition is never divided, so no clip overlaps one on the other side.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use strum::VariantArray;

use super::movement::Movement;
use super::repetitions::Repetitions;
use super::settings::{Holdout, REPETITION_PARTS, Settings};
use crate::Random;

/// One in so many of the gestures is held out, and of the people too unless there are more folds.
const GROUPS: usize = 3;

/// One fold.
pub(super) struct Split<'a> {
    pub(super) holdout: Holdout,
    /// What the generator and its scaling are fitted on.
    pub(super) generator: Vec<&'a Movement>,
    /// What the classifiers learn from: the same, or the training repetitions of the unseen gestures.
    pub(super) classifier: Vec<&'a Movement>,
    /// The test repetitions of the classifiers' gestures.
    pub(super) test: Vec<&'a Movement>,
    /// Where gestures are unseen, the test repetitions of the others.
    pub(super) familiar: Vec<&'a Movement>,
}

impl Split<'_> {
    /// How many gestures the classifiers learn.
    pub(super) fn gestures(&self) -> usize {
        self.classifier.iter().map(|movement| movement.label.gesture).collect::<BTreeSet<_>>().len()
    }
}

/// The folds that the data allows. They depend on the labels alone.
pub(super) fn splits<'a>(data: &'a Repetitions, settings: &Settings, random: &mut Random) -> Vec<Split<'a>> {
    let assignment = Assignment::new(data, random);
    let mut splits = Vec::new();
    for &holdout in Holdout::VARIANTS.iter().filter(|holdout| settings.protocols.contains(holdout)) {
        splits.extend((0..settings.folds).map(|fold| assignment.split(data, holdout, fold, settings.folds)));
    }
    splits.retain(|split| !split.generator.is_empty() && !split.test.is_empty());
    splits
}

/// The random choices that all splits share.
struct Assignment {
    /// Where each person and each gesture came in a shuffled order.
    person_ranks: Vec<usize>,
    gesture_ranks: Vec<usize>,
    /// For each repetition, the fold that tests it. A person's only repetition of a gesture has none.
    repetition_folds: Vec<Option<usize>>,
    /// For each repetition, whether [`Holdout::Later`] tests it.
    is_late: Vec<bool>,
}

impl Assignment {
    fn new(data: &Repetitions, random: &mut Random) -> Self {
        let mut shuffled = |count: usize| {
            let mut ranks: Vec<usize> = (0..count).collect();
            ranks.shuffle(random);
            ranks
        };
        let person_ranks = shuffled(data.people.len());
        let gesture_ranks = shuffled(data.gestures.len());
        let mut repetition_folds = Vec::new();
        let mut is_late = Vec::new();
        for of_person in data.all.chunk_by(|one, other| one.label.person == other.label.person) {
            let last_session = of_person.iter().map(|movement| movement.session).max();
            let is_in_last_session = |movement: &Movement| Some(movement.session) == last_session;
            let has_one_session = of_person.iter().all(is_in_last_session);
            for of_gesture in of_person.chunk_by(|one, other| one.label == other.label) {
                let count = of_gesture.len();
                // The numbering runs on from gesture to gesture, which spreads few repetitions over all the folds.
                let first = repetition_folds.len();
                for rank in shuffled(count) {
                    repetition_folds.push((count > 1).then_some((first + rank) % REPETITION_PARTS));
                }
                let first_late = (count - count.div_ceil(REPETITION_PARTS)).max(1);
                for (index, movement) in of_gesture.iter().enumerate() {
                    is_late.push(if has_one_session { index >= first_late } else { is_in_last_session(movement) });
                }
            }
        }
        Self { person_ranks, gesture_ranks, repetition_folds, is_late }
    }

    fn split<'a>(&self, data: &'a Repetitions, holdout: Holdout, fold: usize, folds: usize) -> Split<'a> {
        let people_groups = folds.max(GROUPS);
        let gesture_groups = GROUPS.min(self.gesture_ranks.len());
        let mut split =
            Split { holdout, generator: Vec::new(), classifier: Vec::new(), test: Vec::new(), familiar: Vec::new() };
        for (index, movement) in data.all.iter().enumerate() {
            let label = movement.label;
            let is_test = match holdout {
                Holdout::Repetitions | Holdout::Gestures => self.repetition_folds[index] == Some(fold),
                Holdout::Later => fold == 0 && self.is_late[index],
                Holdout::People | Holdout::PeopleAndGestures => self.person_ranks[label.person] % people_groups == fold,
            };
            let is_hidden_gesture =
                holdout.hides_gestures() && self.gesture_ranks[label.gesture] % gesture_groups == fold % gesture_groups;
            // Where some gestures are hidden from the generator, the classifiers deal with those alone.
            let is_classified = is_hidden_gesture || !holdout.hides_gestures();
            match (is_test, is_classified) {
                (true, true) => split.test.push(movement),
                (true, false) => split.familiar.push(movement),
                (false, true) => split.classifier.push(movement),
                (false, false) => {}
            }
            if !is_test && !is_hidden_gesture {
                split.generator.push(movement);
            }
        }
        split
    }
}
