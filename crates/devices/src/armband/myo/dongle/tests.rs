//! Connection, dialogue and sample clock together against the fake dongle, on virtual time.

use std::time::Duration;

use regrasp_signal::{Format, Stream};
use regrasp_testbench::{FakeBand, FakeDongle, Peer, sample_number};

use super::Dialogue;
use crate::ArmbandEvent;
use crate::armband::myo::clock::SampleClock;
use crate::armband::myo::connection::{Connection, Notice, Purpose};
use crate::armband::myo::gatt::{Command, Value};
use crate::armband::myo::radio::{Call, Report};
use crate::testing::ms;

struct Bench {
    band: FakeBand,
    dongle: FakeDongle,
    dialogue: Dialogue,
    connection: Connection,
    clock: SampleClock,
    now: Duration,
    /// Swallows the never-sleep command, to show what it is for.
    lets_it_sleep: bool,
    losses: usize,
    warnings: Vec<String>,
    /// Each sample's index and number.
    samples: Vec<(u64, u32)>,
}

impl Bench {
    fn new(lets_it_sleep: bool) -> Self {
        let band = FakeBand::numbered();
        let mut bench = Self {
            dongle: FakeDongle::new(std::slice::from_ref(&band)),
            band,
            dialogue: Dialogue::default(),
            connection: Connection::new(Purpose::Stream(Stream::Raw), None),
            clock: SampleClock::new(Format::MYO_RAW),
            now: ms(0),
            lets_it_sleep,
            losses: 0,
            warnings: Vec::new(),
            samples: Vec::new(),
        };
        bench.run(2);
        bench
    }

    /// Gives the number of samples that came.
    fn run(&mut self, seconds: u64) -> usize {
        let before = self.samples.len();
        for _ in 0..seconds * 200 {
            self.now += ms(5);
            self.exchange();
            self.collect();
        }
        self.samples.len() - before
    }

    fn exchange(&mut self) {
        match self.connection.poll_call(self.now) {
            Some(Call::Write(Command::NeverSleep)) if self.lets_it_sleep => {
                self.connection.handle_report(self.now, Report::Done(Ok(Vec::new())));
            }
            Some(call) => self.dialogue.handle_call(call),
            None => {}
        }
        let bytes = self.dongle.exchange(self.now, &self.dialogue.poll_bytes());
        self.dialogue.handle_bytes(&bytes);
        while let Some(report) = self.dialogue.poll_report() {
            self.connection.handle_report(self.now, report);
        }
    }

    fn collect(&mut self) {
        while let Some(notice) = self.connection.poll_notice() {
            match notice {
                Notice::Value(Value::Emg(packet)) => self.clock.handle_packet(self.now, packet),
                Notice::Lost(_) => {
                    self.losses += 1;
                    self.clock.handle_interruption();
                }
                _ => {}
            }
        }
        for event in self.clock.poll_events(self.now) {
            match event {
                ArmbandEvent::Samples { first, samples, .. } => {
                    self.samples.extend((first..).zip(samples.iter().map(sample_number)));
                }
                ArmbandEvent::Warning(warning) => self.warnings.push(warning),
                other => panic!("{other:?}"),
            }
        }
    }

    fn assert_every_sample_is_in_its_place(&self) {
        let first = self.samples[0].1;
        assert_eq!(self.samples.iter().find(|(index, number)| *index != u64::from(number - first)), None);
    }
}

#[test]
fn a_still_band_streams_for_five_minutes_and_again_after_a_reconnect() {
    let mut bench = Bench::new(false);
    assert_eq!(bench.run(300), 60_000);
    bench.band.set_in_range(false);
    bench.run(20);
    bench.band.set_in_range(true);
    bench.run(2);
    assert_eq!((bench.run(300), bench.losses), (60_000, 1));
    bench.assert_every_sample_is_in_its_place();

    let mut control = Bench::new(true);
    control.run(300);
    assert_eq!(control.losses, 10, "without the command, the band sleeps every 30 s");
}

#[test]
fn a_half_rate_stream_raises_a_warning_and_its_losses_are_gaps() {
    let mut bench = Bench::new(false);
    bench.run(10);
    assert!(bench.warnings.is_empty());
    bench.band.keep_packets(|packet| packet % 2 == 0);
    bench.run(20);
    assert_eq!((bench.warnings.len(), bench.losses), (1, 0));
    bench.assert_every_sample_is_in_its_place();
}
