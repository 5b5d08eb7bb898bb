//! SeqEMG-GAN's study, and EMG from joint angles.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use regrasp_exchange::{NamedColumns, Origin, ReadOptions, read_columns, read_recording};
use regrasp_learn::Unwatched;
use regrasp_signal::{Cue, Format, Intent};
use regrasp_studies::{Input, Order, Outcome, Source, Study, StudyError};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::sessions::{clinic, session};
use crate::{StopsHalfway, run, shared_data, tiny};

/// Enough to reach every part of the study, and too little to learn.
const BRIEF: &str =
    "gan = { updates = 2, width = 4, clip_steps = 4 }\nclassifiers.updates = 2\nsynthesis_updates = 2\n";

fn correlation(outcome: &Outcome, generator: &str) -> f64 {
    let is_it =
        |row: &&Value| row["protocol"] == "gestures" && row["seen_gestures"] == true && row["generator"] == generator;
    outcome.results["similarity"].as_array().expect("a list").iter().find(is_it).expect("a row")["envelope_correlation"]
        .as_f64()
        .expect("a number")
}

/// Of each classifier.
fn accuracies(outcome: &Outcome, protocol: &str, training: &str) -> Vec<f64> {
    let rows = outcome.results["classification"].as_array().expect("a list").iter();
    let rows = rows.filter(|row| row["protocol"] == protocol && row["training"] == training);
    rows.map(|row| row["accuracy"].as_f64().expect("a number")).collect()
}

/// Two fingers bend by turns, for 2 s in every 5. The gesture, and the angle of each finger.
fn bend(seconds: f64) -> (usize, [f64; 2]) {
    let (finger, phase) = ((seconds / 5.0) as usize % 2, (seconds % 5.0 - 1.0) / 2.0);
    let is_bent = (0.0..1.0).contains(&phase);
    let angle = |own| if is_bent && own == finger { 60.0 * (phase * std::f64::consts::PI).sin() } else { 0.0 };
    (if is_bent { finger + 1 } else { 0 }, [0, 1].map(angle))
}

/// A minute at 100 Hz in which each finger has its own muscle.
fn glove() -> String {
    table("time,emg1,emg2,angle1,angle2,gesture", 6000, 100.0, |seconds| {
        let (gesture, angles) = bend(seconds);
        let [one, other] = angles.map(|angle| (0.1 + angle / 60.0) * (1.0 + 0.1 * (seconds * 977.0).sin()));
        format!("{one:.4},{other:.4},{:.2},{:.2},{gesture}", angles[0], angles[1])
    })
}

fn table(header: &str, rows: usize, rate_hz: f64, row: impl Fn(f64) -> String) -> String {
    (0..rows).map(|at| at as f64 / rate_hz).fold(format!("{header}\n"), |mut text, seconds| {
        writeln!(text, "{seconds},{}", row(seconds)).expect("a string grows");
        text
    })
}

fn saved(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().expect("a folder")).expect("a scratch folder");
    fs::write(&path, text).expect("a scratch file");
    path
}

fn folder_of(files: &[&str]) -> (TempDir, Source) {
    let folder = tempdir().expect("a scratch folder");
    for (person, text) in files.iter().enumerate() {
        saved(folder.path(), &format!("glove/p{person}.csv"), text);
    }
    let source = Source::Folder(folder.path().into());
    (folder, source)
}

#[test]
fn the_tiny_study_learns_emg_from_a_real_glove() {
    let Some(data) = shared_data() else { return };
    let outcome = run(Study::Seqemg, &Source::Folder(data), &tiny("")).unwrap();
    assert_eq!((outcome.data.recordings, outcome.results["gestures"].as_array().expect("a list").len()), (2, 12));
    let plain = correlation(&outcome, "plain");
    for generator in ["whole", "no_angle_encoder", "no_gru", "no_ang2gist", "no_discriminator"] {
        let correlation = correlation(&outcome, generator);
        assert!(correlation > 0.5 && correlation > plain + 0.15, "{generator}: {correlation} against {plain}");
    }
    // Chance is one in twelve.
    let generated = accuracies(&outcome, "repetitions", "generated");
    assert!(generated.len() == 4 && generated.iter().all(|&accuracy| accuracy > 0.25), "{generated:?}");
    assert!(outcome.effects.iter().all(|effect| effect.measured.is_some()), "{:?}", outcome.effects);
}

