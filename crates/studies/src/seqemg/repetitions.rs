//! The study's data: each repetition of a gesture, from a folder of glove recordings or from a clinic's sessions.

use std::collections::BTreeMap;
use std::path::Path;

use regrasp_exchange::SessionRecord;
use regrasp_signal::{FRAME_RATE_HZ, Intent, Stream};

use super::Settings;
use super::autodiff::rows;
use super::movement::{Label, Movement};
use super::track::{GESTURE_NAMES, Track};
use crate::shelf::{Shelf, data_set, entries, stem};
use crate::{Result, Source, StudyError};

/// A clip starts this long before a gesture that follows rest, and training shifts it by up to as much either way.
const LEAD_FRAMES: usize = 16;
const MOST_GESTURES: usize = 64;
const MOST_VALUES: usize = 1 << 26;
const LAYOUT: &str = "Give --data the folder that holds glove/<person>_<session>, with emg, glove and restimulus";

/// Repetitions that share no frame, each person's gesture in the order in which it was made.
pub(crate) struct Repetitions {
    pub(super) people: Vec<String>,
    pub(super) gestures: Vec<String>,
    pub(super) all: Vec<Movement>,
}

impl Repetitions {
    pub(super) fn load(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Self> {
        let mut gathered = Gatherer { settings, people: Vec::new(), kind: None, all: Vec::new(), crowded: 0 };
        match source {
            Source::Folder(root) => gathered.read_folder(root, shelf)?,
            Source::Sessions(sessions) => gathered.read_sessions(sessions, shelf)?,
        }
        let name = |code: usize| match source {
            Source::Folder(_) => code.to_string(),
            Source::Sessions(_) => Intent::ALL[code].to_string(),
        };
        gathered.finish(shelf, name)
    }
}

struct Gatherer<'a> {
    settings: &'a Settings,
    people: Vec<String>,
    /// The channels, joints and stream of the first recording.
    kind: Option<(usize, usize, Stream)>,
    /// With the source's own codes for the gestures.
    all: Vec<Movement>,
    /// How many repetitions had no room for a clip.
    crowded: usize,
}

