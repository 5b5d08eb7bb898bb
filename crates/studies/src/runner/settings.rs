//! A method's settings: a preset for each size, in which a user may replace any value.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::{Table, Value};

use crate::{Plan, Result, Size, StudyError};

/// What sizes and tunes a method. The names of its fields are the keys in a user's TOML file, so they never change.
pub(crate) trait Settings: Serialize + DeserializeOwned + Sync {
    fn preset(size: Size) -> Self;

    /// Refuses any value that would make the work fail or exhaust the memory, and says what it may be.
    fn check(&self) -> Result<()>;
}

impl Plan {
    pub(crate) fn settings<S: Settings>(&self) -> Result<S> {
        resolve(self.size, &self.changes)
    }
}

/// Refuses a setting outside its range.
pub(crate) fn check_range<T: PartialOrd + Display>(name: &str, value: T, range: RangeInclusive<T>) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(StudyError::Settings(format!("{name} is {value}, and must be from {} to {}", range.start(), range.end())))
}

/// The preset, with the values of the TOML text `changes` in place of its own.
pub(crate) fn resolve<S: Settings>(size: Size, changes: &str) -> Result<S> {
    let refused = |error: toml::de::Error| StudyError::Settings(error.to_string().trim().into());
    let mut table = to_table(&S::preset(size));
    apply_changes(&mut table, changes.parse().map_err(refused)?)?;
    let settings: S = table.try_into().map_err(refused)?;
    settings.check()?;
    Ok(settings)
}

pub(super) fn to_table(settings: &impl Settings) -> Table {
    Table::try_from(settings).expect("settings are numbers, words, lists and tables")
}

fn apply_changes(table: &mut Table, changes: Table) -> Result<()> {
    for (name, change) in changes {
        match (table.get_mut(&name), change) {
            (Some(Value::Table(inner)), Value::Table(changes)) => apply_changes(inner, changes)?,
            (Some(value), change) => *value = change,
            (None, _) => return Err(StudyError::Settings(format!("there is no setting {name:?}"))),
        }
    }
    Ok(())
}

/// A row for each setting in which two tables differ: its dotted name, our value and theirs.
pub(super) fn differences(ours: &Table, theirs: &Table) -> Vec<[String; 3]> {
    let mut rows = Vec::new();
    for (name, value) in ours {
        match (value, theirs.get(name)) {
            (Value::Table(ours), Some(Value::Table(theirs))) => {
                for [inner_name, ours, theirs] in differences(ours, theirs) {
                    rows.push([format!("{name}.{inner_name}"), ours, theirs]);
                }
            }
            (_, Some(other)) if other != value => rows.push([name.clone(), value.to_string(), other.to_string()]),
            _ => {}
        }
    }
    rows
}
