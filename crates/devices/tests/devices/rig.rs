//! The real host driver on a pseudo-terminal, in step with a controller on virtual time.

use std::time::Duration;

use regrasp_devices::{Orthosis, OrthosisSpec, SimulatedController, connect_orthosis};
use regrasp_session::{ControllerState, Limits, Request};
use regrasp_testbench::{BoardFault, FakeJrk, FirmwareBoard, Peer, Plugged};

use crate::{NEVER, eventually, ms};

pub(crate) const LIMITS: Limits = Limits { max_position: 600, max_speed_per_s: 500, max_force_dn: 200 };
const PERIOD: Duration = ms(50);

/// A controller with a motor that can be watched.
pub(crate) trait Controller: Peer {
    fn power_up() -> Self;
    /// The truth, not what is reported.
    fn motor(&mut self) -> u16;
    fn block(&mut self, blocked: bool);

    fn spec(port: String) -> OrthosisSpec {
        OrthosisSpec::Serial(port)
    }
}

/// One that also has a button and a force sensor.
pub(crate) trait Sensing: Controller {
    fn press(&mut self, down: bool);
    fn load(&mut self, load_dn: u16);
    /// Leaves the motor about a tenth of its speed.
    fn slow_down(&mut self);
    fn kill_force_sensor(&mut self, dead: bool);
    fn break_wire(&mut self, broken: bool);
}

impl Controller for SimulatedController {
    fn power_up() -> Self {
        Self::default()
    }

    fn motor(&mut self) -> u16 {
        self.state().position
    }

    fn block(&mut self, blocked: bool) {
        self.block_motor(blocked);
    }
}

impl Sensing for SimulatedController {
    fn press(&mut self, down: bool) {
        self.press_button(down);
    }

    fn load(&mut self, load_dn: u16) {
        self.load_tendon(load_dn);
    }

    fn slow_down(&mut self) {
        self.slow_release(100);
    }

    fn kill_force_sensor(&mut self, dead: bool) {
        self.fail_force_sensor(dead);
    }

    fn break_wire(&mut self, broken: bool) {
        self.break_position_wire(broken);
    }
}

impl Controller for FirmwareBoard {
    fn power_up() -> Self {
        Self::start()
    }

    fn motor(&mut self) -> u16 {
        self.position()
    }

    fn block(&mut self, blocked: bool) {
        self.set_fault(BoardFault::MotorBlocked, blocked);
    }
}

impl Sensing for FirmwareBoard {
    fn press(&mut self, down: bool) {
        self.set_fault(BoardFault::ButtonDown, down);
    }

    fn load(&mut self, load_dn: u16) {
        self.load_tendon(load_dn);
    }

    fn slow_down(&mut self) {
        self.set_fault(BoardFault::MotorSlow, true);
    }

    fn kill_force_sensor(&mut self, dead: bool) {
        self.set_fault(BoardFault::ForceAmplifierDead, dead);
    }

    fn break_wire(&mut self, broken: bool) {
        self.set_fault(BoardFault::PositionWireBroken, broken);
    }
}

impl Controller for FakeJrk {
    fn power_up() -> Self {
        Self::default()
    }

    fn motor(&mut self) -> u16 {
        self.position()
    }

    fn block(&mut self, blocked: bool) {
        self.blocked = blocked;
    }

    fn spec(port: String) -> OrthosisSpec {
        OrthosisSpec::Jrk(port)
    }
}

pub(crate) struct Rig<C: Controller> {
    pub driver: Box<dyn Orthosis>,
    pub port: Plugged<C>,
}

impl<C: Controller> Rig<C> {
    pub(crate) fn new() -> Self {
        let port = Plugged::on_virtual_time(C::power_up());
        Self { driver: connect_orthosis(&C::spec(port.path().into()), &NEVER).unwrap(), port }
    }

    pub(crate) fn armed(limits: Limits) -> Self {
        let mut rig = Self::new();
        rig.ask(Request::Limits(limits));
        assert!(rig.ask(Request::Arm).armed);
        rig
    }

    /// Armed, and holding the hand open at 400.
    pub(crate) fn pulling() -> Self {
        let mut rig = Self::armed(LIMITS);
        rig.repeat(Request::Move(400), 1100);
        rig.assert_motor_at(400);
        rig
    }

    pub(crate) fn ask(&mut self, request: Request) -> ControllerState {
        let now = self.port.now();
        self.driver.send(now, request).unwrap();
        let replies = eventually(|| Some(self.driver.poll(now).unwrap()).filter(|replies| !replies.is_empty()));
        assert_eq!(replies.iter().map(|reply| reply.request).collect::<Vec<_>>(), [request]);
        replies[0].state
    }

    /// Sends `request` every 50 ms, and gives the last reply.
    pub(crate) fn repeat(&mut self, request: Request, duration_ms: u64) -> ControllerState {
        let turn = |_| {
            let next = self.port.now() + PERIOD;
            let state = self.ask(request);
            self.port.advance_to(next);
            state
        };
        (0..duration_ms / 50).map(turn).reduce(|_, later| later).unwrap()
    }

    pub(crate) fn wait(&self, duration_ms: u64) {
        self.port.advance_to(self.port.now() + ms(duration_ms));
    }

    pub(crate) fn motor(&self) -> u16 {
        self.port.with(C::motor)
    }

    #[track_caller]
    pub(crate) fn assert_motor_at(&self, position: u16) {
        assert!(self.motor().abs_diff(position) <= 10, "the motor is at {}, not {position}", self.motor());
    }
}
