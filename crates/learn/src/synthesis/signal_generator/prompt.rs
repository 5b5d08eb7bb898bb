//! How samples become tokens, and the network's outputs become the next sample.
//!
//! Everything is in units of the prompt's own steps, so a small network serves any unit and any loudness. The
//! network gives the mean of the next step as weights on the last few, which lets it learn rhythms in few updates.

use std::array::from_fn;

use burn::tensor::Tensor;
use ndarray::{ArrayView1, ArrayView2};

use crate::Random;
use crate::nn::likelihood;
use crate::synthesis::arm::normal;

/// The samples that one token is made from.
pub(super) const HISTORY: usize = TERMS;
/// The network's inputs for each channel.
pub(super) const INPUTS: usize = 7;
/// What the mean of a step is a weighted sum of: the pull to the centre, and the steps before.
pub(super) const TERMS: usize = 9;
/// The network's outputs for each channel: a weight for each term, the step's log spread, and its part in what all
/// channels share.
pub(super) const OUTPUTS: usize = TERMS + 2;
/// Keeps an untrained network's weights small enough for a stable signal.
const WEIGHT_SCALE: f32 = 0.2;
/// A dead channel would drive its log spread down for ever.
const MAX_LOG_SPREAD: f32 = 4.0;
/// A larger step counts as this many units, so that one artefact cannot wreck an update.
const MAX_STEP: f32 = 6.0;

/// The summary of each channel of a prompt.
pub(super) struct PromptSummary(pub(super) Vec<ChannelSummary>);

pub(super) struct ChannelSummary {
    /// What the signal is expected to swing about.
    pub(super) centre: f32,
    /// The root mean square of its steps.
    pub(super) step: f32,
    /// That over its standard deviation: near 0 for a slow wave, and 1.4 for white noise.
    pub(super) roughness: f32,
    /// The logarithm of its step over the class's median one.
    pub(super) loudness: f32,
    /// The correlation of one step with the next.
    pub(super) step_correlation: f32,
}

/// One channel at one sample.
pub(super) struct Token {
    pub(super) inputs: [f32; INPUTS],
    pub(super) terms: [f32; TERMS],
    /// The next sample as the prompt's summary alone would have it.
    expected: f32,
    /// The prompt's step, in which the network counts.
    unit: f32,
}

impl PromptSummary {
    /// Louder or quieter, by one log-normal gain for all channels times one for each.
    pub(super) fn varied(mut self, spread: f32, random: &mut Random) -> Self {
        let shared = normal(random);
        for summary in &mut self.0 {
            summary.step *= (spread * (shared + normal(random))).exp();
        }
        self
    }

    /// The token of each channel at the last of these samples, of which there are at least [`HISTORY`].
    pub(super) fn tokens(&self, past: ArrayView2<f32>) -> Vec<Token> {
        self.0.iter().zip(past.columns()).map(|(summary, past)| Token::new(summary, past)).collect()
    }
}

impl Token {
    fn new(
        &ChannelSummary { centre, step: unit, roughness, loudness, step_correlation }: &ChannelSummary,
        past: ArrayView1<f32>,
    ) -> Self {
        let newest = past.len() - 1;
        let step = |age: usize| bounded((past[newest + 1 - age] - past[newest - age]) / unit);
        let offset = past[newest] - centre;
        let level = bounded(offset * roughness / unit);
        let terms: [f32; TERMS] = from_fn(|at| if at == 0 { level * roughness } else { step(at) });
        Self {
            inputs: [level, terms[1], terms[2], terms[3], loudness, roughness.ln(), 2.0 * step_correlation],
            terms,
            // The first-order autoregression that has the prompt's roughness.
            expected: past[newest] - offset * roughness * roughness / 2.0,
            unit,
        }
    }

    /// What the network should have predicted, given the real next sample.
    pub(super) fn target(&self, next: f32) -> f32 {
        bounded((next - self.expected) / self.unit)
    }

    /// The next sample, given two standard normal values.
    pub(super) fn draw(&self, outputs: [f32; OUTPUTS], own: f32, shared: f32) -> f32 {
        let mean = WEIGHT_SCALE * self.terms.iter().zip(outputs).map(|(term, weight)| term * weight).sum::<f32>();
        let log_spread = MAX_LOG_SPREAD * (outputs[TERMS] / MAX_LOG_SPREAD).tanh();
        self.expected + self.unit * bounded(likelihood::draw([mean, log_spread, outputs[TERMS + 1]], own, shared))
    }
}

/// The negative log likelihood of the targets under the distribution that [`Token::draw`] draws from.
///
/// All are by sequence and step, and then by group and channel.
pub(super) fn loss(outputs: Tensor<3>, terms: Tensor<3>, targets: Tensor<3>) -> Tensor<1> {
    let [sequences, steps, channels] = targets.dims();
    let weighted = outputs.clone().narrow(2, 0, TERMS * channels) * terms;
    let sums = weighted.reshape([sequences * steps, TERMS, channels]).sum_dim(1).reshape([sequences, steps, channels]);
    let [log_spread, part] = from_fn(|group| outputs.clone().narrow(2, (TERMS + group) * channels, channels));
    let log_spread = (log_spread / MAX_LOG_SPREAD).tanh() * MAX_LOG_SPREAD;
    likelihood::surprise([sums * WEIGHT_SCALE, log_spread, part], targets)
}

fn bounded(units: f32) -> f32 {
    units.clamp(-MAX_STEP, MAX_STEP)
}
