//! The study's data: each repetition of a gesture, from a folder of glove recordings or from a clinic's sessions.

use std::collections::BTreeMap;
use std::path::Path;

use regrasp_exchange::SessionRecord;
use regrasp_signal::{FRAME_RATE_HZ, Intent, Stream};

use super::movement::{Label, Movement};
use super::series::{EmgAndAngles, GESTURE_NAMES};
use super::settings::Settings;
use crate::datasets::{DataLoader, base_name, find_data_set, list_folder};
use crate::matrix::rows;
use crate::{Result, Source, StudyError};

/// A clip starts this long before a gesture that follows rest, and training shifts it by up to as much either way.
const LEAD_FRAMES: usize = 16;
const MAX_GESTURES: usize = 64;
/// In all the repetitions together: 256 MB.
const MAX_VALUES: usize = 1 << 26;
const LAYOUT: &str = "Give --data the folder that holds glove/<person>_<session>, with emg, glove and restimulus";

/// Repetitions that share no frame, each person's gesture in the order in which it was made.
pub(crate) struct Repetitions {
    pub(super) people: Vec<String>,
    pub(super) gestures: Vec<String>,
    pub(super) all: Vec<Movement>,
}

impl Repetitions {
    pub(super) fn load(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Self> {
        let mut reader = RepetitionsReader { settings, people: Vec::new(), kind: None, all: Vec::new(), too_short: 0 };
        match source {
            Source::Folder(root) => reader.read_folder(root, loader)?,
            Source::Sessions(sessions) => reader.read_sessions(sessions, loader)?,
        }
        let name = |code: usize| match source {
            Source::Folder(_) => code.to_string(),
            Source::Sessions(_) => Intent::ALL[code].to_string(),
        };
        reader.finish(loader, name)
    }
}

#[derive(Clone, Copy, PartialEq)]
struct RecordingKind {
    channels: usize,
    joints: usize,
    stream: Stream,
}

struct RepetitionsReader<'a> {
    settings: &'a Settings,
    people: Vec<String>,
    /// That of the first recording, which all others must share.
    kind: Option<RecordingKind>,
    /// With the source's own codes for the gestures.
    all: Vec<Movement>,
    /// How many repetitions had no room for a clip.
    too_short: usize,
}

