//! What `regrasp_learn` exported in 0.1.0.

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::sync::Arc;

use regrasp_learn::metaemg::Initialisation;
use regrasp_learn::{
    COMPLETION_FRAMES, Classifier, CorpusMotion, CorpusSession, Decision, Decoder, Generator, LearnError, Model,
    Monitor, PROMPT_FRAMES, Parts, Pretraining, Prompt, Recipe, Refinement, Score, Seal, Sensitivity, Step, Synthesis,
    Unwatched, Weights, evaluate, personalise, personalise_from, practice_tasks, pretrain, refine,
};
use regrasp_signal::{Frame, Hand, Intent, LabelledFrames, Measures, Stream};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::{ParseError, VariantNames};

fn constants_and_aliases() {
    let _: usize = COMPLETION_FRAMES;
    let _: usize = PROMPT_FRAMES;
}

fn functions() {
    let _: fn(&Model, &LabelledFrames, Sensitivity) -> Measures = evaluate;
    let _: fn(&LabelledFrames, Recipe, &dyn Monitor) -> Result<Model, LearnError> = personalise;
    let _: fn(Parts<'_>, &LabelledFrames, &[LabelledFrames], Recipe, &dyn Monitor) -> Result<Model, LearnError> =
        personalise_from;
    let _: fn(&[CorpusSession], usize, u64) -> Result<Vec<(LabelledFrames, LabelledFrames)>, LearnError> =
        practice_tasks;
    let _: fn(&[CorpusSession], Pretraining, &dyn Monitor) -> Result<Weights, LearnError> = pretrain;
    let _: fn(
        Parts<'_>,
        Option<&Model>,
        &[LabelledFrames],
        &LabelledFrames,
        Recipe,
        &dyn Monitor,
    ) -> Result<Refinement, LearnError> = refine;
}

fn classifier() {
    implements!(Classifier: Copy + Debug + Default + DeserializeOwned + Display + Eq);
    implements!(Classifier: FromStr<Err = ParseError> + Send + Serialize + Sync);
    implements!(Classifier: TryFrom<&'static str, Error = ParseError> + VariantNames);
    let _ = [
        Classifier::Transformer,
        Classifier::Lda,
        Classifier::Forest,
        Classifier::Metaemg,
        Classifier::Svm,
        Classifier::Knn,
        Classifier::Logistic,
        Classifier::Bayes,
    ];
}

fn corpus_motion(value: &CorpusMotion) {
    implements!(CorpusMotion: Clone + Debug + PartialEq + Send + Sync);
    let _: Option<Intent> = value.resembles;
    let _: Vec<Frame> = value.frames;
    let _: Vec<bool> = value.cued;
}

fn corpus_session(value: &CorpusSession) {
    implements!(CorpusSession: Clone + Debug + PartialEq + Send + Sync);
    let _: Vec<CorpusMotion> = value.motions;
}

fn decision(value: &Decision) {
    implements!(Decision: Copy + Debug + PartialEq + Send + Sync);
    let _: Intent = value.intent;
    let _: Hand = value.hand;
    let _: [f32; 3] = value.probabilities;
    let _: f32 = value.rotation_pods;
    let _: bool = value.unfamiliar;
}

fn decoder() {
    implements!(Decoder: Clone + Debug + Send + Sync);
    let _: fn(Arc<Model>, Sensitivity) -> Decoder = Decoder::new;
    let _: fn(&mut Decoder, &Frame) -> Decision = Decoder::push;
    let _: fn(&mut Decoder) = Decoder::release;
    let _: fn(&mut Decoder, Sensitivity) = Decoder::set_sensitivity;
}

fn generator() {
    implements!(Generator: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: fn(&Generator, &[Prompt], u64) -> Vec<Vec<Frame>> = Generator::complete;
}

fn learn_error(value: &LearnError) {
    implements!(LearnError: Clone + PartialEq + Send + Sync + std::error::Error);
    let _ = [
        LearnError::Cancelled,
        LearnError::FlatSignal,
        LearnError::NoRecordings,
        LearnError::NothingToCheck,
        LearnError::EmptyCorpus,
        LearnError::ForeignModel,
        LearnError::DamagedModel,
    ];
    let _: fn(Intent) -> LearnError = LearnError::MissingIntent;
    if let LearnError::ShortIntent { intent, seconds, needed_s, .. } = value {
        let _: (&Intent, &f64, &f64) = (intent, seconds, needed_s);
    }
    if let LearnError::NonFinite { at_s, .. } = value {
        let _: &f64 = at_s;
    }
    if let LearnError::UnevenLabels { frames, labels, .. } = value {
        let _: (&usize, &usize) = (frames, labels);
    }
    let _: fn(Stream, Stream) -> LearnError = LearnError::MixedStreams;
    let _: fn(String) -> LearnError = LearnError::Unfit;
    if let LearnError::NewerModel { found, supported, .. } = value {
        let _: (&u16, &u16) = (found, supported);
    }
}

fn model() {
    implements!(Model: Clone + Debug + PartialEq + Send + Sync);
    let _: fn(&Model) -> Vec<u8> = Model::to_bytes;
    let _: fn(&[u8]) -> Result<Model, LearnError> = Model::from_bytes;
    let _: fn(&Model) -> String = Model::hash;
    let _: fn(&Model) -> Recipe = Model::recipe;
    let _: fn(&Model) -> Stream = Model::stream;
    let _: fn(&Model) -> f64 = Model::synthetic_s;
}

fn monitor_trait<T: Monitor>() {
    let _: fn(&T, Step, f32) = T::progress;
    let _: fn(&T) -> bool = T::cancelled;
    let _: Option<&dyn Monitor> = None;

    // A program's own implementation needs no more than this.
    struct Own;
    impl Monitor for Own {
        fn progress(&self, _: Step, _: f32) {
            unreachable!()
        }
        fn cancelled(&self) -> bool {
            unreachable!()
        }
    }
}

fn parts<'a>(value: &Parts<'a>) {
    implements!(Parts<'_>: Default);
    implements!(Parts<'a>: Copy + Debug);
    let _: Option<&'a Weights> = value.weights;
    let _: Option<&'a Initialisation> = value.metaemg;
    let _: bool = value.pretrained;
    let _: bool = value.drift_tracking;
}

fn pretraining(value: &Pretraining) {
    implements!(Pretraining: Copy + Debug + Default + Eq + Send + Sync);
    let _: u64 = value.seed;
    let _: usize = value.generator_steps;
    let _: usize = value.classifier_steps;
}

fn prompt(value: &Prompt) {
    implements!(Prompt: Clone + Debug + PartialEq + Send + Sync);
    let _: Intent = value.intent;
    let _: [Frame; 75] = value.frames;
}

fn recipe(value: &Recipe) {
    implements!(Recipe: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: Classifier = value.classifier;
    let _: Synthesis = value.synthesis;
    let _: u64 = value.seed;
}

fn refinement(value: &Refinement) {
    implements!(Refinement: Clone + Debug + Send + Sync);
    let _: Model = value.model;
    let _: Measures = value.measures;
    let _: Option<Measures> = value.current_measures;
    let _: bool = value.better;
}

fn score(value: &Score) {
    implements!(Score: Copy + Debug + Display + PartialEq + Send + Sync);
    let _: f64 = value.accuracy_percent;
    let _: f64 = value.clean_percent;
    let _: f64 = value.wrong_per_min;
    let _: Option<f64> = value.delay_s;
    let _: fn(&[Measures]) -> Score = Score::of;
}

fn seal(value: &Seal) {
    implements!(Seal: Send + Sync);
    let _: &'static [u8; 8] = value.magic;
    let _: u16 = value.format;
    fn close(this: &Seal, contents: &impl Serialize) -> Vec<u8> {
        Seal::close(this, contents)
    }
    fn open<T: DeserializeOwned>(this: &Seal, bytes: &[u8]) -> Result<T, LearnError> {
        Seal::open(this, bytes)
    }
}

fn sensitivity() {
    implements!(u8: From<Sensitivity>);
    implements!(Sensitivity: Copy + Debug + Default + DeserializeOwned);
    implements!(Sensitivity: Ord + Send + Serialize + Sync + TryFrom<u8, Error = String>);
    let _: fn(u8) -> Option<Sensitivity> = Sensitivity::new;
    let _: fn(Sensitivity) -> u8 = Sensitivity::level;
}

fn step() {
    implements!(Step: Copy + Debug + Display + Eq + Send + Sync);
    let _ = [
        Step::Preparing,
        Step::Synthesising,
        Step::Training,
        Step::Checking,
        Step::PretrainingGenerator,
        Step::PretrainingClassifier,
    ];
}

fn synthesis() {
    implements!(Synthesis: Copy + Debug + Default + DeserializeOwned + Display + Eq);
    implements!(Synthesis: FromStr<Err = ParseError> + Send + Serialize + Sync);
    implements!(Synthesis: TryFrom<&'static str, Error = ParseError> + VariantNames);
    let _ = [Synthesis::Default, Synthesis::None, Synthesis::Augment, Synthesis::Prompted];
}

fn unwatched() {
    implements!(Unwatched: Copy + Debug + Monitor + Send + Sync);
    let _: Unwatched = Unwatched;
}

fn weights() {
    implements!(Weights: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: &str = Weights::FILE_NAME;
    let _: fn() -> &'static Weights = Weights::shipped;
    let _: fn(&Weights) -> &Generator = Weights::generator;
    let _: fn(&Weights) -> Vec<u8> = Weights::to_bytes;
    let _: fn(&[u8]) -> Result<Weights, LearnError> = Weights::from_bytes;
}

mod classical {
    use std::fmt::{Debug, Display};

    use ndarray::{Array2, ArrayView2};
    use regrasp_learn::LearnError;
    use regrasp_learn::classical::{Classical, Kind, statistics};
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    fn functions() {
        let _: fn(ArrayView2<'_, f32>) -> Vec<f32> = statistics;
    }

    fn classical() {
        implements!(Classical: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
        let _: fn(Kind, ArrayView2<'_, f32>, &[usize], u64) -> Result<Classical, LearnError> = Classical::fit;
        let _: fn(&Classical, ArrayView2<'_, f32>) -> Array2<f32> = Classical::probabilities;
        let _: fn(&Classical, ArrayView2<'_, f32>) -> Vec<usize> = Classical::predict;
        let _: fn(&Classical) -> bool = Classical::is_sound;
    }

    fn kind() {
        implements!(Kind: Copy + Debug + DeserializeOwned + Display + Eq + Send + Serialize + Sync);
        let _ = [Kind::Svm, Kind::Forest, Kind::Knn, Kind::Lda, Kind::Logistic, Kind::Bayes];
        let _: [Kind; 6] = Kind::ALL;
    }
}

mod metaemg {
    use std::fmt::Debug;

    use rand_chacha::ChaCha8Rng;
    use regrasp_learn::metaemg::{Adam, Episode, Gradients, Initialisation, Schedule, Shape, Tuning};
    use regrasp_learn::{LearnError, Monitor};
    use regrasp_signal::LabelledFrames;
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    fn adam() {
        implements!(Adam: Send + Sync);
        let _: fn(usize) -> Adam = Adam::new;
        let _: fn(&mut Adam, &mut [f32], &[f32], f32) = Adam::step;
    }

    fn episode() {
        implements!(Episode: Clone + Debug + PartialEq + Send + Sync);
        let _: fn(LabelledFrames, LabelledFrames) -> Result<Episode, LearnError> = Episode::new;
        let _: fn(&Episode) -> &LabelledFrames = Episode::query;
    }

    fn gradients() {
        implements!(Gradients: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
        let _ = [Gradients::SecondOrder, Gradients::FirstOrder];
    }

    fn initialisation() {
        implements!(Initialisation: Clone + Debug + PartialEq + Send + Sync);
        let _: fn() -> &'static Initialisation = Initialisation::shipped;
        let _: fn(Shape, Tuning, &mut ChaCha8Rng) -> Result<Initialisation, LearnError> = Initialisation::untrained;
        let _: fn(Shape, Tuning) -> Result<Initialisation, LearnError> = Initialisation::continuing_shipped;
        let _: fn(&Initialisation) -> Vec<u8> = Initialisation::to_bytes;
        let _: fn(&[u8]) -> Result<Initialisation, LearnError> = Initialisation::from_bytes;
        let _: fn(&Initialisation, &Episode, Tuning, f64, &mut ChaCha8Rng, &dyn Monitor) -> Result<f64, LearnError> =
            Initialisation::accuracy;
        let _: fn(
            Initialisation,
            &[&Episode],
            (&Schedule, Gradients),
            &mut ChaCha8Rng,
            &dyn Monitor,
        ) -> Result<Initialisation, LearnError> = Initialisation::meta_trained;
        let _: fn(
            Initialisation,
            &[&Episode],
            &Schedule,
            &mut ChaCha8Rng,
            &dyn Monitor,
        ) -> Result<Initialisation, LearnError> = Initialisation::pretrained;
    }

    fn schedule(value: &Schedule) {
        implements!(Schedule: Copy + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
        let _: usize = value.epochs;
        let _: usize = value.batch;
        let _: f64 = value.stride_s;
        let _: f64 = value.learning_rate;
        let _: f64 = value.decay;
        let _: usize = value.decay_epochs;
    }

    fn shape(value: &Shape) {
        implements!(Shape: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
        let _: usize = value.input_hz;
        let _: [usize; 2] = value.hidden;
        let _: fn(Shape) -> usize = Shape::parameters;
    }

    fn tuning(value: &Tuning) {
        implements!(Tuning: Copy + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
        let _: usize = value.epochs;
        let _: usize = value.batches;
        let _: f64 = value.stride_s;
        let _: f64 = value.learning_rate;
        let _: f64 = value.epsilon;
    }
}

mod signal_generator {
    use std::fmt::Debug;

    use ndarray::{Array2, ArrayView2};
    use regrasp_learn::signal_generator::{Design, SignalGenerator, peak_envelope};
    use regrasp_learn::{LearnError, Monitor};
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    fn functions() {
        let _: fn(ArrayView2<'_, f32>, usize) -> Array2<f32> = peak_envelope;
    }

    fn design(value: &Design) {
        implements!(Design: Copy + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
        let _: usize = value.width;
        let _: usize = value.heads;
        let _: usize = value.blocks;
        let _: usize = value.context;
        let _: usize = value.generation;
        let _: f64 = value.drift;
        let _: f64 = value.variety;
        let _: usize = value.steps;
        let _: usize = value.batch;
        let _: f64 = value.learning_rate;
        let _: fn(&Design) -> Result<(), String> = Design::check;
    }

    fn signal_generator() {
        implements!(SignalGenerator: Clone + Debug + Send + Sync);
        let _: usize = SignalGenerator::SHORTEST_CLIP;
        let _: f32 = SignalGenerator::LARGEST_VALUE;
        let _: fn(&[ArrayView2<'_, f32>], &Design, u64, &dyn Monitor) -> Result<SignalGenerator, LearnError> =
            SignalGenerator::learn;
        let _: fn(&SignalGenerator, usize, usize, u64, &dyn Monitor) -> Result<Vec<Array2<f32>>, LearnError> =
            SignalGenerator::generate;
    }
}
