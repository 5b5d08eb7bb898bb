//! Time columns and the rate.

use regrasp_signal::{Format, Stream};

use crate::fixture::*;

fn timed(name: &str, stamp: impl Fn(usize) -> String) -> String {
    table(&format!("{name},gt,{EMG}"), |row| format!("{},{},{}", stamp(row), cue(row), emg(row)))
}

#[test]
fn the_unit_of_time_is_found_with_or_without_its_name() {
    for (unit, step) in [("ms", 5), ("µs", 5_000), ("ns", 5_000_000)] {
        for name in ["time".to_owned(), format!("time_{unit}"), format!("Time [{unit}]")] {
            assert_clean(&timed(&name, |row| (row * step).to_string()));
        }
    }
}

#[test]
fn thousands_marks_are_not_taken_for_decimals() {
    for mark in [",", ".", " ", "'"] {
        assert_clean(&timed("time", |row| match row * 5 {
            ms @ ..1000 => ms.to_string(),
            ms => format!("\"{}{mark}{:03}\"", ms / 1000, ms % 1000),
        }));
    }
}

#[test]
fn a_spreadsheets_dates_count_in_days() {
    let read = recording(timed("time", |row| (45_296.25 + seconds(row) / 86_400.0).to_string()));
    assert!((0..ROWS).all(|row| (read.times_s[row] - read.times_s[0] - seconds(row)).abs() < 1e-5));
}

#[test]
fn times_of_day_run_on_past_midnight() {
    let text = timed("time", |row| match row * 5 {
        ms @ ..2000 => format!("2024-01-05T23:59:{}.{:03}Z", 58 + ms / 1000, ms % 1000),
        ms => format!("2024-01-06T00:00:0{}.{:03}Z", ms / 1000 - 2, ms % 1000),
    });
    let read = recording(text);
    assert_eq!(read.format, Format::MYO_RAW);
    assert!((0..ROWS).all(|row| (read.times_s[row] - 86_398.0 - seconds(row)).abs() < 1e-6));
}

#[test]
fn bunched_repeated_stamps_give_one_rate_however_short_the_file_is_cut() {
    let text = timed("timestamp", |row| {
        let arrival_us = (row / 6 * 6) as u64 * 5_012 + noise(row / 6, 20_000);
        (1_700_000_000_000_000 + arrival_us + if row >= 240 { 3_000_000 } else { 0 }).to_string()
    });
    for rows in [200, 300, 450, 700, ROWS] {
        let cut: String = text.split_inclusive('\n').take(rows + 1).collect();
        assert_eq!(read(cut).format(), Format::MYO_RAW, "{rows} rows");
    }
    assert_noted(&read(text), &["line 242: a gap of"]);
}

#[test]
fn an_unusual_rate_is_kept_and_does_not_depend_on_later_rows() {
    let text = timed("time", |row| format!("{:.4}", row as f64 / if row < 700 { 173.0 } else { 150.0 }));
    assert_eq!(read(text).format().rate_hz, 173.0);
}

#[test]
fn a_burst_at_the_start_does_not_set_the_rate() {
    let time_s = |row: usize| row.min(700) as f64 / 1000.0 + seconds(row.saturating_sub(700));
    let rows: String = (0..6000).map(|row| format!("{:.3},{}\n", time_s(row), emg(row))).collect();
    assert_eq!(read(format!("time,{EMG}\n{rows}")).format(), Format::MYO_RAW);
}

#[test]
fn an_import_keeps_a_gap_open_on_its_sample_clock() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, timed("time", |row| (seconds(row) + if row < 400 { 0.0 } else { 2.0 }).to_string())).unwrap();
    let recording = regrasp_exchange::read_session(file.path(), &Default::default()).unwrap().recordings.remove(0);
    let stretches: Vec<_> = recording.stretches.iter().map(|one| (one.first_sample, one.values.len() / 8)).collect();
    assert_eq!(stretches, [(0, 400), (800, 500)]);
    let cues: Vec<_> = recording.cues.iter().map(|cue| (cue.start, cue.end)).collect();
    assert_eq!(cues, [(0, 300), (300, 1000), (1000, 1300)]);
}

