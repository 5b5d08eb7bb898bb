//! Gives each column its role: by the options, then by name, and failing those by content.

use std::cmp::Reverse;
use std::ops::Range;

use regrasp_signal::CHANNELS;

use super::names::NameHint;
use super::profile::Column;
use super::side_by_side::OtherRecordings;
use crate::error::Problem;
use crate::options::{ColumnList, ReadOptions};
use crate::table::Numbering;

/// How the note starts which says that the channels were guessed.
pub(super) const GUESSED_CHANNELS: &str = "the channels are taken from";
/// A column that changes this many times less often than the liveliest comes from a slower sensor, or from none.
const SLOW_RATIO: usize = 3;
/// So many still columns at the ends of a whole band are dead pods rather than something else.
const MAX_DEAD_PODS: usize = 2;

/// The columns that are read, counted from 0.
pub(crate) struct ColumnRoles {
    pub channels: Vec<usize>,
    pub time: Option<usize>,
    pub cue: Option<CueColumn>,
    /// The column that says whether a row is real, simulated or synthetic.
    pub origin: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct CueColumn {
    pub index: usize,
    pub numbering: Numbering,
}

impl CueColumn {
    /// A column whose name does not say what its numbers mean.
    pub(crate) fn likely(index: usize) -> Self {
        Self { index, numbering: Numbering::Likely }
    }

    /// The column at `index`, if it has a cue column's name.
    pub(crate) fn named(index: usize, hint: &NameHint) -> Option<Self> {
        match *hint {
            NameHint::Cue(numbering) => Some(Self { index, numbering }),
            _ => None,
        }
    }
}

impl ColumnRoles {
    /// `regrasp_channels` are the channels of a table that Regrasp wrote. The columns after them describe the file.
    pub(crate) fn of<'a>(
        columns: &'a [Column],
        regrasp_channels: Option<Range<usize>>,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let known_channels = match (&options.columns, regrasp_channels.clone()) {
            (Some(list), _) if *list == ColumnList::EVERY => Some(every_number_column(columns)),
            (Some(list), _) => Some(list.within(columns.len())?),
            (None, Some(channels)) => Some(channels.collect()),
            (None, None) => channels_by_name(columns)?,
        };
        let are_guessed = known_channels.is_none();
        let given_cue = options.cue_column(columns.len())?;
        let mut channels = known_channels.unwrap_or_else(|| channels_by_content(columns));
        channels.retain(|&index| Some(index) != given_cue);
        let &first_channel = channels.first().ok_or(Problem::NoChannels)?;

        // Each role takes its column out of the spare ones.
        let mut spare: Vec<&Column> = columns.iter().filter(|column| !column.empty).collect();
        spare.retain(|column| !channels.contains(&column.index) && Some(column.index) != given_cue);
        let others = options.columns.as_ref().and_then(|_| OtherRecordings::beside(&channels, columns));
        let is_own = |column: &&Column| others.as_ref().is_none_or(|others| !others.contains(column.index));
        let own = |spare: &[&'a Column]| spare.iter().copied().filter(is_own).collect::<Vec<_>>();
        let time = time_column(&own(&spare), first_channel).or_else(|| time_column(&spare, first_channel));
        spare.retain(|column| Some(column.index) != time && !column.counter);
        let found_cue = || cue_column(columns, &own(&spare)).or_else(|| cue_column(columns, &spare));
        let cue = given_cue.map(CueColumn::likely).or_else(found_cue);
        if let (Some(others), Some(cue), None) = (&others, cue, given_cue) {
            others.check_cue(&columns[cue.index], &spare)?;
        }
        spare.retain(|column| cue.is_none_or(|cue| cue.index != column.index));
        let origin = spare.iter().find(|column| column.has_origin_word).map(|column| column.index);
        spare.retain(|column| Some(column.index) != origin);
        spare.retain(|column| regrasp_channels.as_ref().is_none_or(|channels| column.index < channels.end));

        if are_guessed && (channels.len() == CHANNELS || columns[first_channel].name.hint == NameHint::Unnamed) {
            notes.push(format!("{GUESSED_CHANNELS} {}. --columns chooses others", describe(&channels)));
        }
        if let Some(time) = time.filter(|&time| columns[time].name.hint != NameHint::Time) {
            notes.push(format!("{} is taken as the time", columns[time].title()));
        }
        if !spare.is_empty() {
            notes.push(unused_note(&spare, cue.is_some()));
        }
        Ok(Self { channels, time, cue, origin })
    }
}

fn every_number_column(columns: &[Column]) -> Vec<usize> {
    let numbers = columns.iter().filter(|column| column.numeric && column.name.hint != NameHint::Time);
    numbers.map(|column| column.index).collect()
}

/// Columns whose names differ only in a number.
struct Family<'a> {
    stem: &'a str,
    /// Each with its number.
    members: Vec<(u32, &'a Column)>,
}

impl Family<'_> {
    /// How surely these are the channels. Greater is surer, and `None` is not at all.
    fn rank(&self) -> Option<[bool; 3]> {
        let has_channel_names = self.members.iter().all(|(_, column)| column.name.is_channel());
        let rank = [has_channel_names, self.members.len() > 1, self.stem.contains("emg")];
        (has_channel_names || self.members.len() == CHANNELS).then_some(rank)
    }
}

