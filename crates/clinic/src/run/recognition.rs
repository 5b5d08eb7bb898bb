//! Runs the model in use on each frame, and stores its decisions.

use std::sync::Arc;

use regrasp_learn::{Decision, Decoder, Model, Sensitivity};
use regrasp_signal::{Frame, Hand, Intent};
use regrasp_store::{EventKind, StoredDecision};
use serde::Serialize;
use ts_rs::TS;

use super::log::Log;

/// The therapist hears of a turn of this much, and of its return below the second figure.
const TURNED_PODS: f32 = 0.75;
const RETURNED_PODS: f32 = 0.25;

/// The newest decision.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct DecisionView {
    /// The intent recognised.
    pub intent: Intent,
    /// The decision rule's target.
    pub hand: Hand,
    /// The probabilities of relax, open and close.
    pub probabilities: [f32; 3],
    /// How far the band has turned since the support set, if enough to mention.
    pub turned_pods: Option<f32>,
    /// Whether the hand is held still, because the signal is unlike anything learned.
    pub unfamiliar: bool,
}

#[derive(Default)]
pub(super) struct Recognition {
    running: Option<(Arc<Model>, Decoder)>,
    pub(super) sensitivity: Sensitivity,
    newest: Option<Decision>,
    is_turned: bool,
}

impl Recognition {
    /// Switches to `model`, unless it is running already.
    pub(super) fn follow(&mut self, model: Option<&Arc<Model>>) {
        if self.running.as_ref().map(|(running, _)| Arc::as_ptr(running)) != model.map(Arc::as_ptr) {
            self.running = model.map(|model| (Arc::clone(model), Decoder::new(Arc::clone(model), self.sensitivity)));
            (self.newest, self.is_turned) = (None, false);
        }
    }

    pub(super) fn push(&mut self, sample: u64, frame: &Frame, log: &mut Log) -> Option<Decision> {
        let decision = self.running.as_mut()?.1.push(frame);
        let Decision { intent, hand, probabilities, unfamiliar, rotation_pods } = decision;
        log.decision(StoredDecision { sample, intent, hand, unfamiliar, probabilities });
        let is_turned = rotation_pods.abs() >= if self.is_turned { RETURNED_PODS } else { TURNED_PODS };
        if std::mem::replace(&mut self.is_turned, is_turned) != is_turned {
            log.event(EventKind::BandTurned, rotation_pods);
        }
        self.newest = Some(decision);
        self.newest
    }

    /// Puts the target back to closed from sample `next` on, so that only an effort made after now opens the hand.
    pub(super) fn release(&mut self, next: u64, log: &Log) {
        if let Some((_, decoder)) = &mut self.running {
            decoder.release();
            log.write_at(next, regrasp_store::Entry::Event(EventKind::HandReset, String::new()));
        }
    }

    pub(super) fn set_sensitivity(&mut self, sensitivity: Sensitivity, log: &Log) {
        self.sensitivity = sensitivity;
        self.running.iter_mut().for_each(|(_, decoder)| decoder.set_sensitivity(sensitivity));
        log.event(EventKind::Sensitivity, sensitivity.level());
    }

    pub(super) fn view(&self) -> Option<DecisionView> {
        self.newest.map(|decision| DecisionView {
            intent: decision.intent,
            hand: decision.hand,
            probabilities: decision.probabilities.map(|value| if value.is_finite() { value } else { 0.0 }),
            turned_pods: self.is_turned.then_some(decision.rotation_pods),
            unfamiliar: decision.unfamiliar,
        })
    }
}
