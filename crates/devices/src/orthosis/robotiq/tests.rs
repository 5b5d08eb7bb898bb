//! The driver under the real supervisor, on virtual time.

use std::collections::VecDeque;

use proptest::collection::vec;
use proptest::prelude::*;
use regrasp_session::{Cause, Driver, Hazard, MotorMode, Supervisor};
use regrasp_testbench::{FakeRobotiq, Peer};

use super::*;
use crate::testing::{ms, seeded};

const TICK: Duration = ms(4);
/// A frame, its answer and a USB adapter's buffer.
const LATENCY: Duration = ms(18);
/// The counts of fingers that meet, and of the initial travel limit.
const SHUT: u8 = 230;
const HALF_OPEN: u8 = 128;

/// A pair of wires to a gripper, which refuses to carry a frame over an answer.
#[derive(Default)]
struct Pair {
    gripper: FakeRobotiq,
    now: Duration,
    is_cut: bool,
    frames: Vec<Vec<u8>>,
    answers: VecDeque<(Duration, Vec<u8>)>,
}

impl Link for &mut Pair {
    fn name(&self) -> &str {
        "COM4"
    }

    fn write(&mut self, _now: Duration, bytes: &[u8]) -> Result<(), DeviceError> {
        assert!(self.answers.is_empty(), "a frame was sent over an answer");
        self.frames.push(bytes.to_vec());
        if !self.is_cut {
            self.answers.push_back((self.now + LATENCY, self.gripper.exchange(self.now, bytes)));
        }
        Ok(())
    }

    fn read(&mut self, _now: Duration) -> Result<Vec<u8>, DeviceError> {
        let now = self.now;
        Ok(self.answers.pop_front_if(|(due, _)| *due <= now).map(|(_, bytes)| bytes).unwrap_or_default())
    }

    fn pause(&mut self, duration: Duration) {
        self.now += duration;
        self.gripper.exchange(self.now, &[]);
    }
}

struct Bench<'a> {
    driver: Robotiq<&'a mut Pair>,
    supervisor: Supervisor,
    hazards: Vec<Hazard>,
}

impl<'a> Bench<'a> {
    fn new(pair: &'a mut Pair) -> Self {
        // Opening a port discards what waited in it.
        pair.answers.clear();
        let driver = Robotiq::connect(pair, &AtomicBool::new(false)).unwrap();
        Self { driver, supervisor: Supervisor::for_gripper(1), hazards: Vec::new() }
    }

    /// Activated, armed and closed.
    fn armed(pair: &'a mut Pair) -> Self {
        let mut bench = Self::new(pair);
        bench.arm(Limits::INITIAL);
        assert_eq!((bench.run(5000), bench.supervisor.mode()), (SHUT, MotorMode::Armed));
        bench
    }

    /// Armed, and on its way from open to closed.
    fn closing(pair: &'a mut Pair) -> Self {
        let mut bench = Self::armed(pair);
        bench.aim(1000);
        assert_eq!(bench.run(1500), HALF_OPEN);
        bench.aim(0);
        assert!((HALF_OPEN + 10..HALF_OPEN + 40).contains(&bench.run(300)));
        bench
    }

    fn gripper(&mut self) -> &mut FakeRobotiq {
        &mut self.driver.link.gripper
    }

    fn arm(&mut self, limits: Limits) {
        self.supervisor.handle_arm(self.driver.link.now, Driver::Operator, limits).unwrap();
    }

    fn aim(&mut self, position: u16) {
        let now = self.driver.link.now;
        self.supervisor.handle_target(now, now, position, Cause::Operator);
    }

    fn stop(&mut self) {
        self.supervisor.handle_stop(self.driver.link.now, Cause::Operator);
    }

    /// Runs the control loop, and gives where the fingers are then.
    fn run(&mut self, duration_ms: u64) -> u8 {
        let end = self.driver.link.now + ms(duration_ms);
        while self.driver.link.now < end {
            let now = self.driver.link.now;
            self.supervisor.handle_samples(now, now);
            self.driver.poll(now).unwrap().into_iter().for_each(|reply| self.supervisor.handle_reply(now, reply));
            if let Some(request) = self.supervisor.poll_request(now) {
                self.driver.send(now, request).unwrap();
            }
            while let Some(command) = self.supervisor.poll_command() {
                if let Cause::Hazard(hazard) = command.cause {
                    self.hazards.push(hazard);
                }
            }
            self.driver.link.pause(TICK);
        }
        self.gripper().closure()
    }

