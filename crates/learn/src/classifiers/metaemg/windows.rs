//! The network's view of a recording: 2 s windows, clipped and scaled.

use std::array::from_fn;

use ndarray::Array2;
use regrasp_signal::{FRAME_RATE_HZ, Frame, Intent};

use super::network::{Batch, Shape, WINDOW_FRAMES, WINDOW_S, WINDOW_SAMPLES};

/// Levels from zero to this become -1 to 1, and higher ones are clipped.
const HIGHEST_LEVEL: f32 = 1000.0;

/// Bounds the memory and time that one batch takes, however long the recording.
const MAX_WINDOWS: usize = 8192;

/// The frames up to one that has a cue.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub(super) history: &'a [Frame],
    pub(super) intent: Intent,
}

/// The window that ends at each labelled frame.
pub(super) fn windows<'a>(frames: &'a [Frame], labels: &[Option<Intent>]) -> Vec<Window<'a>> {
    let window =
        |(end, label): (usize, &Option<Intent>)| Some(Window { history: frames.get(..=end)?, intent: (*label)? });
    labels.iter().enumerate().filter_map(window).collect()
}

/// One of `windows` every `stride_s`, starting `phase` of a stride in, from 0 to 1. At least one is kept.
pub(super) fn spaced<'a>(windows: &[Window<'a>], stride_s: f64, phase: f64) -> Vec<Window<'a>> {
    let count = windows.len() as f64;
    let stride = (stride_s * FRAME_RATE_HZ).min(count).max(count / MAX_WINDOWS as f64).max(1.0);
    (0_u32..).map_while(|taken| windows.get(((f64::from(taken) + phase) * stride) as usize).copied()).collect()
}

/// The inputs for the newest of these frames, oldest first. The first frame stands in for any before it.
///
/// Each is the sum of the samples that it stands for, as if they shared one weight. So a step of Adam moves a neuron
/// as far at any input rate, and the paper's learning rates hold.
pub(super) fn inputs(shape: Shape, history: &[Frame]) -> impl Iterator<Item = Frame> {
    // A sample's age counts back from the newest, at the paper's 100 Hz.
    let readings = WINDOW_S * shape.input_hz;
    let add = |sum: Frame, age: usize| -> Frame {
        let frame = &history[history.len().saturating_sub(1 + age * WINDOW_FRAMES / WINDOW_SAMPLES)];
        from_fn(|pod| sum[pod] + (frame[pod].clamp(0.0, HIGHEST_LEVEL) * (2.0 / HIGHEST_LEVEL) - 1.0))
    };
    let ages = move |reading: usize| reading * WINDOW_SAMPLES / readings..(reading + 1) * WINDOW_SAMPLES / readings;
    (0..readings).rev().map(move |reading| ages(reading).fold(Frame::default(), add))
}

pub(super) fn batch(shape: Shape, windows: &[Window]) -> Batch<f32> {
    let mut values = Vec::with_capacity(windows.len() * shape.inputs());
    windows.iter().flat_map(|window| inputs(shape, window.history)).for_each(|reading| values.extend(reading));
    let inputs = Array2::from_shape_vec((windows.len(), shape.inputs()), values).expect("a row for each window");
    Batch { inputs, intents: windows.iter().map(|window| window.intent).collect() }
}

#[cfg(test)]
mod tests {
    use regrasp_signal::CHANNELS;

    use super::*;

    /// The mean levels that the first pod's inputs stand for.
    fn seen(input_hz: u8, levels: impl Iterator<Item = u16>) -> Vec<f32> {
        let frames: Vec<Frame> = levels.map(|level| [f32::from(level); CHANNELS]).collect();
        let inputs = inputs(Shape { input_hz: input_hz.into(), hidden: [1, 1] }, &frames);
        inputs.map(|sums| (500.0 * (sums[0] * f32::from(input_hz) / 100.0 + 1.0)).round()).collect()
    }

    #[test]
    fn levels_are_clipped_at_1000_and_scaled_to_between_minus_one_and_one() {
        let frames = [[0.0, 250.0, 500.0, 750.0, 1000.0, 1001.0, 2688.0, 0.0]];
        let inputs: Vec<_> = inputs(Shape { input_hz: 100, hidden: [1, 1] }, &frames).flatten().collect();
        let expected = [-1.0, -0.5, 0.0, 0.5, 1.0, 1.0, 1.0, -1.0].repeat(200);
        assert_eq!(inputs.len(), expected.len());
        assert!(inputs.iter().zip(expected).all(|(input, expected)| (input - expected).abs() < 1e-6));
    }

    #[test]
    fn a_window_is_the_last_two_seconds_at_any_rate() {
        assert_eq!(seen(2, 0..300), [212.0, 237.0, 262.0, 287.0]);
        assert_eq!(seen(2, 10..35), [10.0, 10.0, 10.0, 22.0]);
        let repeated: Vec<f32> = (200..300_u16).flat_map(|level| [f32::from(level); 2]).collect();
        assert_eq!(seen(100, 0..300), repeated);
    }

    #[test]
    fn a_longer_stride_keeps_its_share_of_the_labelled_windows() {
        let labels: Vec<_> = (0..1100).map(|frame| (frame >= 100).then_some(Intent::Open)).collect();
        let frames = vec![[0.0; CHANNELS]; labels.len()];
        let all = windows(&frames, &labels);
        let kept = [0.001, 0.2, 0.2 / 0.75, 0.8, 1e9].map(|stride_s| spaced(&all, stride_s, 0.5).len());
        assert_eq!((kept, all[0].history.len()), ([1000, 100, 75, 25, 1], 101));
        assert_eq!(spaced(&all.repeat(100), 0.02, 0.5).len(), MAX_WINDOWS);
    }
}
