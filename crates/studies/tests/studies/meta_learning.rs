//! The MetaEMG study, and meta-training.

use regrasp_exchange::{ReadOptions, SessionRecord, read_recording};
use regrasp_learn::metaemg::Initialisation;
use regrasp_learn::{Classifier, Parts, Recipe, Score, Sensitivity, Unwatched, evaluate, personalise_from};
use regrasp_signal::{Intent, LabelledFrames};
use regrasp_studies::{Outcome, Source, Study, StudyError, meta_train};
use serde_json::Value;

use crate::sessions::{clinic, session};
use crate::{StopsHalfway, run, shared_data, tiny};

const SMALL: &str = "network = { input_hz = 2, hidden = [64, 32] }\nmeta.learning_rate = 0.002\n";

fn study(sessions: Vec<SessionRecord>) -> Result<Outcome, StudyError> {
    run(Study::Metaemg, &Source::Sessions(sessions), &tiny(SMALL))
}

/// With the whole support set, which comes first.
fn score<'a>(outcome: &'a Outcome, experiment: &str, method: &str) -> Option<&'a Value> {
    let scores = outcome.results["scores"].as_array().expect("a list");
    scores.iter().find(|score| score["experiment"] == experiment && score["method"] == method)
}

fn accuracy(outcome: &Outcome, experiment: &str, method: &str) -> f64 {
    score(outcome, experiment, method).and_then(|score| score["accuracy"].as_f64()).expect("a score")
}

fn with_values(mut session: SessionRecord, change: impl Fn(f32) -> f32) -> SessionRecord {
    let stretches = session.recordings.iter_mut().flat_map(|recording| &mut recording.stretches);
    stretches.flat_map(|stretch| &mut stretch.values).for_each(|value| *value = change(*value));
    session
}

#[test]
fn the_tiny_size_learns_from_real_people() {
    let Some(data) = shared_data() else { return };
    let outcome = run(Study::Metaemg, &Source::Folder(data), &tiny("")).unwrap();
    for experiment in ["session", "subject"] {
        let [floor, untrained, meta] =
            ["always_relax", "no_pretraining", "metaemg"].map(|method| accuracy(&outcome, experiment, method));
        assert!(meta > floor + 0.2 && meta > untrained, "{experiment}: {floor}, {untrained} and {meta}");
    }
    assert_eq!(outcome.results["data_sets"][1]["people"], serde_json::json!(["mused-p1", "mused-p2", "myhand-s4"]));
    assert!(score(&outcome, "from_corpus", "metaemg").is_some() && score(&outcome, "people", "conventional").is_some());
}

#[test]
fn on_a_store_it_learns_and_a_tested_session_reaches_no_network() {
    let mut sessions = clinic(3);
    let before = study(sessions.clone()).unwrap();
    assert!(accuracy(&before, "subject", "metaemg") > accuracy(&before, "subject", "always_relax") + 0.2);

    sessions[1] = with_values(sessions[1].clone(), |value| value % 9.0);
    let after = study(sessions).unwrap();
    for method in ["conventional", "metaemg"] {
        let [before, after] = [&before, &after].map(|outcome| &score(outcome, "session", method).unwrap()["by_person"]);
        assert!(before["P0"] != after["P0"] && before["P1"] == after["P1"] && before["P2"] == after["P2"], "{method}");
    }
}

#[test]
fn one_person_gives_session_adaptation_and_one_session_each_gives_subject_adaptation() {
    let done = |sessions| {
        let outcome = study(sessions).unwrap();
        ["session", "subject"].map(|experiment| score(&outcome, experiment, "metaemg").is_some())
    };
    assert_eq!(done(clinic(1)), [true, false]);

    // The quick protocol records each round by itself.
    let mut quick = session(1, 2);
    quick.recordings.iter_mut().for_each(|recording| recording.cues.truncate(5));
    assert_eq!(done(vec![session(0, 1), quick]), [false, true]);
}