    /// Disarmed for these reasons, with the stop confirmed and the fingers still.
    #[track_caller]
    fn assert_stopped(&mut self, hazards: &[Hazard]) {
        assert_eq!(self.run(400), self.run(3000));
        assert_eq!((self.supervisor.mode(), self.supervisor.is_stopping()), (MotorMode::Disarmed, false));
        assert_eq!(self.hazards, hazards);
    }
}

#[test]
fn until_it_is_armed_the_gripper_is_only_read() {
    let mut pair = Pair::default();
    let mut bench = Bench::new(&mut pair);
    bench.stop();
    bench.assert_stopped(&[]);
    for request in [Request::Arm, Request::Move(500), Request::Limits(Limits::INITIAL), Request::Move(500)] {
        bench.driver.send(bench.driver.link.now, request).unwrap();
        bench.run(100);
    }
    drop(bench);
    assert!(pair.frames.iter().all(|frame| *frame == wire::read_status()));
}

#[test]
fn a_port_that_stays_silent_is_no_gripper() {
    let mut pair = Pair { is_cut: true, ..Pair::default() };
    let error = Robotiq::connect(&mut pair, &AtomicBool::new(false)).err();
    assert_eq!(error, Some(DeviceError::RobotiqSilent { port: "COM4".into() }));
    assert_eq!(Robotiq::connect(&mut pair, &AtomicBool::new(true)).err(), Some(DeviceError::Cancelled));
}

#[test]
fn only_the_first_arming_runs_the_activation_stroke() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.stop();
    bench.assert_stopped(&[]);
    drop(bench);
    assert_eq!(Bench::armed(&mut pair).gripper().strokes, 1);
}

#[test]
fn it_keeps_to_its_travel_and_to_a_speed_below_the_grippers_slowest() {
    let mut pair = Pair::default();
    let mut bench = Bench::armed(&mut pair);
    bench.stop();
    bench.run(200);
    bench.arm(Limits { max_position: 800, max_speed_per_s: 100, max_force_dn: 200 });
    bench.run(2000);
    bench.aim(1000);
    assert!((153..=158).contains(&bench.run(4000)));
    assert_eq!(bench.run(6000), 51);
    assert_eq!(bench.hazards, []);
}

#[test]
fn a_stop_at_any_moment_of_closing_halts_the_fingers_within_30_ms() {
    for delay_ms in (0..60).step_by(4) {
        let mut pair = Pair::default();
        let mut bench = Bench::closing(&mut pair);
        bench.run(delay_ms);
        bench.stop();
        assert_eq!(bench.run(28), bench.run(1000));
        bench.assert_stopped(&[]);
    }
}

#[test]
fn a_stop_cuts_the_activation_stroke_short() {
    let mut pair = Pair::default();
    let mut bench = Bench::new(&mut pair);
    bench.arm(Limits::INITIAL);
    assert!((130..200).contains(&bench.run(400)));
    bench.stop();
    assert_eq!(bench.run(28), bench.run(1000));
    bench.assert_stopped(&[]);
}

#[test]
fn a_gripper_that_comes_back_from_a_power_cut_is_not_activated_by_the_stop() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.gripper().restart();
    bench.driver.link.is_cut = true;
    let left_at = bench.run(1000);
    bench.driver.link.is_cut = false;
    bench.assert_stopped(&[Hazard::ControllerSilent]);
    assert_eq!((bench.gripper().closure(), bench.gripper().strokes), (left_at, 1));
}

#[test]
fn a_restart_too_short_to_be_heard_as_silence_disarms() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.gripper().restart();
    assert_eq!(bench.run(120), bench.run(1000));
    bench.assert_stopped(&[Hazard::ControllerDisarmed]);
}

#[test]
fn one_lost_frame_is_no_fault() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.driver.link.is_cut = true;
    bench.run(50);
    bench.driver.link.is_cut = false;
    assert_eq!((bench.run(2000), bench.supervisor.mode()), (SHUT, MotorMode::Armed));
}

#[test]
fn each_major_fault_is_a_hazard_and_only_arming_activates_again() {
    let disarmed = [0x0a, 0x0b, 0x0c, 0x0f, 0xc0].map(|code| (code, Hazard::ControllerDisarmed));
    for (code, hazard) in [(0x0e, Hazard::Force), (0x0d, Hazard::Stall)].into_iter().chain(disarmed) {
        let mut pair = Pair::default();
        let mut bench = Bench::closing(&mut pair);
        bench.gripper().fault = code;
        bench.assert_stopped(&[hazard]);
        assert_eq!(bench.gripper().strokes, 1);
        bench.arm(Limits::INITIAL);
        assert_eq!((bench.run(5000), bench.gripper().strokes, bench.supervisor.mode()), (SHUT, 2, MotorMode::Armed));
    }
}

