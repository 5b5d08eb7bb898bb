//! Public recordings, which are kept beside the repository and never in it.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::path::{Path, PathBuf};

use regrasp_exchange::{ReadOptions, read_recording};
use regrasp_signal::{Format, Intent, Stream};

use crate::fixture::*;

fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths
}

#[test]
fn real_recordings_read_as_their_sources_describe_them() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    if !data.is_dir() {
        assert!(std::env::var_os("CI").is_none(), "CI needs the recordings in {}", data.display());
        eprintln!("skipped: there are no recordings in {}", data.display());
        return;
    }
    let open = |path: &Path| read_recording(path, &ReadOptions::default()).unwrap();
    let held = Format { stream: Stream::Envelope, rate_hz: 100.0 };

    let stroke = open(&data.join("formats/myhand/p7_131.csv"));
    assert_eq!((stroke.channels(), stroke.samples(), stroke.format(), stroke.cues().len()), (8, 6118, held, 13));
    let first_open = stroke.cues().iter().find(|cue| cue.intent == Intent::Open).unwrap();
    assert!((stroke.cue_times_s(first_open).0 - 6.921).abs() < 1e-3);

    let two_bands = read_recording(&data.join("formats/pyomyo/dual_emg.csv"), &at_rate(50.0)).unwrap();
    assert_eq!((two_bands.channels(), two_bands.samples(), two_bands.format()), (16, 1497, Format::MYO_ENVELOPE));
    assert_noted(&two_bands, &["line 1499: skipped"]);

    let mut raw_files = [entries(data.join("formats/myo-data-capture")), entries(data.join("formats/libemg"))].concat();
    raw_files.push(data.join("formats/pyomyo/thumb_dataset-20-raw-True.csv"));
    for path in raw_files.iter().filter(|path| path.extension().is_some_and(|extension| extension == "csv")) {
        let file = open(path);
        assert_eq!((file.channels(), file.format(), file.cues().len()), (8, Format::MYO_RAW, 0), "{path:?}");
    }
    for path in entries(data.join("eeg")) {
        let file = open(&path);
        assert_eq!((file.channels(), file.format()), (5, Format { stream: Stream::Raw, rate_hz: 256.0 }), "{path:?}");
    }
    for path in entries(data.join("bench")).into_iter().flat_map(entries).flat_map(entries) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (file, rows) = (open(&path), text.lines().count() - 1);
        let format = if path.to_string_lossy().contains("myhand") { held } else { Format::MYO_RAW };
        assert_eq!(
            (file.channels(), file.samples(), file.format(), file.notes()),
            (8, rows, format, &[][..]),
            "{path:?}"
        );
        assert_eq!(file.cues().iter().map(|cue| cue.end - cue.start).sum::<u64>(), rows as u64, "{path:?}");
        let start: String = text.split_inclusive('\n').take(rows / 20).collect();
        assert_eq!(read(start).format(), format, "the start of {path:?}");
    }
}
