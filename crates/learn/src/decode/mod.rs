//! Runs a model on frames as they come, live and offline alike.

pub(crate) mod score;

use std::sync::Arc;

use regrasp_signal::{Frame, Hand, Intent};

use crate::classifiers::transformer::TransformerState;
use crate::drift::Tracker;
use crate::examples::is_envelope;
use crate::model::Recogniser;
use crate::model::rule::Latch;
use crate::pods::{Levels, levels, rotate};
use crate::probability::likeliest;
use crate::probability::posterior;
use crate::{Model, PerIntent, Sensitivity};

/// What the model makes of the signal up to one frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Decision {
    /// The likeliest intent.
    pub intent: Intent,
    /// The decision rule's target.
    pub hand: Hand,
    /// The probabilities of relax, open and close. Not finite if the frame or the model's output was not.
    pub probabilities: [f32; 3],
    /// How far the signal has moved round the band since the support set, towards the higher-numbered pods.
    pub rotation_pods: f32,
    /// The signal is unlike anything learned, so the hand is held still.
    pub unfamiliar: bool,
}

/// Turns each frame into a decision, on the caller's thread and without taking a lock.
#[derive(Debug, Clone)]
pub struct Decoder {
    model: Arc<Model>,
    sensitivity: Sensitivity,
    tracker: Tracker,
    rotation_pods: f32,
    recent: Option<Levels>,
    transformer_state: Option<TransformerState>,
    /// The newest frames, turned back to the support set's placement, oldest first.
    window: Vec<Frame>,
    latch: Latch,
}

impl Decoder {
    /// A decoder with no history, whose hand is closed.
    pub fn new(model: Arc<Model>, sensitivity: Sensitivity) -> Self {
        Self {
            model,
            sensitivity,
            tracker: Tracker::default(),
            rotation_pods: 0.0,
            recent: None,
            transformer_state: None,
            window: Vec::new(),
            latch: Latch::default(),
        }
    }

    /// Decides on the next frame of the 50 Hz envelope.
    pub fn push(&mut self, frame: &Frame) -> Decision {
        // A broken frame is kept out of the history, which it would spoil for good.
        let (heads, unfamiliar) = if is_envelope(frame) { self.recognise(frame) } else { ([[f32::NAN; 3]; 2], true) };
        let is_finite = heads.as_flattened().iter().all(|value| value.is_finite());
        let [probabilities, movement] = if is_finite { heads } else { [[f32::NAN; 3]; 2] };
        let hand = if is_finite && !unfamiliar {
            self.latch.push(&self.model.0.rule, self.sensitivity, movement)
        } else {
            self.latch.hold()
        };

        Decision {
            intent: likeliest(probabilities),
            hand,
            probabilities,
            rotation_pods: self.rotation_pods,
            unfamiliar,
        }
    }

    /// Puts the target back to closed and restarts the rule. The signal's history and the drift estimate stay.
    pub fn release(&mut self) {
        self.latch = Latch::default();
    }

    /// Applies from the next frame.
    pub fn set_sensitivity(&mut self, sensitivity: Sensitivity) {
        self.sensitivity = sensitivity;
    }

    /// The probabilities to report and those to move by, and whether the signal is unfamiliar.
    fn recognise(&mut self, frame: &Frame) -> ([PerIntent<f32>; 2], bool) {
        let model = &self.model.0;
        let frame = &model.dead_pods.fill(frame);
        let drift = self.tracker.push(&model.placements, &levels(frame));
        self.rotation_pods = drift.rotation_pods;
        let turned = rotate(frame, -drift.rotation_pods);
        let heads = match &model.recogniser {
            Recogniser::Lda => [posterior(drift.distances); 2],
            Recogniser::Forest(forest) => [forest.probabilities(&mut self.recent, &levels(&turned)); 2],
            Recogniser::Metaemg(network) => {
                [network.probabilities(slide(&mut self.window, turned, network.window_frames())); 2]
            }
            Recogniser::Statistical(classifier) => {
                [classifier.probabilities(slide(&mut self.window, turned, classifier.window_frames())); 2]
            }
            Recogniser::Transformer(transformer) => self
                .transformer_state
                .get_or_insert_with(|| TransformerState::new(transformer))
                .push(transformer, frame, &drift),
        };
        (heads, drift.unfamiliar)
    }
}

/// Moves a window of `length` frames on by one. The first frame stands in for those before it.
fn slide(window: &mut Vec<Frame>, newest: Frame, length: usize) -> &[Frame] {
    window.resize(length + 1, newest);
    window.remove(0);
    window
}
