//! Signals that cannot work as they are: mended where that is safe, and otherwise named.

use std::f32::consts::TAU;

use regrasp_exchange::read_session;
use regrasp_signal::Sample;

use crate::fixture::*;

fn timed(header: &str, sample: impl Fn(usize) -> Sample) -> String {
    table(&format!("time,gt,{header}"), |row| format!("{},{},{}", seconds(row), cue(row), cells(sample(row))))
}

#[test]
fn offsets_that_drift_are_removed_for_a_model_and_kept_by_an_import() {
    let offsets = [41_000.0, -33_000.0, 500.0, -2700.0, 0.0, 9000.0, 300.0, -300.0];
    let sample = |row: usize| std::array::from_fn(|pod| raw(row)[pod] + offsets[pod] + (row / 50) as f32);
    let text = timed(EMG, sample);
    assert_noted(&read(&text), &["do not centre on zero", "removed"]);
    let (read, clean) = (recording(&text).samples, clean().samples);
    let errors = read.as_flattened().iter().zip(clean.as_flattened()).map(|(read, clean)| (read - clean).abs());
    let mean_error = errors.sum::<f32>() / (8 * ROWS) as f32;
    assert!(mean_error < 4.0, "{mean_error} counts, in a signal of 30");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    assert_eq!(read_session(file.path(), &flags("", "")).unwrap().recordings[0].stretches[0].values[..8], sample(0));
}

#[test]
fn rectified_raw_samples_have_no_offset() {
    let rectified = |row| raw(row).map(f32::abs);
    assert_eq!(recording(timed(EMG, rectified)).samples, (0..ROWS).map(rectified).collect::<Vec<_>>());
}

#[test]
fn microvolts_and_millivolts_share_one_scale() {
    let mut signals = bdf_channels();
    for signal in &mut signals[4..] {
        (signal.unit, signal.thousand) = ("mV", 10.0);
    }
    let header: Vec<String> = signals.iter().map(|signal| format!("{} ({})", signal.label, signal.unit)).collect();
    let text = timed(&header.join(","), |row| {
        std::array::from_fn(|pod| if pod < 4 { raw(row)[pod] * 10.0 } else { raw(row)[pod] / 100.0 })
    });
    for bytes in [bdf(&signals, 9), text.into_bytes()] {
        assert_noted(&read(&bytes), &["different units", "converted"]);
        assert_eq!(recording(bytes).samples, clean().samples);
    }
    signals[7].unit = "deg";
    assert_noted(&read(bdf(&signals, 9)), &["different units", "\"deg\"", "--columns"]);
}

#[test]
fn a_flat_railing_or_humming_channel_is_named_with_its_time() {
    let hum = |hz: f32, row: usize| (50.0 * (TAU * hz * row as f32 / 200.0 + 1.0).sin() + raw(row)[1] / 10.0).round();
    let faults: [(&str, &dyn Fn(usize) -> f32); 4] = [
        ("is flat", &|_| 0.0),
        ("end of its range", &|row| (raw(row)[1] * 20.0).clamp(-128.0, 127.0)),
        ("50 Hz mains hum", &|row| hum(50.0, row)),
        ("60 Hz mains hum", &|row| hum(60.0, row)),
    ];
    for (words, value) in faults {
        let sample = |row| std::array::from_fn(|pod| if pod == 1 && row >= 200 { value(row) } else { raw(row)[pod] });
        let imported = read(timed(EMG, sample));
        assert_eq!(imported.notes().len(), 1, "{:?}", imported.notes());
        assert_noted(&imported, &["from 1 s", "of \"emg1\" ", words]);
    }
}

#[test]
fn faint_hum_at_rest_is_no_fault() {
    let hum = |row: usize| [4.0, 0.0, -4.0, 0.0][row % 4];
    assert_eq!(read(timed(EMG, |row| if row < 200 { raw(row) } else { [hum(row); 8] })).notes(), &[] as &[String]);
}

#[test]
fn a_quiet_channel_is_no_fault() {
    let quiet = |row| raw(row).map(|count| (count / 40.0).round());
    assert_eq!(read(timed(EMG, quiet)).notes(), &[] as &[String]);
}
