//! The synthesiser: one encoder for both single motions, a mixer, and a decoder.
//!
//! Its derivatives are written out, as burn's Fourier transform takes only powers of two and so no 3 s window.

use ndarray::{Array2, Axis};
use rand::Rng;
use rand_distr::StandardNormal;

use super::activation::Activation;
use super::layer::{Layer, Wiring, add, flat_mut, matrix, reshaped};
use super::losses::{self, Losses, Spectral};
use super::settings::{Design, Output};
use crate::{Random, Result, StudyError};

/// The axis, kernel and stride of each of the encoder's layers: along time and round the arm by turns.
const STRIDES: [(usize, usize, usize); 6] = [(0, 9, 6), (1, 3, 2), (0, 15, 10), (1, 3, 2), (0, 15, 10), (1, 3, 2)];
/// About twice the paper's network, in parameters and in multiplications for one window.
const MOST_PARAMETERS: usize = 30_000_000;
const MOST_MULTIPLICATIONS: usize = 120_000_000;
/// Keeps the exponential of any output finite.
const LARGEST_LOGARITHM: f32 = 10.0;

pub(super) struct Network {
    design: Design,
    channels: usize,
    code_size: usize,
    encoder: Vec<Layer>,
    mixer: Layer,
    decoder: Vec<Layer>,
}

/// What each of a run of layers multiplied, and its activation.
type Trail = Vec<(Array2<f32>, Option<Activation>)>;

/// One pass over some pairs. Each array has a row for each pair.
pub(super) struct Pass {
    pub(super) windows: Array2<f32>,
    /// Both codes, side by side.
    codes: Array2<f32>,
    means: Array2<f32>,
    deviations: Array2<f32>,
    noise: Array2<f32>,
    encoded: Trail,
    decoded: Trail,
}

impl Network {
    pub(super) fn new(design: Design, channels: usize) -> Result<Self> {
        let mut grid = [design.window_samples, channels];
        let wirings = STRIDES.map(|(axis, kernel, stride)| Wiring::along(axis, kernel, stride, &mut grid));
        let code_size = grid[0] * grid[1] * design.depths[2];
        let depth = |before: usize| before.checked_sub(1).map_or(1, |layer| design.depths[layer / 2]);
        let mut end = 0;
        let mut layer = |wiring: &Wiring, is_transposed, depths| {
            let layer = Layer::new(wiring.clone(), is_transposed, depths, end);
            end = layer.span.end;
            layer
        };
        let steps = || wirings.iter().enumerate();
        let encoder: Vec<_> = steps().map(|(at, wiring)| layer(wiring, false, [depth(at), depth(at + 1)])).collect();
        let mixer = layer(&Wiring::dense(), false, [2 * code_size; 2]);
        let decoder: Vec<_> =
            steps().rev().map(|(at, wiring)| layer(wiring, true, [depth(at + 1), depth(at)])).collect();
        let multiplications: usize = encoder.iter().chain(&decoder).map(Layer::multiplications).sum();
        if end > MOST_PARAMETERS || multiplications > MOST_MULTIPLICATIONS {
            let remedy = "lower network.depths or network.window_samples";
            return Err(StudyError::Settings(format!("the network is too large for {channels} channels, so {remedy}")));
        }
        Ok(Self { design, channels, code_size, encoder, mixer, decoder })
    }

    pub(super) fn parameter_count(&self) -> usize {
        self.decoder.last().map_or(0, |layer| layer.span.end)
    }

    /// A network that gives gains starts as the plain sum: its last layer is zero.
    pub(super) fn initial_parameters(&self, random: &mut Random) -> Vec<f32> {
        let mut parameters = vec![0.0; self.parameter_count()];
        let drawn = self.decoder.len() - usize::from(self.design.output == Output::Gain);
        let layers = self.encoder.iter().chain([&self.mixer]).chain(&self.decoder[..drawn]);
        layers.for_each(|layer| layer.initialise(&mut parameters, random));
        parameters
    }

