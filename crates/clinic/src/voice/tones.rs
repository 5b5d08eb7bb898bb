//! The tones that call a therapist who is watching the hand and not the screen.

use std::f32::consts::TAU;

use rodio::buffer::SamplesBuffer;
use rodio::{ChannelCount, SampleRate};

const RATE_HZ: SampleRate = SampleRate::new(22_050).unwrap();
/// A note that starts or stops more abruptly clicks.
const FADE_S: f32 = 0.01;
/// Overtones carry on a laptop's speaker, and make a tone easier to place. Their shares add up to 1.
const HARMONICS: [(f32, f32); 3] = [(1.0, 0.6), (2.0, 0.25), (3.0, 0.15)];

/// Why the therapist is called, from least to most urgent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alert {
    /// Two soft rising notes: look at the screen when you can.
    Warning,
    /// Three falling notes: the motor has been stopped.
    Fault,
    /// A quick, loud siren of 0.9 s: free the hand now.
    NotReleased,
}

struct Tune {
    notes_hz: &'static [f32],
    note_s: f32,
    rest_s: f32,
    volume: f32,
}

impl Alert {
    /// They differ in count, direction and pace, so that none is told by its pitch alone.
    fn tune(self) -> Tune {
        match self {
            Self::Warning => Tune { notes_hz: &[523.0, 659.0], note_s: 0.16, rest_s: 0.04, volume: 0.45 },
            Self::Fault => Tune { notes_hz: &[784.0, 587.0, 392.0], note_s: 0.2, rest_s: 0.06, volume: 0.8 },
            Self::NotReleased => Tune {
                notes_hz: &[988.0, 740.0, 988.0, 740.0, 988.0, 740.0, 988.0, 740.0, 988.0],
                note_s: 0.08,
                rest_s: 0.02,
                volume: 1.0,
            },
        }
    }

    pub(super) fn samples(self) -> SamplesBuffer {
        let Tune { notes_hz, note_s, rest_s, volume } = self.tune();
        let rate_hz = RATE_HZ.get() as f32;
        let note = |&pitch_hz: &f32| {
            (0..((note_s + rest_s) * rate_hz) as usize).map(move |index| {
                let time_s = index as f32 / rate_hz;
                let fade = (time_s.min(note_s - time_s) / FADE_S).clamp(0.0, 1.0);
                let partial = |&(multiple, share): &(f32, f32)| share * (TAU * multiple * pitch_hz * time_s).sin();
                volume * fade * HARMONICS.iter().map(partial).sum::<f32>()
            })
        };
        SamplesBuffer::new(ChannelCount::MIN, RATE_HZ, notes_hz.iter().flat_map(note).collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_more_urgent_alert_has_more_notes_and_is_louder_and_none_clips_or_lasts_a_second() {
        let heard = [Alert::Warning, Alert::Fault, Alert::NotReleased].map(|alert| {
            let samples: Vec<f32> = alert.samples().collect();
            assert!(samples.len() < RATE_HZ.get() as usize);
            let peaks: Vec<f32> =
                samples.chunks(110).map(|chunk| chunk.iter().fold(0.0, |peak, value| value.abs().max(peak))).collect();
            let notes = peaks.windows(2).filter(|pair| pair[0] > 0.0 && pair[1] == 0.0).count();
            (notes, peaks.into_iter().fold(0.0, f32::max))
        });
        assert_eq!(heard.map(|(notes, _)| notes), [2, 3, 9]);
        assert!(heard.map(|(_, peak)| peak).is_sorted() && heard[0].1 > 0.2 && heard[2].1 <= 1.0, "{heard:?}");
    }
}
