//! The paper's envelope of EMG: a spline through the peaks of the rectified signal.

use ndarray::{Array2, ArrayView2};

/// Rectifies each channel, and joins those of its peaks that are at least `separation` samples apart.
///
/// Both are by sample and channel. It is level before the first peak and after the last, and never below zero.
pub fn peak_envelope(signal: ArrayView2<f32>, separation: usize) -> Array2<f32> {
    let mut envelope = signal.mapv(f32::abs);
    for mut channel in envelope.columns_mut() {
        let rectified: Vec<f64> = channel.iter().copied().map(f64::from).collect();
        let knots: Vec<_> = peaks(&rectified, separation).into_iter().map(|at| (at as f64, rectified[at])).collect();
        // A channel without a peak only rises or falls, and is its own envelope.
        if !knots.is_empty() {
            let spline = Spline::through(knots);
            for (at, value) in channel.indexed_iter_mut() {
                *value = spline.at(at as f64).max(0.0) as f32;
            }
        }
    }
    envelope
}

/// The local maxima in order, less those that are too near a higher one. A flat top counts at its middle.
fn peaks(values: &[f64], separation: usize) -> Vec<usize> {
    let mut candidates = Vec::new();
    let mut end = 0;
    for level in values.chunk_by(|one, other| one == other) {
        let start = end;
        end += level.len();
        if start > 0 && end < values.len() && values[start - 1] < level[0] && values[end] < level[0] {
            candidates.push((start + end - 1) / 2);
        }
    }
    candidates.sort_by(|&one, &other| values[other].total_cmp(&values[one]));
    let mut kept = Vec::new();
    let mut is_too_near = vec![false; values.len()];
    for peak in candidates {
        if !is_too_near[peak] {
            let reach = separation.saturating_sub(1).min(values.len());
            is_too_near[peak.saturating_sub(reach)..values.len().min(peak + reach + 1)].fill(true);
            kept.push(peak);
        }
    }
    kept.sort_unstable();
    kept
}

/// A natural cubic spline.
struct Spline {
    knots: Vec<(f64, f64)>,
    /// The second derivative at each knot.
    second_derivatives: Vec<f64>,
}

impl Spline {
    fn through(knots: Vec<(f64, f64)>) -> Self {
        let gap = |at: usize| knots[at + 1].0 - knots[at].0;
        let slope = |at: usize| (knots[at + 1].1 - knots[at].1) / gap(at);
        // The Thomas algorithm for the tridiagonal system.
        let mut second_derivatives = vec![0.0; knots.len()];
        let mut factors = vec![0.0; knots.len()];
        for at in 1..knots.len() - 1 {
            let pivot = 2.0 * (gap(at - 1) + gap(at)) - gap(at - 1) * factors[at - 1];
            factors[at] = gap(at) / pivot;
            second_derivatives[at] =
                (6.0 * (slope(at) - slope(at - 1)) - gap(at - 1) * second_derivatives[at - 1]) / pivot;
        }
        for at in (1..knots.len() - 1).rev() {
            second_derivatives[at] -= factors[at] * second_derivatives[at + 1];
        }
        Self { knots, second_derivatives }
    }

    fn at(&self, x: f64) -> f64 {
        let next = self.knots.partition_point(|knot| knot.0 <= x);
        if next == 0 || next == self.knots.len() {
            return self.knots[next.saturating_sub(1)].1;
        }
        let (left, low) = self.knots[next - 1];
        let (right, high) = self.knots[next];
        let before = (right - x) / (right - left);
        let after = (x - left) / (right - left);
        let cubic_part = (before.powi(3) - before) * self.second_derivatives[next - 1]
            + (after.powi(3) - after) * self.second_derivatives[next];
        before * low + after * high + cubic_part * (right - left).powi(2) / 6.0
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn it_is_scipys_spline_through_scipys_peaks() {
        // x = abs(signal); at = scipy.signal.find_peaks(x, distance=20)[0]
        // scipy.interpolate.CubicSpline(at, x[at], bc_type="natural")(np.clip(range(0, 200, 22), at[0], at[-1]))
        let signal = Array2::from_shape_fn((200, 1), |(at, _)| (at * at * 7 % 211) as f32 - 100.25 + at as f32 / 8.0);
        let expected = [95.875, 105.251, 116.772, 116.566, 114.193, 115.626, 121.969, 127.814, 131.625, 131.625];
        let envelope = peak_envelope(signal.view(), 20);
        let mut pairs = envelope.iter().step_by(22).zip(expected);
        assert!(pairs.all(|(ours, theirs)| (ours - theirs).abs() < 1e-2), "{envelope}");
    }

    #[test]
    fn a_flat_top_is_one_peak_and_a_channel_without_peaks_is_only_rectified() {
        assert_eq!(peaks(&[0.0, 2.0, 2.0, 2.0, 1.0, 3.0, 3.0], 1), [2]);
        let signal = array![[0.0, 1.0], [-5.0, -2.0], [1.0, 3.0]];
        assert_eq!(peak_envelope(signal.view(), 20), array![[5.0, 1.0], [5.0, 2.0], [5.0, 3.0]]);
        assert_eq!(peak_envelope(Array2::zeros((0, 2)).view(), 0).dim(), (0, 2));
    }
}