#[test]
fn a_hot_gripper_stops_and_does_not_arm_until_it_has_cooled() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.gripper().fault = 0x08;
    bench.assert_stopped(&[Hazard::ControllerDisarmed]);
    bench.arm(Limits::INITIAL);
    bench.assert_stopped(&[Hazard::ControllerDisarmed; 2]);
    bench.gripper().fault = 0;
    bench.arm(Limits::INITIAL);
    assert_eq!((bench.run(1500), bench.gripper().strokes), (SHUT, 1));
}

#[test]
fn closing_on_an_object_is_a_grip_and_a_blocked_opening_is_a_stall() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    bench.gripper().object_at = Some(189);
    assert_eq!((bench.run(3000), bench.supervisor.mode()), (189, MotorMode::Armed));
    bench.gripper().blocked = true;
    bench.aim(1000);
    bench.run(1200);
    bench.gripper().blocked = false;
    bench.assert_stopped(&[Hazard::Stall]);
}

#[test]
fn an_activation_that_never_ends_is_a_stall() {
    let mut pair = Pair::default();
    let mut bench = Bench::new(&mut pair);
    bench.gripper().blocked = true;
    bench.arm(Limits::INITIAL);
    bench.run(10_300);
    bench.gripper().blocked = false;
    bench.assert_stopped(&[Hazard::Stall]);
}

#[test]
fn a_force_limit_below_the_grippers_least_does_not_arm() {
    let mut pair = Pair::default();
    let mut bench = Bench::new(&mut pair);
    bench.arm(Limits { max_force_dn: 199, ..Limits::INITIAL });
    bench.assert_stopped(&[Hazard::Force]);
    assert_eq!(bench.gripper().strokes, 0);
}

#[test]
fn without_requests_nothing_is_sent_the_fingers_stay_and_a_late_move_is_a_watchdog_fault() {
    let mut pair = Pair::default();
    let mut bench = Bench::closing(&mut pair);
    let (closure, sent) = (bench.gripper().closure(), bench.driver.link.frames.len());
    for _ in 0..500 {
        bench.driver.poll(bench.driver.link.now).unwrap();
        bench.driver.link.pause(TICK);
    }
    assert!(bench.driver.link.frames.len() <= sent + 3, "at most the rest of two requests");
    assert!(bench.gripper().closure() - closure <= 20 && !bench.driver.releases_without_host());
    bench.driver.send(bench.driver.link.now, Request::Move(0)).unwrap();
    assert_eq!(bench.driver.fault, Some(ControllerFault::Watchdog));
    assert_eq!(bench.driver.link.frames.last(), Some(&wire::write(Command::Reset)));
}

#[test]
fn a_gripper_left_closing_by_another_program_is_stopped() {
    let mut pair = Pair::default();
    let mut bench = Bench::armed(&mut pair);
    bench.aim(1000);
    bench.run(1500);
    std::mem::forget(bench);
    pair.gripper.exchange(pair.now, &wire::write(Command::Go { position: 0, limits: Limits::LOWEST }));
    let mut bench = Bench::new(&mut pair);
    bench.assert_stopped(&[]);
    assert!(bench.gripper().closure() < 160 && bench.gripper().strokes == 1);
}

#[test]
fn dropping_the_driver_stops_the_fingers() {
    let mut pair = Pair::default();
    drop(Bench::closing(&mut pair));
    assert!(pair.frames.ends_with(&[wire::write(Command::Reset), wire::read_status()]));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn in_any_order_a_gripper_that_can_hear_stands_still_while_disarmed(events in vec((0..8u8, 0..1500u64), 1..30)) {
        let mut pair = Pair::default();
        let mut bench = Bench::new(&mut pair);
        for (event, duration_ms) in events {
            let now = bench.driver.link.now;
            match event {
                0 | 1 => drop(bench.supervisor.handle_arm(now, Driver::Operator, Limits::INITIAL)),
                2 => bench.aim(1000),
                3 => bench.aim(0),
                4 => bench.stop(),
                5 => bench.gripper().fault = duration_ms as u8 % 16,
                _ => {
                    bench.driver.link.is_cut = true;
                    bench.run(400);
                    if event == 7 {
                        bench.gripper().restart();
                    }
                    bench.driver.link.is_cut = false;
                }
            }
            if bench.supervisor.mode() == MotorMode::Disarmed {
                let strokes = bench.gripper().strokes;
                prop_assert_eq!(bench.run(110), bench.run(duration_ms));
                prop_assert_eq!(bench.gripper().strokes, strokes);
            } else {
                bench.run(duration_ms);
            }
        }
    }
}
