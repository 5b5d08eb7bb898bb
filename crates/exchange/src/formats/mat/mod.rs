//! MATLAB files. The variables that are as long as the signal stand side by side as one table.

mod variables;

use std::fmt::Write;

use crate::error::{Problem, excerpt};
use crate::formats::delimited::{self, LineSource, push_number};
use crate::infer::cues::listed;
use crate::input::text::Line;
use crate::table::{MAX_COLUMNS, Table, check_size};
use crate::{ColumnList, ReadOptions, TablePreview};
use variables::{Contents, Variable};

const RATE_NAMES: [&str; 9] =
    ["fs", "sr", "srate", "sfreq", "rate", "ratehz", "frequency", "samplerate", "samplingrate"];
/// Ninapro's first database alone has 10 electrodes beside a 22-sensor glove, and its files leave the rate out.
const NINAPRO_DB1: [(&str, usize); 3] = [("emg", 10), ("glove", 22), ("restimulus", 1)];
const NINAPRO_DB1_HZ: f64 = 100.0;

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let Contents { variables, others, .. } = Contents::parse(bytes)?;
    let rank = |variable: &&Variable| (is_emg(variable), length(variable) * width(variable));
    let signal = variables.iter().filter(|variable| length(variable) > 1).max_by_key(rank).ok_or(Problem::NoMatrix)?;
    let (used, unused): (Vec<_>, Vec<_>) = variables.iter().partition(|variable| length(variable) == length(signal));
    let columns = used.iter().map(|variable| width(variable)).sum();
    if columns > MAX_COLUMNS {
        return Err(Problem::TooWide(MAX_COLUMNS));
    }
    check_size(length(signal), columns)?;

    // A lone matrix may hold a clock and labels too, which are then told by their content.
    let is_named = used.len() > 1 || is_emg(signal);
    let mut options = options.clone();
    if is_named && width(signal) > 1 && options.columns.is_none() {
        let before = used.iter().take_while(|variable| !std::ptr::eq(**variable, signal));
        let first: usize = before.map(|variable| width(variable)).sum();
        options.columns = Some(ColumnList::of(first..first + width(signal)));
    }
    let lines =
        MatrixLines { variables: &used, rows: length(signal), number: usize::from(!is_named), text: String::new() };
    let mut table = delimited::read(lines, &options, preview)?;

    let unused = unused.iter().filter(|variable| length(variable) > 1).map(|variable| &variable.name).chain(&others);
    if unused.clone().next().is_some() {
        let names = listed(unused.map(String::as_str));
        table.notes.push(format!("not used, as they are not numbers as long as {}: {names}", excerpt(&signal.name)));
    }
    if table.stamps.is_none() && options.rate_hz.is_none() {
        table.declared.rate_hz = rate_hz(&variables, &mut table.notes);
    }
    Ok(table)
}

fn rate_hz(variables: &[Variable], notes: &mut Vec<String>) -> Option<f64> {
    let is_rate = |variable: &&Variable| {
        let name = field(variable).to_lowercase().replace('_', "");
        length(variable) == 1 && RATE_NAMES.contains(&&*name) && (1.0..=1e5).contains(&variable.value(0, 0))
    };
    if let Some(variable) = variables.iter().find(is_rate) {
        return Some(variable.value(0, 0));
    }
    let has = |&(name, columns): &(&str, usize)| variables.iter().any(|v| v.name == name && width(v) == columns);
    NINAPRO_DB1.iter().all(has).then(|| {
        notes.push(format!(
            "the variables are those of Ninapro DB1, so {NINAPRO_DB1_HZ} Hz is assumed. Pass --rate if that is wrong"
        ));
        NINAPRO_DB1_HZ
    })
}

/// The name without the structs around it.
fn field(variable: &Variable) -> &str {
    variable.name.rsplit('.').next().unwrap_or_default()
}

fn is_emg(variable: &Variable) -> bool {
    field(variable).to_lowercase().contains("emg")
}

/// Time runs along the longer side.
fn length(variable: &Variable) -> usize {
    variable.rows.max(variable.columns)
}

fn width(variable: &Variable) -> usize {
    variable.rows.min(variable.columns)
}

/// The variables as lines of text, so that one set of rules tells the time and the cue in every kind of table.
struct MatrixLines<'a> {
    variables: &'a [&'a Variable],
    rows: usize,
    /// Line 0 is the header, so that messages count rows as MATLAB does.
    number: usize,
    text: String,
}

impl LineSource for MatrixLines<'_> {
    fn next(&mut self) -> Result<Option<Line<'_>>, Problem> {
        if self.number > self.rows {
            return Ok(None);
        }
        self.text.clear();
        for variable in self.variables {
            for column in 0..width(variable) {
                match self.number.checked_sub(1) {
                    None if width(variable) == 1 => self.text.push_str(field(variable)),
                    None => _ = write!(self.text, "{}_{}", field(variable), column + 1),
                    Some(row) if variable.rows < variable.columns => {
                        push_number(&mut self.text, variable.value(column, row))
                    }
                    Some(row) => push_number(&mut self.text, variable.value(row, column)),
                }
                self.text.push('\t');
            }
        }
        self.text.pop();
        self.number += 1;
        Ok(Some(Line { number: self.number as u32 - 1, text: self.text.as_str().into(), ended: true }))
    }
}
