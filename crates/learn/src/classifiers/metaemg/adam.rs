//! Adam, and the derivative of its step.

use linfa::Float;

/// The usual two betas.
const MEAN_DECAY: f64 = 0.9;
const SQUARE_DECAY: f64 = 0.999;
/// The usual epsilon.
pub(super) const EPSILON: f64 = 1e-8;
/// Keeps the moments of a silent neuron from decaying into subnormal numbers, which are slow.
const FLOOR: f64 = 1e-30;

/// The running mean and mean square of each parameter's gradient, or a loss's gradient with respect to those.
#[derive(Default)]
pub(super) struct Moments<F> {
    means: Vec<F>,
    squares: Vec<F>,
}

impl<F: Float> Moments<F> {
    pub(super) fn zeros(parameters: usize) -> Self {
        Self { means: vec![F::zero(); parameters], squares: vec![F::zero(); parameters] }
    }

    /// Back to zeros, in the same memory.
    pub(super) fn reset(&mut self, parameters: usize) {
        for moment in [&mut self.means, &mut self.squares] {
            moment.clear();
            moment.resize(parameters, F::zero());
        }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.means.clone_from(&other.means);
        self.squares.clone_from(&other.squares);
    }
}

/// One step: `parameter -= rate * mean / sqrt(square_scale * square + epsilon²)`.
///
/// Epsilon is under the root, where it keeps the step differentiable at a gradient of zero.
pub(super) struct AdamStep<F> {
    rate: F,
    square_scale: F,
    epsilon_squared: F,
}

impl<F: Float> AdamStep<F> {
    /// The step that follows so many others.
    pub(super) fn new(learning_rate: f64, epsilon: f64, steps_taken: usize) -> Self {
        let bias_correction = |decay: f64| 1.0 - decay.powf(steps_taken as f64 + 1.0);
        Self {
            rate: F::cast(learning_rate / bias_correction(MEAN_DECAY)),
            square_scale: F::cast(bias_correction(SQUARE_DECAY).recip()),
            epsilon_squared: F::cast(epsilon * epsilon),
        }
    }

    pub(super) fn take(&self, parameters: &mut [F], moments: &mut Moments<F>, gradient: &[F]) {
        let [mean_decay, mean_share, square_decay, square_share] = decays::<F>();
        let floor = F::cast(FLOOR);
        let &Self { rate, square_scale, epsilon_squared } = self;
        let moments = moments.means.iter_mut().zip(&mut moments.squares);
        for ((parameter, &gradient), (mean, square)) in parameters.iter_mut().zip(gradient).zip(moments) {
            *mean = mean_decay * *mean + mean_share * gradient + floor;
            *square = square_decay * *square + square_share * gradient * gradient + floor;
            *parameter -= rate * *mean / (square_scale * *square + epsilon_squared).sqrt();
        }
    }

    /// Backpropagates a later loss through the step, which left the moments at `after`.
    ///
    /// Each `d_` is that loss's gradient. `d_moments` goes from after the step to before it. `gradient` comes in as the
    /// one that the step was given, and leaves as the loss's gradient with respect to that.
    pub(super) fn backward(
        &self,
        after: &Moments<F>,
        d_parameters: &[F],
        d_moments: &mut Moments<F>,
        gradient: &mut [F],
    ) {
        let [mean_decay, mean_share, square_decay, square_share] = decays::<F>();
        let half = F::cast(0.5);
        let &Self { rate, square_scale, epsilon_squared } = self;
        let moments = after.means.iter().zip(&after.squares);
        let d_moments = d_moments.means.iter_mut().zip(&mut d_moments.squares);
        let all = gradient.iter_mut().zip(d_parameters).zip(moments).zip(d_moments);
        for (((gradient, &d_parameter), (&mean, &square)), (d_mean, d_square)) in all {
            let scale = (square_scale * square + epsilon_squared).sqrt().recip();
            let d_step = rate * d_parameter * scale;
            // The moments count through this step, and through the moments of later ones.
            let d_mean_total = *d_mean - d_step;
            let d_square_total = *d_square + half * square_scale * d_step * mean * scale * scale;
            *gradient = mean_share * d_mean_total + square_share * (*gradient + *gradient) * d_square_total;
            *d_mean = mean_decay * d_mean_total;
            *d_square = square_decay * d_square_total;
        }
    }
}

/// Adam for a network whose gradient is written out by hand.
pub struct Adam {
    moments: Moments<f32>,
    steps: usize,
}

impl Adam {
    /// For so many parameters.
    pub fn new(parameters: usize) -> Self {
        Self { moments: Moments::zeros(parameters), steps: 0 }
    }

    /// Takes one step down `gradient`.
    pub fn step(&mut self, parameters: &mut [f32], gradient: &[f32], learning_rate: f32) {
        AdamStep::new(learning_rate.into(), EPSILON, self.steps).take(parameters, &mut self.moments, gradient);
        self.steps += 1;
    }
}

fn decays<F: Float>() -> [F; 4] {
    [MEAN_DECAY, 1.0 - MEAN_DECAY, SQUARE_DECAY, 1.0 - SQUARE_DECAY].map(F::cast)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steps_are_those_of_scikit_learn() {
        // adam = sklearn.neural_network._stochastic_optimizers.AdamOptimizer([p], 0.1); adam.update_params([p], [g])
        let mut parameters = [1.0, -2.0];
        let mut moments = Moments::<f64>::default();
        moments.reset(2);
        for (steps_taken, gradient) in [[0.5, -3.0], [-0.2, 1.0], [0.1, 4.0]].iter().enumerate() {
            AdamStep::new(0.1, 1e-8, steps_taken).take(&mut parameters, &mut moments, gradient);
        }
        assert!((parameters[0] - 0.8275003).abs() < 1e-6 && (parameters[1] + 1.8909340).abs() < 1e-6, "{parameters:?}");
    }
}