impl RepetitionsReader<'_> {
    fn read_folder(&mut self, root: &Path, loader: &DataLoader) -> Result<()> {
        let missing = || StudyError::Data(format!("{} has no glove recordings. {LAYOUT}", root.display()));
        let files = list_folder(&find_data_set(root, "glove").ok_or_else(missing)?)?;
        for (session, file) in files.iter().filter(|file| file.is_file()).enumerate() {
            let name = base_name(file);
            let person = name.split(['_', '-']).next().unwrap_or_default();
            if name.ends_with("_e2") || name.ends_with("_e3") {
                loader.note("Ninapro's exercises 2 and 3 are left out: they reuse the gesture numbers of 1.".into());
            } else if self.has_room_for(person, loader) {
                let table = loader.table(file)?;
                let pair = EmgAndAngles::from_table(&table)?;
                // Zero is rest.
                let codes = table.codes(&GESTURE_NAMES)?.into_iter().map(|code| (code > 0).then_some(code));
                if !self.add(person, session, pair.emg.stream(), &pair, codes.collect())? {
                    let file = file.display();
                    return Err(StudyError::Data(format!(
                        "{file} differs from the files before it in its channels, its joints or in being rectified. \
                         Keep recordings of one kind in a folder"
                    )));
                }
            }
        }
        if self.kind.is_none() { Err(missing()) } else { Ok(()) }
    }

    fn read_sessions(&mut self, sessions: &[SessionRecord], loader: &DataLoader) -> Result<()> {
        for (number, session) in sessions.iter().enumerate() {
            if session.motor.is_empty() || !self.has_room_for(&session.participant, loader) {
                continue;
            }
            for stored in loader.stored_recordings(session)?.iter().filter(|stored| stored.is_cued()) {
                let Some(pair) = EmgAndAngles::from_stored(stored)? else { continue };
                let codes = stored.labels.iter().map(|label| label.map(Intent::index)).collect();
                if !self.add(&stored.participant, number, stored.format.stream, &pair, codes)? {
                    loader.note(format!("Session {} is left out: its signal is unlike the first one's.", session.id));
                }
            }
        }
        let remedy = "Record a session with the motor on, or give --data a folder of glove recordings";
        let missing = || StudyError::Data(format!("no session has cues during which the orthosis moved. {remedy}"));
        if self.kind.is_none() { Err(missing()) } else { Ok(()) }
    }

    fn has_room_for(&self, person: &str, loader: &DataLoader) -> bool {
        let has_room = self.people.len() < self.settings.people || self.people.iter().any(|known| known == person);
        if !has_room {
            loader.note(format!("Only the first {} people are used: see the setting people.", self.settings.people));
        }
        has_room
    }

    /// Cuts a recording into repetitions, and says whether it is of the same kind as the others.
    ///
    /// `codes` has the gesture of each sample, if there is one.
    fn add(
        &mut self,
        person: &str,
        session: usize,
        stream: Stream,
        pair: &EmgAndAngles,
        codes: Vec<Option<usize>>,
    ) -> Result<bool> {
        let kind = RecordingKind { channels: pair.emg.values.ncols(), joints: pair.angles.values.ncols(), stream };
        if *self.kind.get_or_insert(kind) != kind {
            return Ok(false);
        }
        let codes: Vec<_> = pair.emg.frame_samples().into_iter().map(|sample| codes[sample]).collect();
        let emg = pair.emg.envelope(stream);
        let angles = pair.angles.frames();
        let starts = starts(&codes);
        for (index, &(start, gesture)) in starts.iter().enumerate() {
            let end = start + self.span();
            let next_start = starts.get(index + 1).map_or(codes.len(), |&(next, _)| next);
            if end > next_start {
                self.too_short += 1;
                continue;
            }
            let label = Label { person: self.index_of(person), gesture };
            let [emg, angles] = [&emg, &angles].map(|frames| rows(frames, start..end).to_owned());
            self.all.push(Movement { label, session, emg, angles });
        }
        let count = self.all.len();
        if count * self.span() * (kind.channels + kind.joints) > MAX_VALUES {
            return Err(StudyError::Data(format!(
                "{count} repetitions are too many to hold. Lower the setting people"
            )));
        }
        Ok(true)
    }

    /// A new person is added to the list.
    fn index_of(&mut self, person: &str) -> usize {
        self.people.iter().position(|known| known == person).unwrap_or_else(|| {
            self.people.push(person.into());
            self.people.len() - 1
        })
    }

    /// The frames of a repetition: a clip, and room to shift it either way.
    fn span(&self) -> usize {
        self.settings.gan.clip_frames() + 2 * LEAD_FRAMES
    }

    /// Numbers the gestures from zero, and keeps as many repetitions as the settings allow. `name` names a gesture's
    /// code.
    fn finish(self, loader: &DataLoader, name: impl Fn(usize) -> String) -> Result<Repetitions> {
        let seconds = self.span() as f64 / FRAME_RATE_HZ;
        let most = self.settings.repetitions;
        let mut groups = BTreeMap::<Label, Vec<Movement>>::new();
        for movement in self.all {
            groups.entry(movement.label).or_default().push(movement);
        }
        let mut codes: Vec<_> = groups.keys().map(|label| label.gesture).collect();
        codes.sort_unstable();
        codes.dedup();
        if !(2..=MAX_GESTURES).contains(&codes.len()) {
            return Err(StudyError::Data(format!(
                "the study needs 2 to {MAX_GESTURES} gestures whose repetitions start at least {seconds} s apart, and \
                 the data has {}. Check the labels, or lower gan.clip_steps",
                codes.len()
            )));
        }
        if self.too_short > 0 {
            let count = self.too_short;
            loader.note(format!("Repetitions left out for want of {seconds} s of signal of their own: {count}."));
        }
        let mut all = Vec::new();
        for (label, group) in groups {
            let count = group.len();
            let gesture = codes.partition_point(|&code| code < label.gesture);
            if count > most {
                loader.note(format!("At most {most} repetitions of a person's gesture are used, evenly spread."));
            }
            // This keeps `most` of every `count`, at even steps.
            let kept = group.into_iter().enumerate().filter(|(index, _)| index * most % count < most);
            all.extend(kept.map(|(_, movement)| Movement { label: Label { gesture, ..label }, ..movement }));
        }
        Ok(Repetitions { people: self.people, gestures: codes.into_iter().map(name).collect(), all })
    }
}

/// The first frame and the gesture of each repetition. It starts early, but never within the gesture before it.
fn starts(codes: &[Option<usize>]) -> Vec<(usize, usize)> {
    let mut starts = Vec::new();
    let mut frame = 0_usize;
    let mut previous_end = 0;
    for run in codes.chunk_by(PartialEq::eq) {
        if let Some(gesture) = run[0] {
            starts.push((frame.saturating_sub(2 * LEAD_FRAMES).max(previous_end), gesture));
            previous_end = frame + run.len();
        }
        frame += run.len();
    }
    starts
}
