//! The network: a variational autoencoder that makes one window of a combined motion from a window of each of its
//! parts.
//!
//! One encoder turns each of the two windows into a code. A dense layer, the mixer, turns both codes into a normal
//! distribution. The decoder turns a draw from that into the output.
//!
//! Backpropagation is written out, as burn's Fourier transform takes only powers of two and so no 3 s window.

mod activation;
mod layer;
pub(super) mod losses;

use ndarray::{Array2, Axis};
use rand::Rng;
use rand_distr::StandardNormal;

use self::activation::Activation;
use self::layer::{Connectivity, Layer};
use self::losses::{Losses, SpectralLoss};
use super::settings::{Design, Output};
use crate::matrix::{add_to, flat_mut, from_flat, reshaped};
use crate::{Random, Result, StudyError};

const TIME: usize = 0;
const ROUND_THE_ARM: usize = 1;
/// The axis, kernel and stride of each of the encoder's layers. The decoder has their transposes, in reverse order.
const CONVOLUTIONS: [(usize, usize, usize); 6] =
    [(TIME, 9, 6), (ROUND_THE_ARM, 3, 2), (TIME, 15, 10), (ROUND_THE_ARM, 3, 2), (TIME, 15, 10), (ROUND_THE_ARM, 3, 2)];
/// About twice the paper's network, in parameters and in multiplications for one window.
const MAX_PARAMETERS: usize = 30_000_000;
const MAX_MULTIPLICATIONS: usize = 120_000_000;
/// Keeps the exponential of any output finite.
const MAX_LOGARITHM: f32 = 10.0;

/// The layers alone. Their parameters are one flat list, which the caller keeps.
pub(super) struct Network {
    design: Design,
    channels: usize,
    code_size: usize,
    encoder: Vec<Layer>,
    mixer: Layer,
    decoder: Vec<Layer>,
}

/// What a layer's forward pass keeps for the backward one.
struct LayerCache {
    operand: Array2<f32>,
    activation: Option<Activation>,
}

/// One forward pass over some pairs of windows. Each array has a row for each pair.
pub(super) struct Pass {
    /// The output.
    pub(super) windows: Array2<f32>,
    /// Both codes, side by side.
    codes: Array2<f32>,
    /// The mixer's distribution, and the standard normal values by which it was drawn from.
    means: Array2<f32>,
    deviations: Array2<f32>,
    noise: Array2<f32>,
    encoder: Vec<LayerCache>,
    decoder: Vec<LayerCache>,
}

impl Network {
    pub(super) fn new(design: Design, channels: usize) -> Result<Self> {
        let mut grid = [design.window_samples, channels];
        let connectivities =
            CONVOLUTIONS.map(|(axis, kernel, stride)| Connectivity::along(axis, kernel, stride, &mut grid));
        let [first, second, last] = design.depths;
        let code_size = grid[0] * grid[1] * last;
        // The feature maps before each of the encoder's layers, and after the last.
        let depths = [1, first, first, second, second, last, last];

        let mut parameters = 0;
        let mut next_layer = |connectivity: &Connectivity, is_transposed, depths| {
            let layer = Layer::new(connectivity.clone(), is_transposed, depths, parameters);
            parameters = layer.span.end;
            layer
        };
        let convolutions = || connectivities.iter().zip(depths.windows(2));
        let encoder: Vec<_> = convolutions()
            .map(|(connectivity, depths)| next_layer(connectivity, false, [depths[0], depths[1]]))
            .collect();
        let mixer = next_layer(&Connectivity::dense(), false, [2 * code_size; 2]);
        let decoder: Vec<_> = convolutions()
            .rev()
            .map(|(connectivity, depths)| next_layer(connectivity, true, [depths[1], depths[0]]))
            .collect();

        let multiplications: usize = encoder.iter().chain(&decoder).map(Layer::multiplications).sum();
        if parameters > MAX_PARAMETERS || multiplications > MAX_MULTIPLICATIONS {
            let remedy = "lower network.depths or network.window_samples";
            return Err(StudyError::Settings(format!("the network is too large for {channels} channels, so {remedy}")));
        }
        Ok(Self { design, channels, code_size, encoder, mixer, decoder })
    }

    pub(super) fn parameter_count(&self) -> usize {
        self.decoder.last().map_or(0, |layer| layer.span.end)
    }

    /// A network that gives gains starts as the plain sum of its inputs, since its last layer is left at zero.
    pub(super) fn initial_parameters(&self, random: &mut Random) -> Vec<f32> {
        let mut layers: Vec<&Layer> = self.encoder.iter().chain([&self.mixer]).chain(&self.decoder).collect();
        if self.design.output == Output::Gain {
            layers.pop();
        }
        let mut parameters = vec![0.0; self.parameter_count()];
        for layer in layers {
            layer.initialise(&mut parameters, random);
        }
        parameters
    }

