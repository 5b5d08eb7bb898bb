//! The size of an experiment: a preset, with any of its values replaced.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};
use toml::{Table, Value};
use ts_rs::TS;

use crate::{Result, StudyError};

/// A preset of a method's settings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Size {
    /// Seconds: enough to see that it learns.
    Tiny,
    /// Minutes on two cores.
    #[default]
    Default,
    /// The paper's own, which was made for a GPU.
    Paper,
}

/// What sizes and tunes a method.
pub(crate) trait Settings: Serialize + DeserializeOwned + Sync {
    fn of(size: Size) -> Self;

    /// Says which value would make the work fail or exhaust the memory, and what it may be.
    fn check(&self) -> std::result::Result<(), String>;
}

/// Refuses a setting outside its range.
pub(crate) fn within<T: PartialOrd + std::fmt::Display>(
    name: &str,
    value: T,
    range: std::ops::RangeInclusive<T>,
) -> std::result::Result<(), String> {
    let refusal = || format!("{name} is {value}, and must be from {} to {}", range.start(), range.end());
    if range.contains(&value) { Ok(()) } else { Err(refusal()) }
}

/// The preset, with the values of the TOML text `changes` in place of its own.
pub(crate) fn settle<S: Settings>(size: Size, changes: &str) -> Result<S> {
    let refused = |error: toml::de::Error| StudyError::Settings(error.to_string().trim().into());
    let mut table = table(&S::of(size));
    replace(&mut table, changes.parse().map_err(refused)?)?;
    let settings: S = table.try_into().map_err(refused)?;
    settings.check().map_err(StudyError::Settings)?;
    Ok(settings)
}

pub(crate) fn table(settings: &impl Settings) -> Table {
    Table::try_from(settings).expect("settings are numbers, words, lists and tables")
}

fn replace(table: &mut Table, changes: Table) -> Result<()> {
    for (name, change) in changes {
        match (table.get_mut(&name), change) {
            (Some(Value::Table(inner)), Value::Table(changes)) => replace(inner, changes)?,
            (Some(value), change) => *value = change,
            (None, _) => return Err(StudyError::Settings(format!("there is no setting {name:?}"))),
        }
    }
    Ok(())
}

/// The name and both values of each setting in which two tables differ.
pub(crate) fn differences(ours: &Table, theirs: &Table) -> Vec<[String; 3]> {
    let differ = |(name, value): (&String, &Value)| match (value, theirs.get(name)) {
        (Value::Table(ours), Some(Value::Table(theirs))) => {
            let named = |[inner, ours, theirs]: [String; 3]| [format!("{name}.{inner}"), ours, theirs];
            differences(ours, theirs).into_iter().map(named).collect()
        }
        (_, Some(other)) if other != value => vec![[name.clone(), value.to_string(), other.to_string()]],
        _ => Vec::new(),
    };
    ours.iter().flat_map(differ).collect()
}
