//! The two inputs of a synthesis, each from a file or a session.

use regrasp_exchange::SessionRecord;
use regrasp_signal::{FRAME_RATE_HZ, Format};

use super::gan::stacked;
use super::movement::{Label, Movement};
use super::track::{EMG_NAMES, GESTURE_NAMES, JOINT_NAMES, Track};
use crate::sheet::Sheet;
use crate::shelf::Shelf;
use crate::take::Take;
use crate::{Input, Result, StudyError};

/// The least to learn from, in clips.
const LEAST_CLIPS: usize = 3;

/// The movement to make EMG for.
pub(super) struct Motion {
    pub(super) angles: Track,
    /// For each sample, if the source has any.
    labels: Vec<f32>,
    /// Of the joints, and then of any labels.
    pub(super) names: Vec<String>,
}

impl Motion {
    pub(super) fn read(input: &Input, shelf: &Shelf) -> Result<Self> {
        match input {
            Input::File(path) => {
                let sheet = shelf.sheet(path)?;
                let (angles, mut names) = (Track::angles_in(&sheet)?, names(&sheet, &JOINT_NAMES));
                let column = GESTURE_NAMES.iter().find_map(|name| sheet.places(name).first().copied());
                names.extend(column.map(|column| sheet.names[column].clone()));
                let labels = column.map(|column| sheet.values.column(column).to_vec()).unwrap_or_default();
                Ok(Self { angles, labels, names })
            }
            Input::Session(session) => {
                let takes = moving_takes(session, shelf)?;
                let values = stacked(takes.iter().map(|(_, [_, positions])| positions.values.view()));
                let cues = takes.iter().flat_map(|(take, _)| &take.labels);
                let labels = cues.map(|cue| cue.map_or(f32::NAN, |intent| intent.index() as f32)).collect();
                let names = ["motor_position", "gt"].map(String::from).into();
                Ok(Self { angles: Track { rate_hz: session.format.rate_hz, values }, labels, names })
            }
        }
    }

    /// The value under one of its names. The last sample holds.
    pub(super) fn value(&self, sample: usize, column: usize) -> f32 {
        let sample = sample.min(self.angles.values.nrows() - 1);
        self.angles.values.get((sample, column)).copied().unwrap_or_else(|| self.labels[sample])
    }
}

/// The EMG and angles to learn from.
pub(super) struct Lesson {
    /// There is at least one.
    pub(super) movements: Vec<Movement>,
    /// Of the EMG's channels.
    pub(super) names: Vec<String>,
    pub(super) format: Format,
    /// The lowest and the highest sample.
    pub(super) range: [f32; 2],
    /// Whether every sample is a whole number.
    pub(super) is_in_counts: bool,
}

impl Lesson {
    pub(super) fn read(input: &Input, clip_frames: usize, shelf: &Shelf) -> Result<Self> {
        let (pairs, names, format) = match input {
            Input::File(path) => {
                let sheet = shelf.sheet(path)?;
                if sheet.places(EMG_NAMES[0]).is_empty() {
                    return Err(StudyError::Data(format!(
                        "{} has no columns named emg to learn from. Name a recording of EMG beside the same joints, \
                         with --learn-from or --learn-from-session",
                        path.display()
                    )));
                }
                let emg = Track::emg_in(&sheet)?;
                let format = Format { stream: emg.stream(), rate_hz: emg.rate_hz };
                (vec![[emg, Track::angles_in(&sheet)?]], names(&sheet, &EMG_NAMES), format)
            }
            Input::Session(session) => {
                let pairs = moving_takes(session, shelf)?.into_iter().map(|(_, pair)| pair).collect();
                (pairs, session.channels.iter().map(|channel| channel.name.clone()).collect(), session.format)
            }
        };
        let movement = |[emg, angles]: &[Track; 2]| Movement {
            label: Label::default(),
            session: 0,
            emg: emg.envelope(format.stream),
            angles: angles.frames(),
        };
        let movements: Vec<_> = pairs.iter().map(movement).filter(|one| one.emg.nrows() >= clip_frames).collect();
        if movements.iter().map(|movement| movement.emg.nrows()).sum::<usize>() < LEAST_CLIPS * clip_frames {
            let seconds = (LEAST_CLIPS * clip_frames) as f64 / FRAME_RATE_HZ;
            let remedy = format!("Give at least {seconds} s of EMG with its joint angles, and better some minutes");
            return Err(StudyError::Data(format!("there is too little to learn from. {remedy}")));
        }
        let samples = || pairs.iter().flat_map(|[emg, _]| &emg.values);
        let range = samples().fold([f32::MAX, f32::MIN], |[low, high], &sample| [low.min(sample), high.max(sample)]);
        Ok(Self { movements, names, format, range, is_in_counts: samples().all(|sample| sample.fract() == 0.0) })
    }
}

/// The names of the columns that [`Sheet::family`] gives.
fn names(sheet: &Sheet, stems: &[&str]) -> Vec<String> {
    let places = stems.iter().map(|stem| sheet.places(stem)).find(|places| !places.is_empty());
    places.into_iter().flatten().map(|place| sheet.names[place].clone()).collect()
}

/// The recordings during which the orthosis moved, each with its EMG and positions.
fn moving_takes(session: &SessionRecord, shelf: &Shelf) -> Result<Vec<(Take, [Track; 2])>> {
    let (id, mut moving) = (session.id, Vec::new());
    for take in shelf.takes(std::slice::from_ref(session))? {
        match Track::pair_in(&take)? {
            Some(pair) => moving.push((take, pair)),
            None => {
                shelf.note(format!("The recordings of session {id} in which the orthosis stood still are left out."))
            }
        }
    }
    if moving.is_empty() {
        let remedy = "Choose a session with the motor on, or a file of joint angles";
        return Err(StudyError::Data(format!("the orthosis moved in no recording of session {id}. {remedy}")));
    }
    Ok(moving)
}