#[test]
fn a_store_is_studied_with_the_orthosis_as_its_joint() {
    let plan = tiny("protocols = ['later', 'gestures']\nrivals = []");
    let outcome = run(Study::Seqemg, &Source::Sessions(clinic(2)), &plan).unwrap();
    // Two people, with two sessions of two recordings in which the motor was on, of nine cues each.
    assert_eq!((&outcome.results["repetitions"], outcome.data.simulated), (&Value::from(72), true));
    let generated = accuracies(&outcome, "later", "generated");
    assert!(generated.len() == 4 && generated.iter().sum::<f64>() / 4.0 > 0.7, "{generated:?}");
    assert!(accuracies(&outcome, "gestures", "real").is_empty(), "one unseen gesture is nothing to tell apart");
}

#[test]
fn one_person_is_studied_without_the_splits_by_people_and_a_cancelled_run_ends_the_same() {
    let ((_data, source), plan, out) = (folder_of(&[&glove()]), tiny(BRIEF), tempdir().unwrap());
    let stopped = Study::Seqemg.run(&source, &plan, out.path(), &StopsHalfway::default());
    assert!(matches!(stopped, Err(StudyError::Cancelled)));
    let resumed = Study::Seqemg.run(&source, &plan, out.path(), &Unwatched).unwrap();
    assert_eq!(resumed.results, run(Study::Seqemg, &source, &plan).unwrap().results);
    assert_eq!(["repetitions", "people"].map(|protocol| accuracies(&resumed, protocol, "mixed").len()), [4, 0]);
}

#[test]
fn data_that_cannot_be_studied_is_refused_with_the_cause() {
    let (glove, header) = (glove(), "time,emg,angle,gesture");
    let with =
        |rows, row: fn(f64, usize) -> String| table(header, rows, 100.0, |seconds| row(seconds, bend(seconds).0));
    let cases = [
        (vec![], "no glove recordings"),
        (vec![glove.replace("angle", "knee")], "named glove or angle"),
        (vec![glove.replace("gesture", "other")], "named restimulus"),
        (vec![glove.clone(), glove.replace("emg2", "other")], "differs from the files before it"),
        (vec![with(20, |seconds, gesture| format!("{seconds},{seconds},{gesture}"))], "the data has 0"),
        (vec![with(6000, |seconds, gesture| format!("{seconds},{seconds},{}", gesture.min(1)))], "the data has 1"),
        (vec![with(1000, |seconds, gesture| format!("{seconds},{seconds},{gesture}"))], "too little data"),
        (vec![with(6000, |seconds, gesture| format!("0,{seconds},{gesture}"))], "no change in the EMG"),
        (vec![with(6000, |seconds, gesture| format!("{seconds},0.3,{gesture}"))], "no change in the joint angles"),
        (vec![with(6000, |seconds, gesture| format!("{seconds},2e10,{gesture}"))], "2e10"),
    ];
    for (files, cause) in cases {
        let (_data, source) = folder_of(&files.iter().map(String::as_str).collect::<Vec<_>>());
        let error = run(Study::Seqemg, &source, &tiny(BRIEF)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}, not {cause}");
    }
    let mut still = clinic(1);
    still.iter_mut().for_each(|session| session.motor.clear());
    let error = run(Study::Seqemg, &Source::Sessions(still), &tiny(BRIEF)).unwrap_err().to_string();
    assert!(error.contains("motor on"), "{error}");
}

#[test]
fn settings_that_could_not_run_are_refused() {
    let wrong = ["folds = 6", "protocols = []", "rivals = ['other']", "gan.clip_steps = 3", "gan.learning_rate = nan"];
    for change in wrong.into_iter().chain(["gan = { batch = 256, width = 256 }", "classifiers.updates = 0"]) {
        assert!(matches!(Study::Seqemg.settings(&tiny(change)), Err(StudyError::Settings(_))), "{change}");
    }
}

