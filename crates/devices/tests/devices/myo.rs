//! What a Myo must do over either radio.

use std::time::Duration;

use regrasp_devices::{
    Armband, ArmbandEvent, ArmbandSpec, DeviceError, FoundBand, MyoOptions, Side, connect_myo, identify_band,
    scan_bands,
};
use regrasp_signal::{Format, Sample, Stream};
use regrasp_testbench::{FakeBand, sample_number};

use crate::{NEVER, eventually, ms};

/// A connected band, and what it has said besides samples.
pub(crate) struct Listener {
    pub armband: Box<dyn Armband>,
    pub news: Vec<ArmbandEvent>,
    next: u64,
}

impl Listener {
    pub(crate) fn connect(spec: &ArmbandSpec, stream: Stream) -> Self {
        // The left arm, to show that the pods keep their order.
        let options = MyoOptions { stream, side: Side::Left };
        let armband = connect_myo(&spec.with_address(FakeBand::ADDRESS), options, &NEVER).unwrap();
        Self { armband, news: Vec::new(), next: 0 }
    }

    fn poll(&mut self) -> Vec<Sample> {
        let mut received = Vec::new();
        for event in self.armband.poll(Duration::ZERO) {
            match event {
                ArmbandEvent::Samples { first, samples, .. } => {
                    assert!(first >= self.next, "the sample clock went back");
                    self.next = first + samples.len() as u64;
                    received.extend(samples);
                }
                other => self.news.push(other),
            }
        }
        received
    }

    fn samples(&mut self, count: usize) -> Vec<Sample> {
        let mut samples = Vec::new();
        eventually(|| {
            samples.extend(self.poll());
            (samples.len() >= count).then_some(())
        });
        samples
    }

    /// The band numbers 200 samples a second, so an unbroken run of numbers is that rate: none lost, none twice.
    pub(crate) fn assert_full_rate(&mut self, count: usize) {
        let numbers: Vec<u32> = self.samples(count).iter().map(sample_number).collect();
        assert!(numbers.is_sorted_by(|a, b| a + 1 == *b), "{numbers:?}");
    }

    /// Waits for a loss and the reconnect after it, and gives the cause.
    pub(crate) fn reconnect(&mut self) -> String {
        self.news.clear();
        eventually(|| {
            self.poll();
            self.news.contains(&ArmbandEvent::Reconnected).then_some(())
        });
        let cause = |event: &_| if let ArmbandEvent::Lost(cause) = event { Some(cause.clone()) } else { None };
        self.news.iter().find_map(cause).unwrap()
    }
}

/// A band that would sleep during the test unless it is told not to.
pub(crate) fn sleepy_band() -> FakeBand {
    FakeBand::numbered().sleeping_after(ms(1500))
}

pub(crate) fn each_mode_yields_its_own_kind_of_data(spec: &ArmbandSpec, band: &FakeBand) {
    let mut raw = Listener::connect(spec, Stream::Raw);
    assert_eq!((raw.armband.format(), raw.armband.address()), (Format::MYO_RAW, Some(FakeBand::ADDRESS.into())));
    raw.assert_full_rate(400);
    assert_eq!(raw.news[0], ArmbandEvent::Battery(FakeBand::BATTERY_PERCENT));
    assert!(raw.news.len() > 90);
    assert!(raw.news[1..].iter().all(|event| matches!(event, ArmbandEvent::Imu { reading: FakeBand::IMU, .. })));
    drop(raw);
    assert_eq!(band.commands(), [&[1, 3, 2, 1, 0][..], &[9, 1, 1], &[1, 3, 0, 0, 0], &[9, 1, 0]]);
    assert!(!band.is_connected());

    let mut rectified = Listener::connect(spec, Stream::Envelope);
    assert_eq!(rectified.armband.format(), Format::MYO_ENVELOPE);
    assert!(rectified.samples(10).as_flattened().iter().all(|value| (100.0..250.0).contains(value)));
}

pub(crate) fn a_silent_link_says_no_data(spec: &ArmbandSpec, band: &FakeBand) {
    band.set_silent(true);
    let error = connect_myo(&spec.with_address(FakeBand::ADDRESS), MyoOptions::default(), &NEVER).err().unwrap();
    assert!(error.to_string().contains("no data"), "{error}");
    assert!(!band.is_connected());
}

pub(crate) fn twenty_reconnects_each_give_the_full_rate(spec: &ArmbandSpec, band: &FakeBand) {
    let mut listener = Listener::connect(spec, Stream::Raw);
    listener.assert_full_rate(20);
    for _ in 0..20 {
        band.drop_link();
        assert!(listener.reconnect().contains("disconnected"));
        listener.assert_full_rate(20);
    }
    assert_eq!(band.commands().iter().filter(|&command| command == &[9, 1, 1]).count(), 21);
}

pub(crate) fn a_stream_that_freezes_is_reported_and_reconnected(spec: &ArmbandSpec, band: &FakeBand) {
    let mut listener = Listener::connect(spec, Stream::Raw);
    listener.assert_full_rate(20);
    band.freeze_link();
    assert_eq!(listener.reconnect(), DeviceError::NoData.to_string());
    listener.assert_full_rate(20);
    assert!(listener.next >= 230, "the silence is no gap: {}", listener.next);
}

pub(crate) fn two_bands() -> [FakeBand; 2] {
    [FakeBand::numbered().at("E0:00:00:00:00:02"), FakeBand::numbered()]
}

pub(crate) fn a_scan_lists_only_myos_and_the_chosen_one_vibrates(spec: &ArmbandSpec, bands: &[FakeBand; 2]) {
    let found = scan_bands(spec.dongle_port(), ms(1000)).unwrap();
    let listed = |address, rssi| FoundBand { spec: spec.with_address(address).to_string(), name: "Myo".into(), rssi };
    assert_eq!(found, [listed("E0:00:00:00:00:02", Some(-50)), listed(FakeBand::ADDRESS, Some(-60))]);
    identify_band(&found[1].spec.parse().unwrap()).unwrap();
    assert_eq!(bands.each_ref().map(FakeBand::commands), [vec![], vec![vec![3, 1, 2]]]);
    assert!(!bands[1].is_connected());
}
