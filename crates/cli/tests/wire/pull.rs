//! A session in the terminal that is holding the hand open, on a band whose samples can be counted.

use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use regrasp_devices::SimulatedController;
use regrasp_testbench::{FakeBand, FakeDongle, Plugged, PrivateBus, numbered_sample, sample_number};

use crate::common::{Folder, PULLING, Running, eventually};

/// A band that numbers its samples, behind a dongle.
pub(crate) struct Band {
    pub(crate) band: FakeBand,
    dongle: Plugged<FakeDongle>,
    newest: Arc<AtomicU32>,
}

impl Band {
    pub(crate) fn new() -> Self {
        let newest = Arc::new(AtomicU32::new(0));
        let sent = Arc::clone(&newest);
        let band = FakeBand::new(move |number| {
            sent.store(number, Ordering::Relaxed);
            numbered_sample(number)
        });
        Self { dongle: Plugged::new(FakeDongle::new(std::slice::from_ref(&band))), band, newest }
    }

    pub(crate) fn spec(&self) -> String {
        format!("dongle:{}", self.dongle.path())
    }

    pub(crate) fn newest(&self) -> u32 {
        self.newest.load(Ordering::Relaxed)
    }
}

/// The numbers of the first session's samples, which must be stored once each and in order.
#[track_caller]
pub(crate) fn stored_numbers(folder: &Folder) -> Vec<u32> {
    let mut bytes = Vec::new();
    for hex in folder.sql("SELECT hex(data) FROM samples WHERE session_id = 1 ORDER BY first_sample") {
        let blob: Vec<_> =
            (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
        flate2::read::ZlibDecoder::new(&blob[..]).read_to_end(&mut bytes).unwrap();
    }
    let samples = bytes.as_chunks::<8>().0.iter().map(|sample| sample.map(|byte| byte.cast_signed().into()));
    let numbers: Vec<_> = samples.map(|sample| sample_number(&sample)).collect();
    assert!(numbers.windows(2).all(|pair| pair[1] == pair[0] + 1));
    numbers
}

pub(crate) struct Pull {
    pub(crate) session: Running,
    pub(crate) band: Band,
    pub(crate) controller: Plugged<SimulatedController>,
}

impl Pull {
    pub(crate) fn start(folder: &Folder) -> Self {
        Self::start_on(folder, None)
    }

    /// The session takes `bus` for both the system's and the desktop's.
    pub(crate) fn start_on(folder: &Folder, bus: Option<&PrivateBus>) -> Self {
        let (band, controller) = (Band::new(), Plugged::new(SimulatedController::default()));
        folder.write("pulling.toml", PULLING);
        let devices = format!("--armband {} --orthosis serial:{}", band.spec(), controller.path());
        let mut command = folder.command(&format!("session --participant P1 --protocol pulling.toml --arm {devices}"));
        for variable in [PrivateBus::VARIABLE, PrivateBus::SESSION_VARIABLE] {
            command.envs(bus.map(|bus| (variable, bus.address())));
        }
        let mut session = Running::start(command, |_| {});
        session.until("the opening", |_| controller.with(|controller| controller.state().position) == 500);
        Self { session, band, controller }
    }

    /// The host's own STOP must have released the hand, not the controller's watchdog.
    #[track_caller]
    pub(crate) fn is_stopped(&self) {
        eventually("the release", || self.controller.with(|controller| controller.state().position) == 0);
        let heard = self.controller.heard_text();
        let after_stop = heard.split_once(",ARM*").unwrap().1.split_once(",STOP*").unwrap().1;
        assert!(!after_stop.contains("MOVE") && !after_stop.contains("ARM"));
        assert_eq!(self.controller.with(|controller| controller.state().fault), None);
    }
}
