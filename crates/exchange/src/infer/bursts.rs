//! Timestamps that tell when rows were written, a buffer at a time, and not when they were sampled.

use std::ops::Range;

/// The usual step between rows is measured over parts of this many rows, so that a pause spoils one part only.
const PART_ROWS: usize = 600;
/// A step of this many usual ones comes between two bursts.
const JUMP_STEPS: f64 = 5.0;
const MIN_BURSTS: usize = 4;
/// Smaller bunches, such as a radio's packets, hardly move a row in time.
const MIN_BURST_ROWS: f64 = 10.0;
/// A burst is written in less than this share of the time until the next.
const MAX_BUSY_SHARE: f64 = 0.25;
/// A burst whose time per row differs from the median by more than this share is followed by a pause.
const PERIOD_TOLERANCE: f64 = 0.25;

/// All times are in the timestamps' own unit.
pub(super) struct Bursts {
    rows: Vec<Range<usize>>,
    /// The time from one sample to the next.
    pub period: f64,
    /// The usual time from one burst to the next.
    pub interval: f64,
}

impl Bursts {
    pub(super) fn find(times: &[f64]) -> Option<Self> {
        let mean_step = |part: &[f64]| (part[part.len() - 1] - part[0]) / (part.len() - 1) as f64;
        let usual_step = median(times.chunks(PART_ROWS).filter(|part| part.len() > 1).map(mean_step))?;
        let jumps = (1..times.len()).filter(|&row| times[row] - times[row - 1] > JUMP_STEPS * usual_step);
        let edges: Vec<usize> = [0].into_iter().chain(jumps).chain([times.len()]).collect();
        let rows: Vec<Range<usize>> = edges.array_windows().map(|&[start, end]| start..end).collect();
        if usual_step <= 0.0 || rows.len() < MIN_BURSTS {
            return None;
        }

        // The last burst has no next one to be measured against.
        let measured = || rows[..rows.len() - 1].iter();
        let interval = |burst: &Range<usize>| times[burst.end] - times[burst.start];
        let busy = |burst: &Range<usize>| times[burst.end - 1] - times[burst.start];
        let period = |burst: &Range<usize>| interval(burst) / burst.len() as f64;
        // Rows that share one time come from a coarse clock, which is read as it is.
        let are_bursts = median(measured().map(|burst| burst.len() as f64))? >= MIN_BURST_ROWS
            && median(measured().map(|burst| busy(burst) / interval(burst)))? < MAX_BUSY_SHARE
            && measured().any(|burst| busy(burst) > 0.0);
        if !are_bursts {
            return None;
        }
        let usual_period = median(measured().map(period))?;
        let steady = || measured().filter(|burst| (period(burst) / usual_period - 1.0).abs() <= PERIOD_TOLERANCE);
        let period = steady().map(interval).sum::<f64>() / steady().map(Range::len).sum::<usize>() as f64;
        let interval = median(measured().map(interval))?;
        (period > 0.0).then_some(Self { rows, period, interval })
    }

    /// Spaces the rows of each burst evenly from its first, closer where they would run into the next.
    pub(super) fn spread(&self, times: &mut [f64]) {
        for burst in &self.rows {
            let start = times[burst.start];
            let room = times.get(burst.end).map_or(f64::INFINITY, |next| (next - start) / burst.len() as f64);
            let step = if room > 0.0 { self.period.min(room) } else { self.period };
            for (time, count) in times[burst.clone()].iter_mut().zip(0..) {
                *time = start + f64::from(count) * step;
            }
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
