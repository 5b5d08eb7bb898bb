//! Between the recordings' units and the networks'.

use ndarray::{Array1, ArrayView2, Axis};
use serde::{Deserialize, Serialize};

use super::autodiff::Matrix;
use super::movement::Movement;
use crate::{Result, StudyError};

/// Of the mean envelope. Changes well below it are the sensor's noise.
const FLOOR_SHARE: f32 = 0.5;
/// In standard deviations. Angles far from any that were learned are held here.
const FARTHEST: f32 = 6.0;

/// Fitted on training movements alone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Scale {
    /// Added to the envelope before its logarithm is taken.
    floor: f32,
    /// Of that logarithm.
    levels: Columns,
    joints: Columns,
    /// The root mean square of the envelope.
    pub(super) unit: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Columns {
    means: Array1<f32>,
    deviations: Array1<f32>,
    lowest: Array1<f32>,
    highest: Array1<f32>,
}

impl Columns {
    fn of(parts: impl Iterator<Item = Matrix>, width: usize) -> Self {
        let [mut sums, mut squares] = [(); 2].map(|()| Array1::<f64>::zeros(width));
        let [mut lowest, mut highest] = [f32::MAX, f32::MIN].map(|bound| Array1::from_elem(width, bound));
        let mut rows = 0.0;
        for part in parts {
            rows += part.nrows() as f64;
            for (at, column) in part.columns().into_iter().enumerate() {
                for &value in column {
                    (sums[at], squares[at]) = (sums[at] + f64::from(value), squares[at] + f64::from(value).powi(2));
                    (lowest[at], highest[at]) = (lowest[at].min(value), highest[at].max(value));
                }
            }
        }
        let means = sums / rows;
        let deviations = Array1::from_shape_fn(width, |at| match lowest[at] < highest[at] {
            true => (squares[at] / rows - means[at].powi(2)).max(0.0).sqrt() as f32,
            false => 0.0,
        });
        Self { means: means.mapv(|mean| mean as f32), deviations, lowest, highest }
    }

    /// One deviation for all, which keeps a quiet channel's noise small.
    fn pooled_deviation(&self) -> f32 {
        (self.deviations.dot(&self.deviations) / self.deviations.len() as f32).sqrt()
    }
}

impl Scale {
    /// There must be a movement.
    pub(super) fn fit(movements: &[&Movement]) -> Result<Self> {
        let (channels, joints) = (movements[0].emg.ncols(), movements[0].angles.ncols());
        let envelope = || movements.iter().flat_map(|movement| &movement.emg).map(|&level| f64::from(level));
        let count = envelope().count() as f64;
        let floor = (FLOOR_SHARE * (envelope().sum::<f64>() / count) as f32).max(f32::MIN_POSITIVE);
        let unit = (envelope().map(|level| level * level).sum::<f64>() / count).sqrt() as f32;
        let logarithms = movements.iter().map(|movement| movement.emg.mapv(|level| (level / floor).ln_1p()));
        let levels = Columns::of(logarithms, channels);
        let joints = Columns::of(movements.iter().map(|movement| movement.angles.clone()), joints);
        for (columns, what, remedy) in [(&levels, "EMG", "electrodes"), (&joints, "joint angles", "glove or orthosis")]
        {
            if columns.pooled_deviation() == 0.0 {
                let fault = format!("there is no change in the {what} to learn from");
                return Err(StudyError::Data(format!("{fault}. Check the {remedy}, and the names of the columns")));
            }
        }
        Ok(Self { floor, levels, joints, unit })
    }

    pub(super) fn channels(&self) -> usize {
        self.levels.means.len()
    }

    /// The standardised logarithm of an envelope.
    pub(super) fn levels(&self, envelope: ArrayView2<f32>) -> Matrix {
        (envelope.mapv(|level| (level / self.floor).ln_1p()) - &self.levels.means) / self.levels.pooled_deviation()
    }

    /// The envelope for such levels, kept within the range that each channel had.
    pub(super) fn envelope(&self, levels: ArrayView2<f32>) -> Matrix {
        let (Columns { means, lowest, highest, .. }, deviation) = (&self.levels, self.levels.pooled_deviation());
        Matrix::from_shape_fn(levels.dim(), |(frame, at)| {
            self.floor * (levels[(frame, at)] * deviation + means[at]).max(lowest[at]).min(highest[at]).exp_m1()
        })
    }

    /// The standardised mean of each run of so many frames. A joint that never moved reads as zero.
    pub(super) fn angles(&self, angles: ArrayView2<f32>, frames: usize) -> Matrix {
        let Columns { means, deviations, .. } = &self.joints;
        let mut steps = Matrix::zeros((angles.nrows() / frames, angles.ncols()));
        for (mut step, run) in steps.outer_iter_mut().zip(angles.axis_chunks_iter(Axis(0), frames)) {
            for (at, sum) in run.sum_axis(Axis(0)).into_iter().enumerate().filter(|&(at, _)| deviations[at] > 0.0) {
                step[at] = ((sum / frames as f32 - means[at]) / deviations[at]).clamp(-FARTHEST, FARTHEST);
            }
        }
        steps
    }

    /// The share of these angles that lie over a standard deviation outside the range that their joint had.
    pub(super) fn foreign_share(&self, angles: &Matrix) -> f64 {
        let Columns { deviations, lowest, highest, .. } = &self.joints;
        let is_foreign = |&((_, at), &angle): &((usize, usize), &f32)| {
            angle < lowest[at] - deviations[at] || angle > highest[at] + deviations[at]
        };
        angles.indexed_iter().filter(is_foreign).count() as f64 / angles.len() as f64
    }
}
