//! A known recording, and ways to write it and read it back.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use regrasp_exchange::{Imported, ReadError, ReadOptions, read_recording};
use regrasp_signal::{Cue, Format, Intent, Recording, Sample};

pub(crate) const ROWS: usize = 900;
pub(crate) const EMG: &str = "emg0,emg1,emg2,emg3,emg4,emg5,emg6,emg7";

/// Repeatable noise from 0 up to `range`.
pub(crate) fn noise(index: usize, range: u64) -> u64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) % range
}

/// Raw counts from -60 to 60.
pub(crate) fn raw(row: usize) -> Sample {
    std::array::from_fn(|channel| noise(row * 8 + channel, 121) as f32 - 60.0)
}

/// The band's rectified stream: a moving sum of five frames.
pub(crate) fn rectified(frame: usize) -> Sample {
    std::array::from_fn(|channel| (frame..frame + 5).map(|frame| 4.0 + raw(frame)[channel].abs()).sum())
}

/// 0, 1 and 2 for 300 rows each.
pub(crate) fn cue(row: usize) -> usize {
    row / 300 % 3
}

pub(crate) fn seconds(row: usize) -> f64 {
    row as f64 / 200.0
}

pub(crate) fn cells(sample: Sample) -> String {
    sample.map(|value| value.to_string()).join(",")
}

pub(crate) fn emg(row: usize) -> String {
    cells(raw(row))
}

/// What [`clean_text`] holds.
pub(crate) fn clean() -> Recording {
    let cues = (0..).zip(Intent::ALL).map(|(n, intent)| Cue { start: n * 300, end: (n + 1) * 300, intent }).collect();
    Recording::evenly_timed(Format::MYO_RAW, (0..ROWS).map(raw).collect(), cues)
}

pub(crate) fn clean_text() -> String {
    table(&format!("time_elapsed,gt,{EMG}"), |row| format!("{:.3},{},{}", seconds(row), cue(row), emg(row)))
}

/// [`ROWS`] rows under `header`, if it is not empty.
pub(crate) fn table(header: &str, row: impl Fn(usize) -> String) -> String {
    let header = (!header.is_empty()).then(|| header.to_owned());
    header.into_iter().chain((0..ROWS).map(row)).map(|line| line + "\n").collect()
}

/// `text` with one line, counted from 1, replaced.
pub(crate) fn with_line(text: &str, number: usize, replacement: &str) -> String {
    (1..).zip(text.lines()).map(|(at, line)| format!("{}\n", if at == number { replacement } else { line })).collect()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn at_rate(rate_hz: f64) -> ReadOptions {
    ReadOptions { rate_hz: Some(rate_hz), ..ReadOptions::default() }
}

/// The options of `--columns` and `--cues`, each left out if it is empty.
pub(crate) fn flags(columns: &str, cues: &str) -> ReadOptions {
    let columns = (!columns.is_empty()).then(|| columns.parse().unwrap());
    ReadOptions { columns, cues: (!cues.is_empty()).then(|| cues.parse().unwrap()), ..ReadOptions::default() }
}

/// A signal of a BDF file.
pub(crate) struct BdfSignal {
    pub label: String,
    pub unit: &'static str,
    /// The physical value of the digital value 1000.
    pub thousand: f64,
    pub digital: Vec<i32>,
}

/// The known recording's channels, at 10 µV a count.
pub(crate) fn bdf_channels() -> Vec<BdfSignal> {
    let digital = |pod: usize| (0..ROWS).map(|row| raw(row)[pod] as i32).collect();
    (0..8)
        .map(|pod| BdfSignal { label: format!("EMG{pod}"), unit: "uV", thousand: 1e4, digital: digital(pod) })
        .collect()
}

/// Nine records of half a second, whatever count the header is given.
pub(crate) fn bdf(signals: &[BdfSignal], stated_records: i32) -> Vec<u8> {
    let each = |width: usize, field: &dyn Fn(&BdfSignal) -> String| -> String {
        signals.iter().map(|signal| format!("{:width$}", field(signal))).collect()
    };
    let header = [
        format!("{:167}02.03.2110.00.00{:52}{stated_records:<8}{:8}{:<4}", "BIOSEMI", "", "0.5", signals.len()),
        each(16, &|signal| signal.label.clone()),
        each(80, &|_| String::new()),
        each(8, &|signal| signal.unit.into()),
        each(8, &|signal| (-signal.thousand).to_string()),
        each(8, &|signal| signal.thousand.to_string()),
        each(8, &|_| "-1000".into()),
        each(8, &|_| "1000".into()),
        each(80, &|_| String::new()),
        each(8, &|_| "100".into()),
        each(32, &|_| String::new()),
    ];
    let mut bytes = [b"\xff", header.concat().as_bytes()].concat();
    for start in (0..ROWS).step_by(100) {
        for value in signals.iter().flat_map(|signal| &signal.digital[start..start + 100]) {
            bytes.extend(&value.to_le_bytes()[..3]);
        }
    }
    bytes
}

pub(crate) fn try_read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Imported, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lab.csv");
    std::fs::write(&path, bytes).unwrap();
    read_recording(&path, options)
}

#[track_caller]
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Imported {
    try_read(bytes, &ReadOptions::default()).unwrap()
}

#[track_caller]
pub(crate) fn recording(bytes: impl AsRef<[u8]>) -> Recording {
    read(bytes).into_recording().unwrap()
}

#[track_caller]
pub(crate) fn assert_clean(text: &str) {
    assert!(recording(text) == clean(), "misread: {:?}", text.lines().take(5).collect::<Vec<_>>());
}

#[track_caller]
pub(crate) fn assert_says(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

#[track_caller]
pub(crate) fn assert_noted(imported: &Imported, parts: &[&str]) {
    assert_says(&imported.notes().join("\n"), parts);
}

/// The file gives no recording, with a message that names it and has these parts.
#[track_caller]
pub(crate) fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    let result = try_read(bytes, &ReadOptions::default()).and_then(Imported::into_recording);
    let message = result.map(|recording| recording.samples.len()).unwrap_err().to_string();
    assert_says(&message, &[&["lab.csv: "], parts].concat());
}
