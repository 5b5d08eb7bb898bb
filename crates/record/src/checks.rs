//! A session's checks: the one that stood last, and the poor and voided ones before it.

use regrasp_session::{Check, ConditionResult, Purpose};
use serde::Serialize;
use ts_rs::TS;

use crate::log::{Event, REFINED};
use crate::session::SessionRecord;

/// What the checks of a session came to.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS)]
pub struct Checks {
    /// The last check of the last model.
    pub last: Option<Check>,
    /// Whether that check no longer held when the session ended.
    pub is_void: bool,
    /// Each time that a check ceased to hold: the sample, and why.
    pub voids: Vec<(u64, String)>,
    /// The poor results that `last` does not hold, because their recordings were redone or voided.
    pub earlier_poor: Vec<ConditionResult>,
    /// The numbers of the check recordings that were discarded with no poor result stored, as 0.1.0 stored none.
    pub discarded: Vec<u32>,
}

impl Checks {
    /// Goes through the events, since a model keeps only its newest check.
    pub fn of(record: &SessionRecord) -> Self {
        let model = record.models.last();
        let mut checks = Self { last: model.and_then(|model| model.check.clone()), ..Self::default() };
        for event in &record.events {
            match event.typed() {
                Event::Check(check) => {
                    check.results.iter().for_each(|result| checks.keep_if_poor(result));
                    checks.is_void = false;
                }
                Event::CheckRedone(result) => checks.keep_if_poor(&result),
                Event::CheckVoid(why) => {
                    checks.voids.push((event.sample, why.into()));
                    checks.is_void = checks.last.is_some();
                }
                _ => {}
            }
        }

        let last_results = checks.last.iter().flat_map(|check| &check.results);
        let in_last: Vec<_> = last_results.map(|result| result.recording).collect();
        checks.earlier_poor.retain(|result| !in_last.contains(&result.recording));
        let has_result = |number| checks.earlier_poor.iter().any(|result| result.recording == Some(number));
        checks.discarded = (record.recordings.iter())
            .filter(|recording| recording.purpose == Some(Purpose::Check) && recording.discarded.is_some())
            .map(|recording| recording.number)
            .filter(|&number| !has_result(number))
            .collect();
        checks
    }

    fn keep_if_poor(&mut self, result: &ConditionResult) {
        if !result.is_good() && self.earlier_poor.iter().all(|kept| kept.recording != result.recording) {
            self.earlier_poor.push(result.clone());
        }
    }
}

/// Marks the results that helped to choose their model, in the checks of release 0.1.0, which did not say.
///
/// There every try at a better model was judged on all the check recordings so far, and results are in their order.
pub fn mark_choosing_results(record: &mut SessionRecord) {
    let tries = record.events.iter().filter_map(|event| match event.typed() {
        Event::Personalisation(news) if REFINED.contains(&news) => Some(event.sample),
        _ => None,
    });
    let tries: Vec<u64> = tries.collect();
    let kept_checks = (record.recordings.iter())
        .filter(|recording| recording.purpose == Some(Purpose::Check) && recording.discarded.is_none());
    let check_ends: Vec<u64> = kept_checks.map(|recording| recording.span.end).collect();

    let mut replaced_at = u64::MAX;
    for model in record.models.iter_mut().rev() {
        let in_use = model.first_sample..replaced_at;
        replaced_at = model.first_sample;
        let Some(last_try) = tries.iter().rfind(|sample| in_use.contains(sample)) else { continue };
        let choosing = check_ends.iter().filter(|&end| end <= last_try).count();
        let results = model.check.iter_mut().flat_map(|check| &mut check.results).take(choosing);
        results.filter(|result| result.recording.is_none()).for_each(|result| result.chose_model = true);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use regrasp_session::Condition;
    use regrasp_signal::Measures;
    use serde_json::json;

    use super::*;
    use crate::log::EventRecord;
    use crate::session::ModelRecord;

    fn result(recording: u32, clean_cues: u32) -> ConditionResult {
        let measures = Measures {
            accuracy: 0.8,
            movement_cues: 4,
            clean_cues,
            wrong_moves: 0,
            drops: Some(0),
            delays_s: vec![0.5],
            duration_s: 45.0,
        };
        ConditionResult { recording: Some(recording), ..ConditionResult::new(Condition::default(), measures) }
    }

    fn check(result: &ConditionResult) -> Check {
        Check::judge(vec![result.clone()], &[])
    }

    fn checks_of(last: &ConditionResult, events: &[(&str, String)]) -> Checks {
        let event = |(sample, (kind, detail)): (u64, &(&str, String))| EventRecord {
            sample,
            time: Duration::ZERO,
            kind: (*kind).into(),
            detail: detail.clone(),
        };
        let model = ModelRecord {
            number: 1,
            first_sample: 0,
            hash: String::new(),
            classifier: "lda".into(),
            synthesis: "none".into(),
            seed: 0,
            synthetic_s: 0.0,
            check: Some(check(last)),
        };
        let events = (0..).zip(events).map(event).collect();
        Checks::of(&SessionRecord { models: vec![model], events, ..SessionRecord::default() })
    }

    fn judged(result: &ConditionResult) -> (&'static str, String) {
        ("check", json!(check(result)).to_string())
    }

    #[test]
    fn a_poor_check_stays_on_record_once_whether_it_was_redone_or_voided() {
        let (redone, voided, good) = (result(2, 1), result(3, 2), result(4, 4));
        let events = [
            judged(&redone),
            ("check_redone", json!(redone).to_string()),
            judged(&voided),
            ("check_void", "The band was taken off.".into()),
            judged(&good),
        ];
        let checks = checks_of(&good, &events);
        assert_eq!((checks.earlier_poor, checks.voids.len(), checks.is_void), (vec![redone, voided], 1, false));
    }

    #[test]
    fn the_last_check_is_no_earlier_one_and_is_void_until_another_is_made() {
        let poor = result(2, 1);
        let checks = checks_of(&poor, &[judged(&poor), ("check_void", "The band was taken off.".into())]);
        assert_eq!((checks.last, checks.is_void, checks.earlier_poor), (Some(check(&poor)), true, vec![]));
    }
}
