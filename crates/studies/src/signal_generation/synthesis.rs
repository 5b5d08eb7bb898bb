//! `regrasp synth more`: more of each class of one file or session.

use std::collections::BTreeSet;
use std::path::Path;

use ndarray::{Array2, ArrayView2};
use regrasp_exchange::{Channel, ReadOptions, ReadSetting, RecordingRecord, read_session};
use regrasp_learn::signal_generator::SignalGenerator;
use regrasp_signal::{Cue, Intent};

use super::cohort::LabelledSignal;
use super::settings::Settings;
use super::trainer::{Trainer, Workload};
use crate::datasets::{DataLoader, is_about_a_row, kept_samples};
use crate::matrix::from_flat;
use crate::runner::Runner;
use crate::{Input, Result, StudyError, Synthetic};

const MAX_CLASSES: usize = 64;
/// The most values in a synthetic recording: about 250 MB as text.
const MAX_VALUES: f64 = 5e7;
/// Columns that may number a file's own classes, the best first.
const CLASS_COLUMNS: [&str; 12] = [
    "gt",
    "cue",
    "intent",
    "restimulus",
    "label",
    "class",
    "gesture",
    "target",
    "motion",
    "movement",
    "pose",
    "stimulus",
];

/// The real signal that the generators learn from.
struct Original {
    rate_hz: f64,
    channels: Vec<Channel>,
    recordings: Vec<LabelledSignal>,
    classes: Classes,
}

/// What the labels of the original mean.
#[derive(Clone, Copy)]
enum Classes {
    /// The signal has no labels, and is one class.
    One,
    Intents,
    /// The numbers in this column.
    Codes(&'static str),
}

/// The real stretches of one class.
struct ClassClips<'a> {
    code: usize,
    clips: Vec<ArrayView2<'a, f32>>,
}

/// The classes take turns, each for `unbroken_s`, until each has had `seconds`.
pub(crate) fn synthesise(
    like: &Input,
    seconds: f64,
    settings: &Settings,
    loader: &DataLoader,
    runner: &Runner,
) -> Result<Synthetic> {
    let original = Original::read(like, loader)?;
    let Original { rate_hz, classes, .. } = original;
    let (usable, short): (Vec<_>, Vec<_>) =
        original.clips_by_class(settings)?.into_iter().partition(|class| !class.clips.is_empty());
    let long_enough = format!("lasts for {} samples in a row", SignalGenerator::SHORTEST_CLIP);
    if usable.is_empty() {
        return Err(StudyError::Data(format!("no class of the recording {long_enough}. Give a longer recording")));
    }
    let samples = samples_per_class(seconds, rate_hz, usable.len(), original.channels.len())?;

    let generated = runner.stage("A generator for each class", 1.0, &usable, |class, task| {
        let trainer = Trainer::new(settings, task, Workload::ONE_GENERATOR);
        trainer.generate(&classes.name(class.code), &class.clips, samples, rate_hz)
    })?;

    let mut names: Vec<String> = original.channels.iter().map(|channel| channel.name.clone()).collect();
    names.extend(classes.column().map(String::from));
    let mut values = Vec::with_capacity(usable.len() * samples * names.len());
    for turn in 0..generated[0].len() {
        for (class, signals) in usable.iter().zip(&generated) {
            let label = classes.column().map(|_| class.code as f32);
            for sample in signals[turn].rows() {
                values.extend(sample.iter().copied().chain(label));
            }
        }
    }
    let mut notes: Vec<String> =
        short.iter().map(|class| format!("{} is left out: it never {long_enough}", classes.name(class.code))).collect();
    if matches!(classes, Classes::One) {
        notes.push("there are no cues, so all is taken as one class".into());
    }
    Ok(Synthetic { rate_hz, values: from_flat(values, names.len()), names, notes })
}

/// The samples in `seconds`, unless they are none or the recording would be too large.
fn samples_per_class(seconds: f64, rate_hz: f64, classes: usize, channels: usize) -> Result<usize> {
    let samples = (seconds * rate_hz).round();
    let columns = channels + 1;
    let max_samples = (MAX_VALUES / (classes * columns) as f64).floor();
    if (1.0..=max_samples).contains(&samples) {
        return Ok(samples as usize);
    }
    let least_s = rate_hz.recip();
    let most_s = (max_samples / rate_hz).floor();
    Err(StudyError::Data(format!("{seconds} s of each class cannot be made. Ask for {least_s:.4} to {most_s} s")))
}

