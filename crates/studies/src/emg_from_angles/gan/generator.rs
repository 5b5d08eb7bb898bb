//! From a condition and noise to EMG. The numbers of the equations are the paper's, and so is the word *gist*, for the
//! features of each step from which the decoder makes the EMG.

use rand::Rng;
use rand_distr::StandardNormal;

use super::design::Design;
use crate::Random;
use crate::emg_from_angles::autodiff::{Network, SMOOTHING, Taps, Value};
use crate::emg_from_angles::settings::{FRAMES_PER_STEP, Variant};
use crate::matrix::Matrix;

/// The size of the global context, a latent vector for the whole clip.
const LATENT: usize = 8;
/// The size of the noise at each step.
const STEP_NOISE: usize = 4;
/// About the size of the finest noise in real EMG, so that training starts near it.
const FINE_NOISE: f32 = 0.2;

/// One forward pass.
pub(super) struct Generated<'t> {
    /// By frame and channel, on the networks' scale.
    pub(super) levels: Value<'t>,
    /// The same before the finest noise is added.
    pub(super) smooth: Value<'t>,
    /// The mean of each clip's global context, and the logarithm of its deviation. A baseline has none.
    pub(super) posterior: Option<[Value<'t>; 2]>,
}

pub(super) fn generate<'t>(
    network: &Network<'t>,
    design: &Design,
    conditions: &Value<'t>,
    random: &mut Random,
) -> Generated<'t> {
    let steps = design.settings.clip_steps;
    let width = design.settings.width;
    let clips = conditions.matrix().nrows() / steps;
    let clip_noise = network.tape.input(noise((clips, LATENT), random));
    let step_noise = network.tape.input(noise((clips * steps, STEP_NOISE), random));
    if !design.variant.reads_angles() {
        let code = network.dense("code", &conditions.averaged(steps).concatenated(&clip_noise), 2 * width).leaky_relu();
        let gist = network.dense("layout", &code, steps * width).leaky_relu().reshaped(width);
        return decode(network, design, &gist.concatenated(&step_noise), random);
    }

    let embedding = match design.variant {
        Variant::NoAngleEncoder => conditions.clone(),
        _ => encode(network, conditions, steps, width),
    };
    // Equation 1: the global context is drawn from a distribution that depends on the whole clip.
    let summary = embedding.averaged(steps);
    let [mean, log_deviation] = ["mean", "deviation"].map(|name| network.dense(name, &summary, LATENT));
    let context = mean.plus(&log_deviation.exp().times(&clip_noise));
    // Equation 2: a GRU follows the motion from step to step.
    let noisy = embedding.concatenated(&step_noise);
    let motion = match design.variant {
        Variant::NoGru => network.dense("motion", &noisy, width),
        _ => network.gru("motion", &noisy, &network.tape.input(Matrix::zeros((clips, width)))),
    };
    let gist = match design.variant {
        Variant::NoAng2gist => motion,
        _ => ang2gist(network, &motion, &context, steps),
    };
    let decoded = decode(network, design, &gist.concatenated(&context.repeated(steps)), random);
    Generated { posterior: Some([mean, log_deviation]), ..decoded }
}

/// The angle encoder.
fn encode<'t>(network: &Network<'t>, angles: &Value<'t>, steps: usize, width: usize) -> Value<'t> {
    let poses = network.dense("pose", angles, 2 * width).leaky_relu();
    network.convolution("embedding", &poses, Taps { length: steps, kernel: 3, stride: 1 }, width).leaky_relu()
}

/// Equation 4: a gated state that starts from the global context, times a depthwise-separable filter of the motion.
fn ang2gist<'t>(network: &Network<'t>, motion: &Value<'t>, context: &Value<'t>, steps: usize) -> Value<'t> {
    let width = motion.matrix().ncols();
    let states = network.gru("gist", motion, &network.dense("first state", context, width));
    let filtered = network.depthwise("filter", motion, Taps { length: steps, kernel: 5, stride: 1 });
    // The filter starts near one, since a product of two small values would learn slowly.
    let ones = network.tape.input(Matrix::ones(motion.matrix().dim()));
    network.dense("filter mix", &filtered, width).plus(&ones).times(&states)
}

/// Equation 5. Noise as fine as the frames joins at the end, as the gist has too few values to carry it.
fn decode<'t>(network: &Network<'t>, design: &Design, gist: &Value<'t>, random: &mut Random) -> Generated<'t> {
    let steps = design.settings.clip_steps;
    let width = design.settings.width;
    let channels = design.scaling.channels();
    // Three doublings make the eight frames of each step.
    let coarse = network.upsampling("coarse", gist, steps, width).leaky_relu();
    let fine = network.upsampling("fine", &coarse, 2 * steps, width).leaky_relu();
    let smooth = network.upsampling("course", &fine, 4 * steps, channels);

    let white = network.tape.input(noise(smooth.matrix().dim(), random) * FINE_NOISE);
    let taps = Taps { length: steps * FRAMES_PER_STEP, kernel: 7, stride: 1 };
    let fine_noise = network.convolution("grain", &white.filtered(taps.length, SMOOTHING), taps, channels);
    let noise_gain = network.dense("spread", &coarse, channels).exp().repeated(FRAMES_PER_STEP / 2);
    Generated { levels: smooth.plus(&noise_gain.times(&fine_noise)), smooth, posterior: None }
}

/// Standard normal values.
pub(super) fn noise(shape: (usize, usize), random: &mut Random) -> Matrix {
    Matrix::from_shape_simple_fn(shape, || random.sample(StandardNormal))
}
