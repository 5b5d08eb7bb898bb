//! Real EMG against the generator's: both continue the same prompts, and are compared as traces and as spectra.

use regrasp_learn::{COMPLETION_FRAMES, PROMPT_FRAMES, Prompt, Weights};
use regrasp_signal::{CHANNELS, Cue, FRAME_RATE_HZ, Frame, Intent, LabelledFrames, Spectrum};
use regrasp_store::Detail;
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use super::error::ReviewError;
use super::support_set::support_set;
use crate::Clinic;

const PIECE_FRAMES: usize = PROMPT_FRAMES + COMPLETION_FRAMES;
/// Prompts are taken this many frames apart, back from the end of a cue, where the effort has settled.
const PROMPT_SPACING: usize = 8;
const PROMPTS_PER_CUE: usize = 12;
const MOST_PROMPTS: usize = 48;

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
        let record = self.store.record(id, Detail::Outline).await?;
        let support = self.labelled_frames(&record, support_set(&record).as_slice()).await?;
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
        let real_spectrum = spectrum(&real);
        Some(Self {
            intent,
            prompt,
            pairs: prompts.len(),
            frequencies_hz: above_zero(&real_spectrum.frequencies_hz),
            real_db: above_zero(&real_spectrum.decibels()),
            synthetic_db: above_zero(&spectrum(&synthetic).decibels()),
            real: real[shown].clone(),
            synthetic: synthetic[shown].clone(),
        })
    }
}

/// The mean spectrum of every pod of every piece.
fn spectrum(pieces: &[Vec<Frame>]) -> Spectrum {
    let pods = |piece: &Vec<Frame>| -> [Vec<f32>; CHANNELS] {
        std::array::from_fn(|pod| piece.iter().map(|frame| frame[pod]).collect())
    };
    Spectrum::welch(pieces.iter().flat_map(pods), FRAME_RATE_HZ, COMPLETION_FRAMES)
}

/// Each piece's mean was taken off, so the value at 0 Hz says nothing.
fn above_zero(values: &[f64]) -> Vec<f32> {
    values.iter().skip(1).map(|&value| value as f32).collect()
}