#[test]
fn stamps_in_whole_milliseconds_or_seconds_give_the_true_rate() {
    assert_eq!(read(timed("time", |row| format!("{:.3}", row as f64 / 256.0))).format().rate_hz, 256.0);
    let coarse = read(timed("time", |row| (1_700_000_000 + (row + 130) / 200).to_string()));
    assert_eq!((coarse.format().rate_hz, coarse.notes()), (200.0, &[][..]));
}

#[test]
fn a_rectified_stream_held_at_a_higher_rate_has_the_rate_of_its_rows() {
    for (hold, rate_hz) in [(1, 50.0), (2, 100.0), (4, 200.0)] {
        let row = |row| format!("{},{}", row as f64 / rate_hz, cells(rectified(row / hold)));
        assert_eq!(read(table(&format!("time,{EMG}"), row)).format(), Format { stream: Stream::Envelope, rate_hz });
    }
}

#[test]
fn a_clock_that_restarts_is_carried_on_and_reported() {
    let imported = read(timed("time", |row| seconds(row % 500).to_string()));
    assert_noted(&imported, &["line 502: time goes back 2.495 s"]);
    let times_s = imported.into_recording().unwrap().times_s;
    assert!((0..ROWS).all(|row| (times_s[row] - seconds(row)).abs() < 1e-9));
}

#[test]
fn a_cue_ends_where_a_gap_begins() {
    let imported = read(timed("time", |row| (seconds(row) + if row < 300 { 0.0 } else { 60.0 }).to_string()));
    assert_eq!(imported.cue_times_s(&imported.cues()[0]), (0.0, 1.5));
    assert_eq!(imported.cue_times_s(&imported.cues()[1]), (61.5, 63.0));
}

#[test]
fn only_raw_myo_counts_get_a_rate_without_a_clock() {
    assert_noted(&read(table(EMG, emg)), &["no time column", "200 Hz is assumed", "--rate"]);
    assert_refused(table(EMG, |row| emg(row / 2)), &["no time column", "--rate"]);
    let text = table(EMG, |row| cells(rectified(row)));
    assert_refused(&text, &["no time column", "--rate"]);
    let read = try_read(text, &at_rate(50.0)).unwrap().into_recording().unwrap();
    assert_eq!((read.format, read.times_s[100]), (Format::MYO_ENVELOPE, 2.0));
}

#[test]
fn a_step_of_one_is_a_millisecond_only_if_the_header_or_the_flag_says_so() {
    let text = table(&format!("time,{EMG}"), |row| format!("{row},{}", cells(rectified(row))));
    assert_refused(&text, &["no clear rate", "--rate"]);
    assert_eq!(read(text.replacen("time", "time_ms", 1)).format().rate_hz, 1000.0);
    for rate_hz in [50.0, 1000.0] {
        assert_eq!(try_read(&text, &at_rate(rate_hz)).unwrap().into_recording().unwrap().times_s[100], 100.0 / rate_hz);
    }
}

#[test]
fn a_given_rate_that_the_clock_contradicts_is_used_and_reported() {
    let imported = try_read(clean_text(), &at_rate(100.0)).unwrap();
    assert_eq!(imported.format().rate_hz, 100.0);
    assert_noted(&imported, &["averages 200.0 Hz"]);
    for rate_hz in [0.0, -200.0, f64::NAN, 1e9] {
        assert_says(&try_read(clean_text(), &at_rate(rate_hz)).unwrap_err().to_string(), &["--rate", "not a usable"]);
    }
}

#[test]
fn rows_sorted_newest_first_are_refused() {
    assert_refused(timed("time", |row| seconds(ROWS - row).to_string()), &["backwards", "Sort"]);
}
