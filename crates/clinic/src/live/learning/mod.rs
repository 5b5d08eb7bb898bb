//! Keeps the model and its check in step with the session's recordings, in the background.

mod job;
mod judging;
mod recordings;

use std::sync::{Arc, OnceLock};

use job::{Fitted, Halt, Job, Material, Outcome, Work};
use judging::{Judged, are_reversed};
pub(super) use recordings::Kept;
use recordings::Recordings;
use regrasp_learn::{Correction, Model};
use regrasp_session::{Check, ConditionResult, Purpose};
use regrasp_signal::{CHANNELS, LabelledFrames};
use regrasp_store::{Entry, EventKind, StoredModel};
use serde::Serialize;
use serde_json::json;
use ts_rs::TS;

use super::donning::Void;
use super::log::Log;
use crate::Preview;
use crate::learner::Learner;

/// Older corrections are forgotten, so that learning stays quick and they never outweigh the cued recordings.
const MOST_CORRECTIONS: usize = 40;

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
    /// Its results on recordings that it never learned from, made since the band was last put on.
    pub check: Option<Check>,
    /// Why the last check no longer holds, until there is a new one.
    pub void: Option<String>,
}

/// What the session is about to do, which decides what is worth learning now.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    /// Record more for the first model.
    Calibration,
    /// Check or use the model.
    Use,
    /// Only record.
    Nothing,
}

