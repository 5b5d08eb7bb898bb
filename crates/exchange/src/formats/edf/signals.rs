//! Which of a file's signals are the channels, and which holds the cues.

use regrasp_signal::CHANNELS;

use super::header::{Signal, damaged};
use crate::error::{Problem, excerpt};
use crate::infer::columns::{ColumnName, CueColumn, NameHint};
use crate::options::ReadOptions;

/// The signal in which BioSemi's amplifiers keep their trigger bits.
const STATUS: &str = "Status";

/// Indices among the signals that are not annotations.
pub(super) struct SignalRoles {
    pub channels: Vec<usize>,
    pub cue: Option<CueColumn>,
}

impl SignalRoles {
    /// In a file that Regrasp wrote, every signal is a channel.
    pub(super) fn of(signals: &[&Signal], is_from_regrasp: bool, options: &ReadOptions) -> Result<Self, Problem> {
        let hints: Vec<NameHint> = signals.iter().map(|signal| ColumnName::new(&signal.label).hint).collect();
        let given_cue = options.cue_column(signals.len())?;
        let mut channels = match &options.columns {
            Some(list) => list.within(signals.len())?,
            None if is_from_regrasp => (0..signals.len()).collect(),
            None => likely_channels(signals, &hints),
        };
        channels.retain(|&index| Some(index) != given_cue);
        if channels.is_empty() {
            return Err(Problem::NoChannels);
        }
        let mut spare = (0..signals.len()).filter(|index| !channels.contains(index));
        let named_cue = spare.find_map(|index| CueColumn::named(index, &hints[index]));
        let cue = given_cue.map(CueColumn::likely).or(named_cue);

        for index in channels.iter().copied().chain(cue.map(|cue| cue.index)) {
            if !signals[index].is_usable() {
                return Err(damaged(format!("{} has no samples or no range", excerpt(&signals[index].label))));
            }
        }
        Ok(Self { channels, cue })
    }
}

/// Those labelled as EMG, or else the fastest if they are a band's eight, or else all that measure something.
fn likely_channels(signals: &[&Signal], hints: &[NameHint]) -> Vec<usize> {
    let is_measured = |&index: &usize| {
        let is_claimed = matches!(hints[index], NameHint::Cue(_) | NameHint::Time | NameHint::Bookkeeping);
        !is_claimed && signals[index].label != STATUS
    };
    let measured = || (0..signals.len()).filter(is_measured);
    let emg: Vec<usize> = measured().filter(|&index| signals[index].label.to_lowercase().contains("emg")).collect();
    if !emg.is_empty() {
        return emg;
    }
    let most_samples = measured().map(|index| signals[index].samples).max();
    let fastest: Vec<usize> = measured().filter(|&index| Some(signals[index].samples) == most_samples).collect();
    if fastest.len() == CHANNELS { fastest } else { measured().collect() }
}
