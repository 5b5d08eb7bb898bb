//! No pull outlasts its reason, and a release is believed only when the motor's position shows it.

use regrasp_session::{Cause, Hazard, MotorMode, Order, Release, Step, Task, TestedHand};
use regrasp_signal::{Hand, Intent};
use regrasp_store::{EventKind, Status};

use super::rig::{ARM, Rig, is_live, ms};
use crate::live::actions::Remedy;
use crate::live::{Action, Refused};
use crate::voice::Alert;

fn flat_pod(mut sample: [f32; 8]) -> [f32; 8] {
    sample[2] = 0.0;
    sample
}

fn releases(rig: &mut Rig) -> Vec<Release> {
    let release = |(_, command): (_, regrasp_session::Command)| match command.cause {
        Cause::Release(release) => Some(release),
        _ => None,
    };
    rig.commands().into_iter().filter_map(release).collect()
}

#[test]
fn a_flat_pod_releases_the_hand_within_a_second_and_is_named() {
    let mut rig = Rig::opened();
    rig.wear(|band| band.distort = Some(flat_pod));
    assert!(rig.run_until(|rig| rig.runner.motor.supervisor.goal() == 0) <= ms(600));
    assert_eq!(releases(&mut rig), [Release::FlatPod(2)]);
    assert!(rig.runner.view().motor.released.unwrap().contains("pod 3"));
    assert_eq!(rig.alerts(), [Alert::Warning]);

    rig.run_until(|rig| rig.mode() == MotorMode::Disarmed);
    assert_eq!((rig.position(), rig.runner.view().remedy), (0, Some(Remedy::DeadPod)));
    assert!(rig.events(EventKind::Fault)[0].starts_with("Pod 3"));
}

#[test]
fn a_session_goes_on_without_a_dead_pod_after_learning_and_checking_again() {
    let mut rig = Rig::opened();
    rig.wear(|band| band.distort = Some(flat_pod));
    rig.wear(|band| band.intent = None);
    rig.run_until(|rig| rig.mode() == MotorMode::Disarmed);
    assert_eq!(rig.runner.perform(Action::LeaveOutPod { pod: 4 }, "test"), Err(Refused::PodNeeded));
    rig.act(Action::LeaveOutPod { pod: 2 });
    assert!(rig.runner.learning.check().is_none());
    rig.go_to(is_live);
    assert!(rig.runner.learning.model().unwrap().ignored_pods()[2]);
    rig.open_hand();
    assert_eq!(rig.events(EventKind::PodLeftOut), ["3"]);
}

#[test]
fn three_seconds_of_unfamiliar_signal_release_the_hand() {
    let mut rig = Rig::opened();
    let interference =
        |sample: [f32; 8]| std::array::from_fn(|pod| sample[pod].clamp(-4.0, 4.0) * [25.0, 1.0][pod % 2]);
    rig.wear(|band| band.distort = Some(interference));
    rig.run_until(|rig| rig.runner.recognition.is_unfamiliar());
    let took = rig.run_until(|rig| rig.runner.motor.supervisor.goal() == 0);
    assert!((ms(3000)..ms(3100)).contains(&took), "{took:?}");
    assert_eq!((releases(&mut rig), rig.mode()), (vec![Release::Unfamiliar], MotorMode::Armed));
}

#[test]
fn an_effort_that_never_ends_is_released_after_the_longest_hold_and_only_a_new_one_opens_again() {
    let mut rig = Rig::opened();
    let pulled_at = rig.commands()[1].0.time;
    rig.run_until(|rig| rig.runner.motor.supervisor.goal() == 0);
    assert_eq!((rig.runner.now - pulled_at, releases(&mut rig)), (ms(30_000), vec![Release::LongestHold]));
    assert_eq!(rig.alerts(), [Alert::Warning]);
    rig.run_for(ms(8000));
    assert_eq!((rig.position(), rig.mode()), (0, MotorMode::Armed));

    rig.wear(|band| band.intent = Some(Intent::Close));
    rig.run_for(ms(3000));
    rig.wear(|band| band.intent = Some(Intent::Open));
    assert!(rig.run_until(|rig| rig.position() == 500) < ms(4000));
    assert_eq!(rig.runner.view().motor.released, None);
}

#[test]
fn the_longest_hold_binds_the_therapists_hold_too() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_live);
    assert!(rig.runner.perform(Action::SetLongestHold { seconds: 121 }, "test").is_err());
    rig.act(Action::SetLongestHold { seconds: 8 });
    rig.arm_at_rest();
    rig.act(Action::MoveHand { hand: Hand::Open });
    assert_eq!(rig.run_until(|rig| rig.runner.motor.supervisor.goal() == 0), ms(8000));
    assert!(!rig.runner.view().held_open);
}

fn in_a_task_of_20_s() -> Rig {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 20, task = "pick_and_place" }"#);
    rig.go_to(|step| matches!(step, Step::Live { task: Some(Task::PickAndPlace), .. }));
    rig.open_hand();
    rig.act(Action::StartTrial { hand: TestedHand::Affected, warm_up: false });
    rig
}

