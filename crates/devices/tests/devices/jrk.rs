//! What is particular to the Jrk. The conformance suite has the rest.

use regrasp_devices::{DeviceError, OrthosisSpec, connect_orthosis};
use regrasp_session::ControllerFault::{Force, NotReleased, PositionSensor};
use regrasp_session::Request::{self, Arm, Move, Poll, Stop};
use regrasp_testbench::{FakeJrk, Plugged};

use crate::NEVER;
use crate::rig::{LIMITS, Rig};

#[test]
fn unsafe_settings_are_refused_by_name_before_anything_can_move() {
    let cases = [
        (0x03, 1, "input mode"),
        (0x18, 0, "feedback mode"),
        (0x2a, 0x40, "Feedback disconnect"),
        (0x26, 0, "serial timeout"),
        (0x26, 100, "serial timeout"),
        (0x2b, 0, "serial timeout"),
        (0x2a, 0x20, "Soft overcurrent"),
    ];
    for (offset, value, words) in cases {
        let mut jrk = FakeJrk::default();
        jrk.settings[offset] = value;
        let port = Plugged::new(jrk);
        let error = connect_orthosis(&OrthosisSpec::Jrk(port.path().into()), &NEVER).err().unwrap();
        assert!(error.to_string().contains(words), "{error}");
        assert!(port.with(|jrk| jrk.is_off()));
    }
}

#[test]
fn a_port_that_only_echoes_is_no_jrk() {
    let port = Plugged::new(|_, bytes: &[u8]| bytes.to_vec());
    let error = connect_orthosis(&OrthosisSpec::Jrk(port.path().into()), &NEVER).err();
    assert_eq!(error, Some(DeviceError::JrkSilent { port: port.path().into() }));
}

#[test]
fn a_dead_host_leaves_the_hand_where_it_is_and_the_driver_says_so() {
    let mut rig = Rig::<FakeJrk>::pulling();
    rig.wait(5000);
    rig.assert_motor_at(400);
    assert!(!rig.driver.releases_without_host());
    rig.repeat(Poll, 600);
    rig.assert_motor_at(0);
}

#[test]
fn a_latched_overcurrent_is_a_force_fault_and_is_cleared_only_to_release() {
    let mut rig = Rig::<FakeJrk>::pulling();
    rig.port.with(|jrk| jrk.errors |= 1 << 6);
    assert_eq!(rig.repeat(Move(600), 50).fault, Some(Force));
    rig.assert_motor_at(400);
    rig.repeat(Move(600), 600);
    rig.assert_motor_at(0);
    assert!(rig.port.with(|jrk| jrk.is_off()));
}

#[test]
fn with_no_motor_power_it_does_not_arm() {
    let mut rig = Rig::<FakeJrk>::new();
    rig.port.with(|jrk| jrk.standing_errors = 1 << 1);
    rig.ask(Request::Limits(LIMITS));
    assert!(!rig.ask(Arm).armed);
}

#[test]
fn feedback_error_limits_that_can_never_fire_are_refused_unless_the_jrk_tests_the_wiring_itself() {
    for (lowest, highest, options, is_safe) in
        [(0, 4095, 0, false), (50, 4092, 0, false), (0, 4040, 0, false), (50, 4040, 0, true), (0, 4095, 1 << 3, true)]
    {
        let mut jrk = FakeJrk::default();
        jrk.settings[0x02] = options;
        jrk.settings[0x19..0x1d].copy_from_slice([lowest, highest].map(u16::to_le_bytes).as_flattened());
        let port = Plugged::new(jrk);
        let error = connect_orthosis(&OrthosisSpec::Jrk(port.path().into()), &NEVER).err();
        assert_eq!(error.map(|error| error.to_string().contains("Error min")), (!is_safe).then_some(true));
    }
}

#[test]
fn a_loose_feedback_wire_is_named_and_is_not_taken_for_a_release() {
    for reading in [0, 4092] {
        let mut rig = Rig::<FakeJrk>::pulling();
        rig.port.with(|jrk| jrk.loose_feedback = Some(reading));
        rig.wait(8);
        for request in [Move(400), Stop, Poll, Arm] {
            let state = rig.repeat(request, 100);
            assert_eq!((state.armed, state.position, state.fault), (false, 400, Some(PositionSensor)));
        }
        rig.assert_motor_at(400);
        rig.port.with(|jrk| jrk.loose_feedback = None);
        rig.repeat(Poll, 700);
        rig.assert_motor_at(0);
    }
}

#[test]
fn a_jammed_release_is_reported_with_true_positions_and_tried_again_until_it_succeeds() {
    let mut rig = Rig::<FakeJrk>::pulling();
    rig.port.with(|jrk| jrk.blocked = true);
    assert_eq!(rig.repeat(Stop, 4900).fault, None);
    let state = rig.repeat(Stop, 300);
    assert_eq!((state.armed, state.position, state.fault), (false, 400, Some(NotReleased)));
    assert!(!rig.ask(Arm).armed);

    let is_off = |_| rig.repeat(Stop, 50).fault == Some(NotReleased) && rig.port.with(|jrk| jrk.is_off());
    assert_eq!((0..60).map(is_off).filter(|&off| off).count(), 40, "the motor rests for two seconds in three");

    rig.port.with(|jrk| jrk.blocked = false);
    let state = rig.repeat(Poll, 3500);
    assert!(state.position <= 10 && state.fault.is_none() && rig.port.with(|jrk| jrk.is_off()), "{state:?}");
    assert!(rig.ask(Arm).armed);
}
