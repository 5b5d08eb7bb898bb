//! Keeps the model in step with the session's recordings, in the background.

mod job;

use std::sync::{Arc, OnceLock};

use job::{Job, Material, Outcome, Work};
use regrasp_learn::Model;
use regrasp_session::{Check, Condition, Purpose};
use regrasp_signal::{LabelledFrames, Measures};
use regrasp_store::{Entry, EventKind, StoredModel};
use serde::Serialize;
use ts_rs::TS;

use super::log::Log;
use crate::Preview;
use crate::learner::Learner;

/// Personalisation, as the therapist sees it.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct LearningView {
    /// What is being done, and the share of it that is finished.
    pub working: Option<(String, f32)>,
    /// Why it has stopped, with the remedy.
    pub halted: Option<String>,
    /// What the last piece of work came to.
    pub news: Option<String>,
    /// How much synthetic EMG the model in use learned from, once there is one.
    pub synthetic_s: Option<f64>,
    /// Whether there is synthetic EMG to look at.
    pub has_preview: bool,
    /// Its results on recordings that it never learned from.
    pub check: Option<Check>,
}

/// A cued recording that has not been discarded.
#[derive(Debug, Clone)]
pub(super) struct Kept {
    pub(super) number: u32,
    pub(super) purpose: Purpose,
    pub(super) condition: Condition,
    pub(super) frames: Arc<LabelledFrames>,
}

struct Fitted {
    model: Arc<Model>,
    hash: String,
    file: Vec<u8>,
    trained_on: Vec<u32>,
    results: Vec<(u32, Measures)>,
}

pub(super) struct Learning {
    learner: Learner,
    earlier: Arc<[LabelledFrames]>,
    kept: Vec<Kept>,
    current: Option<Fitted>,
    /// A new model, which waits until the motor is disarmed.
    candidate: Option<Fitted>,
    model_count: u32,
    pub(super) preview: Arc<OnceLock<Preview>>,
    job: Option<Job>,
    /// The recordings that there were when refining was last tried.
    tried_with: Vec<u32>,
    halted: Option<String>,
    news: Option<String>,
}

impl Learning {
    pub(super) fn new(
        learner: Learner,
        earlier: Vec<LabelledFrames>,
        kept: Vec<Kept>,
        stored: Option<StoredModel>,
    ) -> Self {
        let model_count = stored.as_ref().map_or(0, |stored| stored.number);
        // A model that cannot be used again is simply made anew.
        let is_still_valid = |stored: &StoredModel| {
            stored.trained_on.iter().all(|&number| kept.iter().any(|kept| kept.number == number))
        };
        let current = stored.filter(is_still_valid).and_then(|StoredModel { hash, trained_on, file, .. }| {
            Some(Fitted { model: Model::from_bytes(&file).ok()?.into(), hash, file, trained_on, results: Vec::new() })
        });
        Self {
            learner,
            earlier: earlier.into(),
            kept,
            current,
            candidate: None,
            model_count,
            preview: Arc::default(),
            job: None,
            tried_with: Vec::new(),
            halted: None,
            news: None,
        }
    }

    pub(super) fn model(&self) -> Option<&Arc<Model>> {
        self.current.as_ref().map(|current| &current.model)
    }

    pub(super) fn is_working(&self) -> bool {
        self.job.is_some()
    }

    pub(super) fn has_check_recording(&self) -> bool {
        self.recordings(true).next().is_some()
    }

    pub(super) fn halted(&self) -> Option<&str> {
        self.halted.as_deref()
    }

    /// The check of the model in use, once it covers every check recording.
    pub(super) fn check(&self) -> Option<Check> {
        let results = &self.current.as_ref()?.results;
        let result = |kept: &Kept| {
            results
                .iter()
                .find(|(number, _)| *number == kept.number)
                .map(|(_, measures)| (kept.condition, measures.clone()))
        };
        let results: Vec<_> = self.recordings(true).map(result).collect::<Option<_>>()?;
        (!results.is_empty()).then(|| Check::of(results))
    }

    pub(super) fn add(&mut self, kept: Kept) {
        self.kept.push(kept);
        self.retry();
    }

    /// Forgets a recording, and whatever was learned from it.
    pub(super) fn discard(&mut self, number: u32, log: &Log) {
        self.kept.retain(|kept| kept.number != number);
        self.current.take_if(|current| current.trained_on.contains(&number));
        (self.job, self.candidate, self.halted, self.news) = (None, None, None, None);
        if self.current.is_some() {
            self.store_check(log);
        }
    }

