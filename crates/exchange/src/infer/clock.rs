//! The rate of a table's rows, and the time of each in seconds.

use std::ops::Range;

use super::bursts::Bursts;
use super::rate;
use crate::error::Problem;
use crate::table::{LineNotes, RATES_HZ, Timestamps};

/// Seconds, milliseconds, microseconds, nanoseconds, and the days that spreadsheets and MATLAB count dates in.
const UNITS_PER_SECOND: [f64; 5] = [1.0, 1e3, 1e6, 1e9, 1.0 / 86_400.0];
/// Narrower than the step between two units, so at most one unit fits.
const PLAUSIBLE_HZ: Range<f64> = 9.0..5100.0;
/// Time unaccounted for beyond this is a gap, not radio jitter.
const GAP_S: f64 = 0.25;
/// No logger buffers for longer. Bursts that are further apart are trials with pauses between them.
const LONGEST_BURST_S: f64 = 2.0;
/// Rates that differ by more than this share are worth a note.
const RATE_TOLERANCE: f64 = 0.05;

#[derive(Debug, Clone)]
pub(crate) struct Clock {
    pub rate_hz: f64,
    /// One per row, never decreasing.
    pub times_s: Vec<f64>,
    pub gaps: Vec<Gap>,
}

/// Samples that are missing before a row.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap {
    pub row: usize,
    pub lost_samples: u32,
}

impl Clock {
    /// Times rows that lie on a clock of a known rate, which began at zero.
    pub(crate) fn exact(rate_hz: f64, stamps: Option<Timestamps>, rows: usize, notes: &mut Vec<String>) -> Self {
        let times_s = stamps.map_or_else(|| evenly_spaced(rows, rate_hz), |stamps| stamps.values);
        let mut gaps = Vec::new();
        let mut expected_index = 0.0;
        for (row, time_s) in times_s.iter().enumerate() {
            let index = (time_s * rate_hz).round();
            if index > expected_index {
                gaps.push(Gap { row, lost_samples: (index - expected_index) as u32 });
            }
            expected_index = index + 1.0;
        }
        if let Some(&Gap { row, .. }) = gaps.first() {
            let lost: u64 = gaps.iter().map(|gap| u64::from(gap.lost_samples)).sum();
            notes.push(format!(
                "gaps in time: {}, the first before {:.3} s. Samples missing: {lost}",
                gaps.len(),
                times_s[row]
            ));
        }
        Self { rate_hz, times_s, gaps }
    }

    /// Times the rows that came from `lines`. `given_hz` overrides their stamps; `assumed_hz` is the last resort.
    pub(crate) fn infer(
        stamps: Option<Timestamps>,
        lines: &[u32],
        given_hz: Option<f64>,
        assumed_hz: Option<f64>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let has_stamps = stamps.is_some();
        let timed = stamps.ok_or(Problem::NoRate("the file has no time column"));
        let timed = timed.and_then(|stamps| in_seconds(stamps, given_hz, notes));
        let rate_hz = match (timed, given_hz, assumed_hz) {
            (Ok(mut clock), ..) => {
                clock.mend_steps(lines, notes);
                return Ok(clock);
            }
            (Err(Problem::NoRate(cause)), Some(rate_hz), _) => {
                notes.extend(has_stamps.then(|| format!("{cause}, so the rows are timed by count")));
                rate_hz
            }
            (Err(Problem::NoRate(cause)), None, Some(rate_hz)) => {
                notes.push(format!(
                    "{cause}; the values are raw Myo counts, so {rate_hz} Hz is assumed. Pass --rate if that is wrong"
                ));
                rate_hz
            }
            (Err(problem), ..) => return Err(problem),
        };
        Ok(Self { rate_hz, times_s: evenly_spaced(lines.len(), rate_hz), gaps: Vec::new() })
    }

    /// When the rows before `row` are over: at that row, unless a gap or the end of the file comes first.
    pub(crate) fn end_s(&self, row: usize) -> f64 {
        let due_s = self.start_s(row.saturating_sub(1)) + 1.0 / self.rate_hz;
        self.times_s.get(row).copied().filter(|&next_s| next_s - due_s <= GAP_S).unwrap_or(due_s)
    }

    pub(crate) fn start_s(&self, row: usize) -> f64 {
        self.times_s.get(row).or(self.times_s.last()).copied().unwrap_or_default()
    }

