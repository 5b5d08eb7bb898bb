//! A file's columns, found by name.

use std::path::PathBuf;

use ndarray::{Array2, Axis};

use crate::{Result, StudyError};

/// Every column of numbers in a file but its time.
pub(crate) struct ColumnTable {
    pub(crate) path: PathBuf,
    pub(crate) names: Vec<String>,
    /// By row and column.
    pub(crate) values: Array2<f32>,
    /// Rows per second, if the file says.
    pub(crate) rate_hz: Option<f64>,
    /// A note on each row that was skipped or damaged, such as `line 3: ...`.
    pub(crate) row_notes: Vec<String>,
}

impl ColumnTable {
    /// The indices of the columns that have this name, with or without a number, in the order of their numbers.
    ///
    /// Letter case and punctuation do not count, so `emg` finds `emg`, `emg0` and `EMG_1`.
    pub(crate) fn indices_of(&self, name: &str) -> Vec<usize> {
        let number = |column: &str| {
            let column: String = column.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
            let suffix = column.strip_prefix(name)?;
            if suffix.is_empty() { Some(0) } else { suffix.parse::<u32>().ok() }
        };
        let mut found: Vec<(u32, usize)> =
            self.names.iter().enumerate().filter_map(|(index, column)| Some((number(column)?, index))).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, index)| index).collect()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        !self.indices_of(name).is_empty()
    }

    /// The values of the columns, such as `emg0` to `emg7`, under the first of `names` that the file has.
    pub(crate) fn columns_named(&self, names: &[&str]) -> Result<Array2<f32>> {
        let indices = self.first_match(names);
        if indices.is_empty() {
            return Err(StudyError::Data(format!(
                "{} has no column of numbers named {}. Name it so in the first row",
                self.path.display(),
                names.join(" or ")
            )));
        }
        Ok(self.select(&indices))
    }

    /// The headers of the columns that [`Self::columns_named`] gives.
    pub(crate) fn headers(&self, names: &[&str]) -> Vec<String> {
        self.first_match(names).into_iter().map(|index| self.names[index].clone()).collect()
    }

    /// The values of these columns, in row-major order.
    pub(crate) fn select(&self, indices: &[usize]) -> Array2<f32> {
        self.values.select(Axis(1), indices).as_standard_layout().into_owned()
    }

    /// A column of whole numbers from zero up, such as the motion or the trial.
    pub(crate) fn codes(&self, names: &[&str]) -> Result<Vec<usize>> {
        let code = |&value: &f32| {
            if value.fract() == 0.0 && (0.0..=f32::from(u16::MAX)).contains(&value) {
                return Ok(value as usize);
            }
            Err(StudyError::Data(format!(
                "{} has {value} as a {}. Use whole numbers from 0 to {}",
                self.path.display(),
                names.join(" or "),
                u16::MAX
            )))
        };
        self.columns_named(names)?.column(0).iter().map(code).collect()
    }

    fn first_match(&self, names: &[&str]) -> Vec<usize> {
        names.iter().map(|name| self.indices_of(name)).find(|indices| !indices.is_empty()).unwrap_or_default()
    }
}
