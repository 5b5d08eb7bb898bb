//! Which repetitions teach and which test. A repetition is never divided, so no clip overlaps one on the other side.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::Settings;
use super::movement::Movement;
use super::repetitions::Repetitions;
use crate::Random;

/// One part in so many of the repetitions is for testing.
pub(super) const PARTS: usize = 5;
/// The same for the gestures, and for the people unless there are more folds.
const GROUPS: usize = 3;

/// What is kept from the generator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Protocol {
    /// Repetitions drawn at random: the paper's sample-wise split.
    Repetitions,
    /// Each person's last session, or with one session their last repetitions.
    Later,
    People,
    /// Whole gestures, and repetitions of the others.
    Gestures,
    PeopleAndGestures,
}

impl Protocol {
    pub(super) fn hides_gestures(self) -> bool {
        matches!(self, Self::Gestures | Self::PeopleAndGestures)
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Repetitions => "unseen repetitions",
            Self::Later => "later recordings",
            Self::People => "unseen people",
            Self::Gestures => "unseen gestures",
            Self::PeopleAndGestures => "unseen people and gestures",
        }
    }
}

/// One fold of a protocol.
pub(super) struct Split<'a> {
    pub(super) protocol: Protocol,
    /// What the generator and the scale are fitted on.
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
    let mut shuffled = |count: usize| {
        let mut places: Vec<usize> = (0..count).collect();
        places.shuffle(random);
        places
    };
    let (people, gestures) = (shuffled(data.people.len()), shuffled(data.gestures.len()));
    let (mut parts, mut late) = (Vec::new(), Vec::new());
    for own in data.all.chunk_by(|one, other| one.label.person == other.label.person) {
        let last_session = own.iter().map(|movement| movement.session).max();
        let has_sessions = own.iter().any(|movement| Some(movement.session) != last_session);
        for group in own.chunk_by(|one, other| one.label == other.label) {
            // The count runs on from group to group, which spreads small groups over all the parts.
            let (count, first) = (group.len(), parts.len());
            parts.extend(shuffled(count).into_iter().map(|rank| (count > 1).then_some((first + rank) % PARTS)));
            late.extend(group.iter().enumerate().map(|(place, movement)| match has_sessions {
                true => Some(movement.session) == last_session,
                false => place > 0 && place >= count - count.div_ceil(PARTS),
            }));
        }
    }

    let split = |protocol: Protocol, fold: usize| {
        let (people_groups, gesture_groups) = (settings.folds.max(GROUPS), GROUPS.min(gestures.len()));
        let hides_gestures = protocol.hides_gestures();
        let [mut generator, mut classifier, mut test, mut familiar] = [const { Vec::new() }; 4];
        for (place, movement) in data.all.iter().enumerate() {
            let is_test = match protocol {
                Protocol::Repetitions | Protocol::Gestures => parts[place] == Some(fold),
                Protocol::Later => fold == 0 && late[place],
                Protocol::People | Protocol::PeopleAndGestures => people[movement.label.person] % people_groups == fold,
            };
            let is_hidden =
                hides_gestures && gestures[movement.label.gesture] % gesture_groups == fold % gesture_groups;
            match (is_test, is_hidden || !hides_gestures) {
                (true, true) => test.push(movement),
                (true, false) => familiar.push(movement),
                (false, true) => classifier.push(movement),
                (false, false) => {}
            }
            if !is_test && !is_hidden {
                generator.push(movement);
            }
        }
        Split { protocol, generator, classifier, test, familiar }
    };
    let protocols = Protocol::VARIANTS.iter().filter(|protocol| settings.protocols.contains(protocol));
    let all = protocols.flat_map(|&protocol| (0..settings.folds).map(move |fold| (protocol, fold)));
    let all = all.map(|(protocol, fold)| split(protocol, fold));
    all.filter(|split| !split.generator.is_empty() && !split.test.is_empty()).collect()
}
