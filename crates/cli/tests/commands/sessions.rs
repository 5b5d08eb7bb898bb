//! `session`, `sessions` and `doctor`.

use std::sync::atomic::AtomicBool;

use regrasp_devices::{OrthosisSpec, SimulatedController, connect_orthosis};
use regrasp_testbench::Plugged;

use crate::common::{Folder, PULLING};
use crate::{QUICK, SIMULATED};

#[test]
fn the_standard_protocol_completes_with_two_recordings_in_each_condition() {
    let folder = Folder::new();
    folder.output(&format!("{SIMULATED} --protocol standard --arm"));
    let session = &folder.json("sessions")[0];
    assert_eq!((session["status"].as_str(), session["simulated"].as_bool()), (Some("complete"), Some(true)));
    let (samples, duration_s) = (session["samples"].as_f64().unwrap(), session["duration_s"].as_f64().unwrap());
    assert!((samples / 200.0 - duration_s).abs() < 0.1);

    let recordings = session["recordings"].as_array().unwrap();
    let purposes: Vec<_> = recordings[..4].iter().map(|recording| recording["purpose"].as_str().unwrap()).collect();
    assert_eq!(purposes, ["rehearsal", "rehearsal", "support", "moving"], "the first attempt is faint");
    let conditions: Vec<_> =
        recordings[4..12].iter().map(|recording| recording["condition"].as_str().unwrap()).collect();
    let planned = ["on_table_motor_off", "off_table_motor_off", "on_table_motor_on", "off_table_motor_on"];
    assert_eq!(conditions, planned.map(|condition| [0, 1].map(|_| format!("arm_{condition}"))).concat());
    assert_eq!(folder.sql("SELECT count(*) FROM commands WHERE command = 'arm'"), ["7"]);
    assert_eq!(folder.sql("SELECT count(*), max(shown_s - planned_s) < 0.05 FROM cues"), ["137|1"]);
    // Sped-up time stands still for learning, so a model can take over at the very sample of the stop before it.
    let swapped_while_armed = "SELECT number FROM models WHERE
        (SELECT command FROM commands WHERE sample <= first_sample ORDER BY rowid DESC) IN ('arm', 'move')";
    assert_eq!(folder.sql(swapped_while_armed), [""; 0]);
}

#[test]
fn the_same_seed_gives_the_same_session_and_the_code_is_only_text() {
    let folder = Folder::new();
    let session = "session --armband sim --orthosis sim --speed 1000 --protocol quick --arm --reason accepted";
    for code in ["Ö'; DROP TABLE samples; --", "ö"] {
        assert!(folder.command(session).args(["--participant", code]).output().unwrap().status.success());
    }
    assert_eq!(folder.json("sessions")[0]["participant"], "Ö'; DROP TABLE samples; --");
    for query in ["SELECT hash FROM models", "SELECT sample, command, position, cause FROM commands"] {
        let [first, second] = [1, 2].map(|id| folder.sql(&format!("{query} WHERE session_id = {id}")));
        assert!(!first.is_empty() && first == second, "{query}");
    }
    assert_eq!(folder.sql("SELECT count(*) FROM events WHERE kind = 'arming' AND detail LIKE '%accepted%'"), ["2"]);
}

#[test]
fn without_arm_the_motor_never_moves() {
    let folder = Folder::new();
    assert_eq!(folder.json(QUICK)["status"], "complete");
    folder.write("pulling.toml", PULLING);
    folder.refuses(&format!("{SIMULATED} --protocol pulling.toml"), &["motor on", "Add --arm"]);
    assert_eq!(
        folder.sql("SELECT count(*) FROM commands UNION ALL SELECT max(position) FROM motor_states"),
        ["0", "0"]
    );
}

#[test]
fn a_bad_protocol_or_port_is_refused_before_anything_is_stored() {
    let folder = Folder::new();
    folder.write("bad.toml", PULLING.replace("1.5", "1,5"));
    folder.write("mute.toml", format!("clips = {{ relax = 'a.wav', open = 'b.wav', close = 'c.wav' }}\n{PULLING}"));
    folder.refuses(&format!("{SIMULATED} --protocol bad.toml"), &["bad.toml", "line 3", "Correct that line"]);
    folder.refuses(&format!("{SIMULATED} --protocol mute.toml"), &["a.wav", "Give a WAV file"]);
    folder.refuses(&format!("{SIMULATED} --protocol slow"), &["\"slow\"", "quick or standard"]);

    let session = "session --participant P1 --protocol quick --armband sim --orthosis serial:";
    folder.refuses(&format!("{session}absent"), &["no serial port absent", "Plug the device in"]);
    let controller = Plugged::new(SimulatedController::default());
    folder.refuses(&format!("{session}{} --speed 2", controller.path()), &["--speed", "Leave it out"]);
    let _holder = connect_orthosis(&OrthosisSpec::Serial(controller.path().into()), &AtomicBool::new(false)).unwrap();
    folder.refuses(&format!("{session}{}", controller.path()), &["is busy", "Close the program"]);
    assert_eq!(folder.sql("SELECT count(*) FROM participants"), ["0"]);
}

#[test]
fn the_doctor_tries_each_thing_and_fails_only_on_what_no_session_can_do_without() {
    let folder = Folder::new();
    let output = folder.command("doctor --json").output().unwrap();
    let findings: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    let found = |check: &str| findings.iter().find(|finding| finding["check"] == check).unwrap();
    assert_eq!(["Bluetooth", "Audio", "Store"].map(|check| &found(check)["health"]), ["warning", "warning", "ok"]);
    assert!(found("Bluetooth")["detail"].as_str().unwrap().contains("plug in the Myo's dongle"));
    assert!(found("Free space")["detail"].as_str().unwrap().contains("MB"));

    folder.write("letter.txt", "Not a store, but long enough to be looked at as one.".repeat(20));
    folder.refuses("doctor --store letter.txt", &[]);
}
