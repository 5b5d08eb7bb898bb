//! One suite for every controller. Each case runs through the real host driver.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_devices::connect_orthosis;
use regrasp_session::ControllerFault::{Button, Force, ForceSensor, NotReleased, PositionSensor, Stall, Watchdog};
use regrasp_session::Request::{Arm, Move, Poll, Stop};
use regrasp_session::{Limits, Request};

use crate::rig::{Controller, LIMITS, Rig, Sensing};
use crate::{NEVER, eventually, ms};

fn nothing_moves_until_it_has_limits_and_is_armed<C: Controller>() {
    let mut rig = Rig::<C>::new();
    rig.ask(Arm);
    rig.repeat(Move(500), 500);
    rig.ask(Stop);
    rig.ask(Request::Limits(LIMITS));
    let state = rig.repeat(Move(500), 500);
    assert_eq!((state.armed, state.fault, rig.motor()), (false, None, 0));
}

fn it_keeps_to_its_speed_and_its_travel<C: Controller>() {
    let mut rig = Rig::<C>::armed(LIMITS);
    let started = rig.port.now();
    for _ in 0..40 {
        assert!(rig.repeat(Move(1000), 50).armed);
        let allowed = (500.0 * (rig.port.now() - started).as_secs_f64()).min(600.0) as u16;
        assert!((allowed.saturating_sub(60)..=allowed + 10).contains(&rig.motor()), "{} for {allowed}", rig.motor());
    }
    assert!(rig.ask(Poll).position.abs_diff(rig.motor()) <= 3);
    rig.repeat(Move(0), 600);
    assert!((280..=360).contains(&rig.motor()), "{}", rig.motor());
}

fn limits_cannot_be_widened_while_armed<C: Controller>() {
    let mut rig = Rig::<C>::pulling();
    rig.ask(Request::Limits(Limits { max_position: 1000, ..LIMITS }));
    rig.repeat(Move(1000), 1500);
    rig.assert_motor_at(600);
}

fn stop_releases_and_disarms_until_it_is_armed_again<C: Controller>() {
    let mut rig = Rig::<C>::pulling();
    assert!(!rig.ask(Stop).armed);
    let state = rig.repeat(Move(400), 600);
    assert_eq!((state.armed, state.fault), (false, None));
    rig.assert_motor_at(0);

    assert!(rig.ask(Arm).armed);
    assert!(rig.repeat(Poll, 200).armed);
    rig.assert_motor_at(0);
}

fn only_a_move_feeds_the_watchdog<C: Controller>() {
    for other in [Poll, Request::Limits(LIMITS)] {
        let mut rig = Rig::<C>::pulling();
        let last_move = rig.port.now();
        rig.repeat(Move(400), 50);
        rig.repeat(other, 150);
        rig.ask(Arm);
        rig.port.advance_to(last_move + ms(285));
        assert!(rig.ask(other).armed);
        rig.port.advance_to(last_move + ms(310));
        let state = rig.ask(Move(400));
        assert_eq!((state.armed, state.fault), (false, Some(Watchdog)));
        assert_eq!(rig.repeat(Move(400), 600).fault, Some(Watchdog));
        rig.assert_motor_at(0);
        assert_eq!(rig.ask(Arm).fault, None);
    }
}

fn a_blocked_motor_stalls_and_releases_once_it_is_free<C: Controller>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.block(true));
    assert!(rig.repeat(Move(400), 1000).armed, "holding still is no stall");
    assert!(rig.repeat(Move(600), 450).armed);
    let state = rig.repeat(Move(600), 250);
    assert_eq!((state.armed, state.fault), (false, Some(Stall)));
    rig.repeat(Poll, 1000);
    rig.port.with(|controller| controller.block(false));
    rig.repeat(Poll, 2000);
    rig.assert_motor_at(0);
}

fn dropping_the_driver_releases<C: Controller>() {
    let Rig { driver, port } = Rig::<C>::pulling();
    let (last_move, heard) = (port.now(), port.heard().len());
    drop(driver);
    eventually(|| (port.heard().len() > heard).then_some(()));
    // Sooner than the watchdog could have done it.
    port.advance_to(last_move + ms(200));
    assert!(port.with(C::motor) < 300);
    port.advance_to(port.now() + ms(1000));
    assert!(port.with(C::motor) <= 10);
}

fn a_dead_host_is_released_from<C: Controller>() {
    let rig = Rig::<C>::pulling();
    assert!(rig.driver.releases_without_host());
    rig.wait(800);
    rig.assert_motor_at(0);
}

