//! Sources of EMG, all behind one trait that never blocks.

use std::time::Duration;

use regrasp_signal::{Format, Intent, Sample};

/// One reading of the band's motion sensor, as sent: quaternion w x y z, acceleration x y z, rotation rate x y z.
pub type Imu = [i16; 10];

/// Something that an armband has to report.
#[derive(Debug, Clone, PartialEq)]
pub enum ArmbandEvent {
    /// Consecutive samples.
    Samples {
        /// The first one's place on the sample clock. A jump forwards is a gap: those samples were lost.
        first: u64,
        /// The samples, oldest first.
        samples: Vec<Sample>,
        /// How long before this poll the newest was measured, so that late samples move nothing.
        age: Duration,
    },
    /// A motion reading, taken at about this place on the sample clock.
    Imu {
        /// The index of the next EMG sample.
        sample: u64,
        /// The reading.
        reading: Imu,
    },
    /// Charge left, in percent.
    Battery(u8),
    /// The link is gone, for this reason. The driver keeps trying to get it back.
    Lost(String),
    /// The link is back and set up again.
    Reconnected,
    /// A replay has delivered its last sample.
    Ended,
}

/// A connected source of EMG. The control loop calls it, so no method may block.
pub trait Armband: Send {
    /// The kind and rate of its samples.
    fn format(&self) -> Format;

    /// Everything that has happened up to `now`. The sample clock starts at the first poll.
    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent>;

    /// Tells a simulated wearer what is asked of them from `now` on. With no cue, they use the hand as they like.
    fn show_cue(&mut self, _now: Duration, _cue: Option<Intent>) {}

    /// Makes a replay wait before sample `index` until this is called with a later one or `None`.
    fn wait_at(&mut self, _index: Option<u64>) {}
}
