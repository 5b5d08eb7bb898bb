//! Whether each pod is reading muscle, judged from the last quarter of a second.

use std::collections::VecDeque;

use serde::Serialize;
use ts_rs::TS;

use crate::{CHANNELS, Format, Sample, Stream};

const WINDOW_S: f64 = 0.25;
/// A hard grip clips one pod for up to 58% of a window in public recordings, and four pods for 12%.
const RAILING_SHARE: f32 = 0.8;
const WIDE_RAILING_SHARE: f32 = 0.5;
/// This many bad pods are the band's problem, not one pod's.
const MANY_PODS: usize = CHANNELS / 2;

/// The state of one pod.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ChannelState {
    /// It varies as muscle does.
    #[default]
    Good,
    /// It varies less than a resting muscle does.
    Flat,
    /// It sits at the end of its range.
    Railing,
}

/// The state of every pod.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Contact(pub [ChannelState; CHANNELS]);

impl Contact {
    /// Whether so many pods are flat that the band cannot be on an arm.
    pub fn is_off_arm(&self) -> bool {
        self.count(ChannelState::Flat) >= MANY_PODS
    }

    /// Whether any pod rails, which a model would take for great effort.
    pub fn is_railing(&self) -> bool {
        self.count(ChannelState::Railing) > 0
    }

    /// Whether every pod is good.
    pub fn is_good(&self) -> bool {
        self.count(ChannelState::Good) == CHANNELS
    }

    fn count(&self, state: ChannelState) -> usize {
        self.0.iter().filter(|&&channel| channel == state).count()
    }
}

/// Watches a stream of samples for flat and railing pods.
#[derive(Debug, Clone)]
pub struct ContactMonitor {
    stream: Stream,
    window: VecDeque<Sample>,
    window_len: usize,
}

impl ContactMonitor {
    /// A monitor for samples of this format.
    pub fn new(format: Format) -> Self {
        Self { stream: format.stream, window: VecDeque::new(), window_len: format.samples(WINDOW_S).max(2) as usize }
    }

    /// Takes the next sample.
    pub fn push(&mut self, sample: &Sample) {
        if self.window.len() == self.window_len {
            self.window.pop_front();
        }
        self.window.push_back(*sample);
    }

    /// The state of the pods, once a whole window has been seen.
    pub fn contact(&self) -> Option<Contact> {
        if self.window.len() < self.window_len {
            return None;
        }
        // Resting muscle spans at least 2 raw counts in a window. The rectified stream has not been seen above 1869.
        let (rail, flat_span) = match self.stream {
            Stream::Raw => (127.0, 1.0),
            Stream::Envelope => (2000.0, 0.0),
        };
        let values = |channel: usize| self.window.iter().map(move |sample| sample[channel]);
        let railed: [f32; CHANNELS] = std::array::from_fn(|channel| {
            values(channel).filter(|value| value.abs() >= rail).count() as f32 / self.window_len as f32
        });
        let widely_railed = railed.iter().filter(|&&share| share >= WIDE_RAILING_SHARE).count() >= MANY_PODS;
        let railing_share = if widely_railed { WIDE_RAILING_SHARE } else { RAILING_SHARE };

        Some(Contact(std::array::from_fn(|channel| {
            let span = values(channel).fold(f32::MIN, f32::max) - values(channel).fold(f32::MAX, f32::min);
            if railed[channel] >= railing_share {
                ChannelState::Railing
            } else if span <= flat_span {
                ChannelState::Flat
            } else {
                ChannelState::Good
            }
        })))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contact_of(value: impl Fn(usize, usize) -> f32) -> Contact {
        let mut monitor = ContactMonitor::new(Format::MYO_RAW);
        for index in 0..50 {
            assert_eq!(monitor.contact(), None);
            monitor.push(&std::array::from_fn(|channel| value(index, channel)));
        }
        monitor.contact().unwrap()
    }

    fn resting(index: usize) -> f32 {
        [-2.0, 0.0, -1.0][index % 3]
    }

    #[test]
    fn a_quiet_arm_is_good() {
        assert!(contact_of(|index, _| resting(index)).is_good());
    }

    #[test]
    fn one_flat_pod_is_named_but_the_band_is_on_the_arm() {
        let contact = contact_of(|index, channel| if channel == 2 { -1.0 } else { resting(index) });
        assert_eq!(contact.0[2], ChannelState::Flat);
        assert!(!contact.is_good() && !contact.is_off_arm());
    }

    #[test]
    fn a_band_that_reads_only_its_own_offset_is_off_the_arm() {
        assert!(contact_of(|index, _| -((index % 2) as f32)).is_off_arm());
    }

    #[test]
    fn a_hard_grip_may_clip_one_pod_but_not_half_the_band() {
        let clipping = |pods| {
            contact_of(move |index, channel| if channel < pods && index % 5 < 3 { 127.0 } else { resting(index) })
        };
        assert!(clipping(1).is_good());
        assert!(clipping(4).is_railing());
    }

    #[test]
    fn one_pod_stuck_at_its_limit_is_railing() {
        assert!(contact_of(|index, channel| if channel == 0 { -128.0 } else { resting(index) }).is_railing());
    }
}
