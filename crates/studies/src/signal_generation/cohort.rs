//! One kind of signal from several people, cut into repetitions of each class.

use std::ops::RangeInclusive;

use ndarray::{Array2, ArrayView2};
use regrasp_learn::signal_generator::SignalGenerator;
use regrasp_signal::{Cue, Intent, Recording};

use super::settings::{Modality, Settings};
use super::windows::{Example, Windowing};
use crate::datasets::{DataLoader, StoredRecording};
use crate::matrix::{first_rows, rows};
use crate::{Result, StudyError};

/// The features grow with the square of the channels, and LDA's work with the cube of the features.
const MAX_CHANNELS: usize = 32;
const MAX_CLASSES: usize = 16;
const MAX_WINDOWS: usize = 20_000;
const RATES_HZ: RangeInclusive<f64> = 32.0..=5120.0;
/// Of each class from each person: one to calibrate with, and one to test on.
const MIN_REPETITIONS: usize = 2;
/// The most recordings of one person that are replayed as streams.
const MAX_STREAMS: usize = 6;

/// A recording, with the class of each sample.
pub(super) struct LabelledSignal {
    /// By sample and channel.
    pub(super) samples: Array2<f32>,
    pub(super) labels: Vec<Option<usize>>,
}

impl LabelledSignal {
    /// Each unbroken stretch of a class that is long enough to learn from.
    ///
    /// Where the class changes within the recording, a stretch loses its first `reaction` samples, but at most a
    /// quarter.
    pub(super) fn stretches_of(&self, class: usize, reaction: usize) -> Vec<ArrayView2<'_, f32>> {
        let has_changes = self.labels.iter().any(|label| *label != self.labels[0]);
        let mut stretches = Vec::new();
        let mut end = 0;
        for run in self.labels.chunk_by(|one, other| one == other) {
            let skipped = if has_changes { reaction.min(run.len() / 4) } else { 0 };
            let start = end + skipped;
            end += run.len();
            if run[0] == Some(class) && end - start >= SignalGenerator::SHORTEST_CLIP {
                stretches.push(rows(&self.samples, start..end));
            }
        }
        stretches
    }

    fn truncated(&self, max_samples: usize) -> Self {
        let samples = first_rows(self.samples.view(), max_samples).to_owned();
        Self { labels: self.labels[..samples.nrows()].to_vec(), samples }
    }
}

impl From<StoredRecording> for LabelledSignal {
    fn from(stored: StoredRecording) -> Self {
        Self { samples: stored.values, labels: stored.labels.iter().map(|label| label.map(Intent::index)).collect() }
    }
}

impl From<Recording> for LabelledSignal {
    fn from(Recording { samples, cues, .. }: Recording) -> Self {
        let labels = (0..samples.len() as u64).map(|sample| Cue::intent_at(&cues, sample).map(Intent::index)).collect();
        Self { samples: Array2::from(samples), labels }
    }
}

/// One repetition of a class. Only the paper's own, leaky split divides one between training and testing.
pub(super) struct Repetition {
    /// An index into [`Cohort::people`].
    pub(super) person: usize,
    pub(super) class: usize,
    /// Whether it is the person's first of its class, and so calibrates.
    pub(super) is_first: bool,
    /// As the generators learn them.
    pub(super) samples: Array2<f32>,
    /// Its windows, as the classifiers learn them.
    pub(super) examples: Vec<Example>,
}

pub(super) struct Person {
    pub(super) name: String,
    /// The starts of their recordings, with the changes of class left in.
    pub(super) streams: Vec<LabelledSignal>,
}

/// Everyone's signals of one modality.
pub(crate) struct Cohort {
    pub(super) modality: Modality,
    pub(super) windowing: Windowing,
    pub(super) channels: Vec<String>,
    pub(super) classes: Vec<String>,
    pub(super) people: Vec<Person>,
    /// Everyone has at least two of every class.
    pub(super) repetitions: Vec<Repetition>,
}

