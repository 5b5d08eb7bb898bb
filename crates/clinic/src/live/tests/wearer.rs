//! The simulated wearer, with everything that a test can do to them and their band.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent, SimulatedWearer};
use regrasp_session::ArmMovement;
use regrasp_signal::{Format, Intent, Sample};

/// What is done to the simulated wearer and their band.
#[derive(Default)]
pub(super) struct Band {
    /// What the wearer does, whatever the cue.
    pub(super) intent: Option<Intent>,
    /// They close when asked to open, and open when asked to close.
    pub(super) swaps_efforts: bool,
    /// Their first opening in a rehearsal is faint.
    pub(super) starts_poorly: bool,
    pub(super) distort: Option<fn(Sample) -> Sample>,
    /// Samples are lost.
    pub(super) is_silent: bool,
    /// Samples pile up, to come late.
    pub(super) is_congested: bool,
    /// Every sample that has reached the host, and when.
    pub(super) delivered: Vec<(Duration, Sample)>,
    /// When the last of them was measured.
    pub(super) newest_at: Duration,
}

pub(super) struct Worn {
    wearer: SimulatedWearer,
    band: Arc<Mutex<Band>>,
    cue: Option<Intent>,
    acting: Option<Option<Intent>>,
    queued: Vec<(Duration, ArmbandEvent)>,
}

impl Worn {
    pub(super) fn by(seed: u64, band: &Arc<Mutex<Band>>) -> Box<Self> {
        let (wearer, band) = (SimulatedWearer::new(seed), Arc::clone(band));
        Box::new(Self { wearer, band, cue: None, acting: None, queued: Vec::new() })
    }
}

impl Armband for Worn {
    fn format(&self) -> Format {
        self.wearer.format()
    }

    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let mut band = self.band.lock().unwrap();
        let intent = band.intent.or(self.cue).map(|intent| match intent {
            Intent::Open if band.swaps_efforts => Intent::Close,
            Intent::Close if band.swaps_efforts => Intent::Open,
            other => other,
        });
        if self.acting.replace(intent) != Some(intent) {
            self.wearer.show_cue(now, intent);
        }
        self.queued.extend(self.wearer.poll(now).into_iter().filter(|_| !band.is_silent).map(|event| (now, event)));
        let due = if band.is_congested { Vec::new() } else { std::mem::take(&mut self.queued) };
        let deliver = |(at, event): (Duration, _)| match event {
            ArmbandEvent::Samples { first, samples, age } => {
                let samples: Vec<_> = samples.into_iter().map(band.distort.unwrap_or(|sample| sample)).collect();
                band.delivered.extend(samples.iter().map(|&sample| (now, sample)));
                band.newest_at = at - age;
                ArmbandEvent::Samples { first, samples, age: age + (now - at) }
            }
            other => other,
        };
        due.into_iter().map(deliver).collect()
    }

    fn show_cue(&mut self, _now: Duration, cue: Option<Intent>) {
        self.cue = cue;
    }

    fn show_movement(&mut self, now: Duration, movement: Option<ArmMovement>) {
        self.wearer.show_movement(now, movement);
    }

    fn expect_rehearsal(&mut self) {
        if self.band.lock().unwrap().starts_poorly {
            self.wearer.expect_rehearsal();
        }
    }
}
