//! How like a real clip a generated one is. Both are envelopes, by frame and channel.

use ndarray::{Array2, ArrayView2, Axis};
use realfft::RealFftPlanner;
use serde::{Deserialize, Serialize};

/// The moving average before the correlation: 200 ms.
const SMOOTHING_FRAMES: usize = 10;
/// Clips that vary less than this together are taken as flat, and correlate with nothing.
const MIN_NORM: f64 = 1e-9;

/// The paper's three measures, and one that shows a signal that is too smooth.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Similarity {
    /// The distance under dynamic time warping.
    pub(super) dtw: f64,
    /// The mean squared difference between the magnitude spectra.
    pub(super) fft_mse: f64,
    pub(super) envelope_correlation: f64,
    /// Of the generated clip alone.
    pub(super) roughness: f64,
}

impl Similarity {
    /// Distances are in multiples of `unit`.
    pub(super) fn of(generated: ArrayView2<f32>, real: ArrayView2<f32>, unit: f32) -> Self {
        let [generated, real] =
            [generated.view(), real.view()].map(|clip| clip.mapv(|level| f64::from(level) / f64::from(unit)));
        Self {
            dtw: warped_distance(&generated, &real),
            fft_mse: (magnitudes(&generated) - magnitudes(&real)).pow2().mean().unwrap_or_default(),
            envelope_correlation: correlation(&generated, &real),
            roughness: roughness(&generated),
        }
    }

    pub(super) fn mean(all: &[Self]) -> Self {
        let mean = |measure: fn(&Self) -> f64| all.iter().map(measure).sum::<f64>() / all.len() as f64;
        Self {
            dtw: mean(|one| one.dtw),
            fft_mse: mean(|one| one.fft_mse),
            envelope_correlation: mean(|one| one.envelope_correlation),
            roughness: mean(|one| one.roughness),
        }
    }
}

/// Exact dynamic time warping: the least sum of Euclidean distances between matched frames.
fn warped_distance(one: &Array2<f64>, other: &Array2<f64>) -> f64 {
    // By channel, so that the distances to all of `other`'s frames are found in vector instructions.
    let channels: Vec<Vec<f64>> = other.columns().into_iter().map(|channel| channel.to_vec()).collect();
    // One row of the table of costs at a time: a cell for each frame of `other`.
    let mut costs = vec![f64::INFINITY; other.nrows()];
    for (row, frame) in one.outer_iter().enumerate() {
        let mut squares = vec![0.0; other.nrows()];
        for (level, channel) in frame.iter().zip(&channels) {
            for (square, other_level) in squares.iter_mut().zip(channel) {
                *square += (level - other_level) * (level - other_level);
            }
        }
        let mut above_left = if row == 0 { 0.0 } else { f64::INFINITY };
        let mut left = f64::INFINITY;
        for (cost, square) in costs.iter_mut().zip(squares) {
            let above = *cost;
            *cost = square.sqrt() + above.min(above_left).min(left);
            left = *cost;
            above_left = above;
        }
    }
    costs.last().copied().unwrap_or_default()
}

/// The magnitudes of each channel's orthonormal Fourier transform, by channel and frequency.
fn magnitudes(clip: &Array2<f64>) -> Array2<f64> {
    let transform = RealFftPlanner::new().plan_fft_forward(clip.nrows());
    let mut bins = transform.make_output_vec();
    let scale = (clip.nrows() as f64).sqrt();
    let mut all = Array2::zeros((clip.ncols(), bins.len()));
    for (channel, mut row) in clip.columns().into_iter().zip(all.outer_iter_mut()) {
        transform.process(&mut channel.to_vec(), &mut bins).expect("the buffers have the lengths that were planned");
        for (magnitude, bin) in row.iter_mut().zip(&bins) {
            *magnitude = bin.norm() / scale;
        }
    }
    all
}

/// Pearson's correlation, without lag, over all channels at once. Each first loses its own mean, so resting levels earn
/// nothing.
fn correlation(one: &Array2<f64>, other: &Array2<f64>) -> f64 {
    let [one, other] = [one, other].map(|clip| {
        let mut smooth = Array2::zeros((clip.nrows() + 1 - SMOOTHING_FRAMES, clip.ncols()));
        for (mut sum, window) in smooth.outer_iter_mut().zip(clip.axis_windows(Axis(0), SMOOTHING_FRAMES)) {
            sum.assign(&window.sum_axis(Axis(0)));
        }
        &smooth - smooth.sum_axis(Axis(0)) / smooth.nrows() as f64
    });
    let norm = (one.pow2().sum() * other.pow2().sum()).sqrt();
    if norm > MIN_NORM { (one * other).sum() / norm } else { 0.0 }
}

/// The change from frame to frame, as a share of the level.
fn roughness(clip: &Array2<f64>) -> f64 {
    let later = clip.slice_axis(Axis(0), (1..).into());
    let earlier = clip.slice_axis(Axis(0), (..-1).into());
    (&later - &earlier).abs().sum() / later.sum().max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clip(level: impl Fn(usize, usize) -> usize) -> Array2<f32> {
        Array2::from_shape_fn((24, 3), |(frame, channel)| level(frame, channel) as f32)
    }

    #[test]
    fn the_measures_are_scipys() {
        let generated = clip(|t, c| (t * t + 3 * c * t + c) % 11 + t / 4);
        let real = clip(|t, c| (5 * t + c * c + t * c) % 7 + t / 6);
        let ours = Similarity::of(generated.view(), real.view(), 2.0);
        // csgraph.dijkstra through the grid of cdist; fft.rfft(norm="ortho"); pearsonr of the centred moving sums;
        // diff.
        let expected = [79.961_976, 4.811_130, 0.917_052, 0.489_524];
        let measured = [ours.dtw, ours.fft_mse, ours.envelope_correlation, ours.roughness];
        assert!(measured.iter().zip(expected).all(|(ours, theirs)| (ours - theirs).abs() < 1e-6), "{ours:?}");
    }

    #[test]
    fn warping_forgives_a_delay_and_the_correlation_does_not() {
        let burst = |start: usize| clip(|frame, _| usize::from((start..start + 4).contains(&frame)));
        let late = Similarity::of(burst(3).view(), burst(16).view(), 1.0);
        assert!(late.dtw == 0.0 && late.fft_mse < 1e-12 && late.envelope_correlation < 0.0, "{late:?}");
    }

    #[test]
    fn silence_correlates_with_nothing() {
        let silent = Similarity::of(clip(|_, _| 0).view(), clip(|frame, _| frame).view(), 1.0);
        assert_eq!((silent.envelope_correlation, silent.roughness), (0.0, 0.0));
    }
}
