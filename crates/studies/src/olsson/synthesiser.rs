//! A trained network: how it is learned, kept and used.

use ndarray::Array2;
use regrasp_learn::metaemg::Adam;
use regrasp_learn::{LearnError, Seal};
use serde::{Deserialize, Serialize};

use super::Settings;
use super::examples::{Examples, placements};
use super::layer::{matrix, reshaped};
use super::layout::{Layout, Motion};
use super::losses::{Losses, Spectral};
use super::network::Network;
use super::person::{Person, Sensor, Window};
use super::scaler::Scaler;
use super::settings::Design;
use crate::lab::Task;
use crate::{Result, StudyError};

const SEAL: Seal = Seal { magic: b"REGRASPC", format: 1 };
const SHIPPED: &[u8] = include_bytes!("../../../../assets/weights/combined.bin");
/// A batch goes through in parts, so that the memory and the wait for a cancel do not grow with it.
const PAIRS_AT_ONCE: usize = 16;
const CURVE_POINTS: usize = 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Synthesiser {
    pub(super) design: Design,
    pub(super) sensor: Sensor,
    averages_placements: bool,
    parameters: Vec<f32>,
}

/// The mean losses of an example, over the steps up to `step`.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Progress {
    pub(super) step: usize,
    #[serde(flatten)]
    pub(super) losses: Losses,
}

impl Synthesiser {
    pub(super) fn shipped() -> Result<Self> {
        Ok(SEAL.open(SHIPPED)?)
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        SEAL.close(self)
    }

    /// Learns from these people of a cohort, of whom there must be one.
    pub(super) fn learn(
        people: &[&Person],
        layout: &Layout,
        settings: &Settings,
        task: &mut Task,
    ) -> Result<(Self, Vec<Progress>)> {
        let (design, training, sensor) = (settings.network, &settings.training, people[0].sensor);
        let (network, spectral) =
            (Network::new(design, sensor.channels)?, Spectral::new(design.window_samples, training));
        let examples = Examples::new(people.iter().copied(), layout);
        let mut parameters = network.initial_parameters(&mut task.random);
        let (mut adam, mut gradient) = (Adam::new(parameters.len()), vec![0.0; parameters.len()]);
        let (mut curve, stretch) = (Vec::new(), training.steps.div_ceil(CURVE_POINTS));
        for start in (0..training.steps).step_by(stretch) {
            let (steps, mut mean) = (start..training.steps.min(start + stretch), Losses::default());
            for step in steps.clone() {
                gradient.fill(0.0);
                for done in (0..training.batch).step_by(PAIRS_AT_ONCE) {
                    task.report(step, training.steps)?;
                    let count = PAIRS_AT_ONCE.min(training.batch - done);
                    let (pairs, targets) = examples.draw(count, training.augment, &mut task.random);
                    let pass = network.forward(&parameters, &pairs, training.dropout, &mut task.random);
                    let losses = network.backward(
                        &parameters,
                        &pass,
                        targets,
                        &spectral,
                        training.divergence_weight,
                        &mut gradient,
                    );
                    mean.add(losses, ((steps.len() * training.batch) as f32).recip());
                }
                if !mean.total().is_finite() {
                    let cause = "the network's loss is no longer finite. Lower training.learning_rate";
                    return Err(StudyError::Learn(LearnError::Unfit(cause.into())));
                }
                let left = if training.anneal { 1.0 - step as f32 / training.steps as f32 } else { 1.0 };
                adam.step(&mut parameters, &gradient, training.learning_rate * left);
            }
            curve.push(Progress { step: steps.end, losses: mean });
        }
        Ok((Self { design, sensor, averages_placements: settings.averages_placements(), parameters }, curve))
    }

    /// A window of each combined motion for every pairing of its parts. The person's real ones play no part.
    pub(super) fn combine(&self, person: &Person, layout: &Layout, task: &mut Task) -> Result<Vec<(Motion, Window)>> {
        let channels = self.sensor.channels;
        let (network, scaler) = (Network::new(self.design, channels)?, Scaler::fit(person));
        // A mean over placements takes out what the network has learned of one person's band.
        let orders = placements(channels, self.averages_placements);
        let mut made = Vec::new();
        for motion in layout.combined() {
            for pair in person.pairs(motion) {
                let pair = pair.map(|window| scaler.scale(window));
                let mut mean = Array2::zeros(pair[0].dim());
                for order in &orders {
                    let placed = pair
                        .iter()
                        .flat_map(|window| window.outer_iter())
                        .flat_map(|sample| order.iter().map(move |&channel| sample[channel]));
                    let pass = network.forward(
                        &self.parameters,
                        &matrix(placed.collect(), 2 * mean.len()),
                        0.0,
                        &mut task.random,
                    );
                    for (signal, &channel) in reshaped(pass.windows, channels).columns().into_iter().zip(order) {
                        mean.column_mut(channel).scaled_add((orders.len() as f32).recip(), &signal);
                    }
                    task.report(0, 1)?;
                }
                made.push((motion, scaler.restore(mean)));
            }
        }
        Ok(made)
    }
}
