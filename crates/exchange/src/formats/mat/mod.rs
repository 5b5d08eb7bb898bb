//! MATLAB files. The variables that are as long as the signal stand side by side as one table.
//!
//! The parser is ours because a compressed variable must be refused by the size that it claims, before it is unpacked,
//! and an object beside the signal must not cost the file. The `matfile` crate also leaves out structs, where labs
//! often keep their signals.

mod parser;
mod variable;

use std::fmt::Write;

use super::delimited;
use crate::error::{Problem, excerpt, listed, short_cause};
use crate::input::number::push_number;
use crate::input::text::{LineReader, TextLine};
use crate::options::{ColumnList, ReadOptions};
use crate::preview::TablePreview;
use crate::table::{MAX_COLUMNS, RATES_HZ, SampleTable, check_size};
use parser::Contents;
use variable::{Array, Variable};

const RATE_NAMES: [&str; 9] =
    ["fs", "sr", "srate", "sfreq", "rate", "ratehz", "frequency", "samplerate", "samplingrate"];
/// Ninapro's first database alone has 10 electrodes beside a 22-sensor glove, and its files leave the rate out.
const NINAPRO_DB1: [(&str, usize); 3] = [("emg", 10), ("glove", 22), ("restimulus", 1)];
const NINAPRO_DB1_HZ: f64 = 100.0;

pub(super) fn read(bytes: &[u8], options: &ReadOptions, preview: &mut TablePreview) -> Result<SampleTable, Problem> {
    let Contents { variables, unread, arrays, .. } = Contents::parse(bytes)?;
    let signal = signal(&variables);
    check_arrays(&arrays, signal)?;
    let signal = signal.ok_or(Problem::NoMatrix)?;
    let (used, unused): (Vec<_>, Vec<_>) = variables.iter().partition(|variable| variable.length() == signal.length());
    let columns = used.iter().map(|variable| variable.width()).sum();
    if columns > MAX_COLUMNS {
        return Err(Problem::TooWide(MAX_COLUMNS));
    }
    check_size(signal.length(), columns)?;

    // A lone matrix may hold a clock and labels too, which are then told by their content.
    let has_header = used.len() > 1 || is_emg(signal);
    let mut options = options.clone();
    if has_header && signal.width() > 1 && options.columns.is_none() {
        let before = used.iter().take_while(|variable| !std::ptr::eq(**variable, signal));
        let first: usize = before.map(|variable| variable.width()).sum();
        options.columns = Some(ColumnList::of(first..first + signal.width()));
    }
    let first_line = if has_header { 0 } else { 1 };
    let lines = MatrixLines { variables: &used, rows: signal.length(), number: first_line, text: String::new() };
    let mut table = delimited::read_lines(lines, &options, preview)?;

    let unused = unused.iter().filter(|variable| variable.length() > 1).map(|variable| &variable.name);
    let unused: Vec<&str> = unused.chain(&unread).map(String::as_str).collect();
    if !unused.is_empty() {
        let (signal, names) = (excerpt(&signal.name), listed(unused));
        table.notes.push(format!("not used, as they are not numbers as long as {signal}: {names}"));
    }
    if table.timestamps.is_none() && options.rate_hz.is_none() {
        table.metadata.rate_hz = rate_hz(&variables, &mut table.notes);
    }
    Ok(table)
}

/// The largest matrix with "emg" in its name, or else the largest.
fn signal(variables: &[Variable]) -> Option<&Variable> {
    let series = variables.iter().filter(|variable| variable.length() > 1);
    series.max_by_key(|variable| (is_emg(variable), variable.length() * variable.width()))
}

/// Refuses a file whose samples are likely in an array, rather than take a date or a list of channels for them.
fn check_arrays(arrays: &[Array], signal: Option<&Variable>) -> Result<(), Problem> {
    let Some(array) = arrays.iter().max_by_key(|array| array.value_count()) else { return Ok(()) };
    if signal.is_some_and(|signal| is_emg(signal) || signal.length() * signal.width() >= array.value_count()) {
        return Ok(());
    }
    let sizes: Vec<String> = array.shape.iter().map(usize::to_string).collect();
    Err(Problem::ManyDimensions { name: excerpt(&array.name), shape: short_cause(sizes.join(" by ")) })
}

fn is_emg(variable: &Variable) -> bool {
    variable.field().to_lowercase().contains("emg")
}

fn rate_hz(variables: &[Variable], notes: &mut Vec<String>) -> Option<f64> {
    let is_rate = |variable: &&Variable| {
        let name = variable.field().to_lowercase().replace('_', "");
        variable.length() == 1 && RATE_NAMES.contains(&name.as_str())
    };
    let mut rates_hz = variables.iter().filter(is_rate).map(|variable| variable.value(0, 0));
    if let Some(rate_hz) = rates_hz.find(|rate_hz| RATES_HZ.contains(rate_hz)) {
        return Some(rate_hz);
    }
    let has = |(name, width)| variables.iter().any(|variable| variable.name == name && variable.width() == width);
    NINAPRO_DB1.into_iter().all(has).then(|| {
        notes.push(format!(
            "the variables are those of Ninapro DB1, so {NINAPRO_DB1_HZ} Hz is assumed. Pass --rate if that is wrong"
        ));
        NINAPRO_DB1_HZ
    })
}

/// The variables as lines of text, with tabs between the cells.
struct MatrixLines<'a> {
    variables: &'a [&'a Variable],
    rows: usize,
    /// The next line. Line 0 is the header, so that messages count rows as MATLAB does.
    number: usize,
    text: String,
}

impl LineReader for MatrixLines<'_> {
    fn next(&mut self) -> Result<Option<TextLine<'_>>, Problem> {
        let number = self.number;
        if number > self.rows {
            return Ok(None);
        }
        self.number += 1;
        self.text.clear();
        for variable in self.variables {
            for channel in 0..variable.width() {
                match number.checked_sub(1) {
                    Some(sample) => push_number(&mut self.text, variable.value(sample, channel)),
                    None if variable.width() == 1 => self.text.push_str(variable.field()),
                    None => _ = write!(self.text, "{}_{}", variable.field(), channel + 1),
                }
                self.text.push('\t');
            }
        }
        self.text.pop();
        Ok(Some(TextLine { number: number as u32, text: self.text.as_str().into(), ended: true }))
    }
}