    /// Keeps time from going back, and reports that, gaps, and a rate that the whole file does not bear out.
    ///
    /// Rows may share a timestamp. A tick is a row whose time is later than that of the row before.
    fn mend_steps(&mut self, lines: &[u32], notes: &mut Vec<String>) {
        let period_s = 1.0 / self.rate_hz;
        let mut faults = LineNotes::new("gaps or steps back in time");
        // What is added to every time after a clock has restarted.
        let mut shift_s = 0.0;
        let mut gaps_s = 0.0;
        let mut first_tick = 0;
        let mut last_tick = 0;
        for (row, &line) in lines.iter().enumerate().skip(1) {
            let previous_s = self.times_s[row - 1];
            let step_s = self.times_s[row] + shift_s - previous_s;
            let missing_s = step_s - (row - last_tick) as f64 * period_s;
            if step_s < -GAP_S {
                faults.add(line, || format!("time goes back {:.3} s, so later times are moved on", -step_s));
                shift_s += period_s - step_s;
            } else if step_s < 0.0 {
                faults.add(line, || format!("time goes back {:.3} s, so the time before is kept", -step_s));
            } else if missing_s > GAP_S && (last_tick > 0 || row == 1) {
                faults.add(line, || format!("a gap of {missing_s:.2} s in time comes before this row"));
                gaps_s += missing_s;
                self.gaps.push(Gap { row, lost_samples: (missing_s / period_s).round() as u32 });
            }
            self.times_s[row] = previous_s.max(self.times_s[row] + shift_s);
            if self.times_s[row] > previous_s {
                // The recording may have begun part of the way to its first tick, so the average starts there.
                if last_tick == 0 {
                    first_tick = row;
                    gaps_s = 0.0;
                }
                last_tick = row;
            }
        }
        notes.extend(faults.into_notes());

        let elapsed_s = self.start_s(last_tick) - self.start_s(first_tick) - gaps_s;
        let rows = (last_tick - first_tick) as f64;
        let counted_s = rows * period_s;
        if (elapsed_s - counted_s).abs() > GAP_S.max(RATE_TOLERANCE * counted_s) {
            notes.push(format!(
                "the rows are taken at {} Hz, but the time column averages {:.1} Hz. --rate sets the rate",
                self.rate_hz,
                rows / elapsed_s
            ));
        }
    }
}

fn evenly_spaced(rows: usize, rate_hz: f64) -> Vec<f64> {
    (0..rows).map(|row| row as f64 / rate_hz).collect()
}

/// Puts the timestamps into seconds, and measures the rate unless it is given.
fn in_seconds(mut stamps: Timestamps, given_hz: Option<f64>, notes: &mut Vec<String>) -> Result<Clock, Problem> {
    let bursts = Bursts::find(&stamps.values).filter(|bursts| {
        let per_second = units_per_second(&stamps, bursts.period, given_hz);
        per_second.is_some_and(|per_second| {
            let agrees = given_hz.is_none_or(|given_hz| are_close(per_second / bursts.period, given_hz));
            agrees && bursts.interval / per_second <= LONGEST_BURST_S
        })
    });
    let period = match bursts {
        Some(bursts) => {
            bursts.spread(&mut stamps.values);
            notes.push(
                "the times come in bursts, so each burst's rows are spread out until the next. \
                 If the pauses are real, pass the rate within a burst with --rate"
                    .into(),
            );
            bursts.period
        }
        None => row_period(&stamps)?,
    };
    let per_second = units_per_second(&stamps, period, given_hz)
        .ok_or(Problem::NoRate("the time column's steps give no clear rate in s, ms, us or ns"))?;
    if given_hz.is_none() && stamps.per_second.is_none() && could_be_slow_seconds(period) {
        notes.push("the time is taken as milliseconds, as seconds would be too slow for EMG".into());
    }
    let mut times_s = stamps.values;
    times_s.iter_mut().for_each(|time| *time /= per_second);
    Ok(Clock { rate_hz: given_hz.unwrap_or(rate::nominal(per_second / period)), times_s, gaps: Vec::new() })
}

fn row_period(stamps: &Timestamps) -> Result<f64, Problem> {
    let period = rate::period(&stamps.values).ok_or(Problem::NoRate("the time column does not advance"))?;
    if period < 0.0 { Err(Problem::Backwards) } else { Ok(period) }
}

/// The unit in which rows that are `period` apart have the rate that was asked for, or else a plausible one.
fn units_per_second(stamps: &Timestamps, period: f64, given_hz: Option<f64>) -> Option<f64> {
    let fits = |per_second: &f64| given_hz.is_some_and(|given_hz| are_close(per_second / period, given_hz));
    // A step of exactly 1 is a row counter as often as it is a millisecond.
    let is_plausible = |per_second: &f64| {
        PLAUSIBLE_HZ.contains(&(per_second / period)) && (period != 1.0 || stamps.per_second.is_some())
    };
    let units = if stamps.per_second.is_some() { stamps.per_second.as_slice() } else { &UNITS_PER_SECOND };
    units.iter().copied().find(fits).or(units.iter().copied().find(is_plausible))
}

fn are_close(measured_hz: f64, given_hz: f64) -> bool {
    (measured_hz / given_hz - 1.0).abs() <= RATE_TOLERANCE
}

/// Whether, as seconds, this period gives a rate that is read but that is too slow for EMG.
fn could_be_slow_seconds(period: f64) -> bool {
    (*RATES_HZ.start()..PLAUSIBLE_HZ.start).contains(&rate::nominal(1.0 / period))
}

/// The rate of a table that need not be EMG, so that a slow one cannot be ruled out as it is in [`Clock::infer`].
pub(crate) fn any_rate_hz(stamps: Timestamps, lines: &[u32], notes: &mut Vec<String>) -> Result<f64, Problem> {
    let period = row_period(&stamps)?;
    let given_hz = match stamps.per_second {
        Some(per_second) if could_be_slow_seconds(period / per_second) => Some(rate::nominal(per_second / period)),
        None if could_be_slow_seconds(period) => return Err(Problem::AmbiguousTimeUnit(rate::nominal(1.0 / period))),
        _ => None,
    };
    Ok(Clock::infer(Some(stamps), lines, given_hz, None, notes)?.rate_hz)
}
