//! The measures of control, as cells of a table.

use regrasp_clinic::{Quality, Review, Scope};

use crate::table::or_dash;

pub(super) const HEADING: [&str; 6] = ["ACCURACY", "95% INTERVAL", "CLEAN CUES", "WRONG MOVES", "DELAY", "DROPS"];

pub(super) fn cells(quality: &Quality) -> [String; 6] {
    [
        format!("{:.1}%", 100.0 * quality.accuracy),
        or_dash(quality.interval.map(|(low, high)| format!("{:.1}-{:.1}%", 100.0 * low, 100.0 * high))),
        format!("{} of {}", quality.clean_cues, quality.movement_cues),
        format!("{} ({:.2}/min)", quality.wrong_moves, quality.wrong_per_min),
        or_dash(quality.delay_s.map(|delay_s| format!("{delay_s:.2} s"))),
        quality.drops.to_string(),
    ]
}

pub(super) fn name(scope: Scope, review: &Review) -> String {
    match scope {
        Scope::Session => "whole session".into(),
        Scope::Condition { condition } => condition.to_string(),
        Scope::Recording { number } => {
            let purpose =
                review.recordings.iter().find(|recording| recording.number == number).and_then(|it| it.purpose);
            format!("recording {number}{}", purpose.map_or(String::new(), |purpose| format!(" ({purpose})")))
        }
    }
}
