//! How a session goes when the therapist, the wearer and the band do what they do in a clinic.

use regrasp_session::{
    Cause, Driver, Limits, Motor, MotorMode, Order, Phase, Purpose, Refusal, Step, Task, TestedHand,
};
use regrasp_signal::{Hand, Intent};
use regrasp_store::{Entry, EventKind, Status};

use super::rig::{ARM, Rig, is_live, is_record, ms};
use crate::live::{Action, Refused};

#[test]
fn over_90_minutes_of_late_ticks_and_lost_samples_cues_keep_to_plan_and_to_the_sample_clock() {
    let mut rig = Rig::new("standard");
    rig.tick = ms(37);
    rig.turn();
    let origin = rig.runner.now;
    while let Some(step) = rig.step() {
        if step.duration().is_none() {
            rig.wear(|band| band.is_silent = true);
            rig.run_for(ms(20_003));
            rig.wear(|band| band.is_silent = false);
            rig.run_for(ms(200_000));
        }
        // The long waits tire the wearer, and this is no test of the model.
        if is_live(step) {
            rig.run_for(ms(500));
            rig.act(Action::Arm { reason: Some("Tired".into()) });
        }
        if step == Step::Personalise { rig.run_for(ms(500)) } else { rig.take_step() }
    }
    assert!(rig.runner.now > ms(90 * 60_000));
    assert_eq!(rig.runner.view().status, Status::Complete);

    let (mut cues, mut next) = (0, 0);
    for (stamp, entry) in rig.entries() {
        match entry {
            Entry::CueStarted { late, .. } => {
                assert!(*late < ms(50));
                assert!(ms(stamp.sample * 5).abs_diff(stamp.time - origin) <= ms(5));
                cues += 1;
            }
            Entry::Samples(samples) => next += samples.len() as u64,
            Entry::Gap(count) => next += count,
            _ => {}
        }
    }
    assert_eq!(cues, 3 * 5 + 8 * 13 + 13);
    assert_eq!(next, rig.runner.log.now.sample, "every sample is stored or marked as lost");
    let checks = [5, 7, 9, 11, 12];
    assert!(rig.models().iter().flatten().all(|number| !checks.contains(number)));
}

#[test]
fn with_the_motor_on_it_follows_each_cue_after_a_second_and_is_disarmed_afterwards() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| matches!(step, Step::Record { motor: Motor::On, .. }));
    assert_eq!(rig.runner.perform(Action::Proceed, "test"), Err(Refused::NotNow));
    rig.take_step();
    let commands = rig.commands();
    let after_arming: Vec<_> = commands
        .iter()
        .map(|(stamp, command)| ((stamp.time - commands[0].0.time).as_millis(), command.order))
        .collect();
    assert_eq!(after_arming[1..3], [(6000, Order::Move(500)), (16_000, Order::Move(0))]);
    assert_eq!((after_arming.len(), after_arming[7]), (8, (65_000, Order::Stop)));
}

#[test]
fn a_band_lost_in_a_recording_discards_it_and_the_step_waits_for_the_band() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_record(Purpose::Support));
    rig.act(Action::Proceed);
    rig.run_for(ms(7000));
    rig.wear(|band| band.is_silent = true);
    assert!(rig.run_until(|rig| rig.runner.conductor.phase() == Phase::Ready) <= ms(1000));
    assert!(matches!(rig.runner.perform(Action::Proceed, "test"), Err(Refused::Signal(_))));
    rig.wear(|band| band.is_silent = false);
    rig.go_to(is_record(Purpose::Check));
    let discarded = Entry::RecordingDiscarded(2, "The armband's signal was lost.".into());
    assert!(rig.entries().iter().any(|(_, entry)| *entry == discarded));
    assert_eq!(rig.models(), [[1, 3, 4]]);
}

#[test]
fn redoing_the_support_set_forgets_the_model_made_from_it() {
    let mut rig = Rig::short("");
    rig.go_to(is_record(Purpose::Check));
    rig.act(Action::Redo);
    assert!(rig.runner.learning.model().is_none());
    rig.go_to(is_record(Purpose::Check));
    assert_eq!(rig.models(), [[1], [2]]);
}

