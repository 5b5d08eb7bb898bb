//! What a fake band's pods measure.

use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent, SimulatedWearer};
use regrasp_session::ArmMovement;
use regrasp_signal::{Intent, Sample};

pub(crate) const SAMPLE_PERIOD: Duration = Duration::from_millis(5);

pub(crate) enum Source {
    Function(Box<dyn FnMut(u32) -> [i8; 8] + Send>),
    Wearer(Box<SimulatedWearer>),
}

impl Source {
    pub(crate) fn wearer(seed: u64) -> Self {
        let mut wearer = SimulatedWearer::new(seed);
        wearer.poll(Duration::ZERO);
        Self::Wearer(Box::new(wearer))
    }

    /// Must be asked for in rising order.
    pub(crate) fn sample(&mut self, number: u32) -> [i8; 8] {
        match self {
            Self::Function(function) => function(number),
            Self::Wearer(wearer) => match wearer.poll(SAMPLE_PERIOD * (number + 1)).pop() {
                Some(ArmbandEvent::Samples { samples, .. }) => samples[samples.len() - 1].map(|value| value as i8),
                other => panic!("the wearer gave {other:?}"),
            },
        }
    }

    pub(crate) fn show_cue(&mut self, number: u32, cue: Option<Intent>) {
        if let Self::Wearer(wearer) = self {
            wearer.show_cue(SAMPLE_PERIOD * number, cue);
        }
    }

    pub(crate) fn show_movement(&mut self, number: u32, movement: Option<ArmMovement>) {
        if let Self::Wearer(wearer) = self {
            wearer.show_movement(SAMPLE_PERIOD * number, movement);
        }
    }
}

/// A sample that spells out its number, one hex digit a pod. Each digit is stirred with the lowest, so that every
/// pod varies and the signal is neither flat nor railing.
pub fn numbered_sample(number: u32) -> [i8; 8] {
    std::array::from_fn(|pod| {
        let stir = if pod == 0 { 0 } else { 7 * (number % 16) };
        (((number >> (4 * pod)) % 16 + stir) % 16) as i8 * 2 - 15
    })
}

/// The number that [`numbered_sample`] put in.
pub fn sample_number(sample: &Sample) -> u32 {
    let digits = sample.map(|value| (value + 15.0) as u32 / 2);
    (1..8).fold(digits[0], |number, pod| number | ((digits[pod] + 9 * digits[0]) % 16) << (4 * pod))
}
