//! What every study has in common: its settings, its folder, cancelling and resuming.

use std::fs;
use std::path::PathBuf;
use std::sync::Mutex;

use regrasp_learn::Unwatched;
use regrasp_studies::{Outcome, Plan, Size, Source, Study, StudyError, Watcher};
use strum::VariantArray;
use tempfile::tempdir;

use crate::sessions::clinic;
use crate::{run, tiny};

/// Cancels once this share of the work is done.
struct Impatient {
    patience: f32,
    done: Mutex<f32>,
    /// With many cores, most of the work can be done and no task finished. It waits for one in this folder too.
    checkpoints: Option<PathBuf>,
}

impl Impatient {
    fn after(patience: f32) -> Self {
        Self { patience, done: Mutex::new(0.0), checkpoints: None }
    }
}

impl Watcher for Impatient {
    fn progress(&self, _stage: &str, fraction: f32) {
        let mut done = self.done.lock().expect("no task panics");
        *done = done.max(fraction);
    }

    fn cancelled(&self) -> bool {
        let has_task = |checkpoints| fs::read_dir(checkpoints).is_ok_and(|mut tasks| tasks.next().is_some());
        *self.done.lock().expect("no task panics") >= self.patience && self.checkpoints.iter().all(has_task)
    }
}

#[test]
fn every_study_goes_on_after_a_cancel_to_the_result_of_an_unbroken_run() {
    let source = Source::Sessions(clinic(3));
    for &study in Study::VARIANTS {
        let plan = tiny(if study == Study::Olsson { "most_folds = 3\ntraining.steps = 100" } else { "" });
        let folder = tempdir().unwrap();
        let watcher = Impatient { checkpoints: Some(folder.path().join("unfinished")), ..Impatient::after(0.7) };
        let stopped = study.run(&source, &plan, folder.path(), &watcher);
        assert!(matches!(stopped, Err(StudyError::Cancelled)), "{study}: {stopped:?}");
        assert!(!folder.path().join(Outcome::FILE_NAME).exists());
        let kept: Vec<_> = fs::read_dir(folder.path().join("unfinished")).unwrap().map(Result::unwrap).collect();
        // As a power cut might leave it.
        fs::write(kept.first().expect("a finished task").path(), b"REGRASPT").unwrap();

        let watcher = Impatient::after(f32::INFINITY);
        let resumed = study.run(&source, &plan, folder.path(), &watcher).unwrap();
        let unbroken = run(study, &source, &plan).unwrap();
        assert_eq!((&resumed.results, &resumed.data), (&unbroken.results, &unbroken.data), "{study}");
        assert!(*watcher.done.lock().unwrap() > 0.999, "the shares of {study} do not add up");
        assert!(resumed.report.warning.as_ref().unwrap().contains("simulated"));
        assert_eq!(Outcome::read(folder.path()).unwrap(), resumed);
        assert!(fs::read(folder.path().join(Outcome::REPORT_NAME)).unwrap().starts_with(b"%PDF"));
    }
}

#[test]
fn a_folder_that_belongs_to_something_else_is_left_alone() {
    let (sessions, folder) = (clinic(3), tempdir().unwrap());
    let begin = |sessions: &[_], plan: &Plan| {
        let watcher = Impatient::after(f32::MIN_POSITIVE);
        Study::Olsson.run(&Source::Sessions(sessions.to_vec()), plan, folder.path(), &watcher).unwrap_err().to_string()
    };
    fs::write(folder.path().join("thesis.txt"), "mine").unwrap();
    assert!(begin(&sessions, &tiny("")).contains("other files"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    fs::remove_file(folder.path().join("thesis.txt")).unwrap();

    assert!(begin(&sessions, &tiny("")).contains("cancelled"));
    assert!(begin(&sessions, &Plan { seed: 1, ..tiny("") }).contains("another seed"));
    let mut changed = sessions.clone();
    // This study reads each participant's latest session.
    changed[1].recordings[0].stretches[0].values[9000] += 1.0;
    assert!(begin(&changed, &tiny("")).contains("other data"));
    assert!(begin(&sessions, &tiny("")).contains("cancelled"));
}

#[test]
fn printed_settings_can_be_given_back_and_wrong_ones_are_named() {
    for &study in Study::VARIANTS {
        for size in [Size::Tiny, Size::Default, Size::Paper] {
            let printed = study.settings(&Plan { size, ..Plan::default() }).unwrap();
            assert_eq!(study.settings(&tiny(&printed)).unwrap(), printed, "{study} {size}");
        }
        let refusal = study.settings(&tiny("colour = 3")).unwrap_err().to_string();
        assert!(refusal.contains("\"colour\"") && refusal.contains("--print-settings"), "{refusal}");
        assert!(matches!(study.settings(&tiny("= 3")), Err(StudyError::Settings(_))));
    }
}

#[test]
fn no_number_in_the_settings_may_be_absurd() {
    for &study in Study::VARIANTS {
        let printed = study.settings(&tiny("")).unwrap();
        for line in printed.lines() {
            let Some((name, _)) = line.split_once(" = ").filter(|(_, value)| value.parse::<f64>().is_ok()) else {
                continue;
            };
            for absurd in ["-1", "nan", "9000000000000000000"] {
                let changed = printed.replace(&format!("{line}\n"), &format!("{name} = {absurd}\n"));
                assert!(study.settings(&tiny(&changed)).is_err(), "{study} takes {name} = {absurd}");
            }
        }
    }
}

#[test]
fn a_folder_without_the_data_set_is_refused_before_anything_is_written() {
    let (data, out) = (tempdir().unwrap(), tempdir().unwrap());
    for &study in Study::VARIANTS {
        let source = Source::Folder(data.path().into());
        let refusal = study.run(&source, &tiny(""), &out.path().join("report"), &Unwatched).unwrap_err();
        assert!(refusal.to_string().contains("--data"), "{study}: {refusal}");
        assert!(!out.path().join("report").exists());
    }
}
