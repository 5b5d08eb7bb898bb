//! The paper's three losses. Each is summed over the examples, and given with its gradient.

use std::sync::Arc;

use ndarray::{Array2, Axis, Slice};
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use serde::{Deserialize, Serialize};

use crate::combined_motions::settings::Training;
use crate::matrix::reshaped;

/// The squared distance that the codes of two single motions should keep.
const MARGIN: f32 = 10.0;
/// Keeps the gradient finite at a frequency without power.
const MIN_POWER: f32 = 0.01;
const PLANNED: &str = "the buffers have the lengths that were planned";

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Losses {
    /// The distance between the synthetic and the real window's spectra.
    pub(crate) spectral: f32,
    /// The penalty for two single motions whose codes lie close together.
    pub(crate) spread: f32,
    /// The divergence of the mixer's distribution from the standard normal.
    pub(crate) divergence: f32,
}

impl Losses {
    pub(crate) fn add(&mut self, other: Self, weight: f32) {
        self.spectral += weight * other.spectral;
        self.spread += weight * other.spread;
        self.divergence += weight * other.divergence;
    }

    pub(crate) fn total(self) -> f32 {
        self.spectral + self.spread + self.divergence
    }
}

/// The squared distance between two windows' magnitude spectra, for each channel and frame.
pub(crate) struct SpectralLoss {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// How often each bin occurs in the two-sided spectrum.
    counts: Vec<f32>,
    band_bins: usize,
    logarithmic: bool,
}

impl SpectralLoss {
    pub(crate) fn new(window_samples: usize, &Training { frames, band_bins, logarithmic, .. }: &Training) -> Self {
        let samples = window_samples / frames;
        let mut planner = RealFftPlanner::new();
        let forward = planner.plan_fft_forward(samples);
        let inverse = planner.plan_fft_inverse(samples);
        let counts = (0..=samples / 2).map(|bin| if bin == 0 || 2 * bin == samples { 1.0 } else { 2.0 }).collect();
        Self { forward, inverse, counts, band_bins, logarithmic }
    }

    /// The loss, and its gradient with respect to `synthetic`. Each row is a window, sample after sample.
    pub(crate) fn compare(&self, synthetic: Array2<f32>, real: Array2<f32>, channels: usize) -> (f32, Array2<f32>) {
        let window_size = synthetic.ncols();
        // From here on a row is a frame.
        let synthetic = reshaped(synthetic, self.forward.len() * channels);
        let real = reshaped(real, self.forward.len() * channels);
        let mut signal = self.forward.make_input_vec();
        let mut synthetic_bins = self.forward.make_output_vec();
        let mut real_bins = self.forward.make_output_vec();
        let mut forward_scratch = self.forward.make_scratch_vec();
        let mut inverse_scratch = self.inverse.make_scratch_vec();

        let mut loss = 0.0;
        let mut gradients = Array2::zeros(synthetic.dim());
        for frame in 0..synthetic.nrows() {
            for channel in 0..channels {
                let samples = Slice::from(channel..).step_by(channels as isize);
                for (frames, bins) in [(&synthetic, &mut synthetic_bins), (&real, &mut real_bins)] {
                    frames.row(frame).slice_axis(Axis(0), samples).assign_to(&mut signal[..]);
                    self.forward.process_with_scratch(&mut signal, bins, &mut forward_scratch).expect(PLANNED);
                }
                self.compare_bands(&mut synthetic_bins, &real_bins, &mut loss);
                // It complains only of an imaginary part in the first or last bin, which a NaN loss already tells of.
                let _ = self.inverse.process_with_scratch(&mut synthetic_bins, &mut signal, &mut inverse_scratch);
                gradients.row_mut(frame).slice_axis_mut(Axis(0), samples).assign(&ndarray::aview1(&signal));
            }
        }
        (loss, reshaped(gradients, window_size))
    }

    /// Adds each band's part to `loss`, and replaces `synthetic` with the spectrum of the gradient.
    fn compare_bands(&self, synthetic: &mut [Complex32], real: &[Complex32], loss: &mut f32) {
        let bands = synthetic.chunks_mut(self.band_bins).zip(real.chunks(self.band_bins));
        for ((synthetic, real), counts) in bands.zip(self.counts.chunks(self.band_bins)) {
            let (level, derivative) = self.level(synthetic, counts);
            let (real_level, _) = self.level(real, counts);
            *loss += counts.iter().sum::<f32>() * (level - real_level).powi(2);
            // A factor of 2 comes from the squared error, and another from the power, which is a square too.
            let factor = 4.0 * (level - real_level) * derivative;
            for bin in synthetic {
                *bin *= factor;
            }
        }
    }

    /// A band's magnitude or its logarithm, and the derivative of that with respect to the band's mean power.
    fn level(&self, bins: &[Complex32], counts: &[f32]) -> (f32, f32) {
        let sum: f32 = bins.iter().zip(counts).map(|(bin, count)| count * bin.norm_sqr()).sum();
        let power = sum / counts.iter().sum::<f32>() + MIN_POWER;
        if self.logarithmic { (0.5 * power.ln(), 0.5 / power) } else { (power.sqrt(), 0.5 / power.sqrt()) }
    }
}

/// How far the squared distance between the two codes in each row falls short of the margin.
pub(crate) fn spread(codes: &Array2<f32>) -> (f32, Array2<f32>) {
    let code_size = codes.ncols() / 2;
    let mut loss = 0.0;
    let mut gradients = Array2::zeros(codes.dim());
    for (codes, gradients) in codes.outer_iter().zip(gradients.outer_iter_mut()) {
        let (first, second) = codes.split_at(Axis(0), code_size);
        let difference = &first - &second;
        let shortfall = MARGIN - difference.dot(&difference);
        if shortfall > 0.0 {
            loss += shortfall;
            let (mut first_gradient, mut second_gradient) = gradients.split_at(Axis(0), code_size);
            first_gradient.scaled_add(-2.0, &difference);
            second_gradient.scaled_add(2.0, &difference);
        }
    }
    (loss, gradients)
}

/// The Kullback-Leibler divergence from the standard normal.
///
/// Each row of the gradient has the part for the means, and then that for the logarithms of the deviations.
pub(crate) fn divergence(means: &Array2<f32>, deviations: &Array2<f32>) -> (f32, Array2<f32>) {
    let each = |(mean, deviation): (&f32, &f32)| 0.5 * (mean * mean + deviation * deviation - 1.0) - deviation.ln();
    let (rows, size) = means.dim();
    let gradient = |(row, at): (usize, usize)| match at.checked_sub(size) {
        None => means[(row, at)],
        Some(at) => deviations[(row, at)].powi(2) - 1.0,
    };
    (means.iter().zip(deviations).map(each).sum(), Array2::from_shape_fn((rows, 2 * size), gradient))
}