impl Gatherer<'_> {
    fn read_folder(&mut self, root: &Path, shelf: &Shelf) -> Result<()> {
        let missing = || StudyError::Data(format!("{} has no glove recordings. {LAYOUT}", root.display()));
        let files = entries(&data_set(root, "glove").ok_or_else(missing)?)?;
        for (session, file) in files.iter().filter(|file| file.is_file()).enumerate() {
            let name = stem(file);
            let person = name.split(['_', '-']).next().unwrap_or_default();
            if name.ends_with("_e2") || name.ends_with("_e3") {
                shelf.note("Ninapro's exercises 2 and 3 are left out: they reuse the gesture numbers of 1.".into());
            } else if self.has_room_for(person, shelf) {
                let sheet = shelf.sheet(file)?;
                let (emg, angles) = (Track::emg_in(&sheet)?, Track::angles_in(&sheet)?);
                let codes = sheet.codes(&GESTURE_NAMES)?.into_iter().map(|code| (code > 0).then_some(code));
                if !self.add(person, session, emg.stream(), [emg, angles], codes.collect())? {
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

    fn read_sessions(&mut self, sessions: &[SessionRecord], shelf: &Shelf) -> Result<()> {
        for (number, session) in sessions.iter().enumerate() {
            if session.motor.is_empty() || !self.has_room_for(&session.participant, shelf) {
                continue;
            }
            for take in shelf.takes(std::slice::from_ref(session))?.iter().filter(|take| take.is_cued()) {
                let Some(tracks) = Track::pair_in(take)? else { continue };
                let codes = take.labels.iter().map(|label| label.map(Intent::index)).collect();
                if !self.add(&take.participant, number, take.format.stream, tracks, codes)? {
                    shelf.note(format!("Session {} is left out: its signal is unlike the first one's.", session.id));
                }
            }
        }
        let remedy = "Record a session with the motor on, or give --data a folder of glove recordings";
        let missing = || StudyError::Data(format!("no session has cues during which the orthosis moved. {remedy}"));
        self.kind.map(drop).ok_or_else(missing)
    }

    fn has_room_for(&self, person: &str, shelf: &Shelf) -> bool {
        let has_room = self.people.len() < self.settings.people || self.people.iter().any(|known| known == person);
        if !has_room {
            shelf.note(format!("Only the first {} people are used: see the setting people.", self.settings.people));
        }
        has_room
    }

    /// Cuts a recording into repetitions, and says whether it is of the same kind as the others.
    fn add(
        &mut self,
        person: &str,
        session: usize,
        stream: Stream,
        [emg, angles]: [Track; 2],
        codes: Vec<Option<usize>>,
    ) -> Result<bool> {
        let kind = (emg.values.ncols(), angles.values.ncols(), stream);
        if *self.kind.get_or_insert(kind) != kind {
            return Ok(false);
        }
        let codes: Vec<_> = emg.frame_samples().into_iter().map(|sample| codes[sample]).collect();
        let (emg, angles, span) = (emg.envelope(stream), angles.frames(), self.span());
        let mut starts = starts(&codes).into_iter().peekable();
        while let Some((start, gesture)) = starts.next() {
            if start + span > starts.peek().map_or(codes.len(), |next| next.0) {
                self.crowded += 1;
                continue;
            }
            if !self.people.iter().any(|known| known == person) {
                self.people.push(person.into());
            }
            let label = Label { person: self.people.iter().take_while(|&known| known != person).count(), gesture };
            let [emg, angles] = [&emg, &angles].map(|frames| rows(frames, start..start + span).to_owned());
            self.all.push(Movement { label, session, emg, angles });
        }
        if self.all.len() * span * (kind.0 + kind.1) > MOST_VALUES {
            let count = self.all.len();
            return Err(StudyError::Data(format!(
                "{count} repetitions are too many to hold. Lower the setting people"
            )));
        }
        Ok(true)
    }

    fn span(&self) -> usize {
        self.settings.gan.clip_frames() + 2 * LEAD_FRAMES
    }

    fn finish(self, shelf: &Shelf, name: impl Fn(usize) -> String) -> Result<Repetitions> {
        let (seconds, most) = (self.span() as f64 / FRAME_RATE_HZ, self.settings.repetitions);
        let mut groups = BTreeMap::<Label, Vec<Movement>>::new();
        self.all.into_iter().for_each(|movement| groups.entry(movement.label).or_default().push(movement));
        let mut codes: Vec<_> = groups.keys().map(|label| label.gesture).collect();
        codes.sort_unstable();
        codes.dedup();
        if !(2..=MOST_GESTURES).contains(&codes.len()) {
            return Err(StudyError::Data(format!(
                "the study needs 2 to {MOST_GESTURES} gestures whose repetitions start at least {seconds} s apart, and \
                 the data has {}. Check the labels, or lower gan.clip_steps",
                codes.len()
            )));
        }
        if self.crowded > 0 {
            let count = self.crowded;
            shelf.note(format!("Repetitions left out for want of {seconds} s of signal of their own: {count}."));
        }
        let mut all = Vec::new();
        for (label, group) in groups {
            let (count, gesture) = (group.len(), codes.partition_point(|&code| code < label.gesture));
            if count > most {
                shelf.note(format!("At most {most} repetitions of a person's gesture are used, evenly spread."));
            }
            let kept = group.into_iter().enumerate().filter(|(place, _)| place * most % count < most);
            all.extend(kept.map(|(_, movement)| Movement { label: Label { gesture, ..label }, ..movement }));
        }
        Ok(Repetitions { people: self.people, gestures: codes.into_iter().map(name).collect(), all })
    }
}

/// The first frame and the gesture of each repetition. It starts early, but never within the gesture before it.
fn starts(codes: &[Option<usize>]) -> Vec<(usize, usize)> {
    let (mut starts, mut frame, mut free) = (Vec::new(), 0_usize, 0);
    for run in codes.chunk_by(PartialEq::eq) {
        if let Some(gesture) = run[0] {
            starts.push((frame.saturating_sub(2 * LEAD_FRAMES).max(free), gesture));
            free = frame + run.len();
        }
        frame += run.len();
    }
    starts
}
