//! Arithmetic on one value per pod.

use std::array::from_fn;

use regrasp_signal::{CHANNELS, Frame};

/// One count of raw signal. Adding it keeps the logarithm from magnifying the noise floor.
const FLOOR: f32 = 21.0;

/// The logarithm of a frame, where a change of effort or gain is a shift.
pub(crate) type Levels = [f32; CHANNELS];

pub(crate) fn levels(frame: &Frame) -> Levels {
    frame.map(|value| (FLOOR + value).ln())
}

/// The inverse of [`levels`].
pub(crate) fn frame(levels: &Levels) -> Frame {
    levels.map(|level| (level.exp() - FLOOR).max(0.0))
}

/// What the pods would read with the pattern moved `pods` towards the higher numbers.
pub(crate) fn rotate(values: &[f32; CHANNELS], pods: f32) -> [f32; CHANNELS] {
    let whole = pods.floor();
    let part = pods - whole;
    let from = |pod: usize, back: f32| values[(pod as i32 - back as i32).rem_euclid(CHANNELS as i32) as usize];
    from_fn(|pod| (1.0 - part) * from(pod, whole) + part * from(pod, whole + 1.0))
}

pub(crate) fn difference(left: &Levels, right: &Levels) -> Levels {
    from_fn(|pod| left[pod] - right[pod])
}

pub(crate) fn mean(levels: &Levels) -> f32 {
    levels.iter().sum::<f32>() / CHANNELS as f32
}

pub(crate) fn dot(left: &Levels, right: &Levels) -> f32 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

pub(crate) fn squared_distance(left: &Levels, right: &Levels) -> f32 {
    let gap = difference(left, right);
    dot(&gap, &gap)
}

/// `from`, moved `share` of the way to `to`.
pub(crate) fn blend(from: &Levels, to: &Levels, share: f32) -> Levels {
    from_fn(|pod| from[pod] + share * (to[pod] - from[pod]))
}

/// The mean of each pod over some frames or levels: zero if there are none.
pub(crate) fn centroid<'a>(points: impl IntoIterator<Item = &'a Levels>) -> Levels {
    let (mut sum, mut count) = ([0.0; CHANNELS], 0.0f32);
    for point in points {
        sum = from_fn(|pod| sum[pod] + point[pod]);
        count += 1.0;
    }
    sum.map(|sum| sum / count.max(1.0))
}

/// The running mean of the frames' levels, in which each new frame has this `share`.
pub(crate) fn smoothed_levels(frames: &[Frame], share: f32) -> Vec<Levels> {
    let mut recent = None;
    frames.iter().map(levels).map(|new| *recent.insert(blend(&recent.unwrap_or(new), &new, share))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rotation_wraps_round_the_arm_and_shares_between_neighbours() {
        let last = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 8.0];
        assert_eq!(rotate(&last, 2.0), [0.0, 8.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
        assert_eq!(rotate(&last, -0.25), [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 6.0]);
    }
}
