//! Exports, read back.

use proptest::prelude::*;
use regrasp_exchange::*;
use regrasp_signal::{Format, Stream};

use crate::properties::config;
use crate::sessions::*;

#[test]
fn every_export_folder_reads_back_as_its_recordings() {
    let record = session();
    for format in FORMATS {
        let read = read_session(exported(&record, format).path(), &ReadOptions::default()).unwrap();
        assert!(read.recordings == record.recordings, "{format}");
        assert_eq!((read.format, read.channels), (record.format, Channel::myo()));
        assert_eq!(read.started_at.as_ref(), Some(&record.started_at));
    }
}

#[test]
fn each_file_says_by_itself_that_it_is_artificial() {
    for origin in [Origin::Simulated, Origin::Synthetic] {
        for format in FORMATS {
            let folder = exported(&SessionRecord { origin, ..session() }, format);
            let is_signal =
                |path: &_| ["csv", "edf"].map(|end| Some(end.as_ref())).contains(&std::path::Path::extension(path));
            let signals: Vec<_> = files(folder.path()).into_iter().filter(|path| is_signal(path)).collect();
            assert_eq!(signals.len(), 4);
            for path in signals {
                assert_eq!(read_recording(&path, &ReadOptions::default()).unwrap().origin(), origin, "{path:?}");
            }
        }
    }
}

#[test]
fn a_bundle_is_refused_if_any_byte_of_its_session_changes_or_it_is_newer() {
    let folder = tempfile::tempdir().unwrap();
    let (path, content) = (folder.path().join("visit"), vec!["a session".to_owned(); 3]);
    write_bundle(&content, Origin::Real, Privacy::default(), &path).unwrap();
    assert_eq!(read_bundle(&path).unwrap(), Some(content));

    let bytes = std::fs::read(&path).unwrap();
    let refusal = |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        read_bundle::<Vec<String>>(&path).unwrap_err().to_string()
    };
    for place in bytes.len() - 31..bytes.len() {
        assert!(refusal(&bytes[..place]).contains("checksum"));
        assert!(refusal(&[&bytes[..place], b"?", &bytes[place + 1..]].concat()).contains("checksum"));
    }
    assert!(refusal(b"Regrasp bundle, version 2\n").contains("Update Regrasp"));
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn any_channels_at_any_rate_come_back(
        rate_hz in prop::sample::select(vec![50.0, 99.9, 128.0, 173.0, 256.0, 1000.0]),
        channels in 1..12usize,
        size in prop::sample::select(vec![1e-4f32, 1.0, 3e5]),
        values in prop::collection::vec(-1.0..1.0f32, 24..400),
    ) {
        let mut record = session();
        record.format = Format { stream: Stream::Raw, rate_hz };
        record.channels = (0..channels).map(|place| Channel { name: format!("s{place}"), unit: "uV".into() }).collect();
        let values: Vec<f32> = values[..values.len() / channels * channels].iter().map(|value| value * size).collect();
        record.recordings.truncate(1);
        record.recordings[0].span = 0..(values.len() / channels) as u64;
        record.recordings[0].stretches = vec![Stretch { first_sample: 0, values: values.clone() }];

        for (format, tolerance) in [(FolderFormat::Csv, 0.0), (FolderFormat::Edf, size / 30_000.0)] {
            let read = read_session(exported(&record, format).path(), &ReadOptions::default()).unwrap();
            prop_assert_eq!((read.format, &read.channels), (record.format, &record.channels));
            let back = &read.recordings[0].stretches[0].values;
            prop_assert_eq!(back.len(), values.len());
            prop_assert!(back.iter().zip(&values).all(|(back, value)| (back - value).abs() <= tolerance), "{}", format);
        }
    }
}
