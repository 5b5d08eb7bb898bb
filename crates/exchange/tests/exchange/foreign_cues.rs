//! Cues as other labs' software writes them. A cue from the wrong place trains a model to make the wrong movement.

use regrasp_exchange::{ReadSetting, read_recording};
use regrasp_signal::Intent;

use crate::fixture::*;

/// Another day's recording, in which open and close are swapped, and then the known one.
fn two_days(header: &str, between: &str) -> String {
    table(header, |row| format!("{},{},{between}{},{}", emg(row + 7), [0, 2, 1][cue(row)], emg(row), cue(row)))
}

#[test]
fn a_recording_beside_another_takes_its_own_cues_and_clock() {
    for second_name in ["Labels", "class"] {
        let text = two_days(&format!("{EMG},Labels,,{EMG},{second_name}"), ",");
        assert!(try_read(&text, &flags("11-18", "")).unwrap().into_recording().unwrap() == clean());
        assert_eq!(try_read(&text, &flags("1-8", "")).unwrap().cues()[1].intent, Intent::Close);
    }
    let row = |row| format!("{},{},,{},{}", row as f64 / 50.0, emg(row + 7), seconds(row), emg(row));
    let text = table(&format!("time,{EMG},,time,{EMG}"), row);
    assert_eq!(try_read(text, &flags("12-19", "")).unwrap().format().rate_hz, 200.0);
}

#[test]
fn cues_that_could_be_another_recordings_are_asked_for() {
    for (header, between, columns, cue_column) in [
        (format!("{EMG},Labels,{EMG},Labels"), "", "10-17", "column=18"),
        (format!("{EMG},Labels,{EMG},Labels.1"), "", "10-17", "column=18"),
        (format!("{EMG},gt,{EMG},class"), "", "10-17", "column=18"),
        (format!("{EMG},Labels,,{EMG},state"), ",", "11-18", "column=19"),
    ] {
        let text = two_days(&header, between);
        let error = try_read(&text, &flags(columns, "")).unwrap_err();
        assert_says(&error.to_string(), &["side by side", "column 9", "--cues column="]);
        assert_eq!(error.setting(), Some(ReadSetting::Cues));
        assert_eq!(try_read(&text, &flags(columns, cue_column)).unwrap().cues(), clean().cues, "{header}");
    }
}

#[test]
fn two_bands_share_one_cue_column() {
    let text = table(&format!("gt,{EMG},{EMG}"), |row| format!("{},{},{}", cue(row), emg(row + 7), emg(row)));
    assert_eq!(try_read(text, &flags("10-17", "")).unwrap().cues(), clean().cues);
}

#[test]
fn markers_with_zero_between_them_last_until_the_next() {
    for (pulse_rows, zero) in [(1, "0"), (1, "0.0"), (8, "0")] {
        let marker = |row: usize| if row % 300 < pulse_rows { (cue(row) + 1).to_string() } else { zero.into() };
        let text = table(&format!("{EMG},label"), |row| format!("{},{}", emg(row), marker(row)));
        assert_eq!(try_read(&text, &flags("", "relax=1,open=2,close=3")).unwrap().cues(), clean().cues);
        for cues in ["", "relax=0,open=2,close=3"] {
            let imported = try_read(&text, &flags("", cues)).unwrap();
            assert_eq!(imported.cues(), []);
            assert_says(imported.cue_problem().unwrap(), &["brief markers", "without 0"]);
        }
    }
}

#[test]
fn a_bdf_status_signal_gives_its_trigger_bits() {
    // The higher bits, the sign among them, are the amplifier's own.
    let digital = (0..ROWS).map(|row| 0x9c_0000 | cue(row) as i32).collect();
    let mut signals = bdf_channels();
    signals.push(BdfSignal { label: "Status".into(), unit: "uV", thousand: 22.35, digital });
    assert_noted(&read(bdf(&signals, 9)), &["\"Status\"", "--cues column=9"]);
    assert!(try_read(bdf(&signals, 9), &flags("", "column=9")).unwrap().into_recording().unwrap() == clean());
}

#[test]
fn libemg_folders_of_either_layout_name_their_classes() {
    let details = r#"{"num_reps": 1, "class_map": {"0": "Hand_Close", "1": "No_Motion"}}"#;
    let metadata = r#"{"d/R_0_C_0.csv": {"class_name": "Hand_Close"}, "d/R_0_C_1.csv": {"class_name": "No_Motion"}}"#;
    for (files, list, json) in [
        (["C_0_R_0_emg.csv", "C_1_R_0_EMG.csv"], "collection_details.json", details),
        (["R_0_C_0.csv", "R_0_C_1.csv"], "metadata.json", metadata),
    ] {
        let folder = tempfile::tempdir().unwrap();
        for name in files.into_iter().chain(["C_0_R_0_imu.csv"]) {
            std::fs::write(folder.path().join(name), table("", emg)).unwrap();
        }
        std::fs::write(folder.path().join(list), json).unwrap();
        let imported = read_recording(folder.path(), &flags("", "")).unwrap();
        let cues: Vec<_> = imported.cues().iter().map(|cue| (cue.intent, cue.end)).collect();
        assert_eq!(cues, [(Intent::Close, 900), (Intent::Relax, 1800)], "{list}");
    }
}