#[test]
fn personalising_can_be_cancelled_and_started_again() {
    let mut rig = Rig::short("");
    rig.go_to(is_record(Purpose::Support));
    rig.act(Action::Proceed);
    while !rig.runner.learning.is_working() {
        rig.turn();
    }
    rig.act(Action::CancelLearning);
    rig.run_for(ms(5000));
    assert_eq!((rig.step(), rig.models().len()), (Some(Step::Personalise), 0));
    rig.act(Action::RetryLearning);
    rig.go_to(is_record(Purpose::Check));
    assert_eq!(rig.models(), [[1]]);
}

#[test]
fn after_a_poor_check_arming_needs_a_reason_which_is_stored() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_record(Purpose::Check));
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.go_to(is_live);
    for reason in [None, Some(" ".into())] {
        assert_eq!(rig.runner.perform(Action::Arm { reason }, "test"), Err(Refusal::NeedsReason.into()));
    }
    rig.act(Action::Arm { reason: Some("Tired in the check".into()) });
    let has_reason = |(_, entry): &(_, Entry)| matches!(entry, Entry::Event(EventKind::Arming, detail) if detail.contains("Tired in the check"));
    assert!(rig.entries().iter().any(has_reason));
}

#[test]
fn with_the_check_skipped_no_reason_arms_the_motor_until_a_round_is_added() {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 120 }"#);
    rig.go_to(is_record(Purpose::Check));
    rig.act(Action::Skip { reason: "No time".into() });
    let refused = rig.runner.perform(Action::Arm { reason: Some("No time".into()) }, "test");
    assert_eq!(refused, Err(Refusal::Unchecked.into()));
    rig.act(Action::ExtraRound);
    rig.go_to(is_live);
    rig.act(ARM);
}

#[test]
fn a_screening_flag_stops_the_motor_and_keeps_it_off() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| step == Step::Fit);
    rig.act(ARM);
    rig.run_until(|rig| rig.mode() == MotorMode::Armed);
    rig.act(Action::SetField { key: "pain_on_movement".into(), value: "yes".into() });
    assert_eq!(rig.mode(), MotorMode::Disarmed);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::Screening("Pain on movement")));
}

#[test]
fn jogging_sets_the_travel_and_quick_presses_queue_no_long_pull() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| step == Step::Fit);
    rig.act(ARM);
    rig.run_until(|rig| rig.mode() == MotorMode::Armed);
    (0..30).for_each(|_| rig.act(Action::Jog { towards: Hand::Open }));
    assert_eq!(rig.run_until(|rig| rig.position() == 50).as_millis() / 500, 1, "a tenth of the travel a second");
    rig.run_for(ms(2000));
    assert_eq!(rig.runner.perform(Action::SetLimits { limits: Limits::HIGHEST }, "test"), Err(Refused::NotNow));
    rig.act(Action::KeepTravel);
    assert_eq!(
        (rig.runner.motor.limits, rig.mode()),
        (Limits { max_position: 50, ..Limits::INITIAL }, MotorMode::Disarmed)
    );
}

#[test]
fn a_hand_that_the_therapist_opened_stays_open_whatever_the_model_says() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_live);
    rig.wear(|band| band.intent = Some(Intent::Close));
    rig.act(ARM);
    rig.run_for(ms(2000));
    rig.act(Action::MoveHand { hand: Hand::Open });
    rig.run_for(ms(4000));
    assert_eq!(rig.position(), 500);
    rig.act(Action::MoveHand { hand: Hand::Closed });
    rig.wear(|band| band.intent = Some(Intent::Open));
    rig.run_for(ms(4000));
    let moves: Vec<_> = rig.commands()[1..].iter().map(|(_, command)| (command.order, command.cause)).collect();
    let [open, release] = [Order::Move(500), Order::Move(0)];
    assert_eq!(moves, [(open, Cause::Operator), (release, Cause::Operator), (open, Cause::Model)]);
}

#[test]
fn a_band_that_turns_is_reported() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_live);
    assert_eq!(rig.runner.view().decision.unwrap().turned_pods, None);
    rig.wear(|band| band.distort = Some(|sample| std::array::from_fn(|pod| sample[(pod + 1) % 8])));
    rig.act(Action::Proceed);
    rig.run_for(ms(60_000));
    assert_eq!(rig.runner.view().decision.unwrap().turned_pods.map(f32::abs), Some(1.0));
}

