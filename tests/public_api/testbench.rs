//! What `regrasp_testbench` exported in 0.1.0.

use std::fmt::Debug;
use std::time::Duration;

use regrasp_signal::{Intent, Sample};
use regrasp_testbench::{
    BoardFault, FakeBand, FakeBluez, FakeDongle, FakeJrk, FakeRobotiq, FirmwareBoard, Peer, Plugged, PrivateBus,
    numbered_sample, on_private_bus, sample_number,
};

fn functions() {
    let _: fn(u32) -> [i8; 8] = numbered_sample;
    let _: fn(&Sample) -> u32 = sample_number;
    fn calls_on_private_bus(test: impl FnOnce(&str)) {
        on_private_bus(test)
    }
}

fn board_fault() {
    implements!(BoardFault: Copy + Debug + Eq + Send + Sync);
    let _ = [
        BoardFault::ButtonDown,
        BoardFault::MotorBlocked,
        BoardFault::MotorReversed,
        BoardFault::PositionWireBroken,
        BoardFault::ForceWireBroken,
        BoardFault::NoForceSensor,
        BoardFault::ProgramHangs,
    ];
}

fn fake_band() {
    implements!(FakeBand: Clone + Send + Sync);
    let _: &str = FakeBand::ADDRESS;
    let _: u8 = FakeBand::BATTERY_PERCENT;
    let _: [i16; 10] = FakeBand::IMU;
    let _: fn() -> FakeBand = FakeBand::numbered;
    let _: fn(u64) -> FakeBand = FakeBand::worn;
    let _: fn(FakeBand, &str) -> FakeBand = FakeBand::at;
    let _: fn(FakeBand, Duration) -> FakeBand = FakeBand::sleeping_after;
    let _: fn(&FakeBand, Option<Intent>) = FakeBand::show_cue;
    let _: fn(&FakeBand, bool) = FakeBand::set_silent;
    let _: fn(&FakeBand) = FakeBand::freeze_link;
    let _: fn(&FakeBand) = FakeBand::drop_link;
    let _: fn(&FakeBand, bool) = FakeBand::set_in_range;
    let _: fn(&FakeBand) -> bool = FakeBand::is_connected;
    let _: fn(&FakeBand) -> Vec<Vec<u8>> = FakeBand::commands;
    let _: fn(&FakeBand) -> Vec<u8> = FakeBand::sent;
    fn new(samples: impl FnMut(u32) -> [i8; 8] + Send + 'static) -> FakeBand {
        FakeBand::new(samples)
    }
    fn keep_packets(this: &FakeBand, keeps: impl FnMut(u32) -> bool + Send + 'static) {
        FakeBand::keep_packets(this, keeps)
    }
}

fn fake_bluez() {
    implements!(FakeBluez: Send + Sync);
    let _: fn(&str, &[FakeBand]) -> FakeBluez = FakeBluez::start;
    let _: fn(&FakeBluez, Option<&str>) = FakeBluez::hang;
    let _: fn(&FakeBluez) -> usize = FakeBluez::hung_calls;
    let _: fn(&FakeBluez, bool) = FakeBluez::set_powered;
    let _: fn(&FakeBluez) -> bool = FakeBluez::is_discovering;
}

fn fake_dongle() {
    implements!(FakeDongle: Peer + Send + Sync);
    let _: fn(&[FakeBand]) -> FakeDongle = FakeDongle::new;
    let _: fn(&FakeDongle) -> Vec<[u16; 2]> = FakeDongle::intervals;
}

fn fake_jrk(value: &FakeJrk) {
    implements!(FakeJrk: Default + Peer + Send + Sync);
    let _: [u8; 118] = value.settings;
    let _: u16 = value.errors;
    let _: u16 = value.standing_errors;
    let _: bool = value.blocked;
    let _: fn(&FakeJrk) -> u16 = FakeJrk::position;
    let _: fn(&FakeJrk) -> bool = FakeJrk::is_off;
}

fn fake_robotiq(value: &FakeRobotiq) {
    implements!(FakeRobotiq: Default + Peer + Send + Sync);
    let _: u8 = value.fault;
    let _: Option<u8> = value.object_at;
    let _: bool = value.blocked;
    let _: usize = value.strokes;
    let _: fn(&FakeRobotiq) -> u8 = FakeRobotiq::closure;
    let _: fn(&mut FakeRobotiq) = FakeRobotiq::restart;
}

fn firmware_board() {
    implements!(FirmwareBoard: Peer + Send + Sync);
    let _: fn() -> FirmwareBoard = FirmwareBoard::start;
    let _: fn(&mut FirmwareBoard, BoardFault, bool) = FirmwareBoard::set_fault;
    let _: fn(&mut FirmwareBoard, u16) = FirmwareBoard::load_tendon;
    let _: fn(&FirmwareBoard) -> u16 = FirmwareBoard::position;
}

fn peer_trait<T: Peer>() {
    let _: fn(&mut T, Duration, &[u8]) -> Vec<u8> = T::exchange;
    let _: Option<&dyn Peer> = None;

    // A program's own implementation needs no more than this.
    struct Own;
    impl Peer for Own {
        fn exchange(&mut self, _: Duration, _: &[u8]) -> Vec<u8> {
            unreachable!()
        }
    }
}

fn plugged() {
    fn new<P: Peer>(peer: P) -> Plugged<P> {
        Plugged::new(peer)
    }
    fn on_virtual_time<P: Peer>(peer: P) -> Plugged<P> {
        Plugged::on_virtual_time(peer)
    }
    fn path<P: Peer>(this: &Plugged<P>) -> &str {
        Plugged::path(this)
    }
    fn with<P: Peer, T>(this: &Plugged<P>, action: impl FnOnce(&mut P) -> T) -> T {
        Plugged::with(this, action)
    }
    fn now<P: Peer>(this: &Plugged<P>) -> Duration {
        Plugged::now(this)
    }
    fn advance_to<P: Peer>(this: &Plugged<P>, now: Duration) {
        Plugged::advance_to(this, now)
    }
    fn heard<P: Peer>(this: &Plugged<P>) -> Vec<(Duration, Vec<u8>)> {
        Plugged::heard(this)
    }
    fn heard_text<P: Peer>(this: &Plugged<P>) -> String {
        Plugged::heard_text(this)
    }
}

fn private_bus() {
    implements!(PrivateBus: Send + Sync);
    let _: &str = PrivateBus::VARIABLE;
    let _: fn() -> PrivateBus = PrivateBus::start;
    let _: fn(&PrivateBus) -> &str = PrivateBus::address;
}
