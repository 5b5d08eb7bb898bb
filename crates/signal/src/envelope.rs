//! The one representation that models see: muscle activity per pod, 50 times a second.

use std::collections::VecDeque;

use crate::{CHANNELS, Cue, Format, Intent, Recording, Sample, Stream};

/// Envelope frames per second.
pub const FRAME_RATE_HZ: f64 = 50.0;

/// The band's own rectified stream behaves like a moving average this long.
const WINDOW_S: f64 = 0.1;
/// Puts the envelope of raw samples on the scale of the band's rectified stream.
const RECTIFIED_PER_RAW: f32 = 21.0;

/// The envelope of every pod at one instant, on the scale of the Myo's rectified stream.
pub type Frame = [f32; CHANNELS];

/// Turns samples into frames as they arrive. A frame depends on no later sample.
#[derive(Debug, Clone)]
pub struct Envelope {
    format: Format,
    window: VecDeque<Sample>,
    window_len: usize,
    samples_seen: u64,
    frames_made: u64,
}

impl Envelope {
    /// An envelope for samples of this format.
    pub fn new(format: Format) -> Self {
        let window_len = match format.stream {
            Stream::Raw => format.samples(WINDOW_S).max(1) as usize,
            Stream::Envelope => 1,
        };
        Self { format, window: VecDeque::with_capacity(window_len), window_len, samples_seen: 0, frames_made: 0 }
    }

    /// Takes the next sample and gives the frames that it completes: more than one only below 50 Hz.
    pub fn push(&mut self, sample: &Sample) -> impl Iterator<Item = Frame> + use<> {
        if self.window.len() == self.window_len {
            self.window.pop_front();
        }
        self.window.push_back(*sample);
        self.samples_seen += 1;

        let frames_due = (self.samples_seen as f64 * FRAME_RATE_HZ / self.format.rate_hz) as u64;
        let count = (frames_due - self.frames_made) as usize;
        self.frames_made = frames_due;
        std::iter::repeat_n(if count > 0 { self.level() } else { [0.0; CHANNELS] }, count)
    }

    fn level(&self) -> Frame {
        let gain = match self.format.stream {
            Stream::Raw => RECTIFIED_PER_RAW,
            Stream::Envelope => 1.0,
        };
        std::array::from_fn(|channel| {
            let sum: f32 = self.window.iter().map(|sample| sample[channel].abs()).sum();
            gain * sum / self.window.len() as f32
        })
    }
}

/// Consecutive envelope frames, each with the cue that stood at its newest sample.
#[derive(Debug, Clone, PartialEq)]
pub struct LabelledFrames {
    /// The stream that the frames were made from.
    pub stream: Stream,
    /// The frames, oldest first.
    pub frames: Vec<Frame>,
    /// One label per frame.
    pub labels: Vec<Option<Intent>>,
}

impl From<&Recording> for LabelledFrames {
    fn from(recording: &Recording) -> Self {
        let mut envelope = Envelope::new(recording.format);
        let (mut frames, mut labels) = (Vec::new(), Vec::new());
        for (index, sample) in (0..).zip(&recording.samples) {
            for frame in envelope.push(sample) {
                frames.push(frame);
                labels.push(Cue::intent_at(&recording.cues, index));
            }
        }
        Self { stream: recording.format.stream, frames, labels }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames_of(format: Format, values: impl IntoIterator<Item = f32>) -> Vec<f32> {
        let mut envelope = Envelope::new(format);
        values.into_iter().flat_map(|value| envelope.push(&[value; CHANNELS])).map(|frame| frame[0]).collect()
    }

    #[test]
    fn raw_samples_are_rectified_averaged_over_100_ms_and_scaled() {
        let burst = (0..60).map(|index| if index < 20 { 0.0 } else { [10.0, -10.0][index % 2] });
        let frames = frames_of(Format::MYO_RAW, burst);
        assert_eq!(frames[4..11], [0.0, 42.0, 84.0, 126.0, 168.0, 210.0, 210.0]);
    }

    #[test]
    fn a_rectified_stream_logged_at_twice_its_rate_gives_its_own_frames() {
        let held = Format { stream: Stream::Envelope, rate_hz: 100.0 };
        assert_eq!(frames_of(held, [30.0, 30.0, 45.0, 45.0, 60.0, 60.0]), [30.0, 45.0, 60.0]);
    }

    #[test]
    fn every_rate_gives_50_frames_a_second() {
        for rate_hz in [25.0, 50.0, 100.0, 199.0, 200.0, 256.0, 1000.0] {
            let format = Format { stream: Stream::Raw, rate_hz };
            assert_eq!(frames_of(format, vec![1.0; 10 * rate_hz as usize]).len(), 500, "{rate_hz} Hz");
        }
    }
}
