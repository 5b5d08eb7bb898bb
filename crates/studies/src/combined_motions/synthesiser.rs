//! A trained network: how it is trained, stored and used.

use ndarray::Array2;
use regrasp_learn::metaemg::Adam;
use regrasp_learn::{LearnError, Seal};
use serde::{Deserialize, Serialize};

use super::examples::{Examples, placements};
use super::layout::{Layout, Motion};
use super::network::Network;
use super::network::losses::{Losses, SpectralLoss};
use super::person::{Person, SensorFormat, Window};
use super::scaling::PersonScaling;
use super::settings::{Design, Settings};
use crate::matrix::{from_flat, reshaped};
use crate::runner::Task;
use crate::{Result, StudyError};

const SEAL: Seal = Seal { magic: b"REGRASPC", format: 1 };
const SHIPPED: &[u8] = include_bytes!("../../../../assets/weights/combined.bin");
/// A batch goes through in parts, so that the memory and the wait for a cancel do not grow with it.
const PAIRS_AT_ONCE: usize = 16;
/// The points on a learning curve.
const CURVE_POINTS: usize = 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Synthesiser {
    pub(super) design: Design,
    pub(super) sensor: SensorFormat,
    averages_placements: bool,
    parameters: Vec<f32>,
}

/// A point on a learning curve: the mean losses of an example, over the steps since the point before.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct LossPoint {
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

    /// Trains on these people, of whom there must be one. It also gives the learning curve.
    pub(super) fn train(
        people: &[&Person],
        layout: &Layout,
        settings: &Settings,
        task: &mut Task,
    ) -> Result<(Self, Vec<LossPoint>)> {
        let Settings { network: design, training, .. } = *settings;
        let sensor = people[0].sensor;
        let network = Network::new(design, sensor.channels)?;
        let spectral_loss = SpectralLoss::new(design.window_samples, &training);
        let examples = Examples::new(people, layout);
        let mut parameters = network.initial_parameters(&mut task.random);
        let mut adam = Adam::new(parameters.len());
        let mut gradient = vec![0.0; parameters.len()];

        let mut curve = Vec::new();
        let steps_per_point = training.steps.div_ceil(CURVE_POINTS);
        for start in (0..training.steps).step_by(steps_per_point) {
            let end = training.steps.min(start + steps_per_point);
            let example_weight = (((end - start) * training.batch) as f32).recip();
            let mut mean_losses = Losses::default();
            for step in start..end {
                gradient.fill(0.0);
                for done in (0..training.batch).step_by(PAIRS_AT_ONCE) {
                    task.report(step, training.steps)?;
                    let count = PAIRS_AT_ONCE.min(training.batch - done);
                    let (pairs, targets) = examples.draw(count, training.augment, &mut task.random);
                    let pass = network.forward(&parameters, &pairs, training.dropout, &mut task.random);
                    let weight = training.divergence_weight;
                    let losses = network.backward(&parameters, &pass, targets, &spectral_loss, weight, &mut gradient);
                    mean_losses.add(losses, example_weight);
                }
                if !mean_losses.total().is_finite() {
                    let cause = "the network's loss is no longer finite. Lower training.learning_rate";
                    return Err(StudyError::Learn(LearnError::Unfit(cause.into())));
                }
                let decay = if training.anneal { 1.0 - step as f32 / training.steps as f32 } else { 1.0 };
                adam.step(&mut parameters, &gradient, training.learning_rate * decay);
            }
            curve.push(LossPoint { step: end, losses: mean_losses });
        }
        Ok((Self { design, sensor, averages_placements: settings.averages_placements(), parameters }, curve))
    }

    /// A window of each combined motion for every pairing of its parts. The person's real ones play no part.
    pub(super) fn combine(&self, person: &Person, layout: &Layout, task: &mut Task) -> Result<Vec<(Motion, Window)>> {
        let network = Network::new(self.design, self.sensor.channels)?;
        let scaling = PersonScaling::fit(person);
        let mut windows = Vec::new();
        for motion in layout.combined() {
            for pair in person.pairs(motion) {
                let combined = self.combine_pair(&network, &pair.map(|window| scaling.scale(window)), task)?;
                windows.push((motion, scaling.restore(combined)));
            }
        }
        Ok(windows)
    }

    /// The mean output over the band's placements, which takes out what the network has learned of any one of them.
    fn combine_pair(&self, network: &Network, pair: &[Array2<f32>; 2], task: &mut Task) -> Result<Array2<f32>> {
        let channels = self.sensor.channels;
        let placements = placements(channels, self.averages_placements);
        let mut mean = Array2::zeros(pair[0].dim());
        for channel_order in &placements {
            let mut input = Vec::new();
            for sample in pair.iter().flat_map(|window| window.rows()) {
                input.extend(channel_order.iter().map(|&channel| sample[channel]));
            }
            let pass = network.forward(&self.parameters, &from_flat(input, 2 * mean.len()), 0.0, &mut task.random);
            // Each column of the output goes back to the channel that it came from.
            for (signal, &channel) in reshaped(pass.windows, channels).columns().into_iter().zip(channel_order) {
                mean.column_mut(channel).scaled_add((placements.len() as f32).recip(), &signal);
            }
            task.check_cancelled()?;
        }
        Ok(mean)
    }
}
