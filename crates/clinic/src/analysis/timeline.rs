//! A session's signals at any zoom: from a summary when a column spans many samples, and from the store when not.

use std::ops::Range;

use regrasp_signal::{Format, Intent};
use regrasp_store::{Detail, Store};
use serde::Serialize;
use ts_rs::TS;

use super::bins::Bins;
use super::error::ReviewError;
use super::quality::STANDS_FOR_S;
use crate::Clinic;

/// Samples in a bin of the summary, unless that would make more than `MOST_SUMMARY_VALUES`.
const FINEST_SUMMARY_STEP: u64 = 16;
const MOST_SUMMARY_VALUES: u64 = 4 << 20;
const MOST_COLUMNS: u64 = 8192;

/// A stretch of a session in columns of equal length. A value is missing where nothing was measured.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Trace {
    /// When the first column starts.
    pub start_s: f64,
    /// The length of a column.
    pub step_s: f64,
    /// For each channel, its least value in each column.
    pub low: Vec<Vec<Option<f32>>>,
    /// For each channel, its greatest.
    pub high: Vec<Vec<Option<f32>>>,
    /// For relax, open and close, the mean probability in each column.
    pub probabilities: Vec<Vec<Option<f32>>>,
    /// The motor's farthest position in each column.
    pub position: Vec<Option<u16>>,
    /// Whether samples are missing from each column.
    pub lost: Vec<bool>,
}

/// One session, summarised once so that any stretch of it can be drawn at once.
#[derive(Debug)]
pub struct Timeline {
    store: Store,
    session: i64,
    format: Format,
    channels: usize,
    end: u64,
    emg: Bins,
    probabilities: Bins,
    positions: Vec<(u64, u16)>,
}

impl Clinic {
    /// Summarises the signals of session `id`.
    pub async fn timeline(&self, id: i64) -> Result<Timeline, ReviewError> {
        let record = self.store.record(id, Detail::Outline).await?;
        let (channels, end) = (record.channels.len(), record.end_sample);
        let step = (end / (MOST_SUMMARY_VALUES / channels as u64).max(1)).next_power_of_two().max(FINEST_SUMMARY_STEP);
        let (emg, probabilities) = read_bins(&self.store, id, channels, 0..end, step).await?;
        let positions = self.store.motor_positions(id).await?;
        let store = self.store.clone();
        Ok(Timeline { store, session: id, format: record.format, channels, end, emg, probabilities, positions })
    }
}

impl Timeline {
    /// The id of its session.
    pub fn session(&self) -> i64 {
        self.session
    }

    /// Up to 8192 columns from `from_s` to `to_s`. They are a whole number of samples long, as near `step_s` as can be,
    /// and lie on multiples of that length, so that they stay the same while the view moves.
    ///
    /// A length of 16, 32, 64 or more samples by doubling is served from the summary.
    pub async fn trace(&self, from_s: f64, to_s: f64, step_s: f64) -> Result<Trace, ReviewError> {
        let step = self.format.samples(step_s).clamp(1, self.end.max(1).next_power_of_two());
        let start = self.format.samples(from_s).min(self.end) / step * step;
        let columns = self.format.samples(to_s).min(self.end).saturating_sub(start).div_ceil(step).min(MOST_COLUMNS);
        let span = start..(start + columns * step).min(self.end);
        let (emg, probabilities) = if step.is_multiple_of(self.emg.step()) {
            (self.emg.coarser(span.clone(), step), self.probabilities.coarser(span, step))
        } else {
            read_bins(&self.store, self.session, self.channels, span, step).await?
        };
        let stands_for = self.format.samples(STANDS_FOR_S) / step;
        Ok(Trace {
            start_s: self.format.seconds(start),
            step_s: self.format.seconds(step),
            low: emg.lows(),
            high: emg.highs(),
            probabilities: probabilities.means().into_iter().map(|lane| held(lane, stands_for)).collect(),
            position: emg.starts().map(|start| self.farthest_position(start..start + step)).collect(),
            lost: emg.incomplete(),
        })
    }

    fn farthest_position(&self, column: Range<u64>) -> Option<u16> {
        let standing = self.positions.partition_point(|&(sample, _)| sample <= column.start).saturating_sub(1);
        let within = self.positions[standing..].iter().take_while(|&&(sample, _)| sample < column.end);
        within.map(|&(_, position)| position).max()
    }
}

/// The EMG and the probabilities over `span`, unpacked side by side.
async fn read_bins(
    store: &Store,
    session: i64,
    channels: usize,
    span: Range<u64>,
    step: u64,
) -> Result<(Bins, Bins), ReviewError> {
    let mut emg = Bins::new(span.clone(), step, channels);
    let probabilities = tokio::spawn({
        let (store, span) = (store.clone(), span.clone());
        async move {
            let mut bins = Bins::new(span.clone(), step, Intent::ALL.len());
            store.visit_decisions(session, span, |made| bins.add(made.sample, &made.probabilities)).await.map(|()| bins)
        }
    });
    store.visit_samples(session, span, |index, sample| emg.add(index, sample)).await?;
    Ok((emg, probabilities.await??))
}

/// Close up, most columns hold no decision of their own, and show the one that stands.
fn held(mut lane: Vec<Option<f32>>, most_columns: u64) -> Vec<Option<f32>> {
    let (mut standing, mut age) = (None, 0);
    for value in &mut lane {
        (standing, age) = if value.is_some() { (*value, 0) } else { (standing, age + 1) };
        *value = standing.filter(|_| age <= most_columns);
    }
    lane
}
