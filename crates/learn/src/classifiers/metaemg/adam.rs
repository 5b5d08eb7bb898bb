//! Adam, and the derivative of its step.

use linfa::Float;

const MEAN_DECAY: f64 = 0.9;
const SQUARE_DECAY: f64 = 0.999;
/// Keeps the moments of a silent neuron from decaying into subnormal numbers, which are slow.
const FLOOR: f64 = 1e-30;

/// The running mean and mean square of each parameter's gradient, or the derivatives of a loss by them.
#[derive(Default)]
pub(super) struct Moments<F> {
    means: Vec<F>,
    squares: Vec<F>,
}

impl<F: Float> Moments<F> {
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
    /// The step that follows `earlier` others.
    pub(super) fn new(learning_rate: f64, epsilon: f64, earlier: usize) -> Self {
        let filled = |decay: f64| 1.0 - decay.powf(earlier as f64 + 1.0);
        Self {
            rate: F::cast(learning_rate / filled(MEAN_DECAY)),
            square_scale: F::cast(filled(SQUARE_DECAY).recip()),
            epsilon_squared: F::cast(epsilon * epsilon),
        }
    }

    pub(super) fn take(&self, parameters: &mut [F], moments: &mut Moments<F>, gradient: &[F]) {
        let ([mean_decay, mean_share, square_decay, square_share], floor) = (decays::<F>(), F::cast(FLOOR));
        let &Self { rate, square_scale, epsilon_squared } = self;
        let moments = moments.means.iter_mut().zip(&mut moments.squares);
        for ((parameter, &slope), (mean, square)) in parameters.iter_mut().zip(gradient).zip(moments) {
            *mean = mean_decay * *mean + mean_share * slope + floor;
            *square = square_decay * *square + square_share * slope * slope + floor;
            *parameter -= rate * *mean / (square_scale * *square + epsilon_squared).sqrt();
        }
    }

    /// Carries a later loss's derivatives back through the step, which left the moments at `after`.
    ///
    /// `by_moments` goes from after the step to before it, and `gradient` is replaced with the derivative by it.
    pub(super) fn reverse(
        &self,
        after: &Moments<F>,
        by_parameters: &[F],
        by_moments: &mut Moments<F>,
        gradient: &mut [F],
    ) {
        let ([mean_decay, mean_share, square_decay, square_share], half) = (decays::<F>(), F::cast(0.5));
        let &Self { rate, square_scale, epsilon_squared } = self;
        let moments = after.means.iter().zip(&after.squares);
        let by_moments = by_moments.means.iter_mut().zip(&mut by_moments.squares);
        for (((slope, &by_parameter), (&mean, &square)), (by_mean, by_square)) in
            gradient.iter_mut().zip(by_parameters).zip(moments).zip(by_moments)
        {
            let scale = (square_scale * square + epsilon_squared).sqrt().recip();
            let pull = rate * by_parameter * scale;
            let (on_mean, on_square) =
                (*by_mean - pull, *by_square + half * square_scale * pull * mean * scale * scale);
            *slope = mean_share * on_mean + square_share * (*slope + *slope) * on_square;
            (*by_mean, *by_square) = (mean_decay * on_mean, square_decay * on_square);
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
        let mut moments = Moments::default();
        moments.reset(parameters);
        Self { moments, steps: 0 }
    }

    /// Takes one step down `gradient`.
    pub fn step(&mut self, parameters: &mut [f32], gradient: &[f32], learning_rate: f32) {
        AdamStep::new(learning_rate.into(), 1e-8, self.steps).take(parameters, &mut self.moments, gradient);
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
        let (mut parameters, mut moments) = ([1.0, -2.0], Moments::<f64>::default());
        moments.reset(2);
        for (earlier, gradient) in [[0.5, -3.0], [-0.2, 1.0], [0.1, 4.0]].iter().enumerate() {
            AdamStep::new(0.1, 1e-8, earlier).take(&mut parameters, &mut moments, gradient);
        }
        assert!((parameters[0] - 0.8275003).abs() < 1e-6 && (parameters[1] + 1.8909340).abs() < 1e-6, "{parameters:?}");
    }
}
