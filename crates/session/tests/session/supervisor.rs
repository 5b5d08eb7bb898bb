//! Each safety rule, against a controller that does as it is told.

use std::time::Duration;

use regrasp_session::{
    Cause, Command, ControllerFault, ControllerState, Driver, Hazard, Limits, MotorMode, Order, Refusal, Reply,
    Request, Supervisor,
};

use crate::ms;

pub(crate) const PARTICIPANT: i64 = 7;
pub(crate) const GOOD_MODEL: Driver =
    Driver::Model { fitted_to: PARTICIPANT, check_is_good: Some(true), has_reason: false };

pub(crate) fn obey(state: &mut ControllerState, request: Request) {
    match request {
        Request::Arm => (state.armed, state.fault) = (true, None),
        Request::Move(position) if state.armed => state.position = position,
        Request::Stop => (state.armed, state.position) = (false, 0),
        _ => {}
    }
}

pub(crate) struct Rig {
    pub(crate) supervisor: Supervisor,
    pub(crate) now: Duration,
    pub(crate) controller: ControllerState,
    has_emg: bool,
    pub(crate) is_answering: bool,
    pub(crate) is_jammed: bool,
    sent: Vec<(Duration, Request)>,
    pub(crate) commands: Vec<Command>,
}

impl Rig {
    pub(crate) fn new() -> Self {
        let mut rig = Self {
            supervisor: Supervisor::new(PARTICIPANT),
            now: Duration::ZERO,
            controller: ControllerState::default(),
            has_emg: true,
            is_answering: true,
            is_jammed: false,
            sent: Vec::new(),
            commands: Vec::new(),
        };
        rig.run(100);
        rig
    }

    pub(crate) fn armed(driver: Driver, limits: Limits) -> Self {
        let mut rig = Self::new();
        rig.supervisor.handle_arm(rig.now, driver, limits).unwrap();
        rig.run(10);
        assert_eq!(rig.supervisor.mode(), MotorMode::Armed);
        rig
    }

    pub(crate) fn open() -> Self {
        let mut rig = Self::armed(GOOD_MODEL, Limits::INITIAL);
        rig.aim(500, Cause::Model);
        rig.run(1100);
        assert_eq!(rig.controller.position, 500);
        rig
    }

    pub(crate) fn aim(&mut self, position: u16, cause: Cause) {
        self.supervisor.handle_target(self.now, self.now, position, cause);
    }

    pub(crate) fn run(&mut self, milliseconds: u64) {
        for _ in 0..milliseconds {
            self.now += ms(1);
            if self.has_emg {
                self.supervisor.handle_samples(self.now, self.now);
            }
            if let Some(request) = self.supervisor.poll_request(self.now) {
                self.sent.push((self.now, request));
                if self.is_answering {
                    let stuck_at = self.is_jammed.then_some(self.controller.position);
                    obey(&mut self.controller, request);
                    self.controller.position = stuck_at.unwrap_or(self.controller.position);
                    self.supervisor.handle_reply(self.now, Reply { request, state: self.controller });
                }
            }
            self.commands.extend(std::iter::from_fn(|| self.supervisor.poll_command()));
        }
    }

    /// Runs for a second, and gives how long the first STOP took, with its stored cause.
    fn stop(&mut self) -> (Duration, Cause) {
        let since = self.now;
        self.run(1000);
        let (at, _) = self.sent.iter().find(|&&(at, request)| at > since && request == Request::Stop).unwrap();
        assert_eq!(self.supervisor.mode(), MotorMode::Disarmed);
        (*at - since, self.commands.iter().find(|command| command.order == Order::Stop).unwrap().cause)
    }
}

#[test]
fn it_starts_disarmed_and_only_polls_whatever_is_asked() {
    let mut rig = Rig::new();
    for cause in [Cause::Operator, Cause::Cue, Cause::Model] {
        rig.aim(500, cause);
        rig.run(200);
    }
    assert!(rig.sent.iter().all(|&(_, request)| request == Request::Poll));
    assert_eq!(rig.commands, []);
}

#[test]
fn arming_sends_the_limits_first_and_then_a_move_every_50_ms() {
    let mut rig = Rig::armed(Driver::Cue, Limits::INITIAL);
    rig.run(500);
    let sent: Vec<_> = rig.sent.iter().filter(|&&(_, request)| request != Request::Poll).collect();
    assert_eq!([sent[0].1, sent[1].1, sent[2].1], [Request::Limits(Limits::INITIAL), Request::Arm, Request::Move(0)]);
    assert_eq!(sent.len(), 13);
    assert!(sent[2..].windows(2).all(|pair| pair[1].0 - pair[0].0 == ms(50)));
}

#[test]
fn emg_that_stops_makes_it_safe_at_250_ms_and_its_return_arms_nothing() {
    let mut rig = Rig::open();
    rig.has_emg = false;
    assert_eq!(rig.stop(), (ms(250), Cause::Hazard(Hazard::StaleEmg)));
    rig.has_emg = true;
    rig.aim(500, Cause::Model);
    rig.run(5000);
    assert_eq!((rig.supervisor.mode(), rig.controller.position), (MotorMode::Disarmed, 0));
}

#[test]
fn samples_that_end_a_stall_of_the_whole_process_do_not_hide_it() {
    let mut rig = Rig::open();
    rig.now += ms(260);
    assert_eq!(rig.stop(), (ms(1), Cause::Hazard(Hazard::StaleEmg)));
}

