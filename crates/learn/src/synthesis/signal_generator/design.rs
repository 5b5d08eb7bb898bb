//! The size of a generator and of its training, and the limits on those.

use serde::{Deserialize, Serialize};

use crate::LearnError;

pub(super) const SHORTEST_CLIP: usize = 64;
pub(super) const LARGEST_VALUE: f32 = 1e15;
/// A batch with more values than this in its layers would take gigabytes.
pub(super) const MAX_ACTIVATIONS: usize = 1 << 24;

/// The size of a generator and of its training.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// Values in a token's state. A multiple of `heads`.
    pub width: usize,
    /// Attention heads.
    pub heads: usize,
    /// Transformer blocks.
    pub blocks: usize,
    /// Tokens that each one attends to.
    pub context: usize,
    /// Samples in a generation, of which the first half is its prompt. Short clips get shorter generations.
    pub generation: usize,
    /// How much a generation keeps of its change in loudness and level since the real prompt, from 0 to 1.
    pub drift: f64,
    /// The log spread of the gains by which a signal is made louder or quieter than its real prompt, from 0 to 1.
    pub variety: f64,
    /// Updates of the weights. A short signal gets fewer, or it would be learned by heart.
    pub steps: usize,
    /// Pieces of `context` samples in each update.
    pub batch: usize,
    /// The peak of the learning rate.
    pub learning_rate: f64,
}

impl Design {
    /// Says which value cannot be used, and what it may be.
    pub fn validate(&self) -> Result<(), LearnError> {
        let Self { width, heads, blocks, context, generation, drift, variety, steps, batch, learning_rate } = *self;
        let refuse = |fault: String| Err(LearnError::Unfit(fault));
        let ranges = [
            ("width", width, 4..=768),
            ("heads", heads, 1..=16),
            ("blocks", blocks, 1..=12),
            ("context", context, 1..=512),
            ("generation", generation, SHORTEST_CLIP..=16_384),
            ("steps", steps, 1..=1_000_000),
            ("batch", batch, 1..=1024),
        ];
        for (name, value, range) in ranges {
            if !range.contains(&value) {
                let (least, most) = range.into_inner();
                return refuse(format!("the generator's {name} is {value}, and must be from {least} to {most}"));
            }
        }
        if !width.is_multiple_of(heads) {
            return refuse(format!("the generator's width is {width}, and must be a multiple of its {heads} heads"));
        }
        if ![drift, variety].iter().all(|share| (0.0..=1.0).contains(share)) {
            return refuse(format!(
                "the generator's drift and variety are {drift} and {variety}, and must be from 0 to 1"
            ));
        }
        if !(1e-6..=0.1).contains(&learning_rate) {
            return refuse(format!(
                "the generator's learning_rate is {learning_rate}, and must be from 0.000001 to 0.1"
            ));
        }
        let attention_scores = heads * context;
        if batch * context * blocks * (width + attention_scores) > MAX_ACTIVATIONS {
            return refuse("the generator would not fit in memory; lower its batch, context, blocks or width".into());
        }
        Ok(())
    }
}