    /// Each row of `pairs` is two scaled windows, one after the other.
    pub(super) fn forward(&self, parameters: &[f32], pairs: &Array2<f32>, dropout: f32, random: &mut Random) -> Pass {
        let count = pairs.nrows();
        let window_size = self.design.window_samples * self.channels;
        // The first `hidden` of the layers are followed by an activation.
        let run = |layers: &[Layer], mut signal: Array2<f32>, examples: usize, hidden: usize, random: &mut Random| {
            let mut caches = Vec::new();
            for (index, layer) in layers.iter().enumerate() {
                let (mut output, operand) = layer.forward(parameters, signal);
                let activation = (index < hidden).then(|| Activation::forward(&mut output, examples, dropout, random));
                caches.push(LayerCache { operand, activation });
                signal = output;
            }
            (signal, caches)
        };

        let clipped = from_flat(pairs.iter().map(|value| value.clamp(-1.0, 1.0)).collect(), 1);
        let (codes, encoder) = run(&self.encoder, clipped, 2 * count, self.encoder.len(), random);
        let (mixed, codes) = self.mixer.forward(parameters, reshaped(codes, 2 * self.code_size));

        let (means, log_deviations) = mixed.view().split_at(Axis(1), self.code_size);
        let means = means.to_owned();
        let deviations = log_deviations.mapv(bounded_exp);
        let noise = Array2::from_shape_simple_fn((count, self.code_size), || random.sample::<f32, _>(StandardNormal));
        let latent = from_flat((&deviations * &noise + &means).into_iter().collect(), self.code_depth());
        let (output, decoder) = run(&self.decoder, latent, count, self.decoder.len() - 1, random);

        let mut windows = reshaped(output, window_size);
        if self.design.output == Output::Gain {
            let (first, second) = pairs.view().split_at(Axis(1), window_size);
            self.average_over_time(&mut windows);
            windows.mapv_inplace(bounded_exp);
            windows *= &(&first + &second);
        }
        Pass { windows, codes, means, deviations, noise, encoder, decoder }
    }

    /// Gives the pass's three losses, and adds their gradient to `gradient`. Both are sums over the pairs.
    pub(super) fn backward(
        &self,
        parameters: &[f32],
        pass: &Pass,
        targets: Array2<f32>,
        spectral_loss: &SpectralLoss,
        divergence_weight: f32,
        gradient: &mut [f32],
    ) -> Losses {
        let (spectral, mut output_gradient) = spectral_loss.compare(pass.windows.clone(), targets, self.channels);
        if self.design.output == Output::Gain {
            output_gradient *= &pass.windows;
            self.average_over_time(&mut output_gradient);
        }
        let output_gradient = reshaped(output_gradient, 1);
        let latent_gradient = backpropagate(&self.decoder, &pass.decoder, parameters, output_gradient, gradient, true);
        let latent_gradient = reshaped(latent_gradient.unwrap_or_default(), self.code_size);

        let (divergence, mut mixed_gradient) = losses::divergence(&pass.means, &pass.deviations);
        mixed_gradient *= divergence_weight;
        let (mut mean_gradient, mut log_deviation_gradient) =
            mixed_gradient.view_mut().split_at(Axis(1), self.code_size);
        mean_gradient += &latent_gradient;
        log_deviation_gradient += &(latent_gradient * &pass.noise * &pass.deviations);

        let (spread, mut code_gradient) = losses::spread(&pass.codes);
        code_gradient +=
            &self.mixer.backward(parameters, &pass.codes, mixed_gradient, gradient, true).unwrap_or_default();
        let code_gradient = reshaped(code_gradient, self.code_depth());
        backpropagate(&self.encoder, &pass.encoder, parameters, code_gradient, gradient, false);
        Losses { spectral, spread, divergence: divergence_weight * divergence }
    }

    /// The feature maps of a code.
    fn code_depth(&self) -> usize {
        let [.., last] = self.design.depths;
        last
    }

    /// Gives every sample of a window its channel's mean. This is its own transpose, so it serves both passes.
    ///
    /// A gain that varied in time would gather the power into bursts, which a magnitude spectrum cannot see.
    fn average_over_time(&self, windows: &mut Array2<f32>) {
        let samples = self.design.window_samples;
        for window in flat_mut(windows).chunks_exact_mut(samples * self.channels) {
            let mut means = vec![0.0; self.channels];
            for sample in window.chunks_exact(self.channels) {
                add_to(&mut means, sample);
            }
            for mean in &mut means {
                *mean /= samples as f32;
            }
            for sample in window.chunks_exact_mut(self.channels) {
                sample.copy_from_slice(&means);
            }
        }
    }
}

/// Carries the gradient of the last layer's output back through `layers`, and gives that of their input if it is
/// wanted.
fn backpropagate(
    layers: &[Layer],
    caches: &[LayerCache],
    parameters: &[f32],
    mut signal_gradient: Array2<f32>,
    gradient: &mut [f32],
    wants_input: bool,
) -> Option<Array2<f32>> {
    for (index, (layer, cache)) in layers.iter().zip(caches).enumerate().rev() {
        if let Some(activation) = &cache.activation {
            activation.backward(&mut signal_gradient);
        }
        signal_gradient =
            layer.backward(parameters, &cache.operand, signal_gradient, gradient, wants_input || index > 0)?;
    }
    Some(signal_gradient)
}

fn bounded_exp(logarithm: f32) -> f32 {
    logarithm.clamp(-MAX_LOGARITHM, MAX_LOGARITHM).exp()
}