#[test]
fn a_better_model_waits_until_the_motor_is_disarmed() {
    let mut rig = Rig::short(r#"{ kind = "record", purpose = "train" }, { kind = "review" }"#);
    rig.go_to(is_record(Purpose::Support));
    // A support set without effort, so that any later round gives a better model.
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.take_step();
    rig.wear(|band| band.intent = None);
    rig.go_to(is_record(Purpose::Train));
    rig.act(Action::Proceed);
    rig.run_until(|rig| rig.runner.learning.is_working());
    rig.runner.motor.supervisor.handle_arm(rig.runner.now, Driver::Cue, Limits::INITIAL).unwrap();
    rig.run_for(ms(10_000));
    assert_eq!((rig.mode(), rig.models()), (MotorMode::Armed, vec![vec![1]]));
    rig.act(Action::Stop);
    assert_eq!(rig.models(), [vec![1], vec![1, 3]]);
}

#[test]
fn a_refused_consent_cannot_be_skipped() {
    let mut rig = Rig::new("standard");
    rig.set("consent", "no");
    assert_eq!(rig.runner.perform(Action::Proceed, "test"), Err(Refused::ConsentRefused));
    for action in [Action::Skip { reason: "No time".into() }, Action::GoToDoffing] {
        assert_eq!(rig.runner.perform(action, "test"), Err(Refused::NotNow));
    }
}

#[test]
fn the_travel_that_is_kept_is_no_farther_than_the_hand_went_and_practice_leaves_the_participants_alone() {
    let mut rig = Rig::on_the_wire();
    rig.go_to(is_live);
    rig.act(Action::Fit);
    rig.act(ARM);
    rig.run_for(ms(200));
    for _ in 0..4 {
        rig.act(Action::Jog { towards: Hand::Open });
        rig.run_for(ms(500));
    }
    rig.act(Action::Jog { towards: Hand::Open });
    rig.act(Action::KeepTravel);
    assert_eq!(rig.runner.motor.limits.max_position, 100);
    assert!(rig.entries().iter().all(|(_, entry)| !matches!(entry, Entry::Limits(_))));
}

#[test]
fn after_a_stop_in_live_control_the_orthosis_can_be_fitted_again() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_live);
    rig.act(ARM);
    rig.run_for(ms(5000));
    assert_eq!(rig.runner.perform(Action::Fit, "test"), Err(Refused::NotNow));
    rig.act(Action::Stop);
    rig.act(Action::Fit);
    assert_eq!(rig.step(), Some(Step::Fit));
    rig.act(Action::Proceed);
    assert!(is_live(rig.step().unwrap()) && rig.runner.conductor.phase() == Phase::Ready);
}

#[test]
fn ending_early_can_go_by_way_of_the_skin_check_and_is_not_complete() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| step == Step::Fit);
    rig.act(ARM);
    rig.act(Action::GoToDoffing);
    assert_eq!((rig.step(), rig.mode()), (Some(Step::Doffing), MotorMode::Disarmed));
    rig.act(Action::Proceed);
    assert_eq!(rig.runner.view().status, Status::Interrupted);
}

#[test]
fn a_pause_stops_the_timer_of_a_task() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| matches!(step, Step::Live { task: Some(Task::BoxAndBlock), .. }));
    rig.act(Action::Proceed);
    rig.act(Action::StartTrial { hand: TestedHand::Affected, warm_up: false });
    rig.run_for(ms(4000));
    rig.act(Action::Pause);
    rig.run_for(ms(70_000));
    assert_eq!(rig.runner.view().trial.unwrap().elapsed_s, 4.0);
}

#[test]
fn a_discarded_check_recording_leaves_the_stored_check() {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 120 }"#);
    rig.go_to(is_live);
    let stored = |rig: &mut Rig| match rig.entries().iter().rfind(|(_, entry)| matches!(entry, Entry::Check(..))) {
        Some((_, Entry::Check(_, check))) => check.as_ref().map(|check| check.results.len()),
        _ => unreachable!(),
    };
    assert_eq!(stored(&mut rig), Some(1));
    rig.act(Action::Redo);
    assert_eq!(stored(&mut rig), None);
}