#[test]
fn emg_follows_the_angles_of_a_file_at_another_rate() {
    let folder = tempdir().unwrap();
    let angles = table("time,angle1,angle2", 333, 30.0, |seconds| {
        let [one, other] = bend(seconds + 3.5).1;
        format!("{one:.2},{other:.2}")
    });
    let [angles, paired] = [("angles.csv", angles), ("paired.csv", glove())]
        .map(|(name, text)| Input::File(saved(folder.path(), name, &text)));
    let out = folder.path().join("out.csv");
    Order::FromAngles { angles, paired }.make(&tiny(""), &Unwatched).unwrap().write(&out).unwrap();

    let NamedColumns { names, values, rate_hz, origin, .. } = read_columns(&out).unwrap();
    assert_eq!((names.join(" "), origin), ("emg1 emg2 angle1 angle2".into(), Origin::Synthetic));
    assert_eq!((values.len() / 4, rate_hz.unwrap().round()), (1110, 100.0));
    let gap = |row: &[f32]| (0..2).map(|finger| (row[finger] - 0.1 - row[2 + finger] / 60.0).abs()).sum::<f32>() / 2.0;
    // Resting EMG throughout would be 0.11 away.
    let gap = values.chunks(4).map(gap).sum::<f32>() / 1110.0;
    assert!(gap < 0.04, "{gap}");
}

#[test]
fn a_sessions_positions_give_a_raw_recording_with_its_cues() {
    let (folder, mut moved) = (tempdir().unwrap(), session(0, 2));
    moved.recordings[3].cues.pop();
    let [angles, paired] = [moved, session(0, 1)].map(|session| Input::Session(Box::new(session)));
    let made = Order::FromAngles { angles, paired }.make(&tiny(""), &Unwatched).unwrap();
    assert_eq!(made.seconds(), 90.0);
    assert!(made.notes().iter().any(|note| note.contains("stood still")), "{:?}", made.notes());
    let out = folder.path().join("out.csv");
    made.write(&out).unwrap();

    let recording = read_recording(&out, &ReadOptions::default()).unwrap().into_recording().unwrap();
    assert_eq!((recording.format, recording.samples.len()), (Format::MYO_RAW, 18_000));
    assert_eq!([1500, 17_500].map(|at| Cue::intent_at(&recording.cues, at)), [Some(Intent::Open), None]);
    let size = |pod: usize, start: usize| {
        recording.samples[start..start + 200].iter().map(|sample| sample[pod].abs()).sum::<f32>() / 200.0
    };
    // In the sessions, pod 0 has a mean size of 28 while opening and 2.6 otherwise, and pod 6 has 23 while closing.
    let (opening, closing) = ([0, 6].map(|pod| size(pod, 1050)), [0, 6].map(|pod| size(pod, 3050)));
    assert!((15.0..45.0).contains(&opening[0]) && opening[0] > 2.0 * closing[0], "{opening:?} {closing:?}");
    assert!(closing[1] > 1.5 * opening[1], "{opening:?} {closing:?}");
}

#[test]
fn angles_that_cannot_be_used_are_refused_with_the_cause() {
    let (folder, glove) = (tempdir().unwrap(), glove());
    let steady = |header, rows, rate_hz, row: &str| table(header, rows, rate_hz, |_| row.into());
    let angles = steady("time,angle1,angle2", 50, 50.0, "10,20");
    let cases = [
        (steady("time,angle", 50, 50.0, "10"), &*glove, "of 1 joints"),
        (steady("time,angle1,angle2", 50, 50.0, "900,900"), &glove, "same unit"),
        (steady("time,angle1,angle2", 5, 1000.0, "10,20"), &glove, "too short"),
        (steady("time,angle1,angle2", 50, 2.0, "10,20"), &glove, "no clear rate"),
        (steady("time_s,angle1,angle2", 50, 2.0, "10,20"), &glove, "2 samples a second"),
        (format!("angle1,angle2\n{}", "10,20\n".repeat(50)), &glove, "sample rate"),
        (angles.clone(), &angles, "--learn-from"),
        (angles.clone(), &steady("time,emg,angle1,angle2", 100, 100.0, "1,2,3"), "too little to learn from"),
    ];
    for (angles, paired, cause) in cases {
        let [angles, paired] = [("angles.csv", &*angles), ("paired.csv", paired)]
            .map(|(name, text)| Input::File(saved(folder.path(), name, text)));
        let error = Order::FromAngles { angles, paired }.make(&tiny(BRIEF), &Unwatched).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}, not {cause}");
    }

    let mut still = session(0, 1);
    still.motor.clear();
    let still = Input::Session(Box::new(still));
    let error = Order::FromAngles { angles: still.clone(), paired: still }.make(&tiny(BRIEF), &Unwatched).unwrap_err();
    assert!(error.to_string().contains("moved in no recording"), "{error}");
}
