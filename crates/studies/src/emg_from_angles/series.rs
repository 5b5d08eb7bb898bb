//! Joint angles and EMG as a file or a session has them, and as frames of the product's envelope.

use ndarray::{Axis, Slice};
use regrasp_signal::{CHANNELS, Envelope, FRAME_RATE_HZ, Format, Stream};

use crate::datasets::{ColumnTable, StoredRecording};
use crate::matrix::{Matrix, from_flat};
use crate::{Result, StudyError};

/// What each kind of column may be called, with the preferred name first.
pub(super) const EMG_NAMES: [&str; 1] = ["emg"];
pub(super) const JOINT_NAMES: [&str; 5] = ["glove", "angle", "joint", "position", "motorposition"];
pub(super) const GESTURE_NAMES: [&str; 5] = ["restimulus", "gesture", "motion", "stimulus", "gt"];
/// Of EMG, and of joints.
const MAX_COLUMNS: usize = 64;
const MAX_HOURS: f64 = 4.0;
const RATES_HZ: std::ops::RangeInclusive<f64> = 5.0..=20_000.0;
/// Keeps every sum of squares finite.
const LARGEST_VALUE: f32 = 1e9;
/// Raw EMG is negative about half of the time, and rectified EMG by an offset's accident at most.
const MIN_NEGATIVE_SHARE: f64 = 0.1;

/// A time series of EMG or of angles, whose rate and values have been checked.
pub(super) struct Series {
    pub(super) rate_hz: f64,
    /// By sample and column.
    pub(super) values: Matrix,
}

impl Series {
    fn new(source: &str, what: &str, rate_hz: Option<f64>, values: Matrix) -> Result<Self> {
        let refuse = |fault: String| Err(StudyError::Data(format!("{source} {fault}")));
        let Some(rate_hz) = rate_hz else {
            return refuse("does not say its sample rate. Add a column named time, in seconds".into());
        };
        if !RATES_HZ.contains(&rate_hz) {
            let (least, most) = RATES_HZ.into_inner();
            return refuse(format!("has {rate_hz} samples a second. Resample it to between {least} and {most}"));
        }
        if values.nrows() as f64 / rate_hz > MAX_HOURS * 3600.0 {
            return refuse(format!("lasts over {MAX_HOURS} hours. Cut it into shorter files"));
        }
        if values.ncols() > MAX_COLUMNS {
            return refuse(format!("has {} columns of {what}. Keep {MAX_COLUMNS} at most", values.ncols()));
        }
        match values.iter().find(|value| value.is_nan() || value.abs() > LARGEST_VALUE) {
            Some(value) => refuse(format!("has {value:e} among its {what}. Repair that row, or use a larger unit")),
            None => Ok(Self { rate_hz, values }),
        }
    }

    pub(super) fn angles_in(table: &ColumnTable) -> Result<Self> {
        Self::new(&table.path.to_string_lossy(), "joint angles", table.rate_hz, table.columns_named(&JOINT_NAMES)?)
    }

    /// Whether it swings about zero or is rectified.
    pub(super) fn stream(&self) -> Stream {
        let negative = self.values.iter().filter(|&&value| value < 0.0).count();
        if negative as f64 > MIN_NEGATIVE_SHARE * self.values.len() as f64 { Stream::Raw } else { Stream::Envelope }
    }

    /// The index of the newest sample at each of the envelope's frames.
    pub(super) fn frame_samples(&self) -> Vec<usize> {
        let frames = (self.values.nrows() as f64 * FRAME_RATE_HZ / self.rate_hz) as usize;
        let due = |frame: usize| (frame as f64 * self.rate_hz / FRAME_RATE_HZ).ceil() as usize;
        (1..=frames).map(|frame| due(frame).clamp(1, self.values.nrows()) - 1).collect()
    }

    /// Its values at each frame.
    pub(super) fn frames(&self) -> Matrix {
        self.values.select(Axis(0), &self.frame_samples())
    }

    /// Its envelope at each frame. The product's envelope takes eight channels, so they go through in groups.
    pub(super) fn envelope(&self, stream: Stream) -> Matrix {
        let channels = self.values.ncols();
        let mut frames = Matrix::zeros((self.frame_samples().len(), channels));
        for first in (0..channels).step_by(CHANNELS) {
            let group = Slice::from(first..channels.min(first + CHANNELS));
            let samples = self.values.slice_axis(Axis(1), group);
            let mut envelope = Envelope::new(Format { stream, rate_hz: self.rate_hz });
            let group_frames = samples.outer_iter().flat_map(|sample| {
                let padded = std::array::from_fn(|channel| sample.get(channel).copied().unwrap_or_default());
                envelope.push(&padded)
            });
            for (mut frame, levels) in frames.slice_axis_mut(Axis(1), group).outer_iter_mut().zip(group_frames) {
                for (value, level) in frame.iter_mut().zip(levels) {
                    *value = level;
                }
            }
        }
        frames
    }
}

/// EMG, and the angles that were recorded with it at the same rate.
pub(super) struct EmgAndAngles {
    pub(super) emg: Series,
    pub(super) angles: Series,
}

impl EmgAndAngles {
    pub(super) fn from_table(table: &ColumnTable) -> Result<Self> {
        let emg = Series::new(&table.path.to_string_lossy(), "EMG", table.rate_hz, table.columns_named(&EMG_NAMES)?)?;
        Ok(Self { emg, angles: Series::angles_in(table)? })
    }

    /// The orthosis's position is the one joint. It gives nothing if that stood still: the hand then moved without it.
    pub(super) fn from_stored(stored: &StoredRecording) -> Result<Option<Self>> {
        let positions = &stored.motor_positions;
        if positions.iter().all(|&position| position == positions[0]) {
            return Ok(None);
        }
        let source = format!("session {}", stored.session);
        let rate_hz = Some(stored.format.rate_hz);
        Ok(Some(Self {
            emg: Series::new(&source, "EMG", rate_hz, stored.values.clone())?,
            angles: Series::new(&source, "positions", rate_hz, from_flat(positions.clone(), 1))?,
        }))
    }
}