#[test]
fn a_decision_on_old_samples_moves_nothing() {
    let mut rig = Rig::armed(GOOD_MODEL, Limits::INITIAL);
    rig.run(1000);
    rig.supervisor.handle_target(rig.now, rig.now - ms(250), 500, Cause::Model);
    assert_eq!(rig.supervisor.goal(), 0);
    rig.supervisor.handle_target(rig.now, rig.now - ms(249), 500, Cause::Model);
    assert_eq!(rig.supervisor.goal(), 500);
}

#[test]
fn a_silent_controller_is_told_to_stop_until_it_confirms() {
    let mut rig = Rig::open();
    rig.is_answering = false;
    let (after, cause) = rig.stop();
    assert!((ms(250)..=ms(300)).contains(&after));
    assert_eq!(cause, Cause::Hazard(Hazard::ControllerSilent));
    assert_eq!(rig.sent.last().unwrap().1, Request::Stop);
    assert_eq!(rig.supervisor.check_arming(rig.now, GOOD_MODEL), Err(Hazard::ControllerSilent.into()));
    rig.is_answering = true;
    rig.run(150);
    assert_eq!((rig.sent.last().unwrap().1, rig.controller.armed), (Request::Poll, false));
}

#[test]
fn whatever_a_controller_reports_amiss_stops_it_at_the_next_reply() {
    type Mishap = fn(&mut ControllerState);
    let cases: [(Mishap, Hazard); 5] = [
        (|state| state.force_dn = Some(201), Hazard::Force),
        (|state| state.button = true, Hazard::Button),
        (|state| state.armed = false, Hazard::ControllerDisarmed),
        (|state| state.fault = Some(ControllerFault::Stall), Hazard::Stall),
        (|state| state.fault = Some(ControllerFault::Watchdog), Hazard::Watchdog),
    ];
    for (mishap, hazard) in cases {
        let mut rig = Rig::open();
        mishap(&mut rig.controller);
        let (after, cause) = rig.stop();
        assert!(after <= ms(51));
        assert_eq!(cause, Cause::Hazard(hazard));
    }
}

#[test]
fn a_motor_that_runs_past_its_travel_is_stopped() {
    let mut rig = Rig::open();
    let state = ControllerState { position: 551, ..rig.controller };
    rig.supervisor.handle_reply(rig.now, Reply { request: Request::Move(500), state });
    assert_eq!(rig.stop(), (ms(1), Cause::Hazard(Hazard::Overtravel)));
}

#[test]
fn a_controller_found_armed_is_stopped() {
    let mut rig = Rig::new();
    rig.controller.armed = true;
    rig.run(60);
    assert!(!rig.controller.armed);
}

#[test]
fn arming_that_cannot_finish_in_a_second_is_given_up() {
    let mut rig = Rig::new();
    rig.has_emg = false;
    rig.run(300);
    rig.supervisor.handle_arm(rig.now, Driver::Cue, Limits::INITIAL).unwrap();
    rig.run(1001);
    rig.has_emg = true;
    rig.run(1000);
    assert!(rig.sent.iter().all(|&(_, request)| request != Request::Arm));
}

#[test]
fn a_model_needs_its_own_participant_and_a_good_check_or_a_reason() {
    let arm = |fitted_to, check_is_good, has_reason| {
        let rig = Rig::new();
        rig.supervisor.check_arming(rig.now, Driver::Model { fitted_to, check_is_good, has_reason })
    };
    assert_eq!(arm(PARTICIPANT + 1, Some(true), true), Err(Refusal::OtherParticipant));
    assert_eq!(arm(PARTICIPANT, None, true), Err(Refusal::Unchecked));
    assert_eq!(arm(PARTICIPANT, Some(false), false), Err(Refusal::NeedsReason));
    assert_eq!(arm(PARTICIPANT, Some(false), true), Ok(()));
}

#[test]
fn a_model_cannot_move_a_motor_that_was_armed_for_cues() {
    let mut rig = Rig::armed(Driver::Cue, Limits::INITIAL);
    rig.aim(500, Cause::Model);
    assert_eq!(rig.supervisor.goal(), 0);
}

#[test]
fn the_sixteenth_opening_in_a_minute_waits_and_a_release_never_does() {
    let mut rig = Rig::armed(GOOD_MODEL, Limits::HIGHEST);
    let mut openings = 0;
    for _ in 0..40 {
        rig.aim(300, Cause::Model);
        rig.run(500);
        openings += u32::from(rig.controller.position == 300);
        rig.aim(0, Cause::Model);
        rig.run(500);
        assert_eq!(rig.controller.position, 0);
    }
    assert_eq!(openings, 15);
    rig.run(22_000);
    rig.aim(300, Cause::Model);
    assert_eq!(rig.supervisor.goal(), 300);
}

#[test]
fn every_change_of_command_has_its_cause() {
    let mut rig = Rig::open();
    rig.aim(500, Cause::Model);
    rig.aim(0, Cause::Operator);
    rig.supervisor.handle_stop(rig.now, Cause::StepEnded);
    rig.run(10);
    let stored: Vec<_> = rig.commands.iter().map(|command| (command.order, command.cause.name())).collect();
    assert_eq!(
        stored,
        [
            (Order::Arm, "operator"),
            (Order::Move(500), "model"),
            (Order::Move(0), "operator"),
            (Order::Stop, "step_ended")
        ]
    );
}
