//! Layers, whose weights are found by name and drawn when first used. So a forward pass is all that defines a network.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};

use super::convolution::{SMOOTHING, Taps};
use super::gru::GATES;
use super::tape::{Tape, Value};
use crate::Random;
use crate::matrix::Matrix;

/// What a network has learned.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weights {
    /// Seeds the layers that are not there yet.
    seed: u64,
    pub(super) layers: BTreeMap<String, Matrix>,
}

impl Weights {
    pub(crate) fn new(random: &mut Random) -> Self {
        Self { seed: random.random(), layers: BTreeMap::new() }
    }

    pub(crate) fn are_finite(&self) -> bool {
        self.layers.values().flatten().all(|weight| weight.is_finite())
    }
}

/// A layer's weights as they were used, and the gradient of a loss with respect to them.
pub(crate) struct LayerGradient {
    pub(super) name: String,
    pub(super) weights: Matrix,
    pub(super) gradient: Matrix,
}

/// A network during one forward pass: its weights, as values on a tape.
pub(crate) struct Network<'t> {
    pub(crate) tape: &'t Tape,
    layers: RefCell<BTreeMap<String, Value<'t>>>,
    random: RefCell<Random>,
}

impl<'t> Network<'t> {
    pub(crate) fn new(tape: &'t Tape, weights: &Weights) -> Self {
        let layers = weights.layers.iter().map(|(name, layer)| (name.clone(), tape.input(layer.clone()))).collect();
        Self { tape, layers: RefCell::new(layers), random: RefCell::new(Random::seed_from_u64(weights.seed)) }
    }

    /// The weights of this name. New ones are Xavier-uniform, with zeros in any rows past the inputs, such as a bias.
    fn layer(&self, name: &str, rows: usize, [inputs, outputs]: [usize; 2]) -> Value<'t> {
        let draw = || {
            let bound = (6.0 / (inputs + outputs) as f32).sqrt();
            let mut random = self.random.borrow_mut();
            let weight = |(row, _)| if row < inputs { random.random_range(-bound..bound) } else { 0.0 };
            self.tape.input(Matrix::from_shape_fn((rows, outputs), weight))
        };
        self.layers.borrow_mut().entry(name.into()).or_insert_with(draw).clone()
    }

    pub(crate) fn dense(&self, name: &str, input: &Value<'t>, outputs: usize) -> Value<'t> {
        let inputs = input.matrix.ncols();
        input.affine(&self.layer(name, inputs + 1, [inputs, outputs]))
    }

    pub(crate) fn convolution(&self, name: &str, input: &Value<'t>, taps: Taps, outputs: usize) -> Value<'t> {
        self.dense(name, &input.windows(taps), outputs)
    }

    /// A transposed convolution that doubles sequences of `length` rows. It is smoothed, or a generator would pass off
    /// the ripple between its odd and even rows as noise.
    pub(crate) fn upsampling(&self, name: &str, input: &Value<'t>, length: usize, outputs: usize) -> Value<'t> {
        let taps = Taps { length: 2 * length, kernel: 4, stride: 2 };
        self.dense(name, input, taps.kernel * outputs).overlap_add(taps).filtered(taps.length, SMOOTHING)
    }

    /// A convolution of each column by itself.
    pub(crate) fn depthwise(&self, name: &str, input: &Value<'t>, taps: Taps) -> Value<'t> {
        let width = input.matrix.ncols();
        let kernel = self.layer(name, taps.kernel, [taps.kernel, width]).reshaped(taps.kernel * width);
        let windows = input.windows(taps);
        windows.times(&kernel.repeated(windows.matrix.nrows())).reshaped(width).summed(taps.kernel)
    }

    /// A gated recurrent unit that starts each sequence from its row of `first`.
    pub(crate) fn gru(&self, name: &str, input: &Value<'t>, first: &Value<'t>) -> Value<'t> {
        let width = first.matrix.ncols();
        let recurrent_weights = self.layer(&format!("{name} feedback"), width, [width, GATES * width]);
        self.dense(name, input, GATES * width).recurrence(&recurrent_weights, first)
    }

    /// The gradient of each layer. `loss` lists the values that the loss is made of, each with the loss's gradient.
    pub(crate) fn gradients(&self, loss: Vec<(&Value, Matrix)>) -> Vec<LayerGradient> {
        let layers = self.layers.borrow();
        let gradients = self.tape.gradients(loss, &layers.values().collect::<Vec<_>>());
        layers
            .iter()
            .zip(gradients)
            .map(|((name, layer), gradient)| LayerGradient {
                name: name.clone(),
                weights: layer.matrix().clone(),
                gradient,
            })
            .collect()
    }
}
