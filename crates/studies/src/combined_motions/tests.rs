//! The arithmetic, against NumPy, SciPy and finite differences.

use ndarray::{Array2, array};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::layout::Motion;
use super::network::Network;
use super::network::losses::{SpectralLoss, divergence, spread};
use super::scoring::Metrics;
use super::settings::{Design, Output, Training};
use super::synthesiser::Synthesiser;
use super::{Settings, hudgins};
use crate::matrix::reshaped;
use crate::runner::settings::Settings as _;
use crate::{Random, Size};

/// `(numpy.arange(24) ** 2 % modulus - centre).reshape(12, 2)`
fn squares(modulus: usize, centre: f32) -> Array2<f32> {
    Array2::from_shape_fn((12, 2), |(row, column)| ((2 * row + column).pow(2) % modulus) as f32 - centre)
}

#[test]
fn hudgins_features_are_numpys() {
    // With d = diff(w): abs(w).mean(), (w[1:] * w[:-1] < 0).sum(), (d[1:] * d[:-1] < 0).sum() and abs(d).sum()
    let expected = array![[2.75, 4.0, 3.0, 29.0, 1.875, 3.0, 4.0, 26.0], [2.75, 4.0, 3.0, 29.0, 2.125, 3.0, 4.0, 25.0]];
    assert_eq!(hudgins::features(&squares(11, 4.0), 8, 4), expected);
}

#[test]
fn the_papers_spectral_loss_is_scipys() {
    // m = lambda v: sqrt(abs(scipy.fft.fft(v, axis=0)) ** 2 + 0.01); ((m(x) - m(y)) ** 2).sum()
    let spectral = SpectralLoss::new(12, &Settings::preset(Size::Paper).training);
    let (loss, _) = spectral.compare(reshaped(squares(11, 4.0), 24), reshaped(squares(7, 2.0), 24), 2);
    assert!((loss - 1151.745).abs() < 0.01, "{loss}");
}

#[test]
fn the_divergence_is_scipys_and_the_spread_stops_at_the_margin() {
    // The sum over both of -norm(m, s).entropy() - norm(m, s).expect(norm.logpdf)
    assert!((divergence(&array![[0.5, -1.0]], &array![[2.0, 0.3]]).0 - 2.180_826).abs() < 1e-5);
    let (loss, gradients) = spread(&array![[1.0, 2.0, 0.0, 0.0], [4.0, 0.0, 0.0, 0.0]]);
    assert_eq!((loss, gradients), (5.0, array![[-2.0, -4.0, 2.0, 4.0], [0.0, 0.0, 0.0, 0.0]]));
}

#[test]
fn a_match_needs_both_degrees_right_and_the_hamming_loss_counts_each() {
    let truth = [[1, 0], [0, 2], [1, 1], [2, 1], [2, 2]].map(Motion);
    let score = Metrics::count(&[[1, 0], [1, 1], [1, 1], [2, 0], [2, 0]].map(Motion), &truth);
    assert_eq!((score.exact_match, score.accuracy), (0.4, [0.8, 0.4]));
    assert_eq!((score.exact_match_single, score.exact_match_combined), (0.5, 1.0 / 3.0));
    assert!((score.hamming_loss - 0.4).abs() < 1e-12);
}

/// A network with no weight at zero, and three examples.
struct Trial {
    network: Network,
    parameters: Vec<f32>,
    training: Training,
    spectral: SpectralLoss,
    pairs: Array2<f32>,
    targets: Array2<f32>,
}

impl Trial {
    fn new(design: Design, channels: usize, training: Training) -> Self {
        let random = &mut Random::seed_from_u64(1);
        let size = design.window_samples * channels;
        let network = Network::new(design, channels).unwrap();
        let mut parameters = network.initial_parameters(random);
        parameters.iter_mut().for_each(|parameter| *parameter += random.random_range(-0.1..0.1));
        let [pairs, targets] =
            [2 * size, size].map(|size| Array2::from_shape_simple_fn((3, size), || random.random_range(-1.0..1.0)));
        let spectral = SpectralLoss::new(design.window_samples, &training);
        Self { network, parameters, training, spectral, pairs, targets }
    }

    /// With the same noise and dropout every time.
    fn loss_and_gradient(&self, parameters: &[f32]) -> (f32, Vec<f32>) {
        let pass = self.network.forward(parameters, &self.pairs, self.training.dropout, &mut Random::seed_from_u64(2));
        let mut gradient = vec![0.0; parameters.len()];
        let losses = self.network.backward(
            parameters,
            &pass,
            self.targets.clone(),
            &self.spectral,
            self.training.divergence_weight,
            &mut gradient,
        );
        (losses.total(), gradient)
    }
}

#[test]
fn the_gradient_is_that_of_finite_differences_in_every_part_of_the_network() {
    let ours = Settings::preset(Size::Default).training;
    let papers = Settings::preset(Size::Paper).training;
    let cases = [
        (Output::Gain, 70, ours),
        (Output::Waveform, 70, papers),
        (Output::Waveform, 75, Training { frames: 3, ..ours }),
    ];
    for (output, window_samples, training) in cases {
        let trial = Trial::new(Design { window_samples, depths: [3, 4, 5], output }, 5, training);
        let (loss, gradient) = trial.loss_and_gradient(&trial.parameters);
        for (part, gradients) in gradient.chunks(64).enumerate() {
            // Along this part's gradient: far enough to rise above rounding, and short of most bends.
            let steepness = gradients.iter().map(|gradient| gradient * gradient).sum::<f32>().sqrt();
            let step = 1e-4 * loss / steepness;
            let moved = |step: f32| {
                let mut parameters = trial.parameters.clone();
                parameters[64 * part..]
                    .iter_mut()
                    .zip(gradients)
                    .for_each(|(at, gradient)| *at += step * gradient / steepness);
                trial.loss_and_gradient(&parameters).0
            };
            let measured = (moved(step) - moved(-step)) / (2.0 * step);
            assert!((measured / steepness - 1.0).abs() < 0.03, "{output:?} {part}: {measured} for {steepness}");
        }
    }
}

#[test]
fn the_papers_network_is_allowed_and_takes_a_step() {
    let Settings { network: design, training, .. } = Settings::preset(Size::Paper);
    let trial = Trial::new(design, 8, training);
    let (loss, gradient) = trial.loss_and_gradient(&trial.parameters);
    assert!(loss.is_finite() && gradient.iter().all(|gradient| gradient.is_finite()) && gradient[0] != 0.0);
}

#[test]
fn the_shipped_network_is_of_the_default_design() {
    assert_eq!(Synthesiser::shipped().unwrap().design, Settings::preset(Size::Default).network);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_untrained_network_of_any_shape_gives_the_sum(window_samples in 20..700usize, channels in 1..=16usize) {
        let design = Design { window_samples, depths: [2, 3, 4], output: Output::Gain };
        let trial = Trial::new(design, channels, Settings::preset(Size::Default).training);
        let random = &mut Random::seed_from_u64(3);
        let untrained = trial.network.initial_parameters(random);
        let (first, second) = trial.pairs.view().split_at(ndarray::Axis(1), window_samples * channels);
        prop_assert_eq!(trial.network.forward(&untrained, &trial.pairs, 0.0, random).windows, &first + &second);
        prop_assert!(trial.loss_and_gradient(&trial.parameters).1.iter().all(|gradient| gradient.is_finite()));
    }
}
