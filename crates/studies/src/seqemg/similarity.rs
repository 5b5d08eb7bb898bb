//! How like a real clip a generated one is. Both are envelopes, by frame and channel.

use ndarray::{Array2, ArrayView2, Axis};
use realfft::RealFftPlanner;
use serde::{Deserialize, Serialize};

/// The moving average before the correlation: 200 ms.
const SMOOTHING_FRAMES: usize = 10;

/// The paper's three measures, and one that shows a signal that is too smooth.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Similarity {
    pub(super) dtw: f64,
    pub(super) fft_mse: f64,
    pub(super) envelope_correlation: f64,
    /// Of the generated clip alone.
    pub(super) roughness: f64,
}

impl Similarity {
    /// Distances are in multiples of `unit`.
    pub(super) fn of(made: ArrayView2<f32>, real: ArrayView2<f32>, unit: f32) -> Self {
        let [made, real] = [made.view(), real.view()].map(|clip| clip.mapv(|level| f64::from(level) / f64::from(unit)));
        Self {
            dtw: warped_distance(&made, &real),
            fft_mse: (magnitudes(&made) - magnitudes(&real)).pow2().mean().unwrap_or_default(),
            envelope_correlation: correlation(&made, &real),
            roughness: roughness(&made),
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
    let channels: Vec<Vec<f64>> = other.columns().into_iter().map(|channel| channel.to_vec()).collect();
    let (mut costs, mut corner) = (vec![f64::INFINITY; other.nrows()], 0.0);
    for frame in one.outer_iter() {
        let mut squares = vec![0.0; other.nrows()];
        for (own, channel) in frame.iter().zip(&channels) {
            squares.iter_mut().zip(channel).for_each(|(square, level)| *square += (own - level) * (own - level));
        }
        let (mut diagonal, mut left) = (std::mem::replace(&mut corner, f64::INFINITY), f64::INFINITY);
        for (cost, square) in costs.iter_mut().zip(squares) {
            left = square.sqrt() + diagonal.min(*cost).min(left);
            diagonal = std::mem::replace(cost, left);
        }
    }
    costs.last().copied().unwrap_or_default()
}

/// Of each channel's orthonormal transform, by channel and frequency.
fn magnitudes(clip: &Array2<f64>) -> Array2<f64> {
    let transform = RealFftPlanner::new().plan_fft_forward(clip.nrows());
    let (mut bins, scale) = (transform.make_output_vec(), (clip.nrows() as f64).sqrt());
    let mut all = Array2::zeros((clip.ncols(), bins.len()));
    for (channel, mut row) in clip.columns().into_iter().zip(all.outer_iter_mut()) {
        transform.process(&mut channel.to_vec(), &mut bins).expect("the buffers have the lengths that were planned");
        row.iter_mut().zip(&bins).for_each(|(magnitude, bin)| *magnitude = bin.norm() / scale);
    }
    all
}

/// Pearson's, without lag, over all channels at once. Each first loses its own mean, so resting levels earn nothing.
fn correlation(one: &Array2<f64>, other: &Array2<f64>) -> f64 {
    let [one, other] = [one, other].map(|clip| {
        let mut smooth = Array2::zeros((clip.nrows() + 1 - SMOOTHING_FRAMES, clip.ncols()));
        for (mut sum, window) in smooth.outer_iter_mut().zip(clip.axis_windows(Axis(0), SMOOTHING_FRAMES)) {
            sum.assign(&window.sum_axis(Axis(0)));
        }
        &smooth - smooth.sum_axis(Axis(0)) / smooth.nrows() as f64
    });
    let size = (one.pow2().sum() * other.pow2().sum()).sqrt();
    if size > 1e-9 { (one * other).sum() / size } else { 0.0 }
}

/// The change from frame to frame, as a share of the level.
fn roughness(clip: &Array2<f64>) -> f64 {
    let (later, earlier) = (clip.slice_axis(Axis(0), (1..).into()), clip.slice_axis(Axis(0), (..-1).into()));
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
        let (made, real) =
            (clip(|t, c| (t * t + 3 * c * t + c) % 11 + t / 4), clip(|t, c| (5 * t + c * c + t * c) % 7 + t / 6));
        let ours = Similarity::of(made.view(), real.view(), 2.0);
        // csgraph.dijkstra through the grid of cdist; fft.rfft(norm="ortho"); pearsonr of the centred moving sums; diff.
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
