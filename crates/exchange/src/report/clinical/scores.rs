//! Clinical scores and timed tasks.

use regrasp_record::SessionRecord;
use regrasp_session::{Score, Task, TestedHand};

use super::answers;
use super::words::{self, NOT_RECORDED};
use crate::report::pdf::flow::{AFTER_LABEL, BODY, Flow, LINE, QUIET};

/// With more trials than this, those of one task, hand and assistance share a row.
const MOST_ROWS: usize = 8;
const COLUMNS: [(f32, &str); 4] = [(0.0, "Task"), (AFTER_LABEL, "Hand"), (0.42, "Orthosis"), (0.62, "Result")];
const MUSCLES: [(&str, &str); 3] =
    [("ashworth_fingers", "finger flexors"), ("ashworth_wrist", "wrist flexors"), ("ashworth_elbow", "elbow flexors")];

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Scores and tasks", 3.0 * LINE);
    let scale = |key, name: &str, after: &str| Some(format!("{name} {}{after}", answers::shown(record, key)?));
    let scales =
        [scale("fm_ue", "Fugl-Meyer upper extremity", " of 66"), scale("arat", "Action Research Arm Test", " of 57")];
    flow.entry("Without the orthosis", &joined(&scales), BODY, 2);
    flow.entry("Modified Ashworth", &joined(&MUSCLES.map(|(key, muscles)| scale(key, muscles, ""))), BODY, 2);
    if record.scores.is_empty() {
        flow.entry("Functional tasks", NOT_RECORDED, BODY, 1);
        return;
    }

    flow.take(LINE / 2.0, 3.0 * LINE);
    flow.table(COLUMNS, &[]);
    for trials in rows(&record.scores) {
        let cells = cells(&trials);
        flow.row(&COLUMNS.map(|(start, _)| start), &cells.each_ref().map(|cell| (cell.as_str(), BODY)));
        if trials.len() > 1 {
            let each: Vec<_> =
                trials.iter().map(|trial| format!("{} in {:.0} s", trial.count, trial.duration_s)).collect();
            flow.entry("", &format!("In order: {}", each.join(", ")), QUIET, 2);
        }
    }
}

fn joined(parts: &[Option<String>]) -> String {
    let text = parts.iter().flatten().map(String::as_str).collect::<Vec<_>>().join(", ");
    if text.is_empty() { NOT_RECORDED.into() } else { text }
}

/// The trials of each row. Every kind of trial has one, however many of another kind there are.
fn rows(scores: &[Score]) -> Vec<Vec<Score>> {
    let kind = |score: &Score| (score.task, score.hand, score.assisted);
    let mut rows: Vec<Vec<Score>> = Vec::new();
    for score in scores {
        match rows.iter_mut().find(|row| scores.len() > MOST_ROWS && kind(&row[0]) == kind(score)) {
            Some(row) => row.push(*score),
            None => rows.push(vec![*score]),
        }
    }
    rows
}

/// The best of several trials moved the most, and among equals was the quickest.
fn cells(trials: &[Score]) -> [String; 4] {
    let is_better = |one: &Score, other: &Score| (one.count, other.duration_s) > (other.count, one.duration_s);
    let best = trials.iter().fold(&trials[0], |best, trial| if is_better(trial, best) { trial } else { best });
    let (task, object) = match best.task {
        Task::BoxAndBlock => ("Box and Block", "block"),
        Task::PickAndPlace => ("Pick and place", "object"),
    };
    let result = format!("{} in {:.0} s", words::counted(best.count as usize, object), best.duration_s);
    [
        task.into(),
        if best.hand == TestedHand::Affected { "affected" } else { "unaffected" }.into(),
        if best.assisted { "assisted" } else { "not assisted" }.into(),
        if trials.len() == 1 { result } else { format!("best of {}: {result}", trials.len()) },
    ]
}
