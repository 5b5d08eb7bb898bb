//! The two inputs of a synthesis, each from a file or a session.

use regrasp_exchange::SessionRecord;
use regrasp_signal::{FRAME_RATE_HZ, Format};

use super::movement::{Label, Movement};
use super::series::{EMG_NAMES, EmgAndAngles, GESTURE_NAMES, JOINT_NAMES, Series};
use crate::datasets::{DataLoader, StoredRecording};
use crate::matrix::stacked;
use crate::{Input, Result, StudyError};

/// The least to learn from, in clips.
const MIN_CLIPS: usize = 3;

/// The joint angles to make EMG for.
pub(super) struct Trajectory {
    pub(super) angles: Series,
    /// The gesture or cue of each sample. It is empty if the source has none.
    labels: Vec<f32>,
    /// The column names of the joints, and then of any labels.
    pub(super) names: Vec<String>,
}

impl Trajectory {
    pub(super) fn read(input: &Input, loader: &DataLoader) -> Result<Self> {
        match input {
            Input::File(path) => {
                let table = loader.table(path)?;
                let angles = Series::angles_in(&table)?;
                let mut names = table.headers(&JOINT_NAMES);
                let mut labels = Vec::new();
                if let Some(column) = GESTURE_NAMES.iter().find_map(|name| table.indices_of(name).first().copied()) {
                    names.push(table.names[column].clone());
                    labels = table.values.column(column).to_vec();
                }
                Ok(Self { angles, labels, names })
            }
            Input::Session(session) => {
                let recordings = recordings_with_movement(session, loader)?;
                let values = stacked(recordings.iter().map(|(_, pair)| pair.angles.values.view()));
                let cues = recordings.iter().flat_map(|(stored, _)| &stored.labels);
                let labels = cues.map(|cue| cue.map_or(f32::NAN, |intent| intent.index() as f32)).collect();
                let names = vec!["motor_position".into(), "gt".into()];
                Ok(Self { angles: Series { rate_hz: session.format.rate_hz, values }, labels, names })
            }
        }
    }

    /// The value in one of the columns that `names` lists. Past the end, the last sample is repeated.
    pub(super) fn value(&self, sample: usize, column: usize) -> f32 {
        let sample = sample.min(self.angles.values.nrows() - 1);
        self.angles.values.get((sample, column)).copied().unwrap_or_else(|| self.labels[sample])
    }
}

/// The EMG and angles to learn from.
pub(super) struct PairedRecording {
    /// There is at least one.
    pub(super) movements: Vec<Movement>,
    /// The names of the EMG's channels.
    pub(super) names: Vec<String>,
    pub(super) format: Format,
    /// The lowest and the highest sample.
    pub(super) range: [f32; 2],
    /// Whether every sample is a whole number.
    pub(super) is_in_counts: bool,
}

impl PairedRecording {
    pub(super) fn read(input: &Input, clip_frames: usize, loader: &DataLoader) -> Result<Self> {
        let (pairs, names, format) = match input {
            Input::File(path) => {
                let table = loader.table(path)?;
                let names = table.headers(&EMG_NAMES);
                if names.is_empty() {
                    return Err(StudyError::Data(format!(
                        "{} has no columns named emg to learn from. Name a recording of EMG beside the same joints, \
                         with --learn-from or --learn-from-session",
                        path.display()
                    )));
                }
                let pair = EmgAndAngles::from_table(&table)?;
                let format = Format { stream: pair.emg.stream(), rate_hz: pair.emg.rate_hz };
                (vec![pair], names, format)
            }
            Input::Session(session) => {
                let pairs = recordings_with_movement(session, loader)?.into_iter().map(|(_, pair)| pair).collect();
                (pairs, session.channels.iter().map(|channel| channel.name.clone()).collect(), session.format)
            }
        };
        let movement = |pair: &EmgAndAngles| Movement {
            label: Label::default(),
            session: 0,
            emg: pair.emg.envelope(format.stream),
            angles: pair.angles.frames(),
        };
        let mut movements: Vec<_> = pairs.iter().map(movement).collect();
        movements.retain(|movement| movement.emg.nrows() >= clip_frames);
        if movements.iter().map(|movement| movement.emg.nrows()).sum::<usize>() < MIN_CLIPS * clip_frames {
            let seconds = (MIN_CLIPS * clip_frames) as f64 / FRAME_RATE_HZ;
            let remedy = format!("Give at least {seconds} s of EMG with its joint angles, and better some minutes");
            return Err(StudyError::Data(format!("there is too little to learn from. {remedy}")));
        }
        let samples = || pairs.iter().flat_map(|pair| &pair.emg.values).copied();
        let range = [samples().fold(f32::MAX, f32::min), samples().fold(f32::MIN, f32::max)];
        Ok(Self { movements, names, format, range, is_in_counts: samples().all(|sample| sample.fract() == 0.0) })
    }
}

/// The recordings during which the orthosis moved, each with its EMG and positions.
fn recordings_with_movement(
    session: &SessionRecord,
    loader: &DataLoader,
) -> Result<Vec<(StoredRecording, EmgAndAngles)>> {
    let id = session.id;
    let mut moving = Vec::new();
    for stored in loader.stored_recordings(session)? {
        match EmgAndAngles::from_stored(&stored)? {
            Some(pair) => moving.push((stored, pair)),
            None => {
                loader.note(format!("The recordings of session {id} in which the orthosis stood still are left out."))
            }
        }
    }
    if moving.is_empty() {
        let remedy = "Choose a session with the motor on, or a file of joint angles";
        return Err(StudyError::Data(format!("the orthosis moved in no recording of session {id}. {remedy}")));
    }
    Ok(moving)
}
