//! The slope of each loss by the values that it is made of.

use crate::seqemg::autodiff::Matrix;

/// Of the mean cross-entropy between these log odds and the answer.
pub(super) fn cross_entropy(log_odds: &Matrix, is_real: bool) -> Matrix {
    let count = log_odds.len() as f32;
    // The bound keeps a sure verdict's slope from the subnormal numbers, which are slow.
    log_odds.mapv(|odds| ((1.0 + (-odds.clamp(-15.0, 15.0)).exp()).recip() - f32::from(is_real)) / count)
}

/// Of the mean Kullback-Leibler divergence of each row's Gaussian from the standard one: the paper's equation 9.
pub(super) fn divergence(mean: &Matrix, log_deviation: &Matrix) -> [Matrix; 2] {
    let rows = mean.nrows() as f32;
    [mean / rows, log_deviation.mapv(|log| (2.0 * log).exp_m1() / rows)]
}

/// Of the mean absolute difference.
pub(super) fn distance(made: &Matrix, real: &Matrix) -> Matrix {
    let share = (made.len() as f32).recip();
    (made - real).mapv_into(|gap| share.copysign(gap))
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    fn assert_slope(at: &Matrix, slope: &Matrix, loss: impl Fn(f64) -> f64) {
        for (&value, &slope) in at.iter().zip(slope) {
            let measured = (loss(f64::from(value) + 1e-5) - loss(f64::from(value) - 1e-5)) / 2e-5;
            assert!((measured - f64::from(slope)).abs() < 1e-5, "{slope} at {value}, not {measured}");
        }
    }

    #[test]
    fn each_slope_is_that_of_its_formula() {
        let values = array![[-2.0, 0.3], [0.9, -0.1]];
        let belief = |odds: f64| 1.0 / (1.0 + (-odds).exp());
        assert_slope(&values, &cross_entropy(&values, true), |odds| -belief(odds).ln() / 4.0);
        assert_slope(&values, &cross_entropy(&values, false), |odds| -(1.0 - belief(odds)).ln() / 4.0);
        assert_slope(&values, &distance(&values, &Matrix::ones((2, 2)).mapv(f32::sin)), |made| {
            (made - 1f64.sin()).abs() / 4.0
        });

        let gaussian = |mean: f64, deviation: f64| (mean * mean + deviation * deviation - 1.0) / 2.0 - deviation.ln();
        let [by_mean, by_deviation] = divergence(&values, &values);
        assert_slope(&values, &by_mean, |mean| gaussian(mean, 2.0) / 2.0);
        assert_slope(&values, &by_deviation, |log| gaussian(2.0, log.exp()) / 2.0);
    }
}
