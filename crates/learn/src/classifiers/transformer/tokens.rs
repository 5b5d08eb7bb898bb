//! The Transformer's input: a token of features for each frame.

use regrasp_signal::Frame;

use super::features::{Discriminants, FeatureState, IntentFeatures};
use crate::drift::DriftEstimate;
use crate::pods::rotate;

pub(crate) const FEATURES: usize = IntentFeatures::COUNT;

/// Turns one participant's frames into tokens.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tokeniser {
    intents: FeatureState,
}

impl Tokeniser {
    pub(crate) fn push(&mut self, discriminants: &Discriminants, frame: &Frame, drift: &DriftEstimate) {
        self.intents.push(discriminants, &rotate(frame, -drift.rotation_pods), drift.unfamiliar);
    }

    /// The token of the newest frame.
    pub(crate) fn token(&self, discriminants: &Discriminants, drift: &DriftEstimate) -> Vec<f32> {
        let mut token = Vec::with_capacity(FEATURES);
        self.intents.features(discriminants, drift).write(&mut token);
        token
    }
}
