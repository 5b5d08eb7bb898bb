//! The distribution that the generators predict for a step: normal, with a covariance that is diagonal plus rank one.
//!
//! Each channel has a mean, a log spread, and its part in a disturbance that all channels share.

use burn::tensor::Tensor;

/// One channel's step, given two standard normal values: its `own`, and the one `shared` by all channels.
pub(crate) fn draw([mean, log_spread, part]: [f32; 3], own: f32, shared: f32) -> f32 {
    mean + log_spread.exp() * (own + part * shared)
}

/// The negative log likelihood of `steps`, per value and up to a constant. All are by sequence, step and channel.
pub(crate) fn surprise([mean, log_spread, part]: [Tensor<3>; 3], steps: Tensor<3>) -> Tensor<1> {
    let [_, _, channels] = steps.dims();
    // The covariance's inverse and determinant have closed forms.
    let error = (steps - mean) * log_spread.clone().neg().exp();
    let shared_variance = part.clone().square().sum_dim(2) + 1.0;
    let explained = (part * error.clone()).sum_dim(2).square() / shared_variance.clone();
    let twice = error.square().sum_dim(2) - explained + shared_variance.log() + log_spread.sum_dim(2) * 2.0;
    twice.mean() / (2 * channels) as f32
}

#[cfg(test)]
mod tests {
    use ndarray::arr3;

    use super::*;
    use crate::nn::tensor;

    #[test]
    fn the_surprise_is_scipys() {
        // s = np.exp(log_spread); cov = np.diag(s * s) + np.outer(s * part, s * part)
        // -scipy.stats.multivariate_normal(mean, cov).logpdf(step) / 3 - np.log(2 * np.pi) / 2
        let [mean, log_spread, part, step] = [[0.5, -1.0, 0.0], [0.2, -0.4, 0.0], [1.0, -0.5, 2.0], [1.0, 0.0, -2.0]]
            .map(|row: [f32; 3]| tensor::<3, _>(&arr3(&[[row]])));
        let surprise: f32 = surprise([mean, log_spread, part], step).into_scalar();
        assert!((surprise - 0.80280).abs() < 1e-5, "{surprise}");
    }
}
