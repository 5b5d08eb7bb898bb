//! How hard the wearer is trying, for feedback before there is a model.

use crate::patterns::{REACTION_FRAMES, log_levels, mean_of};
use crate::{CHANNELS, Frame};

/// About a third of a second, so that the bar does not flicker.
const SMOOTHING: f32 = 0.06;
/// The rise over rest that counts as enough: in log levels, about a doubling on two pods.
const ENOUGH: f32 = 1.0;
const MOST: f32 = 2.0;

/// Measures the envelope against the rest with which a recording begins.
#[derive(Debug, Clone, Default)]
pub struct EffortMeter {
    resting_frames: Vec<Frame>,
    rest: Option<Frame>,
    smoothed: Option<Frame>,
}

impl EffortMeter {
    /// Takes the next frame. Those before the first that `is_attempt` give the resting level.
    pub fn push(&mut self, frame: &Frame, is_attempt: bool) {
        let levels = log_levels(frame);
        let smoothed = self.smoothed.get_or_insert(levels);
        smoothed.iter_mut().zip(levels).for_each(|(smoothed, level)| *smoothed += SMOOTHING * (level - *smoothed));
        match self.rest {
            None if is_attempt && !self.resting_frames.is_empty() => {
                let settling = REACTION_FRAMES.min(self.resting_frames.len() / 2);
                self.rest = Some(mean_of(self.resting_frames.drain(..).skip(settling)));
            }
            None => self.resting_frames.push(levels),
            Some(_) => {}
        }
    }

    /// From 0 at rest, through 1 for an effort that is enough, to at most 2.
    pub fn effort(&self) -> f32 {
        let Some((rest, smoothed)) = self.rest.zip(self.smoothed) else { return 0.0 };
        let squared_rise: f32 = (0..CHANNELS).map(|pod| (smoothed[pod] - rest[pod]).max(0.0).powi(2)).sum();
        (squared_rise.sqrt() / ENOUGH).min(MOST)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn effort_at(level: f32) -> f32 {
        let mut meter = EffortMeter::default();
        (0..250).for_each(|_| meter.push(&[79.0; CHANNELS], false));
        assert_eq!(meter.effort(), 0.0);
        (0..150).for_each(|_| meter.push(&std::array::from_fn(|pod| if pod < 2 { level } else { 79.0 }), true));
        meter.effort()
    }

    #[test]
    fn effort_is_the_rise_over_rest_and_a_doubling_on_two_pods_is_about_enough() {
        assert_eq!([effort_at(40.0), effort_at(5000.0)].map(f32::round), [0.0, 2.0]);
        assert!((effort_at(179.0) - 0.98).abs() < 0.01);
    }
}
