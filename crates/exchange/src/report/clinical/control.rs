//! The model, and how it did in its check.

use regrasp_record::SessionRecord;
use regrasp_session::ConditionResult;

use super::words;
use crate::report::pdf::flow::{ALERT, BODY, Flow, LINE, SMALL};

const MOST_CHECKS: usize = 8;

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Control of the orthosis", 4.0 * LINE);
    let Some(model) = record.models.last() else {
        flow.entry("Model", "none was made in this session", BODY, 1);
        return;
    };
    match &model.check {
        None => flow.entry("Check", "the model was not checked", ALERT, 1),
        Some(check) if check.is_good => {
            flow.entry("Check", "good, on recordings that the model had not learned from", BODY, 1)
        }
        Some(_) => flow.entry("Check", "poor: too few clean cues, or too many wrong moves", ALERT, 1),
    };
    let (classifier, seed) = (&model.classifier, model.seed);
    let making =
        format!("{classifier}, {:.0} s of synthetic EMG, seed {seed}, hash {:.12}", model.synthetic_s, model.hash);
    flow.entry("Model", &making, BODY, 2);
    let Some(check) = &model.check else { return };

    let row = |ConditionResult { condition, measures, delay_s }: &ConditionResult| {
        [
            words::condition(*condition),
            format!("{:.0}%", 100.0 * measures.accuracy),
            format!("{} of {}", measures.clean_cues, measures.movement_cues),
            measures.wrong_moves.to_string(),
            delay_s.map_or("–".into(), |delay_s| format!("{delay_s:.1} s")),
        ]
    };
    let rows: Vec<_> = check.results.iter().take(MOST_CHECKS).map(row).collect();
    flow.is_shortened |= check.results.len() > MOST_CHECKS;
    flow.take(LINE / 2.0, (rows.len() + 4) as f32 * LINE);
    flow.table(
        [(0.0, "Condition"), (0.36, "Accuracy"), (0.51, "Clean cues"), (0.67, "Wrong moves"), (0.85, "Delay")],
        &rows,
    );
    let mut key = "Accuracy: the share of time in which the recognised intent was the cue. Clean: the right movement \
        within 2 s, and no other. Delay: the median time from cue to movement, reaction included."
        .to_owned();
    if !record.amendments.is_empty() {
        key += " As measured in the session, before any later correction.";
    }
    flow.paragraph(&key, SMALL, 3);
}