    /// Each row of `pairs` is two scaled windows, one after the other.
    pub(super) fn forward(&self, parameters: &[f32], pairs: &Array2<f32>, dropout: f32, random: &mut Random) -> Pass {
        let (count, size, code) = (pairs.nrows(), self.design.window_samples * self.channels, self.code_size);
        let run = |layers: &[Layer], mut signal: Array2<f32>, examples: usize, hidden: usize, random: &mut Random| {
            let mut trail = Trail::new();
            for (place, layer) in layers.iter().enumerate() {
                let factor;
                (signal, factor) = layer.forward(parameters, signal);
                let activation = (place < hidden).then(|| Activation::apply(&mut signal, examples, dropout, random));
                trail.push((factor, activation));
            }
            (signal, trail)
        };
        let clipped = matrix(pairs.iter().map(|value| value.clamp(-1.0, 1.0)).collect(), 1);
        let (codes, encoded) = run(&self.encoder, clipped, 2 * count, self.encoder.len(), random);
        let (mixed, codes) = self.mixer.forward(parameters, reshaped(codes, 2 * code));

        let (means, logarithms) = mixed.view().split_at(Axis(1), code);
        let (means, deviations) = (means.to_owned(), logarithms.mapv(bounded_exp));
        let noise = Array2::from_shape_simple_fn((count, code), || random.sample::<f32, _>(StandardNormal));
        let drawn = matrix((&deviations * &noise + &means).into_iter().collect(), self.design.depths[2]);
        let (output, decoded) = run(&self.decoder, drawn, count, self.decoder.len() - 1, random);

        let mut windows = reshaped(output, size);
        if self.design.output == Output::Gain {
            let (first, second) = pairs.view().split_at(Axis(1), size);
            self.steady(&mut windows);
            windows.mapv_inplace(bounded_exp);
            windows *= &(&first + &second);
        }
        Pass { windows, codes, means, deviations, noise, encoded, decoded }
    }

    /// Gives every sample of a window its channel's mean. It is its own transpose.
    ///
    /// A gain that varied in time would gather the power into bursts, which a magnitude spectrum cannot see.
    fn steady(&self, windows: &mut Array2<f32>) {
        let samples = self.design.window_samples;
        for window in flat_mut(windows).chunks_exact_mut(samples * self.channels) {
            let mut means = vec![0.0; self.channels];
            window.chunks_exact(self.channels).for_each(|sample| add(&mut means, sample));
            means.iter_mut().for_each(|mean| *mean /= samples as f32);
            window.chunks_exact_mut(self.channels).for_each(|sample| sample.copy_from_slice(&means));
        }
    }

    /// Adds the slope of the pass's three losses to `gradient`, and gives them. Both are sums over the pairs.
    pub(super) fn backward(
        &self,
        parameters: &[f32],
        pass: &Pass,
        targets: Array2<f32>,
        spectral: &Spectral,
        divergence_weight: f32,
        gradient: &mut [f32],
    ) -> Losses {
        let (spectral, mut by_output) = spectral.compare(pass.windows.clone(), targets, self.channels);
        if self.design.output == Output::Gain {
            by_output *= &pass.windows;
            self.steady(&mut by_output);
        }
        let by_drawn = reverse(&self.decoder, &pass.decoded, parameters, reshaped(by_output, 1), gradient, true);
        let by_drawn = reshaped(by_drawn.unwrap_or_default(), self.code_size);

        let (divergence, mut by_mixed) = losses::divergence(&pass.means, &pass.deviations);
        by_mixed *= divergence_weight;
        let (mut by_means, mut by_logarithms) = by_mixed.view_mut().split_at(Axis(1), self.code_size);
        by_means += &by_drawn;
        by_logarithms += &(by_drawn * &pass.noise * &pass.deviations);

        let (spread, mut by_codes) = losses::spread(&pass.codes);
        by_codes += &self.mixer.backward(parameters, &pass.codes, by_mixed, gradient, true).unwrap_or_default();
        reverse(&self.encoder, &pass.encoded, parameters, reshaped(by_codes, self.design.depths[2]), gradient, false);
        Losses { spectral, spread, divergence: divergence_weight * divergence }
    }
}

/// Carries slopes back through a run of layers, and past the first if that is wanted.
fn reverse(
    layers: &[Layer],
    trail: &Trail,
    parameters: &[f32],
    slopes: Array2<f32>,
    gradient: &mut [f32],
    wants_input: bool,
) -> Option<Array2<f32>> {
    layers.iter().zip(trail).enumerate().rev().try_fold(slopes, |mut slopes, (place, (layer, (factor, activation)))| {
        activation.iter().for_each(|activation| activation.reverse(&mut slopes));
        layer.backward(parameters, factor, slopes, gradient, wants_input || place > 0)
    })
}

fn bounded_exp(logarithm: f32) -> f32 {
    logarithm.clamp(-LARGEST_LOGARITHM, LARGEST_LOGARITHM).exp()
}
