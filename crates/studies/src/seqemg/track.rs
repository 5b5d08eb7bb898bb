//! Joint angles and EMG as a file or a session has them, and as frames of the product's envelope.

use ndarray::{Axis, Slice};
use regrasp_signal::{CHANNELS, Envelope, FRAME_RATE_HZ, Format, Stream};

use super::autodiff::Matrix;
use crate::sheet::Sheet;
use crate::take::Take;
use crate::{Result, StudyError};

pub(super) const EMG_NAMES: [&str; 1] = ["emg"];
pub(super) const JOINT_NAMES: [&str; 5] = ["glove", "angle", "joint", "position", "motorposition"];
pub(super) const GESTURE_NAMES: [&str; 5] = ["restimulus", "gesture", "motion", "stimulus", "gt"];
/// Of EMG, and of joints.
const MOST_COLUMNS: usize = 64;
const MOST_HOURS: f64 = 4.0;
const RATES_HZ: std::ops::RangeInclusive<f64> = 5.0..=20_000.0;
/// Keeps every sum of squares finite.
const LARGEST_VALUE: f32 = 1e9;
/// Raw EMG is negative about half of the time, and rectified EMG by an offset's accident at most.
const LEAST_NEGATIVE_SHARE: f64 = 0.1;

/// Signals that were checked, by sample and column.
pub(super) struct Track {
    pub(super) rate_hz: f64,
    pub(super) values: Matrix,
}

impl Track {
    fn new(source: &str, what: &str, rate_hz: Option<f64>, values: Matrix) -> Result<Self> {
        let refuse = |fault: String| Err(StudyError::Data(format!("{source} {fault}")));
        let Some(rate_hz) = rate_hz else {
            return refuse("does not say its sample rate. Add a column named time, in seconds".into());
        };
        if !RATES_HZ.contains(&rate_hz) {
            let (least, most) = RATES_HZ.into_inner();
            return refuse(format!("has {rate_hz} samples a second. Resample it to between {least} and {most}"));
        }
        if values.nrows() as f64 / rate_hz > MOST_HOURS * 3600.0 {
            return refuse(format!("lasts over {MOST_HOURS} hours. Cut it into shorter files"));
        }
        if values.ncols() > MOST_COLUMNS {
            return refuse(format!("has {} columns of {what}. Keep {MOST_COLUMNS} at most", values.ncols()));
        }
        match values.iter().find(|value| value.is_nan() || value.abs() > LARGEST_VALUE) {
            Some(value) => refuse(format!("has {value:e} among its {what}. Repair that row, or use a larger unit")),
            None => Ok(Self { rate_hz, values }),
        }
    }

    pub(super) fn emg_in(sheet: &Sheet) -> Result<Self> {
        Self::new(&sheet.path.to_string_lossy(), "EMG", sheet.rate_hz, sheet.family(&EMG_NAMES)?)
    }

    pub(super) fn angles_in(sheet: &Sheet) -> Result<Self> {
        Self::new(&sheet.path.to_string_lossy(), "joint angles", sheet.rate_hz, sheet.family(&JOINT_NAMES)?)
    }

    /// The EMG and the orthosis's position, unless that stood still: the hand then moved without it.
    pub(super) fn pair_in(take: &Take) -> Result<Option<[Self; 2]>> {
        if take.positions.iter().all(|&position| position == take.positions[0]) {
            return Ok(None);
        }
        let (source, rate_hz) = (format!("session {}", take.session), Some(take.format.rate_hz));
        let positions = Matrix::from_shape_fn((take.positions.len(), 1), |(sample, _)| take.positions[sample]);
        let emg = Self::new(&source, "EMG", rate_hz, take.values.clone())?;
        Ok(Some([emg, Self::new(&source, "positions", rate_hz, positions)?]))
    }

    /// Whether it swings about zero or is rectified.
    pub(super) fn stream(&self) -> Stream {
        let negative = self.values.iter().filter(|&&value| value < 0.0).count();
        if negative as f64 > LEAST_NEGATIVE_SHARE * self.values.len() as f64 { Stream::Raw } else { Stream::Envelope }
    }

    /// The newest sample at each frame.
    pub(super) fn frame_samples(&self) -> Vec<usize> {
        let frames = (self.values.nrows() as f64 * FRAME_RATE_HZ / self.rate_hz) as usize;
        let due = |frame: usize| (frame as f64 * self.rate_hz / FRAME_RATE_HZ).ceil() as usize;
        (1..=frames).map(|frame| due(frame).clamp(1, self.values.nrows()) - 1).collect()
    }

    /// Its values at each frame.
    pub(super) fn frames(&self) -> Matrix {
        self.values.select(Axis(0), &self.frame_samples())
    }

    /// Its envelope at each frame, taken an armband's worth of channels at a time.
    pub(super) fn envelope(&self, stream: Stream) -> Matrix {
        let mut frames = Matrix::zeros((self.frame_samples().len(), self.values.ncols()));
        for first in (0..self.values.ncols()).step_by(CHANNELS) {
            let group = Slice::from(first..self.values.ncols().min(first + CHANNELS));
            let (mut envelope, samples) =
                (Envelope::new(Format { stream, rate_hz: self.rate_hz }), self.values.slice_axis(Axis(1), group));
            let made = samples.outer_iter().flat_map(|sample| {
                envelope.push(&std::array::from_fn(|channel| sample.get(channel).copied().unwrap_or_default()))
            });
            for (mut frame, levels) in frames.slice_axis_mut(Axis(1), group).outer_iter_mut().zip(made) {
                frame.iter_mut().zip(levels).for_each(|(cell, level)| *cell = level);
            }
        }
        frames
    }
}
