//! Real EMG against the generator's: both continue the same prompts, and are compared as traces and as spectra.

use std::f32::consts::TAU;

use regrasp_learn::{COMPLETION_FRAMES, PROMPT_FRAMES, Prompt, Weights};
use regrasp_signal::{CHANNELS, Cue, FRAME_RATE_HZ, Frame, Intent, LabelledFrames};
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use super::ReviewError;
use crate::Clinic;

const PIECE_FRAMES: usize = PROMPT_FRAMES + COMPLETION_FRAMES;
/// Prompts are taken this many frames apart, back from the end of a cue, where the effort has settled.
const PROMPT_SPACING: usize = 8;
const PROMPTS_PER_CUE: usize = 12;
const MOST_PROMPTS: usize = 48;
/// Keeps the spectrum of a flat signal finite.
const LEAST_POWER: f32 = 1e-6;

/// How the envelope of one intent really went on, and how the generator continued it.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Likeness {
    /// The intent.
    pub intent: Intent,
    /// The real frames, at 50 Hz, that the generator was given.
    pub prompt: Vec<Frame>,
    /// Those that really followed.
    pub real: Vec<Frame>,
    /// Those that it made instead.
    pub synthetic: Vec<Frame>,
    /// How many such pairs the spectra are the mean of.
    pub pairs: usize,
    /// The frequencies of the spectra.
    pub frequencies_hz: Vec<f32>,
    /// The power of the real envelope at each, as the mean over pods, in dB of one squared count per hertz.
    pub real_db: Vec<f32>,
    /// That of the synthetic envelope.
    pub synthetic_db: Vec<f32>,
}

impl Clinic {
    /// Prompts the generator with the support set of session `id`: for relax, open and close, in that order.
    pub async fn likeness(&self, id: i64, seed: u64) -> Result<Vec<Likeness>, ReviewError> {
        let support = self.support_frames(id, &self.store.outline(id).await?).await?;
        let needed_s = PIECE_FRAMES as f64 / FRAME_RATE_HZ;
        let of = move |intent| {
            Likeness::of(&support, intent, seed).ok_or(ReviewError::ShortCues { session: id, intent, needed_s })
        };
        spawn_blocking(move || Intent::ALL.into_iter().map(of).collect()).await?
    }
}

impl Likeness {
    fn of(support: &LabelledFrames, intent: Intent, seed: u64) -> Option<Self> {
        let cues = Cue::from_labels(support.labels.iter().copied()).into_iter().filter(|cue| cue.intent == intent);
        let pieces = cues.flat_map(|cue| {
            let frames = &support.frames[cue.start as usize..cue.end as usize];
            frames.windows(PIECE_FRAMES).rev().step_by(PROMPT_SPACING).take(PROMPTS_PER_CUE)
        });
        let (prompts, real): (Vec<_>, Vec<_>) = pieces
            .take(MOST_PROMPTS)
            .filter_map(|piece| piece.split_first_chunk())
            .map(|(&frames, rest)| (Prompt { intent, frames }, rest.to_vec()))
            .unzip();
        // From the middle, since the end of a cue may hold the start of the next movement.
        let shown = prompts.len().min(PROMPTS_PER_CUE) / 2;
        let prompt = prompts.get(shown)?.frames.to_vec();
        let synthetic = Weights::shipped().generator().complete(&prompts, seed);
        Some(Self {
            intent,
            prompt,
            pairs: prompts.len(),
            frequencies_hz: harmonics().map(frequency_hz).collect(),
            real_db: spectrum_db(&real),
            synthetic_db: spectrum_db(&synthetic),
            real: real[shown].clone(),
            synthetic: synthetic[shown].clone(),
        })
    }
}

fn harmonics() -> impl Iterator<Item = usize> {
    1..=COMPLETION_FRAMES / 2
}

fn frequency_hz(harmonic: usize) -> f32 {
    harmonic as f32 * FRAME_RATE_HZ as f32 / COMPLETION_FRAMES as f32
}

/// Welch's estimate: the mean one-sided periodogram of every pod of every piece, less its mean and under a Hann window.
fn spectrum_db(pieces: &[Vec<Frame>]) -> Vec<f32> {
    let turn = |step: usize| TAU * step as f32 / COMPLETION_FRAMES as f32;
    let window: Vec<f32> = (0..COMPLETION_FRAMES).map(|step| 0.5 - 0.5 * turn(step).cos()).collect();
    let windowed = |piece: &Vec<Frame>, pod: usize| {
        let mean = piece.iter().map(|frame| frame[pod]).sum::<f32>() / piece.len() as f32;
        piece.iter().zip(&window).map(|(frame, weight)| (frame[pod] - mean) * weight).collect::<Vec<_>>()
    };
    let signals: Vec<_> = pieces.iter().flat_map(|piece| (0..CHANNELS).map(|pod| windowed(piece, pod))).collect();
    let scale = 2.0 / (FRAME_RATE_HZ as f32 * window.iter().map(|weight| weight * weight).sum::<f32>());
    let power = |signal: &[f32], harmonic: usize| {
        let along =
            |wave: fn(f32) -> f32| (0..).zip(signal).map(|(n, value)| value * wave(turn(n * harmonic))).sum::<f32>();
        scale * (along(f32::cos).powi(2) + along(f32::sin).powi(2))
    };
    let mean_power =
        |harmonic| signals.iter().map(|signal| power(signal, harmonic)).sum::<f32>() / signals.len() as f32;
    harmonics().map(|harmonic| 10.0 * mean_power(harmonic).max(LEAST_POWER).log10()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_peaks_at_its_frequency_and_keeps_its_power() {
        let level = |step: usize| 100.0 + 10.0 * (TAU * frequency_hz(8) * step as f32 / 50.0).sin();
        let spectrum = spectrum_db(&[(0..COMPLETION_FRAMES).map(|step| [level(step); CHANNELS]).collect()]);
        let peak = harmonics().zip(&spectrum).max_by(|one, other| one.1.total_cmp(other.1)).unwrap();
        assert_eq!(peak.0, 8);
        let power: f32 = spectrum.iter().map(|db| 10_f32.powf(db / 10.0) * frequency_hz(1)).sum();
        assert!((power - 50.0).abs() < 0.1, "{power}");
    }
}
