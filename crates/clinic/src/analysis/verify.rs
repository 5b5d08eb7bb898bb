//! Runs a session's stored models over its stored samples, and compares every decision with the stored one.

use std::ops::Range;
use std::sync::Arc;

use regrasp_learn::{Decision, Decoder, Model, Monitor, Sensitivity, Step};
use regrasp_record::{Event, EventRecord, SessionRecord};
use regrasp_signal::{Envelope, Sample};
use regrasp_store::{Detail, StoredDecision};
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use super::error::ReviewError;
use crate::Clinic;

/// Samples between two looks at the monitor.
const REPORT_EVERY: u64 = 1024;

/// Whether a session's decisions can be made again.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct Verification {
    /// The decisions stored.
    pub decisions: u64,
    /// Those that came out the same, down to the last bit of each probability.
    pub identical: u64,
    /// When the first other one was made.
    pub first_difference_s: Option<f64>,
}

/// From the start or a resumption of a session to the next. Each begins with a new envelope and decoder.
struct Sitting<'a> {
    span: Range<u64>,
    events: &'a [EventRecord],
}

struct Stored {
    record: SessionRecord,
    /// Each with the sample from which it decided.
    models: Vec<(u64, Arc<Model>)>,
    samples: Vec<(u64, Sample)>,
    decisions: Vec<StoredDecision>,
}

impl Clinic {
    /// Makes the decisions of session `id` again.
    pub async fn verify(&self, id: i64, monitor: Arc<dyn Monitor + Send>) -> Result<Verification, ReviewError> {
        let record = self.store.record(id, Detail::Outline).await?;
        let mut decisions = Vec::new();
        self.store.visit_decisions(id, 0..record.end_sample, |made| decisions.push(made)).await?;
        if decisions.is_empty() {
            return Err(ReviewError::NoDecisions(id));
        }
        let mut models = Vec::new();
        for stored in &record.models {
            let file = self.store.model_file(id, stored.number).await?;
            let model = Model::from_bytes(&file).map_err(|source| ReviewError::learning(id, source))?;
            models.push((in_use_from(stored.first_sample, &record), Arc::new(model)));
        }
        let samples = self.armband_samples(&record, 0..record.end_sample).await?;
        spawn_blocking(move || Stored { record, models, samples, decisions }.verify(&*monitor)).await?
    }
}

fn sittings(record: &SessionRecord) -> Vec<Sitting<'_>> {
    let mut sittings = vec![Sitting { span: 0..u64::MAX, events: &[] }];
    for events in record.events.chunk_by(|_, next| !next.is_resumption()) {
        let start = if events[0].is_resumption() { events[0].sample } else { 0 };
        sittings.last_mut().into_iter().for_each(|before| before.span.end = start);
        sittings.push(Sitting { span: start..u64::MAX, events });
    }
    sittings
}

/// A crash loses the last samples but not a model installed among them, which then decides from the resumption on.
fn in_use_from(first_sample: u64, record: &SessionRecord) -> u64 {
    let announces_it =
        |event: &EventRecord| matches!(event.typed(), Event::Personalisation(_)) && event.sample == first_sample;
    let sitting = sittings(record).into_iter().find(|sitting| sitting.events.iter().any(announces_it));
    sitting.map_or(first_sample, |sitting| first_sample.min(sitting.span.end))
}

impl Stored {
    fn verify(&self, monitor: &dyn Monitor) -> Result<Verification, ReviewError> {
        let mut is_repeated = vec![false; self.decisions.len()];
        for sitting in sittings(&self.record) {
            self.repeat(&sitting, &mut is_repeated, monitor)?;
        }
        let first_difference =
            is_repeated.iter().position(|&is_same| !is_same).map(|place| self.decisions[place].sample);
        Ok(Verification {
            decisions: is_repeated.len() as u64,
            identical: is_repeated.iter().filter(|&&is_same| is_same).count() as u64,
            first_difference_s: first_difference.map(|sample| self.record.format.seconds(sample)),
        })
    }

    fn repeat(&self, sitting: &Sitting, is_repeated: &mut [bool], monitor: &dyn Monitor) -> Result<(), ReviewError> {
        let mut events: Vec<_> = sitting.events.iter().collect();
        events.sort_by_key(|event| event.sample);
        let mut events = events.into_iter().peekable();
        let mut envelope = Envelope::new(self.record.format);
        let mut sensitivity = Sensitivity::default();
        let mut running: Option<(usize, Decoder)> = None;

        for (index, sample) in self.samples.iter().filter(|(index, _)| sitting.span.contains(index)) {
            if index.is_multiple_of(REPORT_EVERY) {
                monitor.progress(Step::Checking, *index as f32 / self.record.end_sample as f32);
                if monitor.cancelled() {
                    return Err(ReviewError::Cancelled);
                }
            }
            while let Some(event) = events.next_if(|event| event.sample <= *index) {
                match event.typed() {
                    Event::Sensitivity(level) => sensitivity = Sensitivity::new(level).unwrap_or(sensitivity),
                    Event::HandReset => running.iter_mut().for_each(|(_, decoder)| decoder.release()),
                    _ => {}
                }
            }
            let frames = envelope.push(sample);
            let Some(model) = self.models.iter().rposition(|(from, _)| from <= index) else { continue };
            // Only where the session decided: it has no model between discarding one and making the next.
            let first = self.decisions.partition_point(|stored| stored.sample < *index);
            let stored = self.decisions[first..].iter().take_while(|stored| stored.sample == *index);
            for ((frame, stored), is_same) in frames.zip(stored).zip(&mut is_repeated[first..]) {
                running.take_if(|(running, _)| *running != model);
                let fresh = || (model, Decoder::new(Arc::clone(&self.models[model].1), sensitivity));
                let (_, decoder) = running.get_or_insert_with(fresh);
                decoder.set_sensitivity(sensitivity);
                *is_same = are_identical(&decoder.push(&frame), stored);
            }
        }
        Ok(())
    }
}

fn are_identical(made: &Decision, stored: &StoredDecision) -> bool {
    (made.intent, made.hand, made.unfamiliar) == (stored.intent, stored.hand, stored.unfamiliar)
        && made.probabilities.map(f32::to_bits) == stored.probabilities.map(f32::to_bits)
}
