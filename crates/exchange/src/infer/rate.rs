//! The sample rate, measured from time stamps.

/// The rate is measured over this many rows at the start of a file, its opening.
const OPENING_ROWS: usize = 600;
/// The opening goes on until the time has changed this often, as a clock that counts whole seconds needs.
const OPENING_TICKS: usize = 8;
/// The places through a file at which its opening is tested.
const MOST_PARTS: usize = 30;
/// The spans that are averaged are this many times shorter than the opening.
const SPANS_PER_OPENING: usize = 8;
/// Spans that differ from the median by more than this share hold a pause or a stall.
const SPAN_TOLERANCE: f64 = 0.25;
/// The rates that equipment is usually set to.
const NOMINAL_RATES_HZ: [f64; 22] = [
    20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 100.0, 120.0, 125.0, 128.0, 200.0, 250.0, 256.0, 400.0, 500.0, 512.0, 1000.0,
    1024.0, 2000.0, 2048.0, 4000.0, 4096.0,
];
const NOMINAL_TOLERANCE: f64 = 0.03;

/// The time from one row to the next in the stamps' own unit, or `None` if they never change.
///
/// It is the opening's, so that cutting a file short does not change it, unless most of the file says otherwise:
/// a logger may start with a burst of buffered samples, or while the computer is still busy.
pub(crate) fn period(stamps: &[f64]) -> Option<f64> {
    let opening = opening_period(stamps)?;
    let part_rows = OPENING_ROWS.max(stamps.len() / MOST_PARTS);
    let starts = (0..=stamps.len().saturating_sub(OPENING_ROWS)).step_by(part_rows);
    let mut parts: Vec<f64> = starts.filter_map(|start| opening_period(&stamps[start..])).collect();
    parts.sort_by(f64::total_cmp);
    let usual = parts[parts.len() / 2];
    Some(if parts.len() > 2 && (opening / usual - 1.0).abs() > NOMINAL_TOLERANCE { usual } else { opening })
}

/// Samples arrive in bunches, so single steps say little: this averages over spans of many rows.
fn opening_period(stamps: &[f64]) -> Option<f64> {
    // The rows at which the time changes.
    let mut ticks = vec![0];
    for row in (1..stamps.len()).filter(|&row| stamps[row] != stamps[row - 1]) {
        if row >= OPENING_ROWS && ticks.len() >= OPENING_TICKS {
            break;
        }
        ticks.push(row);
    }
    // The recording may have begun part of the way through its first tick.
    let ticks = if ticks.len() > 2 { &ticks[1..] } else { &ticks[..] };
    let span_rows = (ticks.last()? / SPANS_PER_OPENING).max(1);
    let mut periods: Vec<f64> = ticks
        .iter()
        .filter_map(|&from| {
            let to = *ticks.get(ticks.partition_point(|&row| row < from + span_rows))?;
            Some((stamps[to] - stamps[from]) / (to - from) as f64)
        })
        .collect();
    periods.sort_by(f64::total_cmp);
    let median = *periods.get(periods.len().saturating_sub(1) / 2)?;
    periods.retain(|period| (period - median).abs() <= SPAN_TOLERANCE * median.abs());
    Some(periods.iter().sum::<f64>() / periods.len() as f64).filter(|period| period.is_normal())
}

/// The usual rate that a measured one is near, or else the measured one to a tenth of a hertz.
pub(crate) fn nominal(measured_hz: f64) -> f64 {
    let error = |nominal_hz: &f64| (measured_hz / nominal_hz - 1.0).abs();
    NOMINAL_RATES_HZ
        .into_iter()
        .filter(|nominal_hz| error(nominal_hz) <= NOMINAL_TOLERANCE)
        .min_by(|a, b| error(a).total_cmp(&error(b)))
        .unwrap_or((measured_hz * 10.0).round() / 10.0)
}
