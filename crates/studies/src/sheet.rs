//! A file's columns, found by name.

use std::path::PathBuf;

use ndarray::{Array2, Axis};

use crate::{Result, StudyError};

/// Every column of numbers in a file but its time.
pub(crate) struct Sheet {
    pub(crate) path: PathBuf,
    pub(crate) names: Vec<String>,
    /// By row and column.
    pub(crate) values: Array2<f32>,
    /// Rows per second, if the file says.
    pub(crate) rate_hz: Option<f64>,
}

impl Sheet {
    /// The places of the columns with this name, in any letter case and with or without a number, in the order of
    /// their numbers.
    pub(crate) fn places(&self, stem: &str) -> Vec<usize> {
        let number = |name: &String| {
            let name: String = name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
            let rest = name.strip_prefix(stem)?;
            if rest.is_empty() { Some(0) } else { rest.parse::<u32>().ok() }
        };
        let mut found: Vec<_> = self.names.iter().zip(0..).filter_map(|(name, at)| Some((number(name)?, at))).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, place)| place).collect()
    }

    /// The columns, such as `emg0` to `emg7`, that have the first of these names to occur.
    pub(crate) fn family(&self, stems: &[&str]) -> Result<Array2<f32>> {
        let places = stems.iter().map(|stem| self.places(stem)).find(|places| !places.is_empty());
        let missing = || {
            let (path, names) = (self.path.display(), stems.join(" or "));
            StudyError::Data(format!("{path} has no column of numbers named {names}. Name it so in the first row"))
        };
        Ok(self.values.select(Axis(1), &places.ok_or_else(missing)?).as_standard_layout().into_owned())
    }

    /// A column of whole numbers from zero up, such as the motion or the trial.
    pub(crate) fn codes(&self, stems: &[&str]) -> Result<Vec<usize>> {
        let code = |&value: &f32| {
            let is_code = value.fract() == 0.0 && (0.0..=f32::from(u16::MAX)).contains(&value);
            is_code.then_some(value as usize).ok_or_else(|| {
                let (path, name) = (self.path.display(), stems.join(" or "));
                StudyError::Data(format!("{path} has {value} as a {name}. Use whole numbers from 0 to {}", u16::MAX))
            })
        };
        self.family(stems)?.column(0).iter().map(code).collect()
    }
}
