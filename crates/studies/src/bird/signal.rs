//! One kind of signal from several people, cut into repetitions of each class.

use ndarray::{Array2, ArrayView2, Axis};
use regrasp_learn::signal_generator::SignalGenerator;
use serde::{Deserialize, Serialize};
use strum::Display;

use super::Settings;
use super::windows::{Example, Framing};
use crate::shelf::Shelf;
use crate::{Result, StudyError};

/// The features grow with the square of the channels, and LDA's work with the cube of the features.
const MOST_CHANNELS: usize = 32;
const MOST_CLASSES: usize = 16;
const MOST_WINDOWS: usize = 20_000;
const RATES_HZ: std::ops::RangeInclusive<f64> = 32.0..=5120.0;
/// Of each person, for streaming.
const MOST_STREAMS: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "UPPERCASE")]
pub(super) enum Modality {
    Emg,
    Eeg,
}

/// A recording, with the class of each sample.
pub(super) struct Labelled {
    /// By sample and channel.
    pub(super) samples: Array2<f32>,
    pub(super) labels: Vec<Option<usize>>,
}

impl Labelled {
    /// Each stretch of a class that is long enough to learn from, less `reaction` samples but at most a quarter.
    pub(super) fn repetitions(&self, class: usize, reaction: usize) -> Vec<ArrayView2<'_, f32>> {
        let (mut found, mut end) = (Vec::new(), 0);
        let is_cued = self.labels.iter().any(|label| *label != self.labels[0]);
        for run in self.labels.chunk_by(|one, other| one == other) {
            let start = end + if is_cued { reaction.min(run.len() / 4) } else { 0 };
            end += run.len();
            if run[0] == Some(class) && end - start >= SignalGenerator::SHORTEST_CLIP {
                found.push(self.samples.slice_axis(Axis(0), (start..end).into()));
            }
        }
        found
    }
}

/// One repetition. It is never divided between training and testing, but in the paper's own split.
pub(super) struct Clip {
    pub(super) person: usize,
    pub(super) class: usize,
    /// Whether it is the person's first of its class, and so calibrates.
    pub(super) is_first: bool,
    /// As the generators learn them.
    pub(super) samples: Array2<f32>,
    pub(super) examples: Vec<Example>,
}

pub(super) struct Person {
    pub(super) name: String,
    /// The starts of their recordings, with the changes of class left in.
    pub(super) streams: Vec<Labelled>,
}

pub(crate) struct Signal {
    pub(super) modality: Modality,
    pub(super) framing: Framing,
    pub(super) channels: Vec<String>,
    pub(super) classes: Vec<String>,
    pub(super) people: Vec<Person>,
    /// Everyone has at least two of every class.
    pub(super) clips: Vec<Clip>,
}

impl Signal {
    /// With nobody in it yet.
    pub(super) fn new(
        modality: Modality,
        framing: Framing,
        channels: Vec<String>,
        classes: Vec<String>,
    ) -> Result<Self> {
        let fault = if !(1..=MOST_CHANNELS).contains(&channels.len()) {
            format!("has {} channels. Give the study from 1 to {MOST_CHANNELS}", channels.len())
        } else if !(2..=MOST_CLASSES).contains(&classes.len()) {
            format!("has {} classes. Give the study from 2 to {MOST_CLASSES}", classes.len())
        } else if !RATES_HZ.contains(&framing.rate_hz) {
            format!("is at {} Hz. Give the study from {} to {} Hz", framing.rate_hz, RATES_HZ.start(), RATES_HZ.end())
        } else {
            return Ok(Self { modality, framing, channels, classes, people: Vec::new(), clips: Vec::new() });
        };
        Err(StudyError::Data(format!("the {modality} {fault}")))
    }

    /// Adds a person if these recordings have enough of every class, and says whether they had.
    pub(super) fn add(
        &mut self,
        name: &str,
        recordings: &[Labelled],
        settings: &Settings,
        shelf: &Shelf,
    ) -> Result<bool> {
        let (modality, framing, person) = (self.modality, self.framing, self.people.len());
        if !recordings.iter().flat_map(|own| &own.samples).all(|value| value.abs() <= SignalGenerator::LARGEST_VALUE) {
            let fault = "has a value that is not a finite level. Repair the recording, or leave it out";
            return Err(StudyError::Data(format!("the {modality} of {name} {fault}")));
        }
        let mut chosen = Vec::new();
        for (class, class_name) in self.classes.iter().enumerate() {
            let reaction = framing.samples(settings.reaction_s);
            let mut all: Vec<_> = recordings.iter().flat_map(|own| own.repetitions(class, reaction)).collect();
            all.retain(|samples| samples.nrows() >= framing.window());
            if all.len() < 2 {
                shelf.note(format!("{modality} of {name} is left out: it has under two repetitions of {class_name}."));
                return Ok(false);
            }
            let count = all.len().min(settings.repetitions);
            chosen.extend((0..count).map(|place| (class, place == 0, all[place * all.len() / count])));
        }
        let mut windows = self.windows();
        for (class, is_first, samples) in chosen {
            let samples = framing.as_learned(start_of(samples, framing.samples(settings.repetition_s)));
            windows += framing.windows_in(samples.nrows());
            if windows > MOST_WINDOWS {
                let remedy = "Lower the setting people, repetitions or repetition_s";
                return Err(StudyError::Data(format!("the {modality} has over {MOST_WINDOWS} windows. {remedy}")));
            }
            self.clips.push(Clip {
                person,
                class,
                is_first,
                examples: framing.examples(class, samples.view()),
                samples,
            });
        }
        let stream = |recording: &Labelled| {
            let samples = start_of(recording.samples.view(), framing.samples(settings.stream_s)).to_owned();
            Labelled { labels: recording.labels[..samples.nrows()].to_vec(), samples }
        };
        let count = recordings.len().min(MOST_STREAMS);
        let streams = (0..count).map(|place| stream(&recordings[place * recordings.len() / count])).collect();
        self.people.push(Person { name: name.into(), streams });
        Ok(true)
    }

    /// Refuses a signal that has nobody in it.
    pub(super) fn peopled(self, remedy: &str) -> Result<Self> {
        let (modality, classes) = (self.modality, self.classes.join(", "));
        let nobody = format!("nobody's {modality} has two repetitions of over a second of each of {classes}. {remedy}");
        if self.people.is_empty() { Err(StudyError::Data(nobody)) } else { Ok(self) }
    }

    pub(super) fn windows(&self) -> usize {
        self.clips.iter().map(|clip| clip.examples.len()).sum()
    }
}

pub(super) fn start_of(mut samples: ArrayView2<'_, f32>, most: usize) -> ArrayView2<'_, f32> {
    samples.slice_axis_inplace(Axis(0), (..most.min(samples.nrows())).into());
    samples
}

/// The windows of all these clips.
pub(super) fn examples<'a>(clips: &[&'a Clip]) -> Vec<&'a Example> {
    clips.iter().flat_map(|clip| &clip.examples).collect()
}
