//! MAML's gradient: that of the query's loss after fine-tuning, with respect to the parameters before fine-tuning.

use linfa::Float;
use serde::{Deserialize, Serialize};

use super::adam::Moments;
use super::network::{Batch, Pass};
use super::{Shape, Tuning};
use crate::LearnError;

/// How far the gradient is followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Gradients {
    /// Back through every step of fine-tuning: the true gradient.
    SecondOrder,
    /// No further than the fine-tuned parameters, which takes about half the time.
    FirstOrder,
}

/// Works out gradients, and keeps its large buffers from one to the next.
pub(super) struct Maml<F> {
    shape: Shape,
    tuning: Tuning,
    gradients: Gradients,
    tape: Vec<InnerStep<F>>,
    /// The parameters as fine-tuning changes them.
    adapted: Vec<F>,
    moments: Moments<F>,
}

/// A step of fine-tuning, as backpropagation needs it.
#[derive(Default)]
struct InnerStep<F> {
    /// The parameters before it.
    before: Vec<F>,
    gradient: Vec<F>,
    /// Adam's moments after it.
    after: Moments<F>,
}

impl<F: Float> Maml<F> {
    pub(super) fn new(shape: Shape, tuning: Tuning, gradients: Gradients) -> Self {
        Self { shape, tuning, gradients, tape: Vec::new(), adapted: Vec::new(), moments: Moments::default() }
    }

    /// Fine-tunes `start` with a step for each batch of `support`, and writes the gradient. `check_cancelled` may stop
    /// it.
    pub(super) fn gradient(
        &mut self,
        start: &[F],
        (support, query): (impl Iterator<Item = Batch<F>>, Batch<F>),
        gradient: &mut [F],
        check_cancelled: impl Fn() -> Result<(), LearnError>,
    ) -> Result<(), LearnError> {
        let Self { shape, tuning, gradients, tape, adapted, moments } = self;
        start.clone_into(adapted);
        moments.reset(start.len());
        let mut passes: Vec<Pass<F>> = Vec::new();
        for (step, batch) in support.enumerate() {
            check_cancelled()?;
            if *gradients == Gradients::FirstOrder {
                shape.gradient(adapted, batch, gradient);
                tuning.step(step).take(adapted, moments, gradient);
                continue;
            }
            tape.resize_with(tape.len().max(step + 1), InnerStep::default);
            let record = &mut tape[step];
            record.before.clone_from(adapted);
            record.gradient.resize(start.len(), F::zero());
            passes.push(shape.gradient(adapted, batch, &mut record.gradient));
            tuning.step(step).take(adapted, moments, &record.gradient);
            record.after.copy_from(moments);
        }
        shape.gradient(adapted, query, gradient);

        // Back through the steps, of which a first-order gradient has kept none. `moments` now holds their gradient.
        moments.reset(start.len());
        for (step, (record, pass)) in tape.iter_mut().zip(&passes).enumerate().rev() {
            check_cancelled()?;
            tuning.step(step).backward(&record.after, gradient, moments, &mut record.gradient);
            shape.add_hessian_product(&record.before, pass, &record.gradient, gradient);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;
    use rand::{Rng, SeedableRng};
    use regrasp_signal::Intent;

    use super::*;
    use crate::Random;

    const SHAPE: Shape = Shape { input_hz: 1, hidden: [9, 7] };
    const STEPS: u64 = 4;

    fn batch(seed: u64) -> Batch<f64> {
        let mut random = Random::seed_from_u64(seed);
        let inputs = Array2::from_shape_simple_fn((12, SHAPE.inputs()), || random.random_range(-100.0..100.0));
        Batch { inputs, intents: Intent::ALL.repeat(4) }
    }

    /// The query's loss after fine-tuning, by a route that shares nothing with backpropagation.
    fn loss(start: &[f64], tuning: Tuning) -> f64 {
        let mut parameters = start.to_vec();
        let mut gradient = start.to_vec();
        let mut moments = Moments::default();
        moments.reset(start.len());
        for step in 0..STEPS {
            SHAPE.gradient(&parameters, batch(step), &mut gradient);
            tuning.step(step as usize).take(&mut parameters, &mut moments, &gradient);
        }
        let Batch { inputs, intents } = batch(STEPS);
        let (_, probabilities) = SHAPE.forward(&parameters, inputs);
        -intents.iter().enumerate().map(|(row, intent)| probabilities[(row, intent.index())].ln()).sum::<f64>() / 12.0
    }

    /// How far each kind of gradient is from central differences in every parameter, as a share of their length.
    fn errors(epsilon: f64) -> [f64; 2] {
        let tuning = Tuning { epochs: 1, batches: 1, stride_s: 1.0, learning_rate: 0.002, epsilon };
        let start: Vec<f64> =
            SHAPE.random_parameters(&mut Random::seed_from_u64(9)).into_iter().map(f64::from).collect();
        let difference = |at: usize| {
            let nudged = |by: f64| {
                let mut nudged = start.clone();
                nudged[at] += by;
                loss(&nudged, tuning)
            };
            (nudged(1e-9) - nudged(-1e-9)) / 2e-9
        };
        let expected: Vec<f64> = (0..start.len()).map(difference).collect();
        [Gradients::SecondOrder, Gradients::FirstOrder].map(|gradients| {
            let mut maml = Maml::new(SHAPE, tuning, gradients);
            let mut found = vec![0.0; start.len()];
            // The first, longer task must leave nothing behind in the buffers.
            for steps in [STEPS + 2, STEPS] {
                let task = ((0..steps).map(batch), batch(steps));
                maml.gradient(&start, task, &mut found, || Ok(())).expect("nothing stops it");
            }
            let missed: f64 = found.iter().zip(&expected).map(|(found, expected)| (found - expected).powi(2)).sum();
            (missed / expected.iter().map(|slope| slope * slope).sum::<f64>()).sqrt()
        })
    }

    #[test]
    fn the_second_order_gradient_matches_finite_differences_and_the_first_order_one_does_not() {
        for epsilon in [1e-8, 1e-3, 1e-1] {
            let [second_order, first_order] = errors(epsilon);
            assert!(second_order < 1e-4 && first_order > 0.02, "{epsilon}: {second_order} and {first_order}");
        }
    }

    #[test]
    fn the_orders_agree_when_fine_tuning_barely_moves() {
        let [_, first_order] = errors(1e4);
        assert!(first_order < 1e-3, "{first_order}");
    }
}