impl Original {
    fn read(input: &Input, loader: &DataLoader) -> Result<Self> {
        let mut original = match input {
            Input::File(path) => Self::from_file(path, loader)?,
            Input::Session(session) => Self {
                rate_hz: session.format.rate_hz,
                channels: session.channels.clone(),
                recordings: loader.stored_recordings(session)?.into_iter().map(LabelledSignal::from).collect(),
                classes: Classes::Intents,
            },
        };
        if original.labels().next().is_none() {
            for recording in &mut original.recordings {
                recording.labels.fill(Some(0));
            }
            original.classes = Classes::One;
        }
        Ok(original)
    }

    fn from_file(path: &Path, loader: &DataLoader) -> Result<Self> {
        let file = read_session(path, &ReadOptions::default())?;
        let kept = file.recordings.iter().filter(|recording| recording.discarded.is_none());
        let mut recordings: Vec<_> = kept.map(|recording| labelled_signal(recording, file.channels.len())).collect();
        for note in file.notes.iter().filter(|note| is_about_a_row(note)) {
            loader.note(note.clone());
        }
        // The reader found labels that are not relax, open and close.
        let has_other_classes = file.unsettled == Some(ReadSetting::Cues);
        let classes =
            if has_other_classes { label_from_column(path, &mut recordings, loader)? } else { Classes::Intents };
        Ok(Self { rate_hz: file.format.rate_hz, channels: file.channels, recordings, classes })
    }

    /// The class of every sample that has one.
    fn labels(&self) -> impl Iterator<Item = usize> {
        self.recordings.iter().flat_map(|recording| recording.labels.iter().flatten().copied())
    }

    fn clips_by_class(&self, settings: &Settings) -> Result<Vec<ClassClips<'_>>> {
        let codes: BTreeSet<usize> = self.labels().collect();
        if codes.len() > MAX_CLASSES {
            let count = codes.len();
            return Err(StudyError::Data(format!("there are {count} classes. Give at most {MAX_CLASSES} at once")));
        }
        let reaction = (settings.reaction_s * self.rate_hz).round() as usize;
        let clips =
            |code| self.recordings.iter().flat_map(|recording| recording.stretches_of(code, reaction)).collect();
        Ok(codes.into_iter().map(|code| ClassClips { code, clips: clips(code) }).collect())
    }
}

/// Labels a file's one recording with the numbers in the first of [`CLASS_COLUMNS`] that the file has.
fn label_from_column(path: &Path, recordings: &mut [LabelledSignal], loader: &DataLoader) -> Result<Classes> {
    let not_understood = || {
        let remedy = "Number them in a column named class, or import the file with --cues and name its session";
        StudyError::Data(format!("the classes of {} are not understood. {remedy}", path.display()))
    };
    let (Ok(table), [recording]) = (loader.table(path), recordings) else { return Err(not_understood()) };
    let column = CLASS_COLUMNS.into_iter().find(|name| table.has(name)).ok_or_else(not_understood)?;
    if table.values.nrows() != recording.labels.len() {
        return Err(not_understood());
    }
    recording.labels = table.codes(&[column])?.into_iter().map(Some).collect();
    Ok(Classes::Codes(column))
}

fn labelled_signal(recording: &RecordingRecord, channels: usize) -> LabelledSignal {
    let (numbers, rows): (Vec<u64>, Vec<&[f32]>) = kept_samples(recording, channels).unzip();
    LabelledSignal {
        samples: Array2::from_shape_fn((rows.len(), channels), |(row, channel)| rows[row][channel]),
        labels: numbers.iter().map(|&number| Cue::intent_at(&recording.cues, number).map(Intent::index)).collect(),
    }
}

impl Classes {
    /// The header of the synthetic recording's labels.
    fn column(self) -> Option<&'static str> {
        match self {
            Self::One => None,
            Self::Intents => Some("gt"),
            Self::Codes(column) => Some(column),
        }
    }

    fn name(self, code: usize) -> String {
        match self {
            Self::One => "the recording".into(),
            Self::Intents => Intent::ALL[code].to_string(),
            Self::Codes(column) => format!("{column} {code}"),
        }
    }
}
