//! A pod that was flat in the support set.

use std::sync::Arc;

use regrasp_learn::{Classifier, Model, Parts, Sensitivity, Unwatched, evaluate, personalise, refine};
use regrasp_signal::LabelledFrames;

use crate::toy::{ROUND, perform};
use crate::{CLASSIFIERS, MODELS, decide, decoder, recipe};

/// The pod that opening raises most.
const POD: usize = 1;

fn reading(level: f32, seed: u64) -> LabelledFrames {
    let mut recording = perform(&ROUND, seed);
    recording.frames.iter_mut().for_each(|frame| frame[POD] = level);
    recording
}

#[test]
fn every_classifier_leaves_it_out_for_good_whatever_it_sends_later() {
    assert!(MODELS.iter().all(|model| model.ignored_pods() == [false; 8]));
    for classifier in CLASSIFIERS {
        let model = personalise(&reading(0.0, 0), recipe(classifier), &Unwatched).unwrap();
        let model = Arc::new(Model::from_bytes(&model.to_bytes()).unwrap());
        assert_eq!(model.ignored_pods(), std::array::from_fn(|pod| pod == POD));
        assert_eq!(evaluate(&model, &reading(0.0, 1), Sensitivity::default()).clean_cues, 2, "{classifier}");
        let [dead, railing] = [0.0, 2600.0].map(|level| decide(&mut decoder(&model), &reading(level, 1).frames));
        assert!(dead == railing, "{classifier}");
    }
}

#[test]
fn refining_keeps_it_out_even_when_it_has_come_back() {
    let lda = recipe(Classifier::Lda);
    let first = personalise(&reading(0.0, 0), lda, &Unwatched).unwrap();
    for (current, older) in [(Some(&first), perform(&ROUND, 0)), (None, reading(0.0, 0))] {
        let refined =
            refine(Parts::default(), current, &[older, perform(&ROUND, 1)], &perform(&ROUND, 2), lda, &Unwatched);
        assert_eq!(refined.unwrap().model.ignored_pods(), first.ignored_pods());
    }
}