/// Columns named like `emg0` or `Channel_1`, or else any family of eight, in the order of their numbers.
fn channels_by_name(columns: &[Column]) -> Result<Option<Vec<usize>>, Problem> {
    let mut families: Vec<Family> = Vec::new();
    for column in columns {
        let NameHint::Numbered { stem, number } = &column.name.hint else { continue };
        match families.iter_mut().find(|family| family.stem == stem) {
            Some(family) => family.members.push((*number, column)),
            None => families.push(Family { stem, members: vec![(*number, column)] }),
        }
    }
    let Some(best) = families.iter().filter_map(Family::rank).max() else { return Ok(None) };
    families.retain(|family| family.rank() == Some(best));

    let mut channels = Vec::new();
    for Family { mut members, .. } in families {
        members.sort_by_key(|&(number, _)| number);
        for [(number, column), (next_number, next)] in members.array_windows() {
            if next_number - number != 1 {
                return Err(Problem::ChannelNumbers(column.name.text.clone(), next.name.text.clone()));
            }
        }
        channels.extend(members.iter().map(|(_, column)| column.index));
    }
    Ok(Some(channels))
}

/// The columns of numbers, less those at either end that behave like a clock, a counter, a label or a slow sensor.
fn channels_by_content(columns: &[Column]) -> Vec<usize> {
    let numeric: Vec<&Column> = columns.iter().filter(|column| column.is_unclaimed_number()).collect();
    let channels = without_slow_ends(without_clocks_and_labels(&numeric));
    channels.iter().map(|column| column.index).collect()
}

fn without_clocks_and_labels<'a>(mut columns: &'a [&'a Column]) -> &'a [&'a Column] {
    loop {
        // A dead pod is as steady as a label, so whole bands are left whole.
        let has_spare = columns.len() > 1 && !columns.len().is_multiple_of(CHANNELS);
        columns = match columns {
            [first, rest @ ..] if first.advances() => rest,
            [rest @ .., last] if has_spare && (last.advances() || last.steady) => rest,
            [first, rest @ ..] if has_spare && first.steady => rest,
            _ => return columns,
        };
    }
}

/// Boards log an accelerometer, a battery or unused inputs beside the EMG, and repeat their values between readings.
fn without_slow_ends<'a>(columns: &'a [&'a Column]) -> &'a [&'a Column] {
    let most_changes = columns.iter().map(|column| column.changes).max().unwrap_or_default();
    let is_lively = |column: &&Column| column.changes * SLOW_RATIO > most_changes;
    let Some((first, last)) = columns.iter().position(is_lively).zip(columns.iter().rposition(is_lively)) else {
        return columns;
    };
    let lively = &columns[first..=last];
    let are_whole_bands = columns.len().is_multiple_of(CHANNELS) && columns.len() - lively.len() <= MAX_DEAD_PODS;
    if columns.len() == CHANNELS || are_whole_bands { columns } else { lively }
}

/// The finest of the columns that are named as times, or else one that rises like a clock.
fn time_column(spare: &[&Column], first_channel: usize) -> Option<usize> {
    let named = spare.iter().filter(|column| column.name.hint == NameHint::Time);
    let finest = named.filter(|column| column.numeric || column.time_of_day).max_by_key(|column| {
        let is_elapsed = column.name.text.to_lowercase().contains("elapsed");
        (column.rising, is_elapsed, !column.counter, column.rises, Reverse(column.index))
    });
    let by_content = spare.iter().find(|column| {
        let hint = &column.name.hint;
        let may_be_time = *hint == NameHint::Unnamed || (*hint == NameHint::Unknown && column.index < first_channel);
        may_be_time && column.rising && !column.counter
    });
    finest.or(by_content).map(|column| column.index)
}

fn cue_column(columns: &[Column], spare: &[&Column]) -> Option<CueColumn> {
    // An empty named column may still fill further down.
    let candidates = spare.iter().copied().chain(columns.iter().filter(|column| column.empty));
    let named = candidates.filter_map(|column| CueColumn::named(column.index, &column.name.hint));
    let best_named = named.min_by_key(|cue| {
        let column = &columns[cue.index];
        let is_uncorrected = column.name.is_uncorrected_cue();
        (cue.numbering != Numbering::Regrasp, !column.has_cue_word, cue.numbering, is_uncorrected, cue.index)
    });
    best_named.or_else(|| cue_by_content(spare).map(CueColumn::likely))
}

/// A column of cue words, or else the only unnamed column that could hold labels.
fn cue_by_content(spare: &[&Column]) -> Option<usize> {
    if let Some(column) = spare.iter().find(|column| column.has_cue_word) {
        return Some(column.index);
    }
    let unnamed: Vec<&Column> = spare.iter().copied().filter(|column| column.name.hint == NameHint::Unnamed).collect();
    let steady: Vec<&Column> = unnamed.iter().copied().filter(|column| column.steady).collect();
    match (&steady[..], &unnamed[..]) {
        ([column], _) => Some(column.index),
        ([], [column]) if !column.numeric => Some(column.index),
        _ => None,
    }
}

fn unused_note(unused: &[&Column], has_cue: bool) -> String {
    let indices: Vec<usize> = unused.iter().map(|column| column.index).collect();
    let mut note = format!("not used: {}", describe(&indices));
    if !has_cue
        && let Some(column) = unused.iter().find(|column| column.steady && column.name.hint == NameHint::Unknown)
    {
        note += &format!(". If {} holds the cues, pass --cues column={}", column.title(), column.index + 1);
    }
    note
}

/// Columns in rising order, written as `--columns` takes them.
fn describe(indices: &[usize]) -> String {
    format!("column{} {}", if indices.len() == 1 { "" } else { "s" }, ColumnList::of(indices.iter().copied()))
}
