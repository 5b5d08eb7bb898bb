//! Pods that read nothing, and what a model reads in their place.

use std::array::from_fn;

use regrasp_signal::{CHANNELS, Frame};
use serde::{Deserialize, Serialize};

/// A pod is flat when it ranges over no more than this, a twentieth of a raw count.
const FLAT_RANGE: f32 = 1.0;

/// For each pod, whether it is left out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct DeadPods(pub(crate) [bool; CHANNELS]);

impl DeadPods {
    /// The pods that are flat throughout `frames`.
    pub(crate) fn of(frames: &[Frame]) -> Self {
        Self(from_fn(|pod| frames.iter().all(|frame| (frame[pod] - frames[0][pod]).abs() <= FLAT_RANGE)))
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self(from_fn(|pod| self.0[pod] || other.0[pod]))
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.0.contains(&true)
    }

    pub(crate) fn is_every_pod(self) -> bool {
        !self.0.contains(&false)
    }

    /// The frame with each dead pod interpolated between its live neighbours round the band. A hole would turn with
    /// the band, and whatever the pod read if it came back would be new to the model.
    pub(crate) fn fill(self, frame: &Frame) -> Frame {
        from_fn(|pod| {
            let live = |step: usize| {
                let mut neighbours = (1..CHANNELS).map(|away| (away, (pod + step * away) % CHANNELS));
                neighbours.find(|&(_, other)| !self.0[other]).map(|(away, other)| (away as f32, frame[other]))
            };
            match self.0[pod].then(|| live(1).zip(live(CHANNELS - 1))).flatten() {
                Some(((up, above), (down, below))) => (down * above + up * below) / (up + down),
                None => frame[pod],
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dead_pods_are_interpolated_round_the_band_whatever_they_read() {
        let dead = DeadPods::of(&[[0.0; CHANNELS], [0.5, 9.0, 9.0, 9.0, 0.0, 9.0, 9.0, 0.0]]);
        let filled = dead.fill(&[999.0, 30.0, 1.0, 10.0, 999.0, 20.0, 60.0, 999.0]);
        assert_eq!(filled, [40.0, 30.0, 1.0, 10.0, 15.0, 20.0, 60.0, 50.0]);
    }
}
