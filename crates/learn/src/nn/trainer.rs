//! The network in burn, over whole sequences, with gradients and an optimiser.

use burn::module::{Module, Param};
use burn::nn::Linear;
use burn::optim::{AdamWConfig, GradientsParams, ModuleOptimizer};
use burn::tensor::activation::{relu, softmax};
use burn::tensor::{Device, Tensor, TensorData};
use ndarray::{Array, Array1, Array2, Array3, Array4, Dimension};

use super::{Dense, NORM_EPSILON, Network, Shape, parts};

/// A score that gives a token no attention at all.
const UNSEEN: f32 = -1e4;

#[derive(Module, Debug)]
struct Layers {
    all: Vec<Linear>,
}

/// A network being trained.
pub(crate) struct Trainer {
    shape: Shape,
    layers: Layers,
    optimiser: ModuleOptimizer,
}

impl Trainer {
    pub(crate) fn new(network: &Network) -> Self {
        let linear = |dense: &Dense| Linear {
            weight: Param::from_tensor(tensor(&dense.weights)),
            bias: Some(Param::from_tensor(tensor(&dense.bias))),
        };
        Self {
            shape: network.shape,
            layers: Layers { all: network.layers.iter().map(linear).collect() },
            optimiser: AdamWConfig::new().with_beta_2(0.98).with_weight_decay(0.02).init(),
        }
    }

    /// The outputs for `tokens`, both indexed by sequence, step and feature.
    pub(crate) fn forward(&self, tokens: &Array3<f32>) -> Tensor<3> {
        let (sequences, steps, _) = tokens.dim();
        let Shape { width, heads, window, .. } = self.shape;
        let head_width = self.shape.head_width();
        let position_bias: Tensor<4> =
            tensor(&Array4::from_shape_fn((1, heads, steps, steps), |(_, head, now, then)| {
                now.checked_sub(then).filter(|&age| age < window).map_or(UNSEEN, |age| -Shape::age_penalty(head, age))
            }));
        let by_head = |rows: Tensor<2>| rows.reshape([sequences, steps, heads, head_width]).swap_dims(1, 2);

        let (embedding, blocks, head) = parts(&self.layers.all);
        let mut state = embedding.forward(tensor::<3, _>(tokens).reshape([sequences * steps, self.shape.inputs]));
        for [query, key, value, mix, widen, narrow] in blocks {
            let normal = normalised(state.clone());
            let queries = by_head(query.forward(normal.clone()) / (head_width as f32).sqrt());
            let scores = queries.matmul(by_head(key.forward(normal.clone())).swap_dims(2, 3)) + position_bias.clone();
            let attention_output = softmax(scores, 3).matmul(by_head(value.forward(normal)));
            state = state + mix.forward(attention_output.swap_dims(1, 2).reshape([sequences * steps, width]));
            state = state.clone() + narrow.forward(relu(widen.forward(normalised(state))));
        }
        head.forward(normalised(state)).reshape([sequences, steps, self.shape.outputs])
    }

    /// Takes one step down the gradient of `loss`, and gives the loss.
    pub(crate) fn descend(&mut self, loss: Tensor<1>, learning_rate: f64) -> f32 {
        let gradients = GradientsParams::from_grads(loss.backward(), &self.layers);
        self.layers = self.optimiser.step(learning_rate, self.layers.clone(), gradients);
        loss.into_scalar()
    }

    pub(crate) fn finish(self) -> Network {
        let dense = |linear: &Linear| {
            let [inputs, outputs] = linear.weight.dims();
            let weights: Vec<f32> = linear.weight.val().into_data().iter().collect();
            Dense {
                weights: Array2::from_shape_fn((inputs, outputs), |(row, column)| weights[row * outputs + column]),
                bias: linear
                    .bias
                    .as_ref()
                    .map_or(Array1::zeros(outputs), |bias| bias.val().into_data().iter().collect()),
            }
        };
        Network { shape: self.shape, layers: self.layers.all.iter().map(dense).collect() }
    }

    /// The learning rate at `step` of `steps`: a short climb to `peak`, then a straight fall to nothing.
    pub(crate) fn schedule(peak: f64, step: usize, steps: usize) -> f64 {
        let done = (step as f64 + 0.5) / steps as f64;
        peak * (done / 0.04).min(1.0) * (1.0 - done)
    }
}

/// An array as a tensor on the training device.
pub(crate) fn tensor<const RANK: usize, D: Dimension>(array: &Array<f32, D>) -> Tensor<RANK> {
    let data = TensorData::new(array.iter().copied().collect(), array.shape().to_vec());
    Tensor::from_data(data, &Device::flex().autodiff())
}

fn normalised(rows: Tensor<2>) -> Tensor<2> {
    let scale = (rows.clone().square().mean_dim(1) + NORM_EPSILON).sqrt().recip();
    rows * scale
}
