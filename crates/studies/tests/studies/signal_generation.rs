//! Attention-based generation: the study, and more of a signal to order.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_exchange::{ReadOptions, SessionRecord, read_columns, read_recording};
use regrasp_learn::Unwatched;
use regrasp_signal::{Format, Intent};
use regrasp_studies::{Input, Order, Outcome, Source, Study, StudyError, Watcher};
use serde_json::Value;

use crate::sessions::{clinic, session};
use crate::{StopsHalfway, run, shared_data, tiny};

/// Enough for the plumbing.
const HASTY: &str = "generator.steps = 2\nsynthetic_s = 4.0\nstream_s = 6.0\nrepetition_s = 2.0\n";

/// The mean of all the numbers at `path` in the items of a list.
fn mean(list: &Value, path: &str) -> f64 {
    let numbers = |item: &Value| match item.pointer(path).expect("the field exists") {
        Value::Array(all) => all.iter().filter_map(Value::as_f64).collect(),
        one => Vec::from_iter(one.as_f64()),
    };
    let all: Vec<f64> = list.as_array().expect("a list").iter().flat_map(numbers).collect();
    all.iter().sum::<f64>() / all.len() as f64
}

fn on_sessions(sessions: Vec<SessionRecord>, changes: &str) -> Result<Outcome, StudyError> {
    run(Study::Bird, &Source::Sessions(sessions), &tiny(&format!("{HASTY}{changes}")))
}

/// Noise at 100 Hz. Each item of `labels` lasts 3 s, and is louder than the one before.
fn write_noise(path: &Path, channels: &[&str], (column, labels): (&str, &[&str])) {
    let (mut text, mut random) = (format!("time,{}{column}\n", channels.join(",")), ChaCha8Rng::seed_from_u64(1));
    for row in 0..300 * labels.len() {
        let level = 4.0_f64.powi(row as i32 / 300);
        let cells: Vec<_> = channels.iter().map(|_| format!("{:.3}", level * random.random_range(-1.0..1.0))).collect();
        writeln!(text, "{:.2},{}{}", row as f64 / 100.0, cells.join(","), labels[row / 300]).expect("it is in memory");
    }
    fs::write(path, text).expect("a scratch file");
}

fn more(like: Input, seconds: f64, out: &Path) -> Result<(), StudyError> {
    Order::More { like, seconds }.make(&tiny(""), &Unwatched)?.write(out)
}

#[test]
fn the_tiny_size_learns_real_emg_and_eeg() {
    let Some(data) = shared_data().map(Source::Folder) else { return };
    let results = run(Study::Bird, &data, &tiny("")).unwrap().results;
    for (signal, least) in [("emg", 0.6), ("eeg", 0.45)] {
        let to_real = mean(&results[signal]["folds"], "/exchange/synthetic_to_real");
        assert!(to_real > least, "synthetic {signal} teaches {to_real}, and chance is a third");
        assert_eq!(results[signal]["unseen"].as_array().unwrap().len(), 3);
    }
    // Prompts alone would tell the classes apart. The spectrum has to be learned.
    let untrained =
        run(Study::Bird, &data, &tiny("signals = ['eeg']\ngenerator.learning_rate = 1e-6\ngenerator.steps = 1"));
    let [trained, untrained] =
        [&results, &untrained.unwrap().results].map(|own| mean(&own["eeg"]["likeness"], "/gap_db"));
    assert!(trained < 0.7 * untrained, "the spectra are {trained} dB off, and {untrained} dB untrained");
}

#[test]
fn a_clinics_sessions_are_studied_and_a_resumed_run_gives_the_same() {
    let mut sessions = clinic(3);
    sessions[4..].iter_mut().for_each(|session| session.format = Format::MYO_ENVELOPE);
    let whole = on_sessions(sessions.clone(), "").unwrap();
    assert_eq!(whole.results["emg"]["people"], serde_json::json!(["P0", "P1"]));
    assert!(whole.data.simulated && whole.data.notes.iter().any(|note| note.contains("Session 5 is left out")));
    assert!(mean(&whole.results["emg"]["unseen"], "/calibrated/real") > 0.7);

    let (source, folder) = (Source::Sessions(sessions), tempfile::tempdir().unwrap());
    let start = |watcher: &dyn Watcher| Study::Bird.run(&source, &tiny(HASTY), folder.path(), watcher);
    assert!(matches!(start(&StopsHalfway::default()), Err(StudyError::Cancelled)));
    assert_eq!(start(&Unwatched).unwrap().results, whole.results);
}