fn hello_disarms_and_the_port_can_be_opened_again<C: Controller>() {
    let rig = Rig::<C>::pulling();
    let now = rig.port.now();
    rig.port.with(|controller| controller.exchange(now, b"$1,HELLO*7613\n"));
    rig.wait(200);
    assert!(rig.motor() < 300);

    let Rig { driver, port } = rig;
    drop(driver);
    let mut rig = Rig { driver: connect_orthosis(&C::spec(port.path().into()), &NEVER).unwrap(), port };
    assert!(!rig.ask(Poll).armed);
}

fn the_button_releases_and_must_be_let_go_before_arming<C: Sensing>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.press(true));
    rig.wait(8);
    for request in [Move(400), Arm] {
        let state = rig.ask(request);
        assert_eq!((state.armed, state.button, state.fault), (false, true, Some(Button)));
    }
    rig.port.with(|controller| controller.press(false));
    let state = rig.repeat(Move(400), 600);
    assert_eq!((state.armed, state.button, state.fault), (false, false, Some(Button)));
    rig.assert_motor_at(0);
    assert!(rig.ask(Arm).armed);
}

fn force_over_the_limit_releases_and_must_be_gone_before_arming<C: Sensing>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.load(160));
    let state = rig.repeat(Move(400), 200);
    assert!(state.armed && state.force_dn.unwrap().abs_diff(192) <= 2, "{state:?}");
    rig.port.with(|controller| controller.load(210));
    rig.wait(8);
    assert_eq!(rig.ask(Move(400)).fault, Some(Force));
    rig.wait(600);
    rig.assert_motor_at(0);
    assert!(!rig.ask(Arm).armed);
    rig.port.with(|controller| controller.load(0));
    rig.wait(8);
    assert!(rig.ask(Arm).armed);
}

fn the_thirty_first_pull_in_a_minute_waits_and_a_release_never_does<C: Controller>() {
    let mut rig = Rig::<C>::armed(Limits { max_speed_per_s: 1000, ..LIMITS });
    let mut pull_and_release = || {
        rig.repeat(Move(60), 150);
        let pulled = rig.motor() > 30;
        rig.repeat(Move(0), 150);
        rig.assert_motor_at(0);
        pulled
    };
    assert_eq!((0..33).map(|_| pull_and_release()).collect::<Vec<_>>(), [&[true; 30][..], &[false; 3]].concat());
    rig.wait(51_000);
    rig.ask(Arm);
    rig.repeat(Move(60), 200);
    rig.assert_motor_at(60);
}

fn a_jammed_release_is_reported_until_it_happens_and_forbids_arming<C: Controller>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.block(true));
    let state = rig.repeat(Stop, 400);
    assert_eq!((state.armed, state.fault), (false, None));
    for request in [Poll, Stop, Arm] {
        let state = rig.repeat(request, 200);
        assert_eq!((state.armed, state.fault), (false, Some(NotReleased)));
        assert!(state.position.abs_diff(400) <= 10);
    }
    rig.port.with(|controller| controller.block(false));
    assert_eq!(rig.repeat(Poll, 2000).fault, Some(Stall));
    rig.assert_motor_at(0);
    assert!(rig.ask(Arm).armed);
}

fn a_release_that_creeps_is_reported_when_its_time_is_up<C: Sensing>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(C::slow_down);
    assert_eq!(rig.repeat(Stop, 2100).fault, None);
    assert_eq!(rig.repeat(Poll, 500).fault, Some(NotReleased));
    assert_eq!(rig.repeat(Poll, 2500).fault, Some(Stall));
    rig.assert_motor_at(0);
}

fn a_dead_force_sensor_releases_is_named_and_forbids_arming<C: Sensing>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.kill_force_sensor(true));
    for request in [Move(400), Arm] {
        let state = rig.repeat(request, 300);
        assert_eq!((state.armed, state.force_dn, state.fault), (false, None, Some(ForceSensor)));
    }
    rig.assert_motor_at(0);
    rig.port.with(|controller| controller.kill_force_sensor(false));
    rig.wait(8);
    assert!(rig.ask(Arm).armed);
}

fn a_broken_position_wire_releases_is_named_and_confirms_no_release<C: Sensing>() {
    let mut rig = Rig::<C>::pulling();
    rig.port.with(|controller| controller.break_wire(true));
    rig.wait(8);
    for request in [Move(400), Arm] {
        let state = rig.repeat(request, 300);
        assert_eq!((state.armed, state.fault), (false, Some(PositionSensor)));
        assert!(state.position.abs_diff(400) <= 10);
    }
    rig.assert_motor_at(0);
    rig.port.with(|controller| controller.break_wire(false));
    assert!(rig.repeat(Poll, 400).position <= 10 && rig.ask(Arm).armed);
}

