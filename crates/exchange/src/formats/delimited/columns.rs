//! Decides which columns are the time, the cue and the channels: by name, and failing that by content.

use std::cmp::Reverse;

use regrasp_signal::CHANNELS;

use super::head::Head;
use super::number::time_of_day_s;
use super::regrasp_csv;
use crate::error::Problem;
use crate::infer::columns::Role;
use crate::infer::cues::{Numbering, intent_of_word};
use crate::{ColumnList, Origin, ReadOptions};

pub(super) struct Columns {
    pub channels: Vec<usize>,
    pub time: Option<usize>,
    /// Whether the time column holds times of day rather than numbers.
    pub time_of_day: bool,
    pub cue: Option<(usize, Numbering)>,
    /// The column that says where each row came from.
    pub origin: Option<usize>,
}

impl Columns {
    pub(super) fn of(head: &Head, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self, Problem> {
        let looks: Vec<Look> = head.cells.iter().map(|cells| Look::of(head, cells)).collect();
        let width = looks.len();
        let named = match &options.columns {
            Some(list) if *list == ColumnList::EVERY => {
                Some((0..width).filter(|&at| looks[at].numeric && head.names[at].role != Role::Time).collect())
            }
            Some(list) => Some(list.within(width)?),
            None => regrasp_csv::channels(head).map_or_else(|| named_channels(head), |own| Ok(Some(own.collect())))?,
        };
        let guessed = named.is_none();
        let given_cue = options.cue_column(width)?;
        let mut channels = named.unwrap_or_else(|| channels_by_content(head, &looks));
        channels.retain(|&column| Some(column) != given_cue);
        if channels.is_empty() {
            return Err(Problem::NoChannels);
        }

        let mut others: Vec<usize> = (0..width).collect();
        let mut is_channel = vec![false; width];
        channels.iter().for_each(|&column| is_channel[column] = true);
        others.retain(|&column| !is_channel[column] && Some(column) != given_cue && !looks[column].empty);
        let time = time_column(head, &looks, &others, channels[0]);
        others.retain(|&column| Some(column) != time && !looks[column].counter);
        let cue = given_cue.map(|column| (column, Numbering::Likely)).or_else(|| cue_column(head, &looks, &others));
        others.retain(|&column| cue.is_none_or(|(cue, _)| cue != column));
        let is_origin = |&column: &usize| head.cells[column].iter().any(|cell| cell.parse::<Origin>().is_ok());
        let origin = others.iter().copied().find(is_origin);
        others
            .retain(|&column| Some(column) != origin && regrasp_csv::channels(head).is_none_or(|own| column < own.end));

        if guessed && (channels.len() == CHANNELS || head.names[channels[0]].role == Role::Unnamed) {
            notes.push(format!("the channels are taken from {}. --columns chooses others", places(&channels)));
        }
        if let Some(time) = time.filter(|&time| head.names[time].role != Role::Time) {
            notes.push(format!("{} is taken as the time", head.title(time)));
        }
        if !others.is_empty() {
            let may_be_cue = |&&column: &&usize| looks[column].steady && head.names[column].role == Role::Unknown;
            let hint = others.iter().find(may_be_cue).filter(|_| cue.is_none());
            let hint = hint.map(|&column| {
                format!(". If {} holds the cues, pass --cues column={}", head.title(column), column + 1)
            });
            notes.push(format!("not used: {}{}", places(&others), hint.unwrap_or_default()));
        }
        Ok(Self { channels, time, time_of_day: time.is_some_and(|time| looks[time].time_of_day), cue, origin })
    }
}

/// How the first cells of a column behave.
struct Look {
    empty: bool,
    numeric: bool,
    time_of_day: bool,
    cue_words: bool,
    /// How often a number is greater than the one before.
    rises: usize,
    /// Rises often and hardly ever falls.
    rising: bool,
    /// Rises by one a row.
    counter: bool,
    /// Whole numbers that seldom change.
    steady: bool,
}

impl Look {
    fn of(head: &Head, cells: &[&str]) -> Self {
        let filled: Vec<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let most = |count: usize| 2 * count > filled.len();
        let times: Vec<f64> = filled.iter().filter_map(|cell| time_of_day_s(cell)).collect();
        let time_of_day = most(times.len());
        let numbers = if time_of_day { times } else { filled.iter().filter_map(|c| head.marks.parse(c)).collect() };
        let steps: Vec<f64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let count = |test: fn(f64) -> bool| steps.iter().filter(|&&step| test(step)).count();
        let (rises, falls) = (count(|step| step > 0.0), count(|step| step < 0.0));
        let rising = rises >= (steps.len() / 2).clamp(2, 8) && falls * 20 <= rises;
        let numeric = most(numbers.len()) && !time_of_day;
        Self {
            empty: filled.is_empty(),
            numeric,
            time_of_day,
            cue_words: filled.iter().any(|cell| intent_of_word(cell).is_some()),
            rises,
            rising,
            counter: rising && count(|step| step == 1.0) * 10 >= steps.len() * 9,
            steady: numeric && (rises + falls) * 8 <= steps.len() && numbers.iter().all(|n| n.fract() == 0.0),
        }
    }
}

/// Columns named like `emg0` or `Channel_1`, or else the only family of eight, in the order of their numbers.
fn named_channels(head: &Head) -> Result<Option<Vec<usize>>, Problem> {
    let mut families: Vec<(&str, Vec<(u32, usize)>)> = Vec::new();
    for (column, name) in head.names.iter().enumerate() {
        let Role::Numbered { stem, number } = &name.role else { continue };
        match families.iter_mut().find(|(known, _)| known == stem) {
            Some((_, members)) => members.push((*number, column)),
            None => families.push((stem, vec![(*number, column)])),
        }
    }
    let rank = |(stem, members): &(&str, Vec<(u32, usize)>)| {
        (members.len() == CHANNELS || head.names[members[0].1].is_channel())
            .then(|| (head.names[members[0].1].is_channel(), members.len() > 1, stem.contains("emg")))
    };
    let Some(best) = families.iter().filter_map(rank).max() else { return Ok(None) };
    families.retain(|family| rank(family) == Some(best));

    let mut channels = Vec::new();
    for (_, mut members) in families {
        members.sort_unstable();
        if let Some(pair) = members.windows(2).find(|pair| pair[1].0 - pair[0].0 != 1) {
            let name = |at: usize| head.names[pair[at].1].text.clone();
            return Err(Problem::ChannelNumbers(name(0), name(1)));
        }
        channels.extend(members.into_iter().map(|(_, column)| column));
    }
    Ok(Some(channels))
}

/// The columns of numbers, less those at either end that behave like a clock, a counter or a label.
fn channels_by_content(head: &Head, looks: &[Look]) -> Vec<usize> {
    let unclaimed = |column: usize| !matches!(head.names[column].role, Role::Time | Role::Cue(_) | Role::Bookkeeping);
    let numeric: Vec<usize> = (0..looks.len()).filter(|&column| looks[column].numeric && unclaimed(column)).collect();
    let mut channels = &numeric[..];
    loop {
        // A dead pod is as steady as a label, so whole bands are left whole.
        let spare = !channels.len().is_multiple_of(CHANNELS);
        channels = match channels {
            [first, rest @ ..] if looks[*first].rising => rest,
            [rest @ .., last] if spare && (looks[*last].rising || looks[*last].steady) && !rest.is_empty() => rest,
            [first, rest @ ..] if spare && looks[*first].steady && !rest.is_empty() => rest,
            _ => return channels.to_vec(),
        };
    }
}

fn time_column(head: &Head, looks: &[Look], others: &[usize], first_channel: usize) -> Option<usize> {
    let named = others.iter().copied().filter(|&column| {
        head.names[column].role == Role::Time && (looks[column].numeric || looks[column].time_of_day)
    });
    let finest = named.max_by_key(|&column| {
        let (look, elapsed) = (&looks[column], head.names[column].text.to_lowercase().contains("elapsed"));
        (look.rising, elapsed, !look.counter, look.rises, Reverse(column))
    });
    finest.or(others.iter().copied().find(|&column| {
        let (look, role) = (&looks[column], &head.names[column].role);
        let may_be_time = *role == Role::Unnamed || (*role == Role::Unknown && column < first_channel);
        may_be_time && look.rising && !look.counter
    }))
}

fn cue_column(head: &Head, looks: &[Look], others: &[usize]) -> Option<(usize, Numbering)> {
    // An empty named column may still fill further down.
    let named = (0..looks.len()).filter_map(|column| match head.names[column].role {
        Role::Cue(numbering) if looks[column].empty || others.contains(&column) => Some((column, numbering)),
        _ => None,
    });
    let worded = others.iter().copied().find(|&column| looks[column].cue_words);
    let unnamed: Vec<usize> = others.iter().copied().filter(|&c| head.names[c].role == Role::Unnamed).collect();
    let steady: Vec<usize> = unnamed.iter().copied().filter(|&column| looks[column].steady).collect();
    let only_candidate = match (&steady[..], &unnamed[..]) {
        ([column], _) => Some(*column),
        ([], [column]) if !looks[*column].numeric => Some(*column),
        _ => None,
    };
    // Ninapro's restimulus is its stimulus, corrected to when the hand moved.
    let is_uncorrected = |column: usize| head.names[column].text == "stimulus";
    named
        .min_by_key(|&(column, numbering)| {
            (numbering != Numbering::Ours, !looks[column].cue_words, numbering, is_uncorrected(column))
        })
        .or(worded.or(only_candidate).map(|column| (column, Numbering::Likely)))
}

/// Columns in rising order, written as `--columns` takes them.
fn places(columns: &[usize]) -> String {
    format!("column{} {}", if columns.len() == 1 { "" } else { "s" }, ColumnList::of(columns.iter().copied()))
}