#[test]
fn sessions_that_cannot_be_learned_from_are_refused_with_the_remedy() {
    let spoilt = |spoil: &dyn Fn(SessionRecord) -> SessionRecord| clinic(1).into_iter().map(spoil).collect();
    let without_close = |mut session: SessionRecord| {
        session.recordings.iter_mut().for_each(|recording| recording.cues.retain(|cue| cue.intent != Intent::Close));
        session
    };
    for sessions in [
        Vec::new(),
        spoilt(&|session| with_values(session, |_| 0.0)),
        spoilt(&|session| with_values(session, |_| f32::NAN)),
        spoilt(&|session| SessionRecord { channels: session.channels[..4].into(), ..session }),
        spoilt(&without_close),
    ] {
        let trained = meta_train(&Source::Sessions(sessions.clone()), &tiny(""), &Unwatched);
        for error in [trained.unwrap_err(), study(sessions).unwrap_err()] {
            assert!(error.to_string().contains("rounds of open, relax and close"), "{error}");
        }
    }
    assert!(study(vec![session(0, 1)]).unwrap_err().to_string().contains("two people, or two sessions"));
    let empty = tempfile::tempdir().unwrap();
    let error = run(Study::Metaemg, &Source::Folder(empty.path().into()), &tiny("")).unwrap_err();
    assert!(error.to_string().contains("bench/stroke/<person>-day<N>"), "{error}");
}

#[test]
fn settings_that_would_fail_or_exhaust_the_memory_are_refused_by_name() {
    for (change, name) in [
        ("seeds = 0", "seeds"),
        ("support_shares = [0.0]", "support_shares"),
        ("network.hidden = [1000000000000, 1]", "network.hidden"),
        ("tuning.learning_rate = nan", "tuning.learning_rate"),
        ("meta.batch = 0", "meta.batch"),
        ("network.input_hz = 100\ntuning.batches = 64", "tuning.batches"),
        ("gradients = \"third_order\"", "first_order"),
    ] {
        let error = Study::Metaemg.settings(&tiny(change)).unwrap_err();
        assert!(matches!(error, StudyError::Settings(_)) && error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_cancelled_study_resumes_to_the_same_results() {
    let (source, plan, folder) = (Source::Sessions(clinic(2)), tiny(SMALL), tempfile::tempdir().unwrap());
    let stopped = Study::Metaemg.run(&source, &plan, folder.path(), &StopsHalfway::default());
    assert!(matches!(stopped, Err(StudyError::Cancelled)));
    let resumed = Study::Metaemg.run(&source, &plan, folder.path(), &Unwatched).unwrap();
    assert_eq!(resumed.results, study(clinic(2)).unwrap().results);
    assert!(matches!(meta_train(&source, &tiny(""), &StopsHalfway::default()), Err(StudyError::Cancelled)));
}

#[test]
fn meta_training_on_a_store_follows_its_settings_and_seed_alone() {
    let train = |changes: &str| meta_train(&Source::Sessions(vec![session(0, 1)]), &tiny(changes), &Unwatched);
    let continued = train("meta.epochs = 1").unwrap();
    assert_ne!(&continued, Initialisation::shipped());
    assert_eq!(continued, train("meta.epochs = 1").unwrap());
    assert_ne!(continued, train("meta.epochs = 1\ngradients = \"first_order\"").unwrap());
    assert_eq!(&train("meta = { epochs = 1, learning_rate = 0.0 }").unwrap(), Initialisation::shipped());
    assert!(train(SMALL).unwrap_err().to_string().contains("weights.from_shipped"));
    assert!(train(&format!("{SMALL}weights.from_shipped = false")).is_ok());
}

#[test]
fn in_a_session_the_shipped_weights_beat_always_relax_and_barely_trained_ones() {
    let Some(data) = shared_data() else { return };
    let read = |task: &str, part: &str| {
        let path = data.join("bench/cued").join(task).join(part);
        LabelledFrames::from(&read_recording(&path, &ReadOptions::default()).unwrap().into_recording().unwrap())
    };
    let tasks =
        ["10101-1", "35622-2", "51425-3", "75489-1"].map(|task| [read(task, "support.csv"), read(task, "query.csv")]);
    let score = |metaemg| {
        let (parts, recipe) =
            (Parts { metaemg, ..Parts::default() }, Recipe { classifier: Classifier::Metaemg, ..Recipe::default() });
        Score::of(&tasks.each_ref().map(|[support, query]| {
            evaluate(&personalise_from(parts, support, &[], recipe, &Unwatched).unwrap(), query, Sensitivity::default())
        }))
    };
    let labels = || tasks.iter().flat_map(|[_, query]| query.labels.iter().flatten());
    let floor = 100.0 * labels().filter(|&&intent| intent == Intent::Relax).count() as f64 / labels().count() as f64;

    let barely_trained = meta_train(&Source::Folder(data.clone()), &tiny(""), &Unwatched).unwrap();
    let (shipped, barely_trained) = (score(None), score(Some(&barely_trained)));
    assert!(shipped.accuracy_percent > floor + 25.0 && shipped.clean_percent > 70.0, "{shipped} against {floor}");
    assert!(shipped.accuracy_percent > barely_trained.accuracy_percent, "{shipped} against {barely_trained}");
}