    pub(super) fn cancel(&mut self, log: &Log) {
        self.job = None;
        self.halt("Personalisation was cancelled. Start it again when you are ready.".into(), log);
    }

    pub(super) fn retry(&mut self) {
        if self.halted.take().is_some() {
            self.tried_with.clear();
        }
    }

    /// Collects finished work and starts the next. Refining waits for a fresh check recording, unless `is_awaited`.
    pub(super) fn poll(&mut self, is_disarmed: bool, is_awaited: bool, log: &Log) {
        if let Some(outcome) = self.job.as_mut().and_then(Job::poll) {
            self.job = None;
            match outcome {
                Ok(Outcome::Fitted(fitted)) => self.candidate = Some(fitted),
                Ok(Outcome::NoBetter) => {
                    self.announce("The extra recordings gave no better model, so this one stays.", log)
                }
                Ok(Outcome::Checked(results)) => {
                    self.current.iter_mut().for_each(|current| current.results.clone_from(&results));
                    self.store_check(log);
                }
                Err(problem) => self.halt(problem, log),
            }
        }
        if let Some(candidate) = self.candidate.take_if(|_| is_disarmed) {
            self.install(candidate, log);
        }
        if self.job.is_none() && self.candidate.is_none() {
            self.job = self.next_work(is_awaited).map(|work| Job::start(work, self.material()));
        }
    }

    fn next_work(&mut self, is_awaited: bool) -> Option<Work> {
        let training_count = self.recordings(false).count();
        let Some(current) = &self.current else {
            return (training_count > 0 && self.halted.is_none()).then(|| {
                self.preview = Arc::default();
                Work::Personalise(Arc::clone(&self.preview))
            });
        };
        self.recordings(true).next()?;
        if self.recordings(true).any(|kept| current.results.iter().all(|(number, _)| *number != kept.number)) {
            return self.halted.is_none().then(|| Work::Check(Arc::clone(&current.model)));
        }
        let numbers = || self.kept.iter().map(|kept| kept.number);
        let is_due = is_awaited || self.kept.last().is_some_and(|kept| kept.purpose == Purpose::Check);
        let is_new = current.trained_on.len() < training_count && !numbers().eq(self.tried_with.iter().copied());
        if !(is_due && is_new && self.halted.is_none()) {
            return None;
        }
        self.tried_with = numbers().collect();
        Some(Work::Refine(Arc::clone(&current.model)))
    }

    fn recordings(&self, checks: bool) -> impl Iterator<Item = &Kept> {
        self.kept.iter().filter(move |kept| (kept.purpose == Purpose::Check) == checks)
    }

    fn material(&self) -> Material {
        Material {
            learner: self.learner.clone(),
            earlier: Arc::clone(&self.earlier),
            training: self.recordings(false).cloned().collect(),
            checks: self.recordings(true).cloned().collect(),
        }
    }

    fn install(&mut self, mut fitted: Fitted, log: &Log) {
        self.model_count += 1;
        log.write(Entry::Model(StoredModel {
            number: self.model_count,
            hash: fitted.hash.clone(),
            trained_on: fitted.trained_on.clone(),
            synthetic_s: fitted.model.synthetic_s(),
            file: std::mem::take(&mut fitted.file),
        }));
        let news = match (self.current.replace(fitted), self.earlier.is_empty()) {
            (Some(_), _) => "The extra recordings gave a better model, which is now in use.",
            (None, true) => "The model is ready.",
            (None, false) => "The model is ready. It also learned from this participant's last session.",
        };
        self.announce(news, log);
        self.store_check(log);
    }

    fn store_check(&self, log: &Log) {
        log.write(Entry::Check(self.model_count, self.check()));
    }

    fn announce(&mut self, news: &str, log: &Log) {
        log.event(EventKind::Personalisation, news);
        self.news = Some(news.into());
    }

    fn halt(&mut self, problem: String, log: &Log) {
        log.event(EventKind::Personalisation, &problem);
        self.halted = Some(problem);
    }

    pub(super) fn view(&self) -> LearningView {
        LearningView {
            working: self.job.as_ref().map(|Job { progress: (step, fraction), .. }| (step.to_string(), *fraction)),
            halted: self.halted.clone(),
            news: self.news.clone(),
            synthetic_s: self.model().map(|model| model.synthetic_s()),
            has_preview: self.preview.get().is_some(),
            check: self.check(),
        }
    }
}
