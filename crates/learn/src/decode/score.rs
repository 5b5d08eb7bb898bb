//! How well a model does on labelled recordings.

use std::fmt;
use std::sync::Arc;

use regrasp_signal::{Answer, Cue, Format, LabelledFrames, Measures, measure};

use crate::{Decoder, Model, Sensitivity};

/// Runs a fresh decoder over a recording, and measures its decisions against the cues.
pub fn evaluate(model: &Model, recording: &LabelledFrames, sensitivity: Sensitivity) -> Measures {
    let mut decoder = Decoder::new(Arc::new(model.clone()), sensitivity);
    let decisions = recording.frames.iter().map(|frame| decoder.push(frame));
    let answers: Vec<_> =
        (0..).zip(decisions).map(|(sample, made)| Answer { sample, intent: made.intent, hand: made.hand }).collect();
    measure(Format::MYO_ENVELOPE, &Cue::from_labels(recording.labels.iter().copied()), &answers)
}

/// The measures of several tasks, in which each task counts the same.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Score {
    /// Frames whose intent equals the cue.
    pub accuracy_percent: f64,
    /// Open and close cues answered by exactly the right movement.
    pub clean_percent: f64,
    /// Movements that no cue asked for.
    pub wrong_per_min: f64,
    /// Those of them that opened the hand.
    pub drops_per_min: f64,
    /// The median over the clean cues of all tasks.
    pub delay_s: Option<f64>,
}

impl Score {
    /// The means over `tasks`.
    pub fn of(tasks: &[Measures]) -> Self {
        let mean = |value: fn(&Measures) -> f64| tasks.iter().map(value).sum::<f64>() / tasks.len() as f64;
        let delays_s = tasks.iter().flat_map(|task| task.delays_s.iter().copied()).collect();
        Self {
            accuracy_percent: mean(|task| 100.0 * task.accuracy),
            clean_percent: mean(|task| 100.0 * f64::from(task.clean_cues) / f64::from(task.movement_cues)),
            wrong_per_min: mean(|task| 60.0 * f64::from(task.wrong_moves) / task.duration_s),
            drops_per_min: mean(|task| 60.0 * f64::from(task.drops.unwrap_or_default()) / task.duration_s),
            delay_s: tasks.first().and_then(|task| Measures { delays_s, ..task.clone() }.median_delay_s()),
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { accuracy_percent, clean_percent, wrong_per_min, drops_per_min, delay_s } = self;
        write!(formatter, "accuracy {accuracy_percent:5.1}  clean {clean_percent:5.1}  wrong/min {wrong_per_min:4.2}")?;
        write!(formatter, "  drops/min {drops_per_min:4.2}")?;
        delay_s.map_or(Ok(()), |delay_s| write!(formatter, "  delay {delay_s:.2} s"))
    }
}
