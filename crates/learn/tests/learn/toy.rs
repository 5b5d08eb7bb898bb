//! A wearer with three fixed patterns, whose right answers are known.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_signal::Intent::{self, Close, Open, Relax};
use regrasp_signal::{Frame, LabelledFrames, Stream};

/// Frames in a cue: 5 s.
pub(crate) const CUE_FRAMES: usize = 250;
pub(crate) const ROUND: [Intent; 5] = [Relax, Open, Relax, Close, Relax];

const PATTERNS: [Frame; 3] = [
    [35.0, 40.0, 45.0, 35.0, 30.0, 35.0, 40.0, 35.0],
    [120.0, 420.0, 260.0, 80.0, 50.0, 50.0, 60.0, 70.0],
    [90.0, 90.0, 110.0, 160.0, 380.0, 450.0, 200.0, 110.0],
];

/// The envelope of `cues` answered at once, with the ripple of a 100 ms mean.
pub(crate) fn perform(cues: &[Intent], seed: u64) -> LabelledFrames {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let intents: Vec<Intent> = cues.iter().flat_map(|&intent| [intent; CUE_FRAMES]).collect();
    let noisy = |intent: &Intent| PATTERNS[intent.index()].map(|level| level * (0.3 + 1.4 * random.random::<f32>()));
    let instants: Vec<Frame> = intents.iter().map(noisy).collect();
    let mean = |end: usize| {
        let window = &instants[end.saturating_sub(4)..=end];
        std::array::from_fn(|pod| window.iter().map(|frame| frame[pod]).sum::<f32>() / window.len() as f32)
    };
    let frames = (0..instants.len()).map(mean).collect();
    LabelledFrames { stream: Stream::Raw, frames, labels: intents.into_iter().map(Some).collect() }
}
