//! The four classifiers that name the gesture of a clip. Clips are on the networks' scale.

use ndarray::ArrayView1;
use rand::Rng;
use regrasp_learn::classical::{Classical, Kind};
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::autodiff::{Descent, Matrix, Network, Optimiser, Tape, Taps, Value, Weights, rows};
use super::gan::{FRAMES_PER_STEP, stacked};
use super::settings::ClassifierSettings;
use crate::Result;
use crate::lab::Task;

/// A classical classifier reads each channel's mean over so many parts of the clip.
const PARTS: usize = 6;
const BATCH: usize = 32;
const LEARNING_RATE: f64 = 0.01;

/// A clip, and its gesture.
pub(super) type Example = (Matrix, usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Classifier {
    Svm,
    Forest,
    /// A convolution and a GRU, in the place of vemg2pose.
    Recurrent,
    /// Residual convolutions, in the place of NeuroPose.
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
    pub(super) fn answers(
        self,
        examples: &[Example],
        clips: &[Matrix],
        settings: ClassifierSettings,
        task: &mut Task,
    ) -> Result<Vec<usize>> {
        let kind = match self {
            Self::Svm => Kind::Svm,
            Self::Forest => Kind::Forest,
            Self::Recurrent | Self::Convolutional => return self.neural_answers(examples, clips, settings, task),
        };
        let gestures: Vec<_> = examples.iter().map(|example| example.1).collect();
        let table = features(examples.iter().map(|example| &example.0));
        let fitted = Classical::fit(kind, table.view(), &gestures, task.random.random())?;
        Ok(fitted.predict(features(clips.iter()).view()))
    }

    fn neural_answers(
        self,
        examples: &[Example],
        clips: &[Matrix],
        ClassifierSettings { width, updates, .. }: ClassifierSettings,
        task: &mut Task,
    ) -> Result<Vec<usize>> {
        let mut gestures: Vec<_> = examples.iter().map(|example| example.1).collect();
        gestures.sort_unstable();
        gestures.dedup();
        let mut descent = Descent::new(Weights::new(&mut task.random), Optimiser::Adam, LEARNING_RATE, updates);
        for update in 0..updates {
            task.report(update, updates)?;
            let batch: Vec<_> = (0..BATCH).map(|_| &examples[task.random.random_range(0..examples.len())]).collect();
            let (tape, clips): (_, Vec<_>) = (Tape::default(), batch.iter().map(|example| &example.0).collect());
            let network = Network::new(&tape, &descent.weights);
            let scores = self.scores(&network, &clips, width, gestures.len());
            // The slope of the mean cross-entropy.
            let mut slope = scores.matrix().clone();
            for (mut row, (_, gesture)) in slope.outer_iter_mut().zip(batch) {
                let highest = row[best(row.view())];
                row.mapv_inplace(|score| (score - highest).max(-20.0).exp());
                row /= row.sum();
                row[gestures.partition_point(|other| other < gesture)] -= 1.0;
            }
            descent.step(network.gradients(vec![(&scores, slope / BATCH as f32)]));
        }
        let mut answers = Vec::new();
        for batch in clips.chunks(BATCH) {
            task.report(updates, updates)?;
            let (tape, batch): (_, Vec<_>) = (Tape::default(), batch.iter().collect());
            let scores = self.scores(&Network::new(&tape, &descent.weights), &batch, width, gestures.len());
            answers.extend(scores.matrix().outer_iter().map(|row| gestures[best(row)]));
        }
        Ok(answers)
    }

    /// By clip and gesture.
    fn scores<'t>(self, network: &Network<'t>, clips: &[&Matrix], width: usize, gestures: usize) -> Value<'t> {
        let (frames, steps) = (clips[0].nrows(), clips[0].nrows() / FRAMES_PER_STEP);
        let levels = network.tape.input(stacked(clips.iter().map(|clip| clip.view())));
        let patches = Taps { length: frames, kernel: FRAMES_PER_STEP, stride: FRAMES_PER_STEP };
        let patches = network.convolution("patches", &levels, patches, width).leaky_relu();
        let states = if self == Self::Recurrent {
            network.gru("states", &patches, &network.tape.input(Matrix::zeros((clips.len(), width))))
        } else {
            let taps = Taps { length: steps, kernel: 3, stride: 1 };
            let block =
                |input: Value<'t>, name| network.convolution(name, &input, taps, width).leaky_relu().plus(&input);
            ["first", "second"].into_iter().fold(patches, block)
        };
        network.dense("scores", &states.averaged(steps), gestures)
    }
}

fn features<'a>(clips: impl Iterator<Item = &'a Matrix>) -> Matrix {
    let row = |clip: &Matrix| {
        Matrix::from_shape_fn((1, PARTS * clip.ncols()), |(_, at)| {
            let (part, channel, frames) = (at % PARTS, at / PARTS, clip.nrows());
            rows(clip, frames * part / PARTS..frames * (part + 1) / PARTS).column(channel).mean().unwrap_or_default()
        })
    };
    stacked(clips.map(row).collect::<Vec<_>>().iter().map(Matrix::view))
}

fn best(scores: ArrayView1<f32>) -> usize {
    (0..scores.len()).fold(0, |best, at| if scores[at] > scores[best] { at } else { best })
}