/// A host of release 0.1.0 drops any other line, and would then take the controller for silent.
fn every_failure_is_told_in_one_line_with_the_fields_and_words_of_protocol_1<C: Sensing>() {
    type Failure<C> = fn(&mut C);
    let failures: [(Failure<C>, &str); 4] = [
        (|controller| controller.block(true), "stall"),
        (C::slow_down, "stall"),
        (|controller| controller.kill_force_sensor(true), "force"),
        (|controller| controller.break_wire(true), "stall"),
    ];
    for (fail, word) in failures {
        let mut rig = Rig::<C>::pulling();
        rig.ask(Stop);
        rig.port.with(fail);
        rig.wait(2700);
        let now = rig.port.now();
        let reply = rig.port.with(|far| [far.exchange(now, &line("9,POLL")), far.exchange(now + ms(10), &[])].concat());
        rig.wait(10);
        let text = String::from_utf8(reply.clone()).unwrap();
        let fields: Vec<_> = text.split([',', '*']).collect();
        let [position, force] = [3, 4].map(|place| fields[place].parse::<i16>().unwrap());
        assert_eq!(reply, line(&format!("9,STATE,disarmed,{position},{force},0,{word}")), "{text}");
    }
}

fn line(body: &str) -> Vec<u8> {
    format!("${body}*{:04X}\n", crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740).checksum(body.as_bytes())).into_bytes()
}

fn any_junk_split_anywhere_is_ignored_and_costs_no_later_request<C: Controller>() {
    let (mut controller, mut rng, mut now) = (C::power_up(), ChaCha8Rng::seed_from_u64(1), ms(0));
    let meaningless =
        ["", "1", "256,ARM", "1,ARM,1", "1,arm", ",ARM", "1,MOVE", "1,MOVE,-1", "1,MOVE,65536", "1,A,1,1,1,1"];
    for number in 0..=255 {
        let mut bytes: Vec<u8> = (0..rng.random_range(0..300)).map(|_| rng.random()).collect();
        let mut damaged = line("7,ARM");
        damaged[rng.random_range(0..11)] ^= 1 << rng.random_range(0..8);
        bytes.extend([b"AT+GCAP\r".to_vec(), damaged, line(meaningless[number % meaningless.len()])].concat());
        bytes.extend(&line("8,ARM")[..rng.random_range(0..12)]);
        bytes.extend(line(&format!("{number},POLL")));

        let mut replies = Vec::new();
        for piece in bytes.chunks(rng.random_range(1..80)).chain([&[][..]; 2]) {
            now += ms(8);
            replies.extend(controller.exchange(now, piece));
        }
        assert_eq!(replies, line(&format!("{number},STATE,disarmed,0,0,0,none")));
    }
}

macro_rules! cases {
    ($controller:ty: $($case:ident),+ $(,)?) => {
        $(#[test] fn $case() { super::$case::<$controller>() })+
    };
}

macro_rules! every_controller {
    ($controller:ty) => {
        cases!($controller:
            nothing_moves_until_it_has_limits_and_is_armed,
            it_keeps_to_its_speed_and_its_travel,
            limits_cannot_be_widened_while_armed,
            stop_releases_and_disarms_until_it_is_armed_again,
            only_a_move_feeds_the_watchdog,
            a_blocked_motor_stalls_and_releases_once_it_is_free,
        );
    };
}

macro_rules! protocol_1 {
    ($controller:ty) => {
        every_controller!($controller);
        cases!($controller:
            dropping_the_driver_releases,
            a_dead_host_is_released_from,
            hello_disarms_and_the_port_can_be_opened_again,
            the_button_releases_and_must_be_let_go_before_arming,
            force_over_the_limit_releases_and_must_be_gone_before_arming,
            a_jammed_release_is_reported_until_it_happens_and_forbids_arming,
            a_release_that_creeps_is_reported_when_its_time_is_up,
            a_dead_force_sensor_releases_is_named_and_forbids_arming,
            a_broken_position_wire_releases_is_named_and_confirms_no_release,
            every_failure_is_told_in_one_line_with_the_fields_and_words_of_protocol_1,
            the_thirty_first_pull_in_a_minute_waits_and_a_release_never_does,
            any_junk_split_anywhere_is_ignored_and_costs_no_later_request,
        );
    };
}

mod firmware {
    protocol_1!(regrasp_testbench::FirmwareBoard);
}

mod simulated {
    protocol_1!(regrasp_devices::SimulatedController);
}

mod jrk {
    every_controller!(regrasp_testbench::FakeJrk);
}