impl Cohort {
    /// With nobody in it yet.
    pub(super) fn new(
        modality: Modality,
        windowing: Windowing,
        channels: Vec<String>,
        classes: Vec<String>,
    ) -> Result<Self> {
        let refuse = |fault: String| Err(StudyError::Data(format!("the {modality} {fault}")));
        if !(1..=MAX_CHANNELS).contains(&channels.len()) {
            return refuse(format!("has {} channels. Give the study from 1 to {MAX_CHANNELS}", channels.len()));
        }
        if !(2..=MAX_CLASSES).contains(&classes.len()) {
            return refuse(format!("has {} classes. Give the study from 2 to {MAX_CLASSES}", classes.len()));
        }
        if !RATES_HZ.contains(&windowing.rate_hz) {
            let (least, most) = RATES_HZ.into_inner();
            return refuse(format!("is at {} Hz. Give the study from {least} to {most} Hz", windowing.rate_hz));
        }
        Ok(Self { modality, windowing, channels, classes, people: Vec::new(), repetitions: Vec::new() })
    }

    /// Adds a person if these recordings have enough of every class, and says whether they had.
    pub(super) fn add(
        &mut self,
        name: &str,
        recordings: &[LabelledSignal],
        settings: &Settings,
        loader: &DataLoader,
    ) -> Result<bool> {
        let Self { modality, windowing, .. } = *self;
        let mut values = recordings.iter().flat_map(|recording| &recording.samples);
        if !values.all(|value| value.abs() <= SignalGenerator::LARGEST_VALUE) {
            let fault = "has a value that is not a finite level. Repair the recording, or leave it out";
            return Err(StudyError::Data(format!("the {modality} of {name} {fault}")));
        }

        let reaction = windowing.samples(settings.reaction_s);
        let mut by_class = Vec::new();
        for (class, class_name) in self.classes.iter().enumerate() {
            let mut stretches: Vec<_> =
                recordings.iter().flat_map(|recording| recording.stretches_of(class, reaction)).collect();
            stretches.retain(|stretch| stretch.nrows() >= windowing.window());
            if stretches.len() < MIN_REPETITIONS {
                loader.note(format!("{modality} of {name} is left out: it has under two repetitions of {class_name}."));
                return Ok(false);
            }
            by_class.push(stretches);
        }

        let person = self.people.len();
        let mut windows = self.windows();
        for (class, stretches) in by_class.iter().enumerate() {
            for (index, &stretch) in evenly_spread(stretches, settings.repetitions).enumerate() {
                let samples = windowing.for_generators(first_rows(stretch, windowing.samples(settings.repetition_s)));
                windows += windowing.windows_in(samples.nrows());
                if windows > MAX_WINDOWS {
                    let remedy = "Lower the setting people, repetitions or repetition_s";
                    return Err(StudyError::Data(format!("the {modality} has over {MAX_WINDOWS} windows. {remedy}")));
                }
                let examples = windowing.examples(class, samples.view());
                self.repetitions.push(Repetition { person, class, is_first: index == 0, samples, examples });
            }
        }
        let stream_samples = windowing.samples(settings.stream_s);
        let streams = evenly_spread(recordings, MAX_STREAMS).map(|recording| recording.truncated(stream_samples));
        self.people.push(Person { name: name.into(), streams: streams.collect() });
        Ok(true)
    }

    /// Refuses a cohort that has nobody in it.
    pub(super) fn non_empty(self, remedy: &str) -> Result<Self> {
        if self.people.is_empty() {
            return Err(StudyError::Data(format!(
                "nobody's {} has two repetitions of over a second of each of {}. {remedy}",
                self.modality,
                self.classes.join(", ")
            )));
        }
        Ok(self)
    }

    pub(super) fn windows(&self) -> usize {
        self.repetitions.iter().map(|repetition| repetition.examples.len()).sum()
    }
}

/// The windows of all these repetitions.
pub(super) fn examples<'a>(repetitions: &[&'a Repetition]) -> Vec<&'a Example> {
    repetitions.iter().flat_map(|repetition| &repetition.examples).collect()
}

/// At most so many of the items, at even steps from the first.
fn evenly_spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = items.len().min(most);
    (0..count).map(move |index| &items[index * items.len() / count])
}
