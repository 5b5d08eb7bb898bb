//! The Transformer's input: a token of features for each frame.

use regrasp_signal::Frame;

use super::context::{ContextFeatures, ContextState};
use super::features::{Discriminants, FeatureState, IntentFeatures};
use super::templates::Templates;
use crate::drift::{DriftEstimate, Placements, Tracker};
use crate::pods::{levels, rotate};

/// Frames between the tokens of a sequence: the 100 ms that the envelope averages.
pub(super) const STRIDE: usize = 5;
/// Two heads of a score per intent: the cue that stands, and the effort that a movement may rest on.
pub(super) const OUTPUTS: usize = 6;
/// Features in a token.
pub(crate) const FEATURES: usize = IntentFeatures::COUNT + ContextFeatures::COUNT;
/// Features in a token of the models and weights of format 1, which have no templates.
pub(crate) const FORMAT_1_FEATURES: usize = IntentFeatures::COUNT;

/// What the features know of one participant.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Profile<'a> {
    pub(crate) discriminants: &'a Discriminants,
    pub(crate) templates: Option<&'a Templates>,
}

impl Profile<'_> {
    pub(crate) fn features(self) -> usize {
        if self.templates.is_some() { FEATURES } else { FORMAT_1_FEATURES }
    }

    /// The token of every [`STRIDE`]th frame from `first`, as a fresh decoder would make them.
    pub(crate) fn tokens(self, placements: &Placements, frames: &[Frame], first: usize) -> Vec<f32> {
        let (mut tracker, mut tokeniser) = (Tracker::default(), Tokeniser::default());
        let mut tokens = Vec::with_capacity(frames.len().div_ceil(STRIDE) * self.features());
        for (index, frame) in frames.iter().enumerate() {
            let drift = tracker.push(placements, &levels(frame));
            tokeniser.push(self, frame, &drift);
            if index % STRIDE == first {
                tokeniser.write(self, &drift, &mut tokens);
            }
        }
        tokens
    }
}

/// Turns one participant's frames into tokens.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tokeniser {
    intents: FeatureState,
    context: ContextState,
}

impl Tokeniser {
    pub(crate) fn push(&mut self, profile: Profile, frame: &Frame, drift: &DriftEstimate) {
        self.intents.push(profile.discriminants, &rotate(frame, -drift.rotation_pods), drift.unfamiliar);
        self.context.push(frame, drift);
    }

    /// Appends the token of the newest frame.
    pub(crate) fn write(&self, profile: Profile, drift: &DriftEstimate, token: &mut Vec<f32>) {
        self.intents.features(profile.discriminants, drift).write(token);
        if let Some(templates) = profile.templates {
            self.context.features(profile.discriminants, templates, drift).write(token);
        }
    }
}
