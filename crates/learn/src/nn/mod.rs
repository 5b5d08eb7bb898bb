//! The causal Transformer that the classifier and the generators are made of.
//!
//! [`Trainer`] runs whole sequences in burn. [`Cache`] runs one token at a time on plain arrays, so that a decision
//! takes no lock, shares no thread pool with training, and does not change with burn's version. A test holds the two
//! to the same answer.

mod cache;
pub(crate) mod likelihood;
mod trainer;

use ndarray::{Array1, Array2};
use rand::Rng;
use serde::{Deserialize, Serialize};

pub(crate) use cache::Cache;
pub(crate) use trainer::{Trainer, tensor};

use crate::Random;

/// Keeps the normalisation of an all-zero token finite.
const NORM_EPSILON: f32 = 1e-5;
/// More than any network here attends to, and few enough that a cache is always small.
const LONGEST_WINDOW: usize = 1024;

/// The size of a network.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub(crate) inputs: usize,
    pub(crate) width: usize,
    pub(crate) heads: usize,
    pub(crate) blocks: usize,
    /// How many tokens each one attends to, itself included.
    pub(crate) window: usize,
    pub(crate) outputs: usize,
}

impl Shape {
    /// The inputs and outputs of each dense layer: the embedding, each block's, then the head.
    fn layers(self) -> impl Iterator<Item = (usize, usize)> {
        let Self { inputs, width, blocks, outputs, .. } = self;
        let square = (width, width);
        let block: Block<_> = [square, square, square, square, (width, 2 * width), (2 * width, width)];
        [(inputs, width)].into_iter().chain(std::iter::repeat_n(block, blocks).flatten()).chain([(width, outputs)])
    }

    fn head_width(self) -> usize {
        self.width / self.heads
    }

    /// What a head takes off the score of a token `age` steps old. Nothing else marks position, so a window can
    /// slide for ever.
    fn age_penalty(head: usize, age: usize) -> f32 {
        age as f32 * 0.25f32.powi(head as i32)
    }
}

/// A block's layers: query, key, value, the heads' mix, and the two of the feed-forward part.
type Block<Layer> = [Layer; 6];

/// Sorts layers into the embedding, the blocks and the head.
fn parts<Layer>(layers: &[Layer]) -> (&Layer, &[Block<Layer>], &Layer) {
    let last = layers.len() - 1;
    (&layers[0], layers[1..last].as_chunks().0, &layers[last])
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Dense {
    weights: Array2<f32>,
    bias: Array1<f32>,
}

/// A pre-norm, decoder-only Transformer with sliding-window attention.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Network {
    shape: Shape,
    layers: Vec<Dense>,
}

impl Network {
    /// An untrained network. It draws from `random` alone, where burn's initialisers share one global seed.
    pub(crate) fn new(shape: Shape, random: &mut Random) -> Self {
        let dense = |(inputs, outputs): (usize, usize)| {
            let bound = (inputs as f32).sqrt().recip();
            let weights = Array2::from_shape_simple_fn((inputs, outputs), || random.random_range(-bound..bound));
            Dense { weights, bias: Array1::zeros(outputs) }
        };
        Self { shape, layers: shape.layers().map(dense).collect() }
    }

    /// Whether a network read from a file can run, with this many inputs and outputs.
    pub(crate) fn fits(&self, inputs: usize, outputs: usize) -> bool {
        let shape = self.shape;
        let sizes = self.layers.iter().map(|layer| layer.weights.dim());
        (shape.inputs, shape.outputs) == (inputs, outputs)
            && (1..=LONGEST_WINDOW).contains(&shape.window)
            && (1..=usize::from(u16::MAX)).contains(&shape.width)
            && shape.width.is_multiple_of(shape.heads)
            && self.layers.iter().all(|layer| layer.bias.len() == layer.weights.ncols())
            && sizes.eq(shape.layers())
    }
}

#[cfg(test)]
mod tests {
    use ndarray::{Array3, Axis};
    use rand::SeedableRng;

    use super::*;

    const SHAPE: Shape = Shape { inputs: 5, width: 12, heads: 3, blocks: 2, window: 4, outputs: 2 };

    #[test]
    fn cached_batches_give_what_burn_gives_on_whole_sequences_longer_than_the_window() {
        let mut random = Random::seed_from_u64(1);
        let tokens = Array3::from_shape_simple_fn((3, 11, SHAPE.inputs), || random.random_range(-3.0..3.0));
        // A few steps make the biases, which start at zero, count too.
        let mut trainer = Trainer::new(&Network::new(SHAPE, &mut random));
        for _ in 0..5 {
            let loss = (trainer.forward(&tokens) - 1.0).square().mean();
            trainer.descend(loss, 0.02);
        }
        let uncached: Vec<f32> = trainer.forward(&tokens).into_data().iter().collect();
        let uncached = Array3::from_shape_vec((3, 11, SHAPE.outputs), uncached).unwrap();

        let network = trainer.finish();
        let mut cache = Cache::new(&network, 3);
        for (token, expected) in tokens.axis_iter(Axis(1)).zip(uncached.axis_iter(Axis(1))) {
            let gap = cache.step(&network, token) - expected;
            assert!(gap.iter().all(|gap| gap.abs() < 1e-4), "{gap}");
        }
    }

    #[test]
    fn a_network_whose_layers_disagree_with_its_shape_does_not_fit() {
        let sound = Network::new(SHAPE, &mut Random::seed_from_u64(1));
        assert!(sound.fits(5, 2) && !sound.fits(6, 2));
        let shapes = [
            Shape { heads: 0, ..SHAPE },
            Shape { heads: 5, ..SHAPE },
            Shape { blocks: usize::MAX, ..SHAPE },
            Shape { width: usize::MAX, ..SHAPE },
            Shape { window: 0, ..SHAPE },
            Shape { window: usize::MAX, ..SHAPE },
        ];
        for shape in shapes {
            assert!(!Network { shape, ..sound.clone() }.fits(5, 2), "{shape:?}");
        }
    }
}
