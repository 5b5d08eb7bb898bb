//! Work on files: inspect a recording, train on one, and predict over one.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use regrasp_exchange::{Origin, PreviewColumn, ReadOptions, read_recording};
use regrasp_files::{Access, write_atomically};
use regrasp_learn::{Decision, Decoder, Model, Monitor, Recipe, Sensitivity, personalise_from};
use regrasp_signal::{Envelope, FRAME_RATE_HZ, Intent, LabelledFrames, Recording, Stream};
use serde::Serialize;

use crate::ClinicError;
use crate::learner::{Learner, read_learned};

/// A cue on a file's own clock.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct InspectedCue {
    /// When it starts.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// What it asks for.
    pub intent: Intent,
}

/// What was understood of a file.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Inspection {
    /// Its channels.
    pub channels: usize,
    /// Its rows.
    pub samples: usize,
    /// Rows per second.
    pub rate_hz: f64,
    /// Raw or rectified.
    pub stream: Stream,
    /// Simulated or synthetic if the file is marked so, and otherwise imported.
    pub source: Origin,
    /// Its cues.
    pub cues: Vec<InspectedCue>,
    /// The mean of each channel, in the file's own values.
    pub channel_means: Vec<f64>,
    /// Each of its columns, and what it was taken for.
    pub columns: Vec<PreviewColumn>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
}

/// Reads a recording and says what it holds.
pub fn inspect(path: &Path, options: &ReadOptions) -> Result<Inspection, ClinicError> {
    let file = read_recording(path, options)?;
    let cues = file.cues().iter().map(|cue| {
        let (start_s, end_s) = file.cue_times_s(cue);
        InspectedCue { start_s, end_s, intent: cue.intent }
    });
    Ok(Inspection {
        channels: file.channels(),
        samples: file.samples(),
        rate_hz: file.format().rate_hz,
        stream: file.format().stream,
        source: file.origin(),
        cues: cues.collect(),
        channel_means: file.channel_means(),
        columns: file.preview().columns.clone(),
        notes: file.notes().to_vec(),
    })
}

/// Reads a recording whose cues are needed, with the reader's notes and what the file says of its origin.
pub(crate) fn read_cued(path: &Path, options: &ReadOptions) -> Result<(Recording, Vec<String>, Origin), ClinicError> {
    let file = read_recording(path, options)?;
    if let Some(problem) = file.cue_problem() {
        return Err(ClinicError::Cues { path: path.into(), problem: problem.into() });
    }
    let (notes, origin) = (file.notes().to_vec(), file.origin());
    Ok((file.into_recording()?, notes, origin))
}

/// A model that was trained and saved.
#[derive(Debug, Clone, PartialEq)]
pub struct Trained {
    /// The hash of its file.
    pub hash: String,
    /// How much real EMG the support set held.
    pub real_s: f64,
    /// How much synthetic EMG it learned from.
    pub synthetic_s: f64,
    /// What the reader skipped or assumed.
    pub notes: Vec<String>,
}

/// Personalises on every labelled sample of `support`, and saves the model as `out`. `weights` are meta-training's.
pub fn train(
    support: &Path,
    options: &ReadOptions,
    out: &Path,
    recipe: Recipe,
    weights: Option<&Path>,
    monitor: &dyn Monitor,
) -> Result<Trained, ClinicError> {
    let learner = Learner::new(recipe, weights)?;
    let (recording, notes, _) = read_cued(support, options)?;
    let is_out = |input| fs::canonicalize(out).is_ok_and(|out| fs::canonicalize(input).is_ok_and(|input| input == out));
    for (input, what) in [(Some(support), "the recording itself"), (weights, "the file of weights")] {
        if input.is_some_and(is_out) {
            return Err(ClinicError::WouldOverwrite { path: out.into(), what });
        }
    }
    let model = personalise_from(learner.parts(), &LabelledFrames::from(&recording), &[], recipe, monitor)
        .map_err(|source| ClinicError::Learn { path: support.into(), source })?;
    write_whole(out, &model.to_bytes())?;
    let real_s = recording.format.seconds(recording.cues.iter().map(|cue| cue.end - cue.start).sum());
    Ok(Trained { hash: model.hash(), real_s, synthetic_s: model.synthetic_s(), notes })
}

/// Replaces `path` only once all of `bytes` are on the disk, so that a failure keeps what was there.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), ClinicError> {
    write_atomically(path, bytes, Access::Owner)
        .map_err(|source| ClinicError::Write { path: path.into(), source: source.kind().into() })
}

/// A model and a recording, ready to be run.
#[derive(Debug)]
pub struct Prediction {
    decoder: Decoder,
    recording: Recording,
    /// What the reader skipped or assumed, and any conversion between streams.
    pub notes: Vec<String>,
}

impl Prediction {
    /// About how many decisions there will be.
    pub fn decision_count(&self) -> f64 {
        self.recording.format.seconds(self.recording.samples.len() as u64) * FRAME_RATE_HZ
    }

    /// Each decision, with the time of the newest sample that it used.
    pub fn decisions(self) -> impl Iterator<Item = (f64, Decision)> {
        let Self { mut decoder, recording: Recording { format, samples, times_s, .. }, .. } = self;
        let mut envelope = Envelope::new(format);
        let timed = times_s.into_iter().zip(samples);
        let frames = timed.flat_map(move |(time_s, sample)| envelope.push(&sample).map(move |frame| (time_s, frame)));
        frames.map(move |(time_s, frame)| (time_s, decoder.push(&frame)))
    }
}

/// Loads a model and a recording to run it over.
pub fn predict(
    model: &Path,
    recording: &Path,
    options: &ReadOptions,
    sensitivity: Sensitivity,
) -> Result<Prediction, ClinicError> {
    let bytes = read_learned(model).map_err(|source| ClinicError::ModelUnreadable { path: model.into(), source })?;
    let model = Model::from_bytes(&bytes).map_err(|source| ClinicError::Model { path: model.into(), source })?;

    let file = read_recording(recording, options)?;
    let mut notes = file.notes().to_vec();
    let recording = file.into_recording()?;
    if model.stream() != recording.format.stream {
        notes.push(format!(
            "The model was fitted on the {} stream and this recording is of the {} stream. \
             Both were put on one scale, which is only approximate: train on the same stream for the best result.",
            model.stream(),
            recording.format.stream
        ));
    }
    Ok(Prediction { decoder: Decoder::new(Arc::new(model), sensitivity), recording, notes })
}
