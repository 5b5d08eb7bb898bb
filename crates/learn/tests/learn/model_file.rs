use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use regrasp_learn::{LearnError, Model, Weights};
use regrasp_signal::Hand;
use sha2::{Digest, Sha256};

use crate::tasks::read_frames;
use crate::toy::{ROUND, perform};
use crate::{MODELS, decide, decoder, seeded};

/// A model's file after `edit`, with a checksum that matches.
pub(crate) fn resealed(model: &Model, edit: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut bytes = model.to_bytes();
    bytes.truncate(bytes.len() - 32);
    edit(&mut bytes);
    let checksum = Sha256::digest(&bytes);
    [&bytes[..], &checksum].concat()
}

#[test]
fn a_model_read_back_is_the_same_model() {
    for model in MODELS.iter() {
        let read = Model::from_bytes(&model.to_bytes()).unwrap();
        assert!(read == **model && read.hash() == model.hash());
    }
}

#[test]
fn models_of_the_first_release_keep_their_bytes_and_their_decisions() {
    // From that release's `predict`: the frames at which the hand moved, and the summed probabilities of each effort.
    let decided = [
        ("transformer", [192, 497], [177.067, 170.130]),
        ("lda", [195, 500], [183.045, 183.090]),
        ("forest", [167, 499], [149.175, 140.492]),
        ("svm", [196, 499], [171.717, 176.812]),
        ("knn", [196, 499], [170.700, 172.200]),
        ("logistic", [195, 499], [168.738, 172.284]),
        ("bayes", [199, 504], [165.824, 168.620]),
        ("metaemg", [198, 502], [183.819, 140.808]),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/release/0.1.0");
    let round = read_frames(&folder.join("round.csv")).unwrap();
    for (name, moves, sums) in decided {
        let bytes = std::fs::read(folder.join(format!("{name}.model"))).unwrap();
        let model = Model::from_bytes(&bytes).unwrap();
        assert!(model.to_bytes() == bytes, "{name}");
        let decisions = decide(&mut decoder(&Arc::new(model)), &round.frames);
        let moved: Vec<_> = (1..decisions.len()).filter(|&at| decisions[at].hand != decisions[at - 1].hand).collect();
        assert_eq!(moved, moves, "{name}");
        for (intent, expected) in (1..).zip(sums) {
            let sum: f64 = decisions.iter().map(|decision| f64::from(decision.probabilities[intent])).sum();
            assert!((sum - expected).abs() < 0.002, "{name}: {sum} for {expected}");
        }
    }
}

#[test]
fn foreign_and_newer_files_are_told_from_damaged_ones() {
    for foreign in [&b""[..], b"time,emg0\n0,1\n", &Weights::shipped().to_bytes()] {
        assert_eq!(Model::from_bytes(foreign).unwrap_err(), LearnError::ForeignModel);
    }
    let newer = resealed(&MODELS[1], |bytes| bytes[8] = 9);
    assert_eq!(Model::from_bytes(&newer).unwrap_err(), LearnError::NewerModel { found: 9, supported: 2 });
}

#[test]
fn a_non_finite_weight_shows_in_the_probabilities_and_never_moves_the_hand() {
    const FLOAT_MARKER: u8 = 0xca;
    let poisoned = resealed(&MODELS[0], |bytes| {
        let weights = bytes.windows(7).position(|window| window == b"weights").unwrap();
        let first = weights + bytes[weights..].iter().position(|&byte| byte == FLOAT_MARKER).unwrap() + 1;
        bytes[first..first + 4].copy_from_slice(&f32::NAN.to_be_bytes());
    });
    let model = Arc::new(Model::from_bytes(&poisoned).unwrap());
    for decision in decide(&mut decoder(&model), &perform(&ROUND, 1).frames) {
        assert!(decision.hand == Hand::Closed && decision.probabilities.iter().all(|value| value.is_nan()));
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_cut_or_changed_byte_is_noticed(place: prop::sample::Index, flip in 1..=255u8) {
        let mut bytes = MODELS[1].to_bytes();
        let place = 8 + place.index(bytes.len() - 8);
        prop_assert_eq!(Model::from_bytes(&bytes[..place]).err(), Some(LearnError::DamagedModel));
        bytes[place] ^= flip;
        prop_assert_eq!(Model::from_bytes(&bytes).err(), Some(LearnError::DamagedModel));
    }

    #[test]
    fn altered_contents_with_a_good_checksum_are_refused_or_run_without_panic(
        classifier in 0..MODELS.len(),
        place: prop::sample::Index,
        byte: u8,
    ) {
        // Sizes and settings come early in the file, and weights fill the rest.
        let bytes = resealed(&MODELS[classifier], |bytes| bytes[place.index(bytes.len().min(8000))] = byte);
        if let Ok(model) = Model::from_bytes(&bytes) {
            decide(&mut decoder(&Arc::new(model)), &[[60.0; 8]; 10]);
        }
    }
}
