//! The supervisor ends a pull that has outlasted its reason, and believes a release only by position.

use regrasp_session::{
    Cause, ControllerFault, ControllerState, Driver, Hazard, Limits, LongestHold, MotorMode, Release, Reply, Request,
    Supervisor,
};

use crate::ms;
use crate::supervisor::{GOOD_MODEL, PARTICIPANT, Rig};

fn releases(rig: &Rig) -> Vec<Cause> {
    rig.commands.iter().map(|command| command.cause).filter(|cause| matches!(cause, Cause::Release(_))).collect()
}

#[test]
fn a_cue_that_goes_on_asking_gets_no_second_pull_until_it_has_let_go_and_the_hand_has_rested() {
    let mut rig = Rig::armed(Driver::Cue, Limits::INITIAL);
    for _ in 0..600 {
        rig.aim(500, Cause::Cue);
        rig.run(100);
    }
    assert_eq!((releases(&rig), rig.controller.position), (vec![Cause::Release(Release::LongestHold)], 0));
    rig.aim(0, Cause::Cue);
    rig.aim(500, Cause::Cue);
    assert_eq!(rig.supervisor.goal(), 500);
}

#[test]
fn the_hand_rests_for_two_seconds_after_the_longest_hold_whoever_asks() {
    let mut rig = Rig::open();
    rig.supervisor.set_longest_hold(LongestHold::new(5).unwrap());
    rig.run(3900 + 1000 + 1900);
    rig.aim(500, Cause::Operator);
    assert_eq!(rig.supervisor.goal(), 0);
    rig.run(200);
    rig.aim(500, Cause::Operator);
    assert_eq!(rig.supervisor.goal(), 500);
}

#[test]
fn a_release_that_is_taken_back_at_once_does_not_restart_the_hold() {
    let mut rig = Rig::open();
    rig.run(20_000);
    rig.aim(0, Cause::Model);
    rig.run(200);
    rig.aim(500, Cause::Model);
    assert_eq!(rig.supervisor.hold_left(rig.now), Some(ms(8700)));
}

#[test]
fn a_signal_that_is_familiar_for_a_moment_now_and_then_still_releases_but_not_the_therapists_hold() {
    for (cause, goal) in [(Cause::Model, 0), (Cause::Operator, 500)] {
        let mut rig = Rig::open();
        rig.aim(500, cause);
        for tick in 0..320 {
            rig.supervisor.handle_signal(rig.now, None, tick % 100 < 90);
            rig.run(10);
        }
        assert_eq!(rig.supervisor.goal(), goal);
    }
}

#[test]
fn a_motor_that_stays_pulled_after_a_stop_is_a_fault_after_a_second() {
    let mut rig = Rig::open();
    rig.is_jammed = true;
    rig.supervisor.handle_stop(rig.now, Cause::Operator);
    rig.run(1000);
    assert!(rig.supervisor.is_releasing() && !rig.controller.armed);
    rig.run(5000);
    let faults = rig.commands.iter().filter(|command| command.cause == Cause::Hazard(Hazard::NotReleased));
    assert_eq!((rig.supervisor.is_stuck(), faults.count()), (true, 1));
    rig.is_jammed = false;
    rig.run(100);
    assert_eq!(rig.supervisor.check_arming(rig.now, GOOD_MODEL), Err(Hazard::NotReleased.into()));
    rig.controller.position = 0;
    rig.run(100);
    assert_eq!(rig.supervisor.check_arming(rig.now, GOOD_MODEL), Ok(()));
}

#[test]
fn a_motor_that_ignores_a_release_while_armed_is_a_fault_too() {
    let mut rig = Rig::open();
    rig.is_jammed = true;
    rig.aim(0, Cause::Model);
    rig.run(1100);
    assert_eq!((rig.supervisor.is_stuck(), rig.supervisor.mode()), (true, MotorMode::Disarmed));
}

#[test]
fn the_slowest_release_over_the_whole_travel_is_no_fault() {
    let mut rig = Rig::armed(Driver::Operator, Limits::INITIAL.for_fitting());
    rig.aim(1000, Cause::Operator);
    rig.run(45_000);
    assert_eq!((releases(&rig).len(), rig.controller.position, rig.supervisor.mode()), (1, 0, MotorMode::Armed));
}

#[test]
fn a_position_from_a_broken_sensor_confirms_no_release() {
    let mut rig = Rig::open();
    rig.is_answering = false;
    let state = ControllerState { fault: Some(ControllerFault::PositionSensor), ..ControllerState::default() };
    for _ in 0..25 {
        rig.supervisor.handle_reply(rig.now, Reply { request: Request::Stop, state });
        rig.run(50);
    }
    assert!(rig.supervisor.is_stuck());
}

#[test]
fn a_gripper_is_neither_closed_unasked_nor_expected_to_close_on_a_stop() {
    let mut rig = Rig::new();
    rig.supervisor = Supervisor::for_gripper(PARTICIPANT);
    rig.supervisor.handle_arm(rig.now, GOOD_MODEL, Limits::INITIAL).unwrap();
    rig.run(10);
    rig.aim(500, Cause::Model);
    rig.run(40_000);
    rig.is_jammed = true;
    rig.supervisor.handle_stop(rig.now, Cause::Operator);
    rig.run(5000);
    assert_eq!((rig.controller.position, rig.supervisor.is_stuck(), releases(&rig)), (500, false, vec![]));
}
