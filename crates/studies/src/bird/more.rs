//! More of each class of one file or session.

use std::collections::BTreeSet;
use std::path::Path;

use ndarray::{Array2, Axis};
use regrasp_exchange::{Channel, ReadOptions, ReadSetting, RecordingRecord, read_session};
use regrasp_learn::signal_generator::SignalGenerator;
use regrasp_signal::{Cue, Intent};

use super::Settings;
use super::bench::{Bench, GENERATOR_WORK};
use super::signal::Labelled;
use crate::lab::Lab;
use crate::shelf::Shelf;
use crate::{Input, Result, StudyError, Synthetic};

const MOST_CLASSES: usize = 64;
/// About 250 MB as text.
const MOST_VALUES: f64 = 5e7;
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

/// What there is to imitate.
struct Original {
    rate_hz: f64,
    channels: Vec<Channel>,
    recordings: Vec<Labelled>,
    classes: Classes,
}

#[derive(Clone, Copy)]
enum Classes {
    /// The signal has no labels, and is one class.
    One,
    Intents,
    /// The numbers in this column.
    Codes(&'static str),
}

/// The classes take turns, each for `unbroken_s`, until each has had `seconds`.
pub(crate) fn synthesise(
    like: &Input,
    seconds: f64,
    settings: &Settings,
    shelf: &Shelf,
    lab: &Lab,
) -> Result<Synthetic> {
    let Original { rate_hz, channels, recordings, classes } = Original::read(like, shelf)?;
    let codes: BTreeSet<usize> = recordings.iter().flat_map(|own| own.labels.iter().flatten().copied()).collect();
    if codes.len() > MOST_CLASSES {
        return Err(StudyError::Data(format!(
            "there are {} classes. Give at most {MOST_CLASSES} at once",
            codes.len()
        )));
    }
    let reaction = (settings.reaction_s * rate_hz).round() as usize;
    let clips = |code| (code, recordings.iter().flat_map(|own| own.repetitions(code, reaction)).collect::<Vec<_>>());
    let (lessons, short): (Vec<_>, Vec<_>) = codes.into_iter().map(clips).partition(|(_, clips)| !clips.is_empty());
    let too_short = format!("lasts for {} samples in a row", SignalGenerator::SHORTEST_CLIP);
    if lessons.is_empty() {
        return Err(StudyError::Data(format!("no class of the recording {too_short}. Give a longer recording")));
    }
    let (samples, width) = ((seconds * rate_hz).round(), channels.len());
    let most = (MOST_VALUES / (lessons.len() * (width + 1)) as f64).floor();
    if !(1.0..=most).contains(&samples) {
        let (least, most) = (rate_hz.recip(), (most / rate_hz).floor());
        return Err(StudyError::Data(format!(
            "{seconds} s of each class cannot be made. Ask for {least:.4} to {most} s"
        )));
    }

    let made = lab.stage("A generator for each class", 1.0, &lessons, |(code, clips), task| {
        Bench::new(settings, task, GENERATOR_WORK).imitate(&classes.name(*code), clips, samples as usize, rate_hz)
    })?;
    let names: Vec<_> =
        channels.into_iter().map(|channel| channel.name).chain(classes.column().map(Into::into)).collect();
    let mut values = Array2::zeros((lessons.len() * samples as usize, names.len()));
    let mut rest = values.view_mut();
    for turn in 0..made[0].len() {
        for ((code, _), signals) in lessons.iter().zip(&made) {
            let mut rows;
            (rows, rest) = rest.split_at(Axis(0), signals[turn].nrows());
            rows.fill(*code as f32);
            rows.slice_axis_mut(Axis(1), (..width).into()).assign(&signals[turn]);
        }
    }
    let left_out = |(code, _): &(usize, _)| format!("{} is left out: it never {too_short}", classes.name(*code));
    let unlabelled = matches!(classes, Classes::One).then(|| "there are no cues, so all is taken as one class".into());
    Ok(Synthetic { rate_hz, names, values, notes: short.iter().map(left_out).chain(unlabelled).collect() })
}

impl Original {
    fn read(input: &Input, shelf: &Shelf) -> Result<Self> {
        let mut original = match input {
            Input::File(path) => Self::of_file(path, shelf)?,
            Input::Session(session) => Self {
                rate_hz: session.format.rate_hz,
                channels: session.channels.clone(),
                recordings: shelf.takes(std::slice::from_ref(session))?.into_iter().map(Labelled::from).collect(),
                classes: Classes::Intents,
            },
        };
        if original.recordings.iter().flat_map(|own| &own.labels).all(Option::is_none) {
            original.recordings.iter_mut().for_each(|own| own.labels.fill(Some(0)));
            original.classes = Classes::One;
        }
        Ok(original)
    }

    fn of_file(path: &Path, shelf: &Shelf) -> Result<Self> {
        let file = read_session(path, &ReadOptions::default())?;
        let kept = file.recordings.iter().filter(|recording| recording.discarded.is_none());
        let mut recordings: Vec<_> = kept.map(|recording| closed_up(recording, file.channels.len())).collect();
        file.notes.iter().filter(|note| note.starts_with("line ")).for_each(|note| shelf.note(note.clone()));
        let mut classes = Classes::Intents;
        if file.unsettled == Some(ReadSetting::Cues) {
            let unknown = || {
                let remedy = "Number them in a column named class, or import the file with --cues and name its session";
                StudyError::Data(format!("the classes of {} are not understood. {remedy}", path.display()))
            };
            let (Ok(sheet), [recording]) = (shelf.sheet(path), &mut recordings[..]) else { return Err(unknown()) };
            let column = CLASS_COLUMNS.into_iter().find(|name| !sheet.places(name).is_empty());
            let column = column.filter(|_| sheet.values.nrows() == recording.labels.len()).ok_or_else(unknown)?;
            recording.labels = sheet.codes(&[column])?.into_iter().map(Some).collect();
            classes = Classes::Codes(column);
        }
        Ok(Self { rate_hz: file.format.rate_hz, channels: file.channels, recordings, classes })
    }
}

/// The samples that arrived and were not excluded.
fn closed_up(recording: &RecordingRecord, channels: usize) -> Labelled {
    let rows = recording.stretches.iter().flat_map(|own| (own.first_sample..).zip(own.values.chunks_exact(channels)));
    let rows: Vec<_> = rows.filter(|(index, _)| !recording.excluded.iter().any(|span| span.contains(index))).collect();
    Labelled {
        samples: Array2::from_shape_fn((rows.len(), channels), |(row, channel)| rows[row].1[channel]),
        labels: rows.iter().map(|&(index, _)| Cue::intent_at(&recording.cues, index).map(Intent::index)).collect(),
    }
}

impl Classes {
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
