//! The gradient of each loss with respect to the values that it is made of. Training never needs a loss itself.

use crate::matrix::Matrix;

/// Keeps the gradient of a sure verdict from the subnormal numbers, which are slow.
const MAX_LOG_ODDS: f32 = 15.0;

/// Of the mean binary cross-entropy between these log odds and the truth.
pub(super) fn cross_entropy(log_odds: &Matrix, is_real: bool) -> Matrix {
    let count = log_odds.len() as f32;
    log_odds.mapv(|odds| {
        let probability = (1.0 + (-odds.clamp(-MAX_LOG_ODDS, MAX_LOG_ODDS)).exp()).recip();
        (probability - f32::from(is_real)) / count
    })
}

/// Of the mean Kullback-Leibler divergence of each row's Gaussian from the standard one: the paper's equation 9.
pub(super) fn divergence(mean: &Matrix, log_deviation: &Matrix) -> [Matrix; 2] {
    let rows = mean.nrows() as f32;
    [mean / rows, log_deviation.mapv(|log| (2.0 * log).exp_m1() / rows)]
}

/// Of the mean absolute difference.
pub(super) fn distance(generated: &Matrix, real: &Matrix) -> Matrix {
    let share = (generated.len() as f32).recip();
    (generated - real).mapv_into(|gap| share.copysign(gap))
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    fn assert_gradient(at: &Matrix, gradient: &Matrix, loss: impl Fn(f64) -> f64) {
        for (&value, &gradient) in at.iter().zip(gradient) {
            let measured = (loss(f64::from(value) + 1e-5) - loss(f64::from(value) - 1e-5)) / 2e-5;
            assert!((measured - f64::from(gradient)).abs() < 1e-5, "{gradient} at {value}, not {measured}");
        }
    }

    #[test]
    fn each_gradient_is_that_of_its_formula() {
        let values = array![[-2.0, 0.3], [0.9, -0.1]];
        let belief = |odds: f64| 1.0 / (1.0 + (-odds).exp());
        assert_gradient(&values, &cross_entropy(&values, true), |odds| -belief(odds).ln() / 4.0);
        assert_gradient(&values, &cross_entropy(&values, false), |odds| -(1.0 - belief(odds)).ln() / 4.0);
        assert_gradient(&values, &distance(&values, &Matrix::ones((2, 2)).mapv(f32::sin)), |generated| {
            (generated - 1f64.sin()).abs() / 4.0
        });

        let gaussian = |mean: f64, deviation: f64| (mean * mean + deviation * deviation - 1.0) / 2.0 - deviation.ln();
        let [by_mean, by_deviation] = divergence(&values, &values);
        assert_gradient(&values, &by_mean, |mean| gaussian(mean, 2.0) / 2.0);
        assert_gradient(&values, &by_deviation, |log| gaussian(2.0, log.exp()) / 2.0);
    }
}
