//! Combined motions: the study, and synthesis to order.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_exchange::{Block, NamedColumns, Origin, SessionRecord, read_columns};
use regrasp_learn::Unwatched;
use regrasp_session::Arm;
use regrasp_signal::{CHANNELS, Format, Intent};
use regrasp_studies::{Input, Order, Outcome, Source, Study, StudyError};
use tempfile::{TempDir, tempdir};

use crate::sessions::{clinic, session};
use crate::{StopsHalfway, run, shared_data, tiny};

const QUICK: &str = "training.steps = 12\ntraining.batch = 4\n";
const EVERY_MOTION: [usize; 9] = [1, 2, 3, 6, 7, 9, 10, 13, 14];

fn mean(outcome: &Outcome, set: &str, measure: &str) -> f64 {
    let people = outcome.results["people"].as_array().expect("a list");
    people.iter().map(|person| person["sets"][set][measure].as_f64().expect("a figure")).sum::<f64>()
        / people.len() as f64
}

/// Three trials of noise for each motion, with `shape` applied to every value.
fn write_person(path: &Path, seed: u64, channels: usize, motions: &[usize], shape: fn(f32) -> f32) -> PathBuf {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut text: String = (0..channels).map(|channel| format!("emg{channel},")).collect();
    text += "motion,trial\n";
    for (motion, trial) in motions.iter().flat_map(|&motion| (1..=3).map(move |trial| (motion, trial))) {
        for _ in 0..320 {
            let level = |channel: usize| (3 + motion * (channel + 1) % 11 * 4) as f32;
            (0..channels).for_each(|at| _ = write!(text, "{},", shape(level(at) * random.random_range(-1.0..1.0))));
            writeln!(text, "{motion},{trial}").expect("text grows");
        }
    }
    fs::write(path, text).expect("a new file");
    path.to_owned()
}

fn data_set(people: u64, channels: usize, motions: &[usize], shape: fn(f32) -> f32) -> (TempDir, Source) {
    let root = tempdir().expect("a scratch folder");
    fs::create_dir(root.path().join("kanoga")).expect("a new folder");
    for person in 0..people {
        write_person(&root.path().join(format!("kanoga/p{person}.csv")), person, channels, motions, shape);
    }
    let source = Source::Folder(root.path().into());
    (root, source)
}

fn make(singles: Input, others: Option<Source>) -> Result<(NamedColumns, String), StudyError> {
    let (made, folder) =
        (Order::Combined { singles, others }.make(&tiny(QUICK), &Unwatched)?, tempdir().expect("a scratch folder"));
    made.write(&folder.path().join("made.csv"))?;
    Ok((read_columns(&folder.path().join("made.csv"))?, made.notes().join(" ")))
}

/// The values of a column, with each run of equal ones given once.
fn runs(columns: &NamedColumns, name: &str) -> Vec<f32> {
    let place = columns.names.iter().position(|other| other == name).expect("the column");
    let mut values: Vec<f32> = columns.values.chunks(columns.names.len()).map(|row| row[place]).collect();
    values.dedup();
    values
}

