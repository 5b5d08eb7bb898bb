//! The four classifiers that name the gesture of a clip. Clips are on the networks' scale.

use ndarray::ArrayView1;
use rand::Rng;
use regrasp_learn::classical::{Classical, Kind};
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::autodiff::{Network, Optimiser, Tape, Taps, Trainable, Value, Weights};
use super::settings::{ClassifierSettings, FRAMES_PER_STEP};
use crate::Result;
use crate::matrix::{Matrix, from_flat, rows, stacked};
use crate::runner::Task;

/// A classical classifier reads each channel's mean over so many parts of the clip.
const PARTS: usize = 6;
/// These three are for the neural classifiers.
const BATCH: usize = 32;
const LEARNING_RATE: f64 = 0.01;
/// No score counts as further below the best than this, which keeps its probability from the subnormal numbers.
const MIN_RELATIVE_SCORE: f32 = -20.0;

pub(super) struct Example {
    pub(super) clip: Matrix,
    pub(super) gesture: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Classifier {
    Svm,
    Forest,
    /// A convolution and a GRU, in the place of the paper's vemg2pose.
    Recurrent,
    /// Residual convolutions, in the place of the paper's NeuroPose.
    Convolutional,
}

impl Classifier {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Svm => "SVM",
            Self::Forest => "Random forest",
            Self::Recurrent => "Recurrent network",
            Self::Convolutional => "Convolutional network",
        }
    }

    /// Learns from `examples`, and names the gesture of each of `clips`.
    pub(super) fn fit_and_predict(
        self,
        examples: &[Example],
        clips: &[Matrix],
        settings: ClassifierSettings,
        task: &mut Task,
    ) -> Result<Vec<usize>> {
        let kind = match self {
            Self::Svm => Kind::Svm,
            Self::Forest => Kind::Forest,
            Self::Recurrent | Self::Convolutional => return self.with_network(examples, clips, settings, task),
        };
        let gestures: Vec<_> = examples.iter().map(|example| example.gesture).collect();
        let training = features(examples.iter().map(|example| &example.clip));
        let fitted = Classical::fit(kind, training.view(), &gestures, task.random.random())?;
        Ok(fitted.predict(features(clips.iter()).view()))
    }

    fn with_network(
        self,
        examples: &[Example],
        clips: &[Matrix],
        ClassifierSettings { width, updates, .. }: ClassifierSettings,
        task: &mut Task,
    ) -> Result<Vec<usize>> {
        // The network has an output for each of these.
        let mut gestures: Vec<_> = examples.iter().map(|example| example.gesture).collect();
        gestures.sort_unstable();
        gestures.dedup();
        let output_of = |example: &&Example| gestures.partition_point(|&gesture| gesture < example.gesture);

        let mut trainable = Trainable::new(Weights::new(&mut task.random), Optimiser::Adam, LEARNING_RATE, updates);
        for update in 0..updates {
            task.report(update, updates)?;
            let batch: Vec<_> = (0..BATCH).map(|_| &examples[task.random.random_range(0..examples.len())]).collect();
            let clips: Vec<_> = batch.iter().map(|example| &example.clip).collect();
            let tape = Tape::default();
            let network = Network::new(&tape, &trainable.weights);
            let scores = self.scores(&network, &clips, width, gestures.len());
            let gradient = cross_entropy_gradient(scores.matrix(), batch.iter().map(output_of));
            trainable.step(network.gradients(vec![(&scores, gradient)]));
        }

        let mut predictions = Vec::new();
        for batch in clips.chunks(BATCH) {
            task.report(updates, updates)?;
            let batch: Vec<_> = batch.iter().collect();
            let tape = Tape::default();
            let scores = self.scores(&Network::new(&tape, &trainable.weights), &batch, width, gestures.len());
            predictions.extend(scores.matrix().outer_iter().map(|row| gestures[arg_max(row)]));
        }
        Ok(predictions)
    }

    /// The network's forward pass, which gives a score by clip and gesture.
    fn scores<'t>(self, network: &Network<'t>, clips: &[&Matrix], width: usize, gestures: usize) -> Value<'t> {
        let frames = clips[0].nrows();
        let steps = frames / FRAMES_PER_STEP;
        let levels = network.tape.input(stacked(clips.iter().map(|clip| clip.view())));
        let each_step = Taps { length: frames, kernel: FRAMES_PER_STEP, stride: FRAMES_PER_STEP };
        let patches = network.convolution("patches", &levels, each_step, width).leaky_relu();
        let states = if self == Self::Recurrent {
            network.gru("states", &patches, &network.tape.input(Matrix::zeros((clips.len(), width))))
        } else {
            let taps = Taps { length: steps, kernel: 3, stride: 1 };
            let residual =
                |name, input: Value<'t>| network.convolution(name, &input, taps, width).leaky_relu().plus(&input);
            residual("second", residual("first", patches))
        };
        network.dense("scores", &states.averaged(steps), gestures)
    }
}

/// The gradient of the mean cross-entropy of the scores' softmax. `correct` has the right column of each row.
fn cross_entropy_gradient(scores: &Matrix, correct: impl Iterator<Item = usize>) -> Matrix {
    let mut gradient = scores.clone();
    for (mut row, correct) in gradient.outer_iter_mut().zip(correct) {
        let highest = row[arg_max(row.view())];
        row.mapv_inplace(|score| (score - highest).max(MIN_RELATIVE_SCORE).exp());
        row /= row.sum();
        row[correct] -= 1.0;
    }
    gradient / scores.nrows() as f32
}

/// A row for each clip: the first channel's mean in each part, then the second channel's, and so on.
fn features<'a>(clips: impl Iterator<Item = &'a Matrix>) -> Matrix {
    let mut values = Vec::new();
    let mut columns = 1;
    for clip in clips {
        let (frames, channels) = clip.dim();
        columns = PARTS * channels;
        for channel in 0..channels {
            for part in 0..PARTS {
                let part = rows(clip, frames * part / PARTS..frames * (part + 1) / PARTS);
                values.push(part.column(channel).mean().unwrap_or_default());
            }
        }
    }
    from_flat(values, columns)
}

/// A tie goes to the first.
fn arg_max(scores: ArrayView1<f32>) -> usize {
    (0..scores.len()).fold(0, |best, index| if scores[index] > scores[best] { index } else { best })
}
