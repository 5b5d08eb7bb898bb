//! The crate through its public interface. One binary, since each links burn.

mod classical;
mod corrections;
mod dead_pods;
mod decoding;
mod everyday;
mod generating;
mod learning;
mod model_file;
mod real_data;
mod statistical;
mod statistics;
mod tasks;
mod toy;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use regrasp_learn::Classifier::{Bayes, Forest, Knn, Lda, Logistic, Svm, Transformer};
use regrasp_learn::{Classifier, Decision, Decoder, Model, Recipe, Sensitivity, Unwatched, personalise};
use regrasp_signal::{Frame, LabelledFrames};

const CLASSIFIERS: [Classifier; 7] = [Transformer, Lda, Forest, Svm, Knn, Logistic, Bayes];
const STATISTICAL: [Classifier; 4] = [Svm, Knn, Logistic, Bayes];

fn recipe(classifier: Classifier) -> Recipe {
    Recipe { classifier, ..Recipe::default() }
}

/// A model of the toy wearer for each of [`CLASSIFIERS`].
static MODELS: LazyLock<[Arc<Model>; CLASSIFIERS.len()]> = LazyLock::new(|| {
    let support = toy::perform(&toy::ROUND, 0);
    CLASSIFIERS
        .map(|classifier| Arc::new(personalise(&support, recipe(classifier), &Unwatched).expect("a whole round")))
});

fn decoder(model: &Arc<Model>) -> Decoder {
    Decoder::new(Arc::clone(model), Sensitivity::default())
}

fn decide(decoder: &mut Decoder, frames: &[Frame]) -> Vec<Decision> {
    frames.iter().map(|frame| decoder.push(frame)).collect()
}

/// The recording as it would be with the signal moved `pods` round the band.
fn turned(mut recording: LabelledFrames, pods: usize) -> LabelledFrames {
    recording.frames.iter_mut().for_each(|frame| frame.rotate_right(pods));
    recording
}

/// A path in the public recordings, which are kept beside the repository. Only CI insists on them.
fn shared_data(path: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(path);
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "{} is missing", path.display());
        eprintln!("skipped: {} is missing", path.display());
    }
    path.exists().then_some(path)
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
