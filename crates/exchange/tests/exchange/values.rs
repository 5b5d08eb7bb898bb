//! Cues, streams and scales.

use regrasp_exchange::{CueCodes, ReadOptions};
use regrasp_signal::{Cue, Format, Intent, Sample};

use crate::fixture::*;

fn cued(name: &str, values: [&str; 3]) -> String {
    table(&format!("time,{name},{EMG}"), |row| format!("{},{},{}", seconds(row), values[cue(row)], emg(row)))
}

fn valued(header: &str, sample: impl Fn(usize) -> Sample) -> String {
    table(&format!("time,gt,{header}"), |row| format!("{},{},{}", seconds(row), cue(row), cells(sample(row))))
}

#[test]
fn cues_are_numbers_or_words() {
    assert_clean(&cued("gt", ["0.0", "1.0", "2e0"]));
    assert_clean(&cued("motion", ["RELAX", "Open", "closed"]));
    assert_clean(&cued("instruction", ["No_Motion", "open hand", "Hand_Close"]));
    assert_noted(&read(cued("class", ["0", "1", "2"])), &["0 relax, 1 open, 2 close", "--cues"]);
}

#[test]
fn other_cue_values_are_not_guessed_and_the_flag_settles_them() {
    for (name, values) in [("gt", ["1", "2", "3"]), ("motion", ["0", "2", "1"]), ("label", ["A", "B", "C"])] {
        let imported = read(cued(name, values));
        assert_eq!(imported.cues(), []);
        assert_says(imported.cue_problem().unwrap(), &[name, values[2], "--cues"]);
        assert_noted(&imported, &["--cues"]);

        let codes = format!("relax={},open={},close={}", values[0], values[1], values[2]);
        let options = ReadOptions { cues: Some(codes.parse().unwrap()), ..ReadOptions::default() };
        assert_eq!(try_read(cued(name, values), &options).unwrap().cues(), clean().cues);
    }
    for codes in ["", "open", "wave=3", "open=", "open=1,close=1.0"] {
        assert!(codes.parse::<CueCodes>().is_err(), "{codes}");
    }
}

#[test]
fn a_cue_column_of_unknown_name_is_pointed_out_and_can_be_chosen() {
    let text = cued("state", ["0", "1", "2"]);
    assert_noted(&read(&text), &["If column \"state\" holds the cues, pass --cues column=2"]);
    let choosing = |codes: &str| {
        let codes: CueCodes = codes.parse().unwrap();
        assert_eq!(codes.to_string().parse().as_ref(), Ok(&codes));
        try_read(&text, &ReadOptions { cues: Some(codes), ..ReadOptions::default() })
    };
    assert_eq!(choosing("column=2").unwrap().cues(), clean().cues);
    assert_eq!(choosing("open=1, column=2").unwrap().cues(), &clean().cues[1..2]);
    assert_says(&choosing("column=11").unwrap_err().to_string(), &["--cues names column 11", "has 10"]);
}

#[test]
fn a_cue_that_is_written_only_where_it_changes_lasts_until_the_next() {
    let marker = |row| if row % 300 == 0 { ["rest", "open", "close"][cue(row)] } else { "" };
    let text = table(&format!("time,cue,{EMG}"), |row| format!("{},{},{}", seconds(row), marker(row), emg(row)));
    assert_clean(&text);
    assert_noted(&read(text), &["marks changes only"]);
}

#[test]
fn rows_with_another_word_keep_their_samples_and_have_no_cue() {
    let imported = read(cued("cue", ["pinch", "open", ""]));
    assert_eq!(
        (imported.samples(), imported.cues()),
        (ROWS, &[Cue { start: 300, end: 600, intent: Intent::Open }][..])
    );
    assert_noted(&imported, &["line 2", "\"pinch\"", "600"]);
}

#[test]
fn volts_go_back_to_counts() {
    for step in [1.0 / 128.0, 1e-3, 4.2e-6, 7.45] {
        let text = valued(EMG, |row| raw(row).map(|count| count * step));
        assert_clean(&text);
        assert_noted(&read(&text), &["steps of", "--scale"]);
        let ratio = read(text).channel_means()[0] / read(clean_text()).channel_means()[0];
        assert!((ratio / f64::from(step) - 1.0).abs() < 1e-4, "the means stay in the file's unit");
    }
    let microvolts = EMG.replace(',', " (µV),") + " (µV)";
    assert_clean(&valued(&microvolts, |row| raw(row).map(|count| count * 8.0)));
    let envelope = recording(valued(EMG, |row| rectified(row / 4).map(|count| count * 3.3e-5)));
    assert_eq!(envelope.samples, (0..ROWS).map(|row| rectified(row / 4)).collect::<Vec<_>>());
}

#[test]
fn volts_without_a_step_need_the_flag() {
    let filtered = |row| raw(row).map(|count| count + noise(row, 1000) as f32 / 1000.0);
    let text = valued(EMG, |row| filtered(row).map(|count| count / 1024.0));
    assert_refused(&text, &["volts", "--scale"]);
    let options = ReadOptions { scale: Some(1024.0), ..ReadOptions::default() };
    let samples = try_read(text, &options).unwrap().into_recording().unwrap().samples;
    assert_eq!(samples, (0..ROWS).map(filtered).collect::<Vec<_>>());
}

#[test]
fn counts_with_a_decimal_are_not_rescaled() {
    let quiet = |row| raw(row).map(|count| count / 10.0);
    assert_eq!(recording(valued(EMG, quiet)).samples, (0..ROWS).map(quiet).collect::<Vec<_>>());
}

#[test]
fn raw_samples_stay_raw_without_their_sign() {
    assert_eq!(read(valued(EMG, |row| raw(row).map(f32::abs))).format(), Format::MYO_RAW);
    assert_clean(&valued(EMG, |row| raw(row).map(|count| count + 128.0)));
    let offset = read(valued(EMG, |row| raw(row).map(|count| count + 512.0)));
    assert_eq!(offset.format(), Format::MYO_RAW);
    assert_noted(&offset, &["do not centre on zero"]);
}

#[test]
fn a_flat_signal_reads_as_it_is() {
    for level in [0.0, 5.0, -0.25] {
        let flat = recording(valued(EMG, |_| [level; 8]));
        assert_eq!((flat.format, flat.samples, flat.cues), (Format::MYO_RAW, vec![[level; 8]; ROWS], clean().cues));
    }
}