#[test]
fn a_count_that_is_never_entered_keeps_the_step_open_and_not_the_motor_armed() {
    let mut rig = in_a_task_of_20_s();
    rig.act(Action::StopTrial);
    rig.run_until(|rig| rig.mode() == MotorMode::Disarmed);
    let commands = rig.commands();
    assert_eq!(commands.last().unwrap().0.time - commands[0].0.time, ms(20_000));
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::NotNow));
    rig.act(Action::ScoreTrial { count: Some(3) });
    assert_eq!(rig.runner.scores.len(), 1);
}

#[test]
fn a_stopwatch_that_is_never_stopped_keeps_the_motor_armed_for_one_more_minute() {
    let mut rig = in_a_task_of_20_s();
    rig.run_until(|rig| rig.mode() == MotorMode::Disarmed);
    let commands = rig.commands();
    assert_eq!(commands.last().unwrap().0.time - commands[0].0.time, ms(80_000));
}

#[test]
fn a_jammed_motor_that_says_it_is_disarmed_raises_the_alarm_until_the_hand_is_free() {
    let mut rig = Rig::opened();
    rig.far_end(|end| end.controller.block_motor(true));
    rig.act(Action::Stop);
    assert!(rig.run_until(|rig| rig.runner.view().motor.not_released) <= ms(1100));
    assert!(rig.runner.view().motor.fault.unwrap().contains("Unhook the tendon"));
    rig.run_for(ms(4000));
    assert_eq!(rig.alerts().iter().filter(|&&alert| alert == Alert::NotReleased).count(), 3);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::Arming(Hazard::NotReleased.into())));

    rig.act(Action::SilenceAlarm);
    rig.run_for(ms(4000));
    assert_eq!(rig.alerts(), []);
    rig.far_end(|end| end.controller.block_motor(false));
    rig.run_until(|rig| !rig.runner.view().motor.not_released);
    assert_eq!(rig.events(EventKind::Fault), [Hazard::NotReleased.to_string()]);
}

#[test]
fn a_session_that_ends_with_the_hand_pulled_has_failed_whatever_kept_it_from_releasing() {
    let harms: [fn(&mut super::rig::FarEnd); 4] = [
        |end| end.controller.block_motor(true),
        |end| end.controller.slow_release(60),
        |end| end.controller.break_position_wire(true),
        |end| end.is_mute = true,
    ];
    for harm in harms {
        let mut rig = Rig::opened();
        rig.far_end(harm);
        rig.act(Action::Finish);
        rig.run_until(|rig| rig.runner.is_over());
        let view = rig.runner.view();
        assert_eq!((view.status, view.end_cause), (Status::Failed, Some(Hazard::NotReleased.to_string())));
        assert!(rig.alerts().contains(&Alert::NotReleased));
    }
}

#[test]
fn a_session_is_not_over_until_the_position_shows_the_release() {
    let mut rig = Rig::opened();
    rig.act(Action::Finish);
    rig.run_until(|rig| rig.runner.is_over());
    assert!(rig.position() <= 50);
    assert_eq!((rig.runner.view().status, rig.alerts()), (Status::Complete, vec![]));
    assert_eq!(rig.commands().last().unwrap().1.order, Order::Stop);
}

#[test]
fn the_therapists_release_stands_against_tone_that_reads_as_opening() {
    let mut rig = Rig::opened();
    rig.act(Action::MoveHand { hand: Hand::Closed });
    rig.run_for(ms(5000));
    assert_eq!((rig.position(), rig.commands().len()), (0, 3));
}

#[test]
fn the_terminal_does_not_arm_again_after_a_flat_pod_has_cut_a_recording_short() {
    let mut rig = Rig::short(r#"{ kind = "record", purpose = "train", motor = "on" }"#);
    rig.go_to(Step::uses_motor);
    rig.run_unattended_with(None, |rig| {
        let is_pulled = rig.runner.motor.supervisor.goal() > 0;
        rig.wear(|band| band.distort = if is_pulled { Some(flat_pod) } else { None });
    });
    assert!(rig.runner.view().end_cause.unwrap().contains("pod 3 went flat"));
    assert_eq!(rig.events(EventKind::Arming).len(), 1);
}

#[test]
fn a_trial_must_be_counted_or_dropped_before_going_to_doffing() {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 20, task = "box_and_block" }, { kind = "doffing" }"#);
    rig.go_to(is_live);
    rig.act(Action::Proceed);
    rig.act(Action::StartTrial { hand: TestedHand::Affected, warm_up: false });
    rig.run_for(ms(61_000));
    assert_eq!(rig.runner.perform(Action::GoToDoffing, "test"), Err(Refused::NotNow));
    rig.act(Action::ScoreTrial { count: Some(9) });
    assert_eq!(rig.runner.scores.len(), 1);
}
