//! Between the recordings' units and the networks'.

use ndarray::{Array1, ArrayView2, Axis, Zip};
use regrasp_learn::Scaler;
use serde::{Deserialize, Serialize};

use super::movement::Movement;
use crate::matrix::{Matrix, stacked};
use crate::{Result, StudyError};

/// The floor, as a share of the mean envelope. Changes well below it are the sensor's noise.
const FLOOR_SHARE: f32 = 0.5;
/// In standard deviations. Angles further from those that were learned are clipped.
const MAX_ANGLE: f32 = 6.0;

/// Fitted on training movements alone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scaling {
    /// The networks work on `ln(1 + envelope / floor)`.
    floor: f32,
    /// Of that logarithm.
    levels: ColumnStatistics,
    joints: ColumnStatistics,
    /// The root mean square of the envelope.
    pub(super) unit: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct ColumnStatistics {
    means: Array1<f32>,
    deviations: Array1<f32>,
    lowest: Array1<f32>,
    highest: Array1<f32>,
}

impl ColumnStatistics {
    fn of(values: &Matrix) -> Self {
        let (means, deviations): (Vec<f32>, Vec<f32>) = Scaler::fit(values.view()).columns().unzip();
        Self {
            means: means.into(),
            deviations: deviations.into(),
            lowest: values.fold_axis(Axis(0), f32::MAX, |lowest, &value| lowest.min(value)),
            highest: values.fold_axis(Axis(0), f32::MIN, |highest, &value| highest.max(value)),
        }
    }

    fn pooled_deviation(&self) -> f32 {
        (self.deviations.dot(&self.deviations) / self.deviations.len() as f32).sqrt()
    }

    /// Each column by its own deviation.
    fn scaler(&self) -> Scaler {
        Scaler::new(self.means.iter().copied().zip(self.deviations.iter().copied()))
    }

    /// All columns by one deviation, which keeps a quiet channel's noise small.
    fn pooled_scaler(&self) -> Scaler {
        let deviation = self.pooled_deviation();
        Scaler::new(self.means.iter().map(|&mean| (mean, deviation)))
    }

    fn check_varies(&self, what: &str, device: &str) -> Result<()> {
        if self.pooled_deviation() == 0.0 {
            return Err(StudyError::Data(format!(
                "there is no change in the {what} to learn from. Check the {device}, and the names of the columns"
            )));
        }
        Ok(())
    }
}

impl Scaling {
    /// There must be a movement.
    pub(super) fn fit(movements: &[&Movement]) -> Result<Self> {
        let envelope = stacked(movements.iter().map(|movement| movement.emg.view()));
        let values = || envelope.iter().copied().map(f64::from);
        let mean = values().sum::<f64>() / envelope.len() as f64;
        let mean_square = values().map(|level| level * level).sum::<f64>() / envelope.len() as f64;
        let floor = (FLOOR_SHARE * mean as f32).max(f32::MIN_POSITIVE);

        let levels = ColumnStatistics::of(&envelope.mapv_into(|level| (level / floor).ln_1p()));
        levels.check_varies("EMG", "electrodes")?;
        let joints = ColumnStatistics::of(&stacked(movements.iter().map(|movement| movement.angles.view())));
        joints.check_varies("joint angles", "glove or orthosis")?;
        Ok(Self { floor, levels, joints, unit: mean_square.sqrt() as f32 })
    }

    pub(super) fn channels(&self) -> usize {
        self.levels.means.len()
    }

    /// The standardised logarithm of an envelope.
    pub(super) fn levels(&self, envelope: ArrayView2<f32>) -> Matrix {
        self.levels.pooled_scaler().transform(envelope.mapv(|level| (level / self.floor).ln_1p()).view())
    }

    /// The envelope for such levels, kept within the range that each channel had.
    pub(super) fn envelope(&self, levels: ArrayView2<f32>) -> Matrix {
        let mut values = self.levels.pooled_scaler().inverse_transform(levels);
        let with_range = Zip::from(&mut values).and_broadcast(&self.levels.lowest).and_broadcast(&self.levels.highest);
        // Unlike `clamp`, `max` also replaces NaN.
        with_range.for_each(|value, &lowest, &highest| *value = self.floor * value.max(lowest).min(highest).exp_m1());
        values
    }

    /// The standardised mean of each run of so many frames. A joint that never moved reads as zero.
    pub(super) fn angles(&self, angles: ArrayView2<f32>, frames: usize) -> Matrix {
        let mut means = Matrix::zeros((angles.nrows() / frames, angles.ncols()));
        for (mut mean, run) in means.outer_iter_mut().zip(angles.axis_chunks_iter(Axis(0), frames)) {
            mean.assign(&(run.sum_axis(Axis(0)) / frames as f32));
        }
        self.joints.scaler().transform(means.view()).mapv_into(|angle| angle.clamp(-MAX_ANGLE, MAX_ANGLE))
    }

    /// The share of these angles that lie over a standard deviation outside the range that their joint had.
    pub(super) fn share_out_of_range(&self, angles: &Matrix) -> f64 {
        let ColumnStatistics { deviations, lowest, highest, .. } = &self.joints;
        let outside = angles.indexed_iter().filter(|&((_, joint), &angle)| {
            angle < lowest[joint] - deviations[joint] || angle > highest[joint] + deviations[joint]
        });
        outside.count() as f64 / angles.len() as f64
    }
}