#[track_caller]
fn assert_refused<T>(result: Result<T, StudyError>, words: &str) {
    let message = result.err().expect("a refusal").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn the_tiny_size_learns_from_other_people_how_real_motions_combine() {
    let Some(data) = shared_data() else { return };
    let outcome = run(Study::Olsson, &Source::Folder(data), &tiny("")).unwrap();
    let losses = outcome.results["folds"][0]["losses"].as_array().unwrap();
    let spectral = |points: &[serde_json::Value]| points.iter().map(|at| at["spectral"].as_f64().unwrap()).sum::<f64>();
    assert!(spectral(&losses[17..]) < 0.95 * spectral(&losses[..3]), "{losses:?}");
    // The untrained network is the additive method.
    assert!(mean(&outcome, "deep", "level_error_db") < mean(&outcome, "additive", "level_error_db") - 0.1);
    let combined = |set| mean(&outcome, set, "exact_match_combined");
    assert!(combined("pruned") + 0.15 < combined("deep") && combined("deep") < combined("complete"));
}

#[test]
fn each_participant_of_a_store_is_left_out_once_by_their_latest_full_session() {
    let mut sessions = clinic(3);
    sessions[5].recordings.truncate(1);
    let outcome = run(Study::Olsson, &Source::Sessions(sessions), &tiny(&format!("{QUICK}most_folds = 9"))).unwrap();
    let left_out: Vec<_> = outcome.results["folds"].as_array().unwrap().iter().map(|f| f["left_out"].clone()).collect();
    assert_eq!(serde_json::json!(left_out), serde_json::json!([["P0"], ["P1"], ["P2"]]));
    assert_eq!(outcome.results["degrees_of_freedom"], serde_json::json!(["hand", "arm"]));
    assert!(outcome.data.notes.len() == 1 && outcome.data.notes[0].contains("session 6 of P2"));
    assert!(mean(&outcome, "complete", "exact_match") > 0.8);
}

#[test]
fn what_a_person_is_tested_on_reaches_neither_the_network_nor_the_scaler() {
    // The losses and the plotted synthetic window, and then the scores.
    let learned = |sessions: Vec<SessionRecord>| {
        let outcome = run(Study::Olsson, &Source::Sessions(sessions), &tiny(QUICK)).unwrap();
        let made = outcome.report.blocks.iter().find_map(|block| match block {
            Block::Lines { lines, .. } => lines.iter().find(|line| line.name == "Deep").cloned(),
            _ => None,
        });
        ((outcome.results["folds"].clone(), made.unwrap()), outcome.results["people"].clone())
    };
    // Doubles a session's combined motions, and its last two recordings, which hold only later repetitions.
    let changed = |place: usize| {
        let mut sessions = clinic(3);
        for recording in &mut sessions[place].recordings {
            let is_lifted = recording.condition.unwrap().arm == Arm::OffTable;
            for (cue, values) in recording.cues.iter().zip(recording.stretches[0].values.chunks_mut(1000 * CHANNELS)) {
                if recording.number > 2 || is_lifted && cue.intent != Intent::Relax {
                    values.iter_mut().for_each(|value| *value *= 2.0);
                }
            }
        }
        sessions
    };
    let (plain, tested, other) = (learned(clinic(3)), learned(changed(1)), learned(changed(3)));
    assert!(plain.0 == tested.0 && plain.1 != tested.1);
    assert!(plain.0.0 != other.0.0);
}

#[test]
fn a_cancelled_study_goes_on_to_the_same_results() {
    let ((_root, source), folder) = (data_set(3, 3, &[0, 4, 5, 8], |value| value / 1000.0), tempdir().unwrap());
    let plan = tiny(&format!("{QUICK}most_folds = 3\nmotions = [[0, 4], [5, 8]]\nnetwork.output = 'waveform'"));
    let stopped = Study::Olsson.run(&source, &plan, folder.path(), &StopsHalfway::default());
    assert!(matches!(stopped, Err(StudyError::Cancelled)));
    let resumed = Study::Olsson.run(&source, &plan, folder.path(), &Unwatched).unwrap();
    assert_eq!(resumed.results, run(Study::Olsson, &source, &plan).unwrap().results);
}

#[test]
fn unusable_data_and_settings_are_refused_with_the_cause() {
    let study = |(_root, source): (TempDir, Source), changes: &str| run(Study::Olsson, &source, &tiny(changes));
    let sound = |people, channels| data_set(people, channels, &EVERY_MOTION, f32::round);
    assert_refused(study(sound(0, 2), ""), "too few people");
    assert_refused(study(sound(1, 2), ""), "(1, where it takes 2)");
    assert_refused(study(sound(2, 17), ""), "at most 16");
    assert_refused(study(data_set(2, 2, &EVERY_MOTION[..8], f32::round), ""), "repetitions of motion 14");
    assert_refused(study(data_set(2, 2, &EVERY_MOTION, f32::abs), ""), "flat or rectified");
    assert_refused(study(data_set(2, 2, &EVERY_MOTION, |_| -3.0), ""), "flat or rectified");
    assert_refused(study(data_set(2, 2, &EVERY_MOTION, |value| value * 1e12), ""), "not a usable number");
    assert_refused(study(sound(2, 2), "network.window_samples = 600"), "600 samples or more");
    assert_refused(study(sound(2, 16), "network.depths = [1024, 1024, 1024]"), "too large");
    for changes in ["motions = []", "motions = [[1, 2], [3]]", "motions = [[1, 2], [2, 3]]", "training.frames = 7"] {
        assert_refused(Study::Olsson.settings(&tiny(changes)), "must");
    }
    let (root, source) = sound(1, 2);
    fs::copy(root.path().join("kanoga/p0.csv"), root.path().join("kanoga/p1.csv")).unwrap();
    assert_refused(study((root, source), ""), "p1 repeats p0");

    let (mut rectified, mut broken) = (clinic(1), clinic(1));
    rectified.iter_mut().for_each(|session| session.format = Format::MYO_ENVELOPE);
    broken.iter_mut().for_each(|session| session.recordings[0].stretches[0].values[9] = f32::NAN);
    for (sessions, words) in [(Vec::new(), "too few"), (rectified, "rectified stream"), (broken, "no EMG level")] {
        assert_refused(run(Study::Olsson, &Source::Sessions(sessions), &tiny("")), words);
    }
}

#[test]
fn the_shipped_network_makes_each_combination_whose_parts_are_there() {
    let folder = tempdir().unwrap();
    let file =
        |channels, motions| Input::File(write_person(&folder.path().join("a.csv"), 0, channels, motions, f32::round));
    let (made, notes) = make(file(8, &[2, 3, 6]), None).unwrap();
    assert_eq!((made.origin, runs(&made, "motion")), (Origin::Synthetic, vec![9.0, 10.0]));
    assert_eq!((runs(&made, "trial").len(), made.values.len()), (18, 18 * 300 * 10));
    assert!(made.values.iter().all(|value| value.fract() == 0.0 && value.abs() <= 128.0));
    assert!(runs(&made, "emg0").len() > 4000 && notes.contains("There is no motion 13"), "{notes}");
    assert_eq!(make(file(8, &[2, 3, 6, 9]), None).unwrap().0, made, "a real combined motion plays no part");
    assert_refused(make(file(8, &[2, 3]), None), "no repetition of motion 6");
    assert_refused(make(file(4, &[2, 6]), None), "the shipped network takes 8 channels at 200 Hz");

    let (made, notes) = make(Input::Session(session(0, 1).into()), None).unwrap();
    assert!(runs(&made, "gt") == [1.0, 2.0] && notes.contains("untested on these motions"), "{notes}");
}

#[test]
fn a_network_for_one_person_learns_only_from_the_others() {
    let (root, others) = data_set(3, 4, &EVERY_MOTION, f32::round);
    let (made, notes) = make(Input::File(root.path().join("kanoga/p1.csv")), Some(others.clone())).unwrap();
    assert!(made.names.len() == 6 && notes.contains("learned from: 2."), "{notes}");

    let stored = || Input::Session(session(0, 1).into());
    assert!(make(stored(), Some(Source::Sessions(clinic(3)))).unwrap().1.contains("learned from: 2."));
    assert_refused(make(stored(), Some(Source::Sessions(clinic(1)))), "nobody else");
    assert_refused(make(stored(), Some(others)), "the others 4 channels");
}