pub(super) struct Learning {
    learner: Learner,
    earlier: Arc<[LabelledFrames]>,
    recordings: Recordings,
    corrections: Vec<Correction>,
    has_new_corrections: bool,
    left_out: [bool; CHANNELS],
    current: Option<Fitted>,
    /// A new model, which waits until the motor is disarmed.
    candidate: Option<Fitted>,
    model_count: u32,
    /// Recordings up to this number have been held against the check before them.
    compared_until: u32,
    void: Option<Void>,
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
        let recordings = Recordings::new(kept);
        let model_count = stored.as_ref().map_or(0, |stored| stored.number);
        // A model that cannot be used again is simply made anew.
        let is_still_valid = |StoredModel { trained_on, .. }: &StoredModel| {
            trained_on.iter().all(|number| recordings.numbers().contains(number))
                && recordings.support().is_some_and(|support| trained_on.contains(&support.number))
        };
        let current = stored.filter(is_still_valid).and_then(|StoredModel { hash, trained_on, file, .. }| {
            let model = Model::from_bytes(&file).ok()?.into();
            let (judged, chosen_by, poor_attempts) = Default::default();
            Some(Fitted { model, hash, file, trained_on, judged, chosen_by, poor_attempts })
        });
        Self {
            learner,
            earlier: earlier.into(),
            recordings,
            corrections: Vec::new(),
            has_new_corrections: false,
            left_out: [false; CHANNELS],
            current,
            candidate: None,
            model_count,
            compared_until: 0,
            void: None,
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

    pub(super) fn has_support(&self) -> bool {
        self.recordings.support().is_some()
    }

    pub(super) fn halted(&self) -> Option<&str> {
        self.halted.as_deref()
    }

    pub(super) fn void(&self) -> Option<Void> {
        self.void
    }

    /// The pods that the therapist has left out, and those that the model found dead.
    pub(super) fn unused_pods(&self) -> [bool; CHANNELS] {
        let ignored = self.model().map(|model| model.ignored_pods()).unwrap_or_default();
        std::array::from_fn(|pod| self.left_out[pod] || ignored[pod])
    }

    /// Whether a recording has yet to be run through the model, and so may still change the check.
    pub(super) fn is_judging(&self) -> bool {
        self.current.is_some() && !self.unjudged().is_empty()
    }

    /// The check of the model in use, once it covers every recording of this donning.
    pub(super) fn check(&self) -> Option<Check> {
        self.check_before(u32::MAX).filter(|_| !self.is_judging())
    }

    /// Whether the checks of this donning show that the model takes closing for opening.
    pub(super) fn is_reversed(&self) -> bool {
        let judged = self.current.iter().flat_map(|current| &current.judged);
        are_reversed(judged.filter(|judged| self.recordings.checks().any(|kept| kept.number == judged.number)))
    }

    /// Counts the poor conditions of a check that is being put aside against the model, so that it cannot be tried
    /// until it passes.
    pub(super) fn remember_poor(&mut self, check: &Check) {
        let Some(current) = &mut self.current else { return };
        for judged in &check.conditions {
            let is_forgotten = judged.poor_attempts > 0 && !current.poor_attempts.contains(&judged.condition);
            if !judged.is_good || is_forgotten {
                current.poor_attempts.push(judged.condition);
            }
        }
    }

    fn check_before(&self, number: u32) -> Option<Check> {
        let current = self.current.as_ref()?;
        let result = |kept: &Kept| {
            let judged = current.judged.iter().find(|judged| judged.number == kept.number)?;
            Some(ConditionResult { chose_model: current.chosen_by.contains(&kept.number), ..judged.result.clone() })
        };
        let results: Vec<_> = self.recordings.checks().filter(|kept| kept.number < number).filter_map(result).collect();
        (!results.is_empty()).then(|| Check::judge(results, &current.poor_attempts))
    }

    /// Every check recording without a result, and any other recording that may contradict a check before it.
    fn unjudged(&self) -> Vec<Kept> {
        let has_result = |kept: &Kept| {
            self.current.iter().flat_map(|current| &current.judged).any(|judged| judged.number == kept.number)
        };
        let since_first_check = self.recordings.of_this_donning().skip_while(|kept| kept.purpose != Purpose::Check);
        let is_due =
            |kept: &&Kept| kept.number > self.compared_until || kept.purpose == Purpose::Check && !has_result(kept);
        since_first_check.filter(is_due).cloned().collect()
    }

    pub(super) fn add(&mut self, kept: Kept) {
        if kept.purpose == Purpose::Support {
            self.forget_model();
            self.corrections.clear();
        }
        self.recordings.add(kept);
        self.retry();
    }

    pub(super) fn correct(&mut self, correction: Correction) {
        if self.corrections.len() == MOST_CORRECTIONS {
            self.corrections.remove(0);
        }
        self.corrections.push(correction);
        self.has_new_corrections = true;
    }

    /// Forgets a recording, and whatever was learned from it. A poor check is remembered against the model.
    pub(super) fn discard(&mut self, number: u32, log: &Log) {
        let results = self.check().into_iter().flat_map(|check| check.results);
        let poor = results.into_iter().find(|result| result.recording == Some(number) && !result.is_good());
        if let Some((current, poor)) = self.current.as_mut().zip(poor) {
            current.poor_attempts.push(poor.condition);
            log.event(EventKind::CheckRedone, json!(poor));
        }
        self.recordings.remove(number);
        self.current.take_if(|current| current.trained_on.contains(&number));
        (self.job, self.candidate, self.halted, self.news) = (None, None, None, None);
        if self.current.is_some() {
            self.store_check(log);
        }
    }

    /// No recording up to `newest` vouches for the model any more. Gives whether that ended a check.
    pub(super) fn void_check(&mut self, why: Void, newest: u32, log: &Log) -> bool {
        let had_check = self.recordings.checks().any(|kept| kept.number <= newest);
        if let Some(check) = self.check_before(newest + 1) {
            self.remember_poor(&check);
        }
        self.recordings.don_after(newest);
        if had_check {
            self.void = Some(why);
            log.event(EventKind::CheckVoid, why);
        }
        had_check
    }

    /// Learns without this pod from now on.
    pub(super) fn leave_out(&mut self, pod: usize) {
        self.left_out[pod] = true;
        if self.model().is_none_or(|model| !model.ignored_pods()[pod]) {
            self.forget_model();
        }
    }

    fn forget_model(&mut self) {
        (self.current, self.candidate, self.job, self.halted, self.news) = (None, None, None, None, None);
        self.tried_with.clear();
    }

    pub(super) fn cancel(&mut self, log: &Log) {
        self.job = None;
        self.halt(&Halt::Cancelled, log);
    }

    pub(super) fn retry(&mut self) {
        if self.halted.take().is_some() {
            self.tried_with.clear();
        }
    }

    /// Collects finished work and starts the next.
    pub(super) fn poll(&mut self, is_disarmed: bool, outlook: Outlook, log: &Log) {
        if let Some(outcome) = self.job.as_mut().and_then(Job::poll) {
            self.job = None;
            match outcome {
                Ok(Outcome::Fitted(fitted)) => self.candidate = Some(fitted),
                Ok(Outcome::NoBetter(chosen_by)) => {
                    self.current.iter_mut().for_each(|current| current.chosen_by.extend(&chosen_by));
                    self.announce("The extra recordings gave no better model, so this one stays.", log);
                    self.store_check(log);
                }
                Ok(Outcome::Judged(judged)) => self.take_results(judged, log),
                Err(halt) => self.halt(&halt, log),
            }
        }
        if let Some(candidate) = self.candidate.take_if(|_| is_disarmed) {
            self.install(candidate, log);
        }
        if self.job.is_none() && self.candidate.is_none() && self.halted.is_none() {
            self.job = self.next_work(outlook).map(|work| Job::start(work, self.material()));
        }
    }

    fn take_results(&mut self, results: Vec<Judged>, log: &Log) {
        for judged in results {
            let is_new = judged.number > self.compared_until;
            if is_new && self.check_before(judged.number).is_some_and(|earlier| judged.contradicts(&earlier)) {
                self.void_check(Void::Contradicted, judged.number - 1, log);
            }
            self.compared_until = self.compared_until.max(judged.number);
            if let Some(current) = &mut self.current {
                current.judged.retain(|other| other.number != judged.number);
                current.judged.push(judged);
            }
        }
        if self.check().is_some() {
            self.store_check(log);
        }
    }

    fn next_work(&mut self, outlook: Outlook) -> Option<Work> {
        let Some(model) = self.model().cloned() else {
            return (self.has_support() && outlook != Outlook::Calibration).then(|| {
                self.preview = Arc::default();
                Work::Personalise(Arc::clone(&self.preview))
            });
        };
        if self.is_judging() {
            return Some(Work::Judge(model, self.unjudged()));
        }
        if outlook != Outlook::Use || !self.is_worth_refining() {
            return None;
        }
        (self.tried_with, self.has_new_corrections) = (self.recordings.numbers(), false);
        Some(Work::Refine(model))
    }

    /// A new recording or correction always is. A rejected model gets another chance only if the check is then poor,
    /// so that a good check recording stays independent of the choice.
    fn is_worth_refining(&self) -> bool {
        let trained_on = self.current.as_ref().map_or(&[][..], |current| &current.trained_on);
        let mut unlearned = self.recordings.training();
        unlearned.retain(|kept| !trained_on.contains(&kept.number));
        let is_poor_anew =
            || self.recordings.numbers() != self.tried_with && self.check().is_some_and(|check| !check.is_good);
        self.has_new_corrections
            || unlearned.iter().any(|kept| !self.tried_with.contains(&kept.number))
            || !unlearned.is_empty() && is_poor_anew()
    }

    fn material(&self) -> Material {
        Material {
            learner: self.learner.clone(),
            earlier: if self.recordings.is_afresh() { Arc::default() } else { Arc::clone(&self.earlier) },
            training: self.recordings.training(),
            corrections: self.corrections.clone(),
            checks: self.recordings.checks().cloned().collect(),
            left_out: self.unused_pods(),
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
        let news = match self.current.replace(fitted) {
            Some(_) if !self.corrections.is_empty() => "A model that learned from your corrections is now in use.",
            Some(_) => "A model that learned from the extra recordings is now in use.",
            None if self.earlier.is_empty() || self.recordings.is_afresh() => "The model is ready.",
            None => "The model is ready. It also learned from this participant's last session.",
        };
        self.announce(news, log);
        self.store_check(log);
    }

    /// The model's row keeps its newest check, and the events keep every one.
    fn store_check(&mut self, log: &Log) {
        let check = self.check();
        if let Some(check) = &check {
            log.event(EventKind::Check, json!(check));
            self.void = None;
        }
        log.write(Entry::Check(self.model_count, check));
    }

    fn announce(&mut self, news: &str, log: &Log) {
        log.event(EventKind::Personalisation, news);
        self.news = Some(news.into());
    }

    fn halt(&mut self, halt: &Halt, log: &Log) {
        log.event(EventKind::Personalisation, halt);
        self.halted = Some(halt.to_string());
    }

    pub(super) fn view(&self) -> LearningView {
        LearningView {
            working: self.job.as_ref().map(|Job { progress: (step, fraction), .. }| (step.to_string(), *fraction)),
            halted: self.halted.clone(),
            news: self.news.clone(),
            synthetic_s: self.model().map(|model| model.synthetic_s()),
            has_preview: self.preview.get().is_some(),
            check: self.check(),
            void: self.void.map(|void| void.to_string()),
        }
    }
}
