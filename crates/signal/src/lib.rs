//! Recordings, cues, the envelope, signal quality and the measures of control. No I/O and no clock.

mod effort;
mod envelope;
mod intent;
mod measures;
mod patterns;
mod quality;
mod recording;
mod spectrum;
mod statistics;

pub use effort::EffortMeter;
pub use envelope::{Envelope, FRAME_RATE_HZ, Frame, LabelledFrames};
pub use intent::{Hand, Intent};
pub use measures::{Answer, Measures, measure};
pub use patterns::Patterns;
pub use quality::{ChannelState, Contact, ContactMonitor};
pub use recording::{CHANNELS, Cue, Format, Recording, Sample, Stream};
pub use spectrum::Spectrum;
pub use statistics::{signed_rank_p, wilson_interval};
