//! The support vector machine, nearest neighbours, logistic regression and naive Bayes, in a session.

use std::sync::Arc;

use regrasp_learn::{Classifier, LearnError, Model, Unwatched, personalise};
use regrasp_signal::Intent::Relax;

use crate::model_file::resealed;
use crate::toy::{ROUND, perform};
use crate::{MODELS, STATISTICAL, decide, decoder, recipe};

fn model(classifier: Classifier) -> &'static Model {
    MODELS.iter().find(|model| model.recipe().classifier == classifier).expect("a model of each")
}

#[test]
fn a_file_with_a_good_checksum_and_parts_that_do_not_fit_is_refused() {
    // The byte so far after a field's name, which is past the markers of MessagePack, and what it becomes.
    let everywhere = [("window_frames", 0, 0), ("classes", 3, 7), ("classes", 1, 2), ("deviations", 4, 0xff)];
    let particular = [("reach", 1, 0), ("labels", 3, 3), ("dim", 2, 15), ("variances", 4, 0xbf)];
    for (classifier, own) in STATISTICAL.into_iter().zip(particular) {
        for (field, after, byte) in everywhere.into_iter().chain([own]) {
            let bytes = resealed(model(classifier), |bytes| {
                let name = bytes.windows(field.len()).position(|name| name == field.as_bytes()).unwrap();
                let at = name + field.len() + after;
                bytes[at] = byte;
                if byte == 0xff {
                    // The rest of a NaN's exponent.
                    bytes[at + 1] = byte;
                }
            });
            assert_eq!(Model::from_bytes(&bytes).err(), Some(LearnError::DamagedModel), "{classifier} {field}");
        }
    }
}

#[test]
fn people_who_answer_late_do_not_teach_that_rest_is_an_effort() {
    // Each cue comes 1.4 s before its answer.
    let mut support = perform(&ROUND, 0);
    support.labels.rotate_left(70);
    let rest = perform(&[Relax; 4], 1).frames;
    for classifier in STATISTICAL {
        let model = Arc::new(personalise(&support, recipe(classifier), &Unwatched).unwrap());
        let decisions = decide(&mut decoder(&model), &rest);
        assert!(decisions.iter().all(|decision| decision.probabilities[Relax.index()] > 0.8), "{classifier}");
    }
}
