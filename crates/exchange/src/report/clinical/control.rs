//! The model, and how it did in its checks.

use regrasp_record::{Checks, SessionRecord, first_sentence};
use regrasp_session::{Check, ConditionResult};

use super::words::{self, counted};
use crate::report::pdf::flow::{ALERT, BODY, Flow, LINE, SMALL};

const MOST_RESULTS: usize = 8;
/// Follows the condition of a recording that helped to choose the model.
const CHOSE_MODEL: &str = "*";
const COLUMNS: [(f32, &str); 7] = [
    (0.0, "Condition"),
    (0.33, "Accuracy"),
    (0.44, "Clean cues"),
    (0.565, "Wrong moves"),
    (0.71, "Drops"),
    (0.795, "Delay"),
    (0.885, "Verdict"),
];
const KEY: &str = "Accuracy: the share of time in which the recognised intent was the cue. Clean: the right movement \
    within 2 s, and no other. Drops: wrong moves that opened the hand. Delay: the median time from cue to movement, \
    reaction included. The verdict is on all the recordings of that condition.";

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Control of the orthosis", 4.0 * LINE);
    let Some(model) = record.models.last() else {
        flow.entry("Model", "none was made in this session", BODY, 1);
        return;
    };
    let checks = Checks::of(record);
    // Judged afresh, because release 0.1.0 pooled the conditions.
    let judged = checks.last.as_ref().map(|check| Check::judge(check.results.clone(), &[]));
    match checks.last.as_ref().zip(judged.as_ref()) {
        Some((stored, judged)) => {
            let pen = if judged.is_good && !checks.is_void { BODY } else { ALERT };
            flow.entry("Check", &verdict(stored, judged, checks.is_void), pen, 3)
        }
        None => flow.entry("Check", "the model was not checked", ALERT, 1),
    };
    earlier_checks(flow, record, &checks);
    let making = format!(
        "{}, {:.0} s of synthetic EMG, seed {}, hash {:.12}",
        model.classifier, model.synthetic_s, model.seed, model.hash
    );
    flow.entry("Model", &making, BODY, 2);
    if let Some(judged) = &judged {
        results(flow, record, judged);
    }
}

fn verdict(stored: &Check, judged: &Check, is_void: bool) -> String {
    let poor = judged.conditions.iter().filter(|condition| !condition.is_good);
    let poor: Vec<_> = poor.map(|poor| poor.condition.in_words()).collect();
    let mut text = if !judged.is_good {
        format!("poor {}: too few clean cues, or too many wrong moves", poor.join(", and "))
    } else if judged.conditions.iter().all(|condition| condition.is_independent) {
        "good, on recordings that the model had not learned from".into()
    } else {
        "good, but on recordings that helped to choose the model".into()
    };
    if stored.is_good && !judged.is_good {
        text += ". The session pooled the conditions, and called it good";
    }
    if is_void {
        text += ". It no longer held at the end";
    }
    text
}

fn earlier_checks(flow: &mut Flow, record: &SessionRecord, checks: &Checks) {
    let poor = checks.earlier_poor.iter().map(|ConditionResult { condition, measures, recording, .. }| {
        format!(
            "{}{}: {} of {} cues clean, {}",
            words::condition(*condition),
            recording.map_or(String::new(), |number| format!(" (recording {number})")),
            measures.clean_cues,
            measures.movement_cues,
            counted(measures.wrong_moves as usize, "wrong move"),
        )
    });
    flow.counted_entry("Earlier poor checks", &poor.collect::<Vec<_>>(), ALERT, 3);
    if !checks.discarded.is_empty() {
        let text = format!("{}, with no result here: see Notes", counted(checks.discarded.len(), "recording"));
        flow.entry("Discarded checks", &text, BODY, 1);
    }
    let void = |(sample, why): &(u64, String)| format!("At {}: {}", words::clock(record, *sample), first_sentence(why));
    flow.counted_entry("Check voided", &checks.voids.iter().map(void).collect::<Vec<_>>(), BODY, 3);
}

fn results(flow: &mut Flow, record: &SessionRecord, check: &Check) {
    let row = |result: &ConditionResult| {
        let ConditionResult { condition, measures, .. } = result;
        let is_good = check.in_condition(*condition).is_some_and(|judged| judged.is_good);
        [
            words::condition(*condition) + if result.chose_model { CHOSE_MODEL } else { "" },
            format!("{:.0}%", 100.0 * measures.accuracy),
            format!("{} of {}", measures.clean_cues, measures.movement_cues),
            measures.wrong_moves.to_string(),
            measures.drops.map_or("–".into(), |drops| drops.to_string()),
            result.delay_s.map_or("–".into(), |delay_s| format!("{delay_s:.1} s")),
            if is_good { "good" } else { "poor" }.into(),
        ]
    };
    let rows: Vec<_> = check.results.iter().take(MOST_RESULTS).map(row).collect();
    flow.is_shortened |= check.results.len() > MOST_RESULTS;
    flow.take(LINE / 2.0, (rows.len() + 4) as f32 * LINE);
    flow.table(COLUMNS, &rows);
    let mut key = KEY.to_owned();
    if check.results.iter().any(|result| result.chose_model) {
        key += &format!(" {CHOSE_MODEL} It helped to choose this model over another, which flatters its result.");
    }
    if !record.amendments.is_empty() {
        key += " As measured in the session, before any later correction.";
    }
    flow.paragraph(&key, SMALL, 4);
}
