//! The value of `--columns`.

use std::fmt;
use std::str::FromStr;

use crate::error::Problem;

/// Places of columns in a file, counted from 1 and written like `3-10` or `1,2,5-10`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ColumnList(Vec<usize>);

impl ColumnList {
    /// Stands for every column of numbers but the time.
    pub(crate) const EVERY: Self = Self(Vec::new());

    /// The list of these places, counted from 0.
    pub(crate) fn of(indices: impl IntoIterator<Item = usize>) -> Self {
        Self(indices.into_iter().collect())
    }

    /// The places counted from 0, in the order given, if a table of this width has them all.
    pub(crate) fn within(&self, width: usize) -> Result<Vec<usize>, Problem> {
        match self.0.iter().find(|&&column| column >= width) {
            Some(column) => Err(Problem::NoSuchColumn { wanted: column + 1, width }),
            None => Ok(self.0.clone()),
        }
    }
}

impl fmt::Display for ColumnList {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.0.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        });
        formatter.write_str(&runs.collect::<Vec<_>>().join(","))
    }
}

impl FromStr for ColumnList {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = |place: &str| place.trim().parse::<u16>().ok()?.checked_sub(1).map(usize::from);
        let mut indices = Vec::new();
        for part in text.split(',') {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let range = match (index(first), index(last)) {
                (Some(first), Some(last)) if first <= last => first..=last,
                _ => return Err(format!("{part:?} is not a column or a range. Count from 1, as in 3-10 or 1,2,5-10")),
            };
            if let Some(repeated) = indices.iter().find(|index| range.contains(index)) {
                return Err(format!("column {} is named twice. Name each channel once", repeated + 1));
            }
            indices.extend(range);
        }
        Ok(Self(indices))
    }
}
