use std::f32::consts::TAU;
use std::sync::Mutex;

use ndarray::{Array2, Axis};
use rand::SeedableRng;
use regrasp_signal::Spectrum;

use super::*;
use crate::synthesis::arm::normal;
use crate::{LearnError, Monitor, Random, Step, Unwatched};

const SMALL: Design = Design {
    width: 16,
    heads: 2,
    blocks: 1,
    context: 8,
    generation: 128,
    drift: 0.3,
    variety: 0.0,
    steps: 200,
    batch: 32,
    learning_rate: 0.02,
};
const HASTY: Design = Design { steps: 3, ..SMALL };

/// At 200 Hz: a noisy 30 Hz resonance about 500, white noise of a thousandth, its near copy, and a dead channel.
fn signal(samples: usize) -> Array2<f32> {
    let random = &mut Random::seed_from_u64(1);
    let mut signal = Array2::zeros((samples, 4));
    let mut last = 0.0;
    let mut before = 0.0;
    for mut row in signal.rows_mut() {
        (last, before) = (1.9 * (TAU * 0.15).cos() * last - 0.9025 * before + 10.0 * normal(random), last);
        let noise = 1e-3 * normal(random);
        row.assign(&ndarray::array![500.0 + last, noise, noise + 3e-4 * normal(random), 7.0]);
    }
    signal
}

fn make(real: &Array2<f32>, design: &Design, samples: usize, seed: u64) -> Result<Array2<f32>, LearnError> {
    let generator = SignalGenerator::learn(&[real.view()], design, seed, &Unwatched)?;
    Ok(generator.generate(1, samples, seed, &Unwatched)?.remove(0))
}

#[test]
fn after_hundreds_of_generations_it_keeps_the_rhythm_the_levels_and_what_channels_share() {
    let real = signal(6000);
    let generated = make(&real, &SMALL, 24_000, 0).unwrap();
    let end = generated.slice_axis(Axis(0), (18_000..).into());
    for channel in 0..3 {
        let ratio = end.column(channel).std(0.0) / real.column(channel).std(0.0);
        assert!((0.65..1.5).contains(&ratio), "channel {channel} is {ratio} times as loud");
    }
    assert!((end.column(0).mean().unwrap() - 500.0).abs() < 10.0);
    let power = Spectrum::welch([end.column(0).to_vec()], 200.0, 20).power;
    assert!(power[3] > 10.0 * power[7] && power[3] > 3.0 * power[1], "{power:?}");
    let one = end.column(1);
    let other = end.column(2);
    assert!(one.dot(&other) > 0.8 * (one.dot(&one) * other.dot(&other)).sqrt());
    assert!(end.column(3).iter().all(|&value| value == 7.0));
}

#[test]
fn a_signal_that_comes_in_bursts_does_not_swell() {
    let random = &mut Random::seed_from_u64(2);
    let real = Array2::from_shape_simple_fn((4000, 2), || normal(random) * normal(random).exp());
    let generated = make(&real, &Design { steps: 60, ..SMALL }, 12_000, 0).unwrap();
    let parts = generated.axis_chunks_iter(Axis(0), 1000).map(|part| part.std(0.0) / real.std(0.0));
    assert!(parts.into_iter().all(|ratio| (0.3..2.0).contains(&ratio)), "{}", generated.std(0.0) / real.std(0.0));
}

#[test]
fn the_seed_fixes_the_signal_and_no_real_sample_comes_back() {
    let real = signal(500);
    let [first, again, other] = [3, 3, 4].map(|seed| make(&real, &HASTY, 333, seed).unwrap());
    assert!(first == again && first != other && first.dim() == (333, 4));
    assert!(first.rows().into_iter().all(|generated| real.rows().into_iter().all(|real| real != generated)));
}

#[test]
fn the_shortest_clip_of_one_channel_of_counts_gives_counts_in_its_range() {
    let real = signal(SignalGenerator::SHORTEST_CLIP).slice_axis(Axis(1), (..1).into()).mapv(f32::round);
    let least = real.fold(f32::MAX, |a, &b| a.min(b));
    let most = real.fold(f32::MIN, |a, &b| a.max(b));
    for samples in [0, 1, 1000] {
        let generated = make(&real, &Design { context: 64, ..HASTY }, samples, 0).unwrap();
        assert_eq!(generated.dim(), (samples, 1));
        assert!(generated.iter().all(|value| value.fract() == 0.0 && (least..=most).contains(value)));
    }
}

#[test]
fn what_cannot_be_learned_is_refused_with_its_cause() {
    let mut damaged = signal(100);
    damaged[[5, 1]] = f32::NAN;
    let cases = [
        (signal(63), HASTY, "64 samples"),
        (Array2::ones((100, 2)), HASTY, "flat"),
        (Array2::ones((100, 0)), HASTY, "no channels"),
        (damaged, HASTY, "finite"),
        (signal(100), Design { heads: 3, ..HASTY }, "multiple"),
        (signal(100), Design { batch: 1024, context: 512, ..HASTY }, "memory"),
    ];
    for (real, design, cause) in cases {
        let message = make(&real, &design, 10, 0).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

/// Cancels once half of the work is done.
#[derive(Default)]
struct Impatient(Mutex<f32>);

impl Monitor for Impatient {
    fn progress(&self, _step: Step, fraction: f32) {
        self.0.lock().map(|mut done| *done = fraction).expect("no other thread has it");
    }

    fn cancelled(&self) -> bool {
        self.0.lock().is_ok_and(|done| *done >= 0.5)
    }
}

#[test]
fn learning_and_generating_report_progress_and_can_be_cancelled() {
    let real = signal(500);
    let learn = |monitor| SignalGenerator::learn(&[real.view()], &HASTY, 0, monitor);
    let impatient = Impatient::default();
    assert_eq!(learn(&impatient).unwrap_err(), LearnError::Cancelled);
    assert_eq!(learn(&Unwatched).unwrap().generate(2, 500, 0, &Impatient::default()), Err(LearnError::Cancelled));
}
