//! Sources of EMG, all behind one trait that never blocks.

mod myo;
mod replay;
mod wearer;

use std::time::Duration;

use regrasp_session::ArmMovement;
use regrasp_signal::{Format, Intent, Sample};

pub use self::myo::{FoundBand, MyoOptions, Side, check_bluetooth, connect_myo, identify_band, scan_bands};
pub use self::replay::Replay;
pub use self::wearer::SimulatedWearer;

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
    /// The link works, but badly: the cause and the remedy, for the operator.
    Warning(String),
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

    /// How much of the newest sample's `age` is a margin, added because a poor link may hide a queue.
    ///
    /// The motor must go by the whole age. Cues must be placed without the margin, which comes and goes.
    fn age_margin(&self) -> Duration {
        Duration::ZERO
    }

    /// Tells a simulated wearer what is asked of them from `now` on. With no cue, they use the hand as they like.
    fn show_cue(&mut self, _now: Duration, _cue: Option<Intent>) {}

    /// Tells a simulated wearer how to move the arm from `now` on, whatever the hand is doing. `None` ends it.
    fn show_movement(&mut self, _now: Duration, _movement: Option<ArmMovement>) {}

    /// Tells a simulated wearer that the next round is a rehearsal, in which their first opening is too faint.
    fn expect_rehearsal(&mut self) {}

    /// Makes a replay wait before sample `index` until this is called with a later one or `None`.
    fn wait_at(&mut self, _index: Option<u64>) {}

    /// The Bluetooth address of a real band, by which to ask for the same one next time.
    fn address(&self) -> Option<String> {
        None
    }
}

/// The samples that are complete after `elapsed`.
fn samples_within(format: Format, elapsed: Duration) -> u64 {
    // The margin keeps 0.29 s at 100 Hz from rounding down to 28.
    (elapsed.as_secs_f64() * format.rate_hz + 1e-6) as u64
}

/// How long ago the last of `count` samples was complete, `elapsed` after the first began.
fn age_after(format: Format, count: u64, elapsed: Duration) -> Duration {
    Duration::try_from_secs_f64(elapsed.as_secs_f64() - format.seconds(count)).unwrap_or_default()
}
