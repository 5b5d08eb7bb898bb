//! What only a board can suffer: bad wiring and a hung program.

use regrasp_session::ControllerFault::{ForceSensor, PositionSensor, Stall};
use regrasp_session::Limits;
use regrasp_session::Request::{Arm, Move, Stop};
use regrasp_testbench::{BoardFault, FirmwareBoard, Peer};

use crate::ms;
use crate::rig::{LIMITS, Rig};

fn suffer(rig: &Rig<FirmwareBoard>, fault: BoardFault) {
    rig.port.with(|board| board.set_fault(fault, true));
    rig.wait(8);
}

#[test]
fn a_hung_program_is_reset_by_the_chips_watchdog_and_releases() {
    let mut rig = Rig::<FirmwareBoard>::armed(LIMITS);
    rig.repeat(Move(600), 600);
    let hung_at = rig.motor();
    suffer(&rig, BoardFault::ProgramHangs);
    rig.wait(150);
    assert!(rig.motor() < hung_at, "it is still pulling");
    // No fault: the chip has started afresh, which shows that the protocol's watchdog did not do this.
    let state = rig.repeat(Move(600), 600);
    assert_eq!((state.armed, state.fault), (false, None));
    rig.assert_motor_at(0);
}

#[test]
fn a_broken_position_wire_releases_by_dead_reckoning_and_cannot_be_armed() {
    // Near 830, a board with no capacitor would read much the same with the wire off as with it on.
    for (position, has_capacitor) in
        [400, 830, 1000].into_iter().flat_map(|position| [(position, true), (position, false)])
    {
        let mut rig = Rig::<FirmwareBoard>::armed(Limits { max_position: 1000, max_speed_per_s: 1000, ..LIMITS });
        rig.port.with(|board| board.set_fault(BoardFault::NoPositionCapacitor, !has_capacitor));
        rig.repeat(Move(position), 1300);
        suffer(&rig, BoardFault::PositionWireBroken);
        assert_eq!(rig.repeat(Move(position), 100).fault, Some(PositionSensor), "at {position}");
        rig.wait(900);
        rig.assert_motor_at(0);
        assert!(!rig.ask(Arm).armed);
    }
}

#[test]
fn a_broken_force_wire_is_a_failed_sensor_whatever_the_limit() {
    let mut rig = Rig::<FirmwareBoard>::armed(Limits { max_force_dn: u16::MAX, ..LIMITS });
    suffer(&rig, BoardFault::ForceWireBroken);
    assert_eq!(rig.ask(Move(400)).fault, Some(ForceSensor));
}

#[test]
fn with_the_jumper_set_it_reports_no_force_and_works() {
    let mut rig = Rig::<FirmwareBoard>::pulling();
    suffer(&rig, BoardFault::NoForceSensor);
    suffer(&rig, BoardFault::ForceWireBroken);
    let state = rig.ask(Move(400));
    assert_eq!((state.armed, state.force_dn), (true, None));
}

#[test]
fn a_motor_wired_backwards_is_switched_off_for_good() {
    let mut rig = Rig::<FirmwareBoard>::pulling();
    suffer(&rig, BoardFault::MotorReversed);
    rig.wait(10_000);
    assert!(rig.motor() < 500, "{}", rig.motor());
    assert_eq!(rig.ask(Arm).fault, Some(Stall));
}

#[test]
fn a_flood_of_requests_does_not_hold_up_the_watchdog() {
    let rig = Rig::<FirmwareBoard>::pulling();
    let now = rig.port.now();
    rig.port.with(|board| board.exchange(now, &b"$5,POLL*644C\n".repeat(1000)));
    rig.wait(800);
    rig.assert_motor_at(0);
}

#[test]
fn each_cause_starts_the_release_in_time() {
    type Cause = fn(&mut Rig<FirmwareBoard>);
    let causes: [(&str, Cause, u64); 4] = [
        ("stop", |rig| assert!(!rig.ask(Stop).armed), 30),
        ("button", |rig| suffer(rig, BoardFault::ButtonDown), 30),
        ("hang", |rig| suffer(rig, BoardFault::ProgramHangs), 100),
        ("last move", |rig| assert!(rig.ask(Move(1000)).armed), 330),
    ];
    for (name, cause, within_ms) in causes {
        let mut rig = Rig::<FirmwareBoard>::armed(Limits { max_position: 1000, max_speed_per_s: 1000, ..LIMITS });
        rig.repeat(Move(1000), 1300);
        let (pulled, caused) = (rig.motor(), rig.port.now());
        cause(&mut rig);
        let [moving, released] = [pulled - 3, 10].map(|position| {
            while rig.motor() > position && rig.port.now() - caused < ms(2000) {
                rig.wait(1);
            }
            rig.port.now() - caused
        });
        println!("{name}: moving back after {moving:?}, released after {released:?}");
        assert!(moving < ms(within_ms) && released < ms(within_ms + 900), "{name}");
    }
}
