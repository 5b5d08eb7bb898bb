//! Each thing that must make the motor safe, done to an open hand under live control, and judged on the wire.

use std::time::Duration;

use regrasp_session::{Cause, Hazard, MotorMode, Order};
use regrasp_signal::Intent;
use regrasp_store::{Entry, Status};

use super::rig::{Rig, is_live, ms};
use super::wearer::Band;
use crate::live::Action;
use crate::live::writer::Backlog;
use crate::voice::Alert;

fn armed() -> Rig {
    let mut rig = Rig::on_the_wire();
    rig.go_to(is_live);
    rig.arm_at_rest();
    rig
}

fn stops(rig: &Rig) -> usize {
    rig.far_end(|end| end.lines.iter().filter(|line| line.contains(",STOP*")).count())
}

/// Opens the hand and does `harm`. STOP must arrive `within` that time, and stand even once the harm is undone.
#[track_caller]
fn makes_safe(cause: Cause, within: Duration, harm: impl FnOnce(&mut Rig)) {
    let mut rig = Rig::opened();
    let before = stops(&rig);
    harm(&mut rig);
    let took = rig.run_until(|rig| stops(rig) > before);
    assert!(took <= within, "STOP took {took:?}");
    assert_eq!(rig.alerts().contains(&Alert::Fault), matches!(cause, Cause::Hazard(_)), "every fault makes a sound");
    let heard = rig.far_end(|end| end.lines.len());

    rig.wear(|band| *band = Band { intent: Some(Intent::Open), ..Band::default() });
    rig.far_end(|end| {
        end.is_mute = false;
        end.controller.press_button(false);
        end.controller.block_motor(false);
        end.controller.load_tendon(0);
        end.controller.fail_force_sensor(false);
        end.controller.break_position_wire(false);
    });
    (rig.is_window_silent, rig.runner.backlog) = (false, None);
    rig.run_for(ms(3000));
    let (later, state) = rig.far_end(|end| (end.lines[heard..].to_vec(), end.controller.state()));
    assert!(later.iter().all(|line| line.contains(",STOP*") || line.contains(",POLL*")), "{later:?}");
    assert_eq!((state.armed, state.position), (false, 0));
    let stop = rig.commands().into_iter().find(|(_, command)| command.order == Order::Stop);
    assert_eq!(stop.unwrap().1.cause, cause);
}

#[test]
fn stop_is_on_the_wire_before_any_time_passes() {
    makes_safe(Cause::Operator, Duration::ZERO, |rig| rig.act(Action::Stop));
}

#[test]
fn the_end_of_the_session_is_on_the_wire_before_any_time_passes() {
    makes_safe(Cause::SessionEnded, Duration::ZERO, |rig| {
        rig.runner.end(Status::Interrupted, None);
        rig.runner.settle();
    });
}

#[test]
fn stop_does_not_wait_for_a_band_that_has_gone_quiet_or_a_locked_store() {
    makes_safe(Cause::Operator, Duration::ZERO, |rig| {
        rig.wear(|band| band.is_silent = true);
        rig.runner.backlog = Some(Backlog { message: "locked".into(), is_grave: false });
        rig.run_for(ms(100));
        assert_eq!(rig.mode(), MotorMode::Armed);
        rig.act(Action::Stop);
    });
}

#[test]
fn no_emg_for_250_ms_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::StaleEmg), ms(250), |rig| rig.wear(|band| band.is_silent = true));
}

#[test]
fn a_band_off_the_arm_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::OffArm), ms(250), |rig| rig.wear(|band| band.distort = Some(|_| [-1.0; 8])));
}

#[test]
fn a_railing_band_stops_the_motor() {
    let rail = |sample: [f32; 8]| sample.map(|value| if value < 0.0 { -128.0 } else { 127.0 });
    makes_safe(Cause::Hazard(Hazard::Railing), ms(250), |rig| rig.wear(|band| band.distort = Some(rail)));
}

#[test]
fn a_model_output_that_is_not_a_number_stops_the_motor() {
    let poison = |mut sample: [f32; 8]| {
        sample[3] = f32::NAN;
        sample
    };
    makes_safe(Cause::Hazard(Hazard::NonFiniteOutput), ms(20), |rig| rig.wear(|band| band.distort = Some(poison)));
}

#[test]
fn a_silent_controller_is_sent_stop() {
    makes_safe(Cause::Hazard(Hazard::ControllerSilent), ms(300), |rig| rig.far_end(|end| end.is_mute = true));
}

#[test]
fn force_over_the_limit_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::Force), ms(60), |rig| rig.far_end(|end| end.controller.load_tendon(300)));
}

#[test]
fn the_release_button_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::Button), ms(60), |rig| rig.far_end(|end| end.controller.press_button(true)));
}

#[test]
fn a_stalled_motor_is_stopped() {
    makes_safe(Cause::Hazard(Hazard::Stall), ms(650), |rig| {
        rig.far_end(|end| end.controller.block_motor(true));
        rig.act(Action::MoveHand { hand: regrasp_signal::Hand::Closed });
    });
}

#[test]
fn a_window_that_stops_answering_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::WindowSilent), ms(10), |rig| rig.is_window_silent = true);
}

#[test]
fn a_hidden_window_a_locked_screen_or_sleep_stops_the_motor() {
    for hazard in [Hazard::WindowHidden, Hazard::ScreenLocked, Hazard::Sleep] {
        makes_safe(Cause::Hazard(hazard), ms(10), |rig| rig.runner.set_hazard(hazard, true));
    }
}

#[test]
fn a_failed_force_or_position_sensor_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::ForceSensor), ms(60), |rig| {
        rig.far_end(|end| end.controller.fail_force_sensor(true))
    });
    makes_safe(Cause::Hazard(Hazard::PositionSensor), ms(60), |rig| {
        rig.far_end(|end| end.controller.break_position_wire(true));
    });
}

#[test]
fn a_band_lost_in_a_recording_makes_one_sound() {
    let mut rig = Rig::short("");
    rig.go_to(super::rig::is_record(regrasp_session::Purpose::Support));
    rig.act(Action::Proceed);
    rig.run_silent_for(ms(5000));
    assert_eq!(rig.alerts(), [Alert::Fault]);
}

#[test]
fn a_store_that_cannot_be_written_stops_the_motor() {
    makes_safe(Cause::Hazard(Hazard::StoreFailing), ms(10), |rig| {
        rig.runner.backlog = Some(Backlog { message: "full".into(), is_grave: true });
    });
}

#[test]
fn an_opening_that_is_delivered_late_is_stored_and_moves_nothing_even_when_armed_again() {
    let mut rig = armed();
    rig.wear(|band| (band.intent, band.is_congested) = (Some(Intent::Open), true));
    rig.run_for(ms(3000));
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.run_for(ms(3000));
    rig.wear(|band| band.is_congested = false);
    rig.run_for(ms(100));
    assert_eq!(rig.runner.view().decision.unwrap().hand, regrasp_signal::Hand::Open);
    rig.act(Action::Arm { reason: None });
    rig.run_for(ms(2000));

    assert_eq!(rig.mode(), MotorMode::Armed);
    assert!(rig.far_end(|end| end.lines.iter().all(|line| !line.contains(",MOVE,") || line.contains(",MOVE,0*"))));
    let stored = |(_, entry): &(_, Entry)| if let Entry::Samples(samples) = entry { samples.len() } else { 0 };
    let stored: usize = rig.entries().iter().map(stored).sum();
    assert_eq!(stored as u128, (rig.runner.now - rig.tick).as_millis() / 5);
}
