//! Tables and clocks as other labs' boards and scripts write them.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use regrasp_exchange::{NamedColumns, ReadError, read_columns};

use crate::fixture::*;

/// A counter that wraps, the channels, an accelerometer at a tenth of the rate, unused inputs and the date.
fn board_row(row: usize) -> String {
    let tilt = noise(row / 10, 100) as f64 / 100.0;
    format!("{},{},{tilt},0.4,0.9,192,0,0,0,0,0,{:.6},0", row % 256, emg(row), 1.6e9 + seconds(row))
}

#[track_caller]
fn assert_samples(text: &str) {
    let read = recording(text);
    assert!((read.format, read.samples) == (clean().format, clean().samples), "{:?}", text.lines().next());
}

fn columns(text: &str) -> Result<NamedColumns, ReadError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    read_columns(file.path())
}

#[test]
fn slower_sensors_beside_the_emg_are_not_channels() {
    assert_samples(&table("", board_row));
    assert_samples(&table("", |row| format!("{},{},{}", emg(row), 800 - row / 4 % 50, row * 5_000_000)));
    let two_bands_one_dead_pod =
        table("", |row| format!("{},{},0", emg(row), emg(row + 7).rsplit_once(',').unwrap().0));
    assert_eq!(try_read(two_bands_one_dead_pod, &at_rate(200.0)).unwrap().channels(), 16);
}

#[test]
fn a_rate_above_the_table_is_read_unless_it_is_in_doubt() {
    let text = |title| table(title, |row| format!("{}\t1\t0\t{}", row % 16, raw(row)[0] + 512.0));
    for title in
        [r#"# {"a": {"sampling rate": 1000, "n": 2}}"#, "%Sample Rate = 1 kHz", "Sampling_Frequency (Hz): 1000.0"]
    {
        let imported = read(text(title));
        assert_eq!((imported.channels(), imported.samples(), imported.format().rate_hz), (1, ROWS, 1000.0), "{title}");
    }
    for title in [
        "# Sample rate: 1,000",
        "# Sample rate: 1.000",
        "# Sample rate: 100\n# Sample rate: 200",
        "# Sample rate: see 12",
    ] {
        assert_refused(text(title), &["--rate"]);
    }
}

#[test]
fn a_table_of_facts_is_not_the_header() {
    let facts = "type,time_units,begin_time,frequency,count\nsignal,s,0.0,200.0,900\n\ntime,value";
    let imported = read(table(facts, |row| format!("{},{}", seconds(row), raw(row)[0])));
    assert_eq!((imported.channels(), imported.samples(), imported.format().rate_hz), (1, ROWS, 200.0));
    assert_eq!(imported.preview().columns[1].name, "value");
}

#[test]
fn rows_printed_as_lists_lose_no_channel() {
    for (open, separator, close) in [("[", ", ", "]"), ("(", ", ", "),"), (" [ ", " ", "]")] {
        assert_samples(&table("", |row| format!("{open}{}{close}", emg(row).replace(',', separator))));
    }
    assert_samples(&table("", |row| format!("{},[{}]", seconds(row), emg(row))));
}

#[test]
fn a_row_for_each_channel_is_turned_round() {
    for named in [false, true] {
        let line = |pod: usize| {
            let values = (0..2 * ROWS).map(|row| raw(row % ROWS)[pod].to_string());
            named.then(|| format!("emg{pod}")).into_iter().chain(values).collect::<Vec<_>>().join(",") + "\n"
        };
        let text: String = (0..8).map(line).collect();
        assert_noted(&read(&text), &["8 long rows"]);
        assert_eq!(recording(text).samples, clean().samples.repeat(2));
    }
}

#[test]
fn json_is_named_but_a_title_in_json_is_skipped() {
    for json in
        ["{\n \"emg\": [\n1,\n2\n]\n}\n", "{\"a\":1}\n{\"a\":2}\n", "[[1, 2], [3, 4]]\n", "[\n {\n", "[{\"a\":1}]"]
    {
        assert_refused(json, &["JSON", "CSV"]);
    }
    assert_clean(&format!("{{\"arm\": \"left\"}}\n{}", clean_text()));
}

#[test]
fn a_header_that_was_never_finished_loses_no_record() {
    for stated_records in [-1, 0] {
        let bytes = bdf(&bdf_channels(), stated_records);
        assert_noted(&read(&bytes), &["not closed properly", "9 whole records"]);
        assert_eq!(recording(bytes).samples, clean().samples);
    }
}

#[test]
fn times_that_come_in_bursts_are_spread_out() {
    let text = |time: &dyn Fn(usize) -> f64| {
        table(&format!("time,gt,{EMG}"), |row| format!("{:.4},{},{}", time(row), cue(row), emg(row)))
    };
    for burst_rows in [20, 100] {
        let written = |row: usize| seconds(row - row % burst_rows) + (row % burst_rows) as f64 * 1e-4;
        let imported = read(text(&written));
        assert!(matches!(imported.notes(), [note] if note.contains("bursts")), "{:?}", imported.notes());
        let spread = imported.into_recording().unwrap();
        assert_eq!(spread.format, clean().format);
        assert!((0..ROWS).all(|row| (spread.times_s[row] - seconds(row)).abs() < 1e-6));

        let paused = read(text(&|row| written(row) + if row < 400 { 0.0 } else { 5.0 }));
        assert_eq!(paused.format(), clean().format);
        assert_noted(&paused, &["line 402: a gap of 5.00 s"]);
    }
    // Trials with pauses between them keep their rate: by themselves if they are far apart, and otherwise when told.
    let trials = |apart_s: f64| text(&|row| (row / 200) as f64 * apart_s + (row % 200) as f64 / 1000.0);
    assert_eq!(read(trials(5.0)).format().rate_hz, 1000.0);
    assert_noted(&try_read(trials(1.0), &at_rate(1000.0)).unwrap(), &["line 202: a gap of 0.80 s"]);
}

#[test]
fn a_first_row_from_before_the_clock_was_set_is_skipped() {
    let text = table(&["0.0"; 20].join(","), board_row);
    assert_samples(&text);
    assert_noted(&read(text), &["line 1: skipped"]);
}

#[test]
fn slow_columns_are_not_taken_for_fast_ones_in_milliseconds() {
    let angles = |name: &str| table(&format!("{name},angle"), |row| format!("{},{}", row as f64 / 2.0, raw(row)[0]));
    assert_says(&columns(&angles("time")).unwrap_err().to_string(), &["no clear rate", "2 Hz", "time_s", "time_ms"]);
    assert_eq!(columns(&angles("time_s")).unwrap().rate_hz, Some(2.0));
    assert_eq!(columns(&angles("time_ms")).unwrap().rate_hz, Some(2000.0));
    assert_noted(&read(angles("time")), &["taken as milliseconds"]);
}