#[test]
fn one_persons_own_eeg_files_give_folds_and_no_unseen_people() {
    let folder = tempfile::tempdir().unwrap();
    let eeg = folder.path().join("eeg");
    fs::create_dir(&eeg).unwrap();
    for name in ["p-1-awake-1", "p-1-awake-2", "p-1-asleep-1", "p-1-asleep-2", "p-2-awake-1"] {
        write_noise(&eeg.join(format!("{name}.csv")), &["Cz", "Oz", "Fz"], ("", &[""]));
    }
    let study = || run(Study::Bird, &Source::Folder(eeg.clone()), &tiny(&format!("{HASTY}folds = 10")));
    let outcome = study().unwrap();
    assert_eq!(outcome.results["eeg"]["classes"], serde_json::json!(["asleep", "awake"]));
    assert_eq!(outcome.results["eeg"]["folds"].as_array().unwrap().len(), 4);
    assert_eq!(outcome.results["eeg"]["unseen"], serde_json::json!([]));
    assert!(outcome.data.notes.iter().any(|note| note.contains("p-2 is left out")));

    write_noise(&eeg.join("p-1-awake-2.csv"), &["Cz", "Oz"], ("", &[""]));
    assert!(study().unwrap_err().to_string().contains("other columns"));
}

#[test]
fn what_cannot_be_studied_is_refused_with_its_cause() {
    let changed = |change: fn(&mut SessionRecord)| {
        let mut session = session(0, 1);
        change(&mut session);
        vec![session]
    };
    let cases = [
        (Vec::new(), "", "no session with cues"),
        (changed(|own| own.recordings.iter_mut().for_each(|own| own.cues.truncate(3))), "", "two repetitions"),
        (changed(|own| own.recordings[1].stretches[0].values[9] = f32::NAN), "", "finite"),
        (changed(|own| own.recordings.iter_mut().for_each(|own| own.stretches[0].values.fill(3.0))), "", "flat"),
        (changed(|own| own.format.rate_hz = 2.0), "", "2 Hz"),
        (changed(|own| own.channels.clear()), "", "0 channels"),
        (changed(|_| ()), "signals = ['eeg']", "none of the signals"),
        (changed(|_| ()), "folds = 1", "folds is 1"),
        (changed(|_| ()), "unbroken_s = nan", "unbroken_s"),
        (changed(|_| ()), "generator.width = 100000", "width"),
    ];
    for (sessions, changes, cause) in cases {
        let message = on_sessions(sessions, changes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn more_of_a_session_is_read_back_with_its_cues_and_each_intents_pattern() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("more.csv");
    more(Input::Session(Box::new(session(0, 1))), 7.0, &out).unwrap();
    let file = read_recording(&out, &ReadOptions::default()).unwrap();
    assert!(file.origin().is_artificial());
    let made = file.into_recording().unwrap();
    assert_eq!((made.format, made.samples.len(), made.cues.len()), (Format::MYO_RAW, 3 * 1400, 9));
    let level = |intent: Intent, pod: usize| {
        let cues = made.cues.iter().filter(|cue| cue.intent == intent);
        cues.flat_map(|cue| cue.start..cue.end).map(|at| made.samples[at as usize][pod].abs()).sum::<f32>()
    };
    assert!(level(Intent::Open, 0) > 4.0 * level(Intent::Close, 0));
    assert!(level(Intent::Close, 6) > 4.0 * level(Intent::Relax, 6));
}

#[test]
fn more_of_a_file_keeps_its_channels_and_its_own_classes_or_their_absence() {
    let folder = tempfile::tempdir().unwrap();
    let [like, coded, plain] = ["like.csv", "coded.csv", "plain.csv"].map(|name| folder.path().join(name));
    write_noise(&like, &["Cz", "Oz", "Fz"], (",class", &[",12", ",5"]));
    more(Input::File(like.clone()), 2.0, &coded).unwrap();
    let made = read_columns(&coded).unwrap();
    assert_eq!((made.names, made.rate_hz), (["Cz", "Oz", "Fz", "class"].map(String::from).to_vec(), Some(100.0)));
    let level = |class: f32| made.values.chunks(4).filter(|row| row[3] == class).map(|row| row[0].abs()).sum::<f32>();
    assert!(made.values.len() == 4 * 400 && level(5.0) > 2.0 * level(12.0) && level(12.0) > 0.0);

    write_noise(&like, &["Cz"], ("", &[""]));
    more(Input::File(like.clone()), 100.0, &plain).unwrap();
    let made = read_recording(&plain, &ReadOptions::default()).unwrap();
    assert_eq!((made.channels(), made.samples(), made.cues().len()), (1, 10_000, 0));

    let refusal =
        |seconds| more(Input::File(like.clone()), seconds, &folder.path().join("no.csv")).unwrap_err().to_string();
    for seconds in [0.0, -1.0, f64::NAN, 1e12] {
        assert!(refusal(seconds).contains("cannot be made"));
    }
    write_noise(&like, &["Cz"], (",class", &[",awake", ",asleep"]));
    assert!(refusal(1.0).contains("Number them"));
    fs::write(&like, "time,Cz\n0.00,1\n0.01,-4\n0.02,2\n").unwrap();
    assert!(refusal(1.0).contains("64 samples"));
}
