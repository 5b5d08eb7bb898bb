//! The paper's three losses, each summed over the rows and given with its slope.

use std::sync::Arc;

use ndarray::{Array2, Axis, Slice};
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use serde::{Deserialize, Serialize};

use super::layer::reshaped;
use super::settings::Training;

/// The squared distance that the codes of two single motions should keep.
const MARGIN: f32 = 10.0;
/// Keeps the slope finite at a frequency without power.
const LEAST_POWER: f32 = 0.01;
const PLANNED: &str = "the buffers have the lengths that were planned";

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Losses {
    pub(super) spectral: f32,
    pub(super) spread: f32,
    pub(super) divergence: f32,
}

impl Losses {
    pub(super) fn add(&mut self, other: Self, weight: f32) {
        self.spectral += weight * other.spectral;
        self.spread += weight * other.spread;
        self.divergence += weight * other.divergence;
    }

    pub(super) fn total(self) -> f32 {
        self.spectral + self.spread + self.divergence
    }
}

/// The squared distance between two windows' magnitude spectra, for each channel and frame.
pub(super) struct Spectral {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// How often each bin occurs in the two-sided spectrum.
    counts: Vec<f32>,
    band_bins: usize,
    logarithmic: bool,
}

impl Spectral {
    pub(super) fn new(window_samples: usize, &Training { frames, band_bins, logarithmic, .. }: &Training) -> Self {
        let samples = window_samples / frames;
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(samples), planner.plan_fft_inverse(samples));
        let counts = (0..=samples / 2).map(|bin| if bin == 0 || 2 * bin == samples { 1.0 } else { 2.0 }).collect();
        Self { forward, inverse, counts, band_bins, logarithmic }
    }

    /// Each row is a window, sample after sample.
    pub(super) fn compare(&self, made: Array2<f32>, real: Array2<f32>, channels: usize) -> (f32, Array2<f32>) {
        let window = made.ncols();
        let [made, real] = [made, real].map(|windows| reshaped(windows, self.forward.len() * channels));
        let (mut loss, mut slopes, mut signal) = (0.0, Array2::zeros(made.dim()), self.forward.make_input_vec());
        let [mut ours, mut theirs] = [(); 2].map(|()| self.forward.make_output_vec());
        let (mut there, mut back) = (self.forward.make_scratch_vec(), self.inverse.make_scratch_vec());
        for (row, channel) in (0..made.nrows()).flat_map(|row| (0..channels).map(move |channel| (row, channel))) {
            let part = Slice::from(channel..).step_by(channels as isize);
            for (frames, bins) in [(&made, &mut ours), (&real, &mut theirs)] {
                frames.row(row).slice_axis(Axis(0), part).assign_to(&mut signal[..]);
                self.forward.process_with_scratch(&mut signal, bins, &mut there).expect(PLANNED);
            }
            let bands = ours.chunks_mut(self.band_bins).zip(theirs.chunks(self.band_bins));
            for ((ours, theirs), counts) in bands.zip(self.counts.chunks(self.band_bins)) {
                let ((level, by_power), (wanted, _)) = (self.level(ours, counts), self.level(theirs, counts));
                loss += counts.iter().sum::<f32>() * (level - wanted).powi(2);
                ours.iter_mut().for_each(|bin| *bin *= 4.0 * (level - wanted) * by_power);
            }
            // It complains only of an imaginary part in the first or last bin, which a NaN loss already tells of.
            let _ = self.inverse.process_with_scratch(&mut ours, &mut signal, &mut back);
            slopes.row_mut(row).slice_axis_mut(Axis(0), part).assign(&ndarray::aview1(&signal));
        }
        (loss, reshaped(slopes, window))
    }

    /// A band's magnitude or its logarithm, and the slope of that by the band's mean power.
    fn level(&self, bins: &[Complex32], counts: &[f32]) -> (f32, f32) {
        let sum: f32 = bins.iter().zip(counts).map(|(bin, count)| count * bin.norm_sqr()).sum();
        let power = sum / counts.iter().sum::<f32>() + LEAST_POWER;
        if self.logarithmic { (0.5 * power.ln(), 0.5 / power) } else { (power.sqrt(), 0.5 / power.sqrt()) }
    }
}

/// How far the two codes in each row fall short of the margin.
pub(super) fn spread(codes: &Array2<f32>) -> (f32, Array2<f32>) {
    let (mut loss, mut slopes, size) = (0.0, Array2::zeros(codes.dim()), codes.ncols() / 2);
    for (codes, slopes) in codes.outer_iter().zip(slopes.outer_iter_mut()) {
        let (first, second) = codes.split_at(Axis(0), size);
        let gap = &first - &second;
        let shortfall = MARGIN - gap.dot(&gap);
        if shortfall > 0.0 {
            loss += shortfall;
            let (mut by_first, mut by_second) = slopes.split_at(Axis(0), size);
            by_first.scaled_add(-2.0, &gap);
            by_second.scaled_add(2.0, &gap);
        }
    }
    (loss, slopes)
}

/// Kullback and Leibler's divergence from the standard normal. Its slopes by the means stand beside those by the
/// logarithms of the deviations.
pub(super) fn divergence(means: &Array2<f32>, deviations: &Array2<f32>) -> (f32, Array2<f32>) {
    let each = |(mean, deviation): (&f32, &f32)| 0.5 * (mean * mean + deviation * deviation - 1.0) - deviation.ln();
    let (rows, size) = means.dim();
    let slope = |(row, at): (usize, usize)| match at.checked_sub(size) {
        None => means[(row, at)],
        Some(at) => deviations[(row, at)].powi(2) - 1.0,
    };
    (means.iter().zip(deviations).map(each).sum(), Array2::from_shape_fn((rows, 2 * size), slope))
}
