//! Tries another classifier or synthesis on a stored session. Nothing is stored.

use std::sync::Arc;

use regrasp_learn::{Decoder, Model, Monitor, Recipe, Sensitivity, Step, personalise};
use regrasp_signal::{Answer, Cue, Envelope, Format, Sample};
use regrasp_store::Detail;
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use super::error::ReviewError;
use super::quality::Tally;
use super::results::{ResultRow, cued, rows};
use super::support_set::calibration;
use crate::Clinic;

/// How a model that learned from a session's support set does on the rest of its cues.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Comparison {
    /// How the model was made.
    #[ts(type = "{ classifier: string, synthesis: string, seed: number }")]
    pub recipe: Recipe,
    /// How much synthetic EMG it learned from.
    pub synthetic_s: f64,
    /// Its results.
    pub results: Vec<ResultRow>,
}

impl Clinic {
    /// Personalises by `recipe` on what the first model of session `id` learned from, and measures on every other cue.
    pub async fn compare(
        &self,
        id: i64,
        recipe: Recipe,
        monitor: Arc<dyn Monitor + Send>,
    ) -> Result<Comparison, ReviewError> {
        let record = self.store.record(id, Detail::Outline).await?;
        let learned = calibration(&record);
        let support = self.labelled_frames(&record, &learned).await?;
        let mut queries = Vec::new();
        for (recording, cues) in cued(&record) {
            let learned = learned.iter().find(|(learned, _)| learned.number == recording.number);
            let start = learned.map_or(recording.span.start, |(_, span)| span.end);
            let cues: Vec<Cue> = cues.into_iter().filter(|cue| cue.start >= start).collect();
            if !cues.is_empty() {
                let samples = self.armband_samples(&record, start..recording.span.end).await?;
                queries.push((recording.clone(), cues, samples));
            }
        }
        if queries.is_empty() {
            return Err(ReviewError::NoQuerySet(id));
        }

        spawn_blocking(move || {
            let model = personalise(&support, recipe, &*monitor).map_err(|source| ReviewError::learning(id, source))?;
            let model = Arc::new(model);
            let mut tallies = Vec::new();
            for (recording, cues, samples) in &queries {
                monitor.progress(Step::Checking, 1.0);
                let answers = answer(&model, record.format, samples, &*monitor).ok_or(ReviewError::Cancelled)?;
                tallies.push((recording, Tally::of(record.format, cues, &answers, &recording.excluded)));
            }
            Ok(Comparison { recipe, synthetic_s: model.synthetic_s(), results: rows(&tallies) })
        })
        .await?
    }
}

/// Runs a fresh decoder over the samples, as `regrasp predict` does. None if it was cancelled.
fn answer(model: &Arc<Model>, format: Format, samples: &[(u64, Sample)], monitor: &dyn Monitor) -> Option<Vec<Answer>> {
    let (mut envelope, mut decoder) = (Envelope::new(format), Decoder::new(Arc::clone(model), Sensitivity::default()));
    let frames = samples.iter().flat_map(|&(index, sample)| envelope.push(&sample).map(move |frame| (index, frame)));
    let answers = frames.map(|(sample, frame)| {
        let made = decoder.push(&frame);
        (!monitor.cancelled()).then_some(Answer { sample, intent: made.intent, hand: made.hand })
    });
    answers.collect()
}
