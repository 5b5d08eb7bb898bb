//! A check vouches for one donning, and for the conditions that it passed.

use regrasp_session::{Arm, Condition, Motor, MotorMode, Purpose, Refusal, Step};
use regrasp_signal::{Hand, Intent};
use regrasp_store::EventKind;

use super::rig::{ARM, Rig, is_live, is_record, ms};
use crate::live::actions::Remedy;
use crate::live::donning::Void;
use crate::live::{Action, Refused};

fn half_a_turn(sample: [f32; 8]) -> [f32; 8] {
    std::array::from_fn(|pod| sample[(pod + 4) % 8])
}

fn checked() -> Rig {
    let mut rig = Rig::new("quick");
    rig.go_to(is_live);
    assert_eq!(rig.runner.view().remedy, None);
    rig
}

#[track_caller]
fn assert_void(rig: &mut Rig, why: Void) {
    let refused = rig.runner.perform(Action::Arm { reason: Some("It was good".into()) }, "test");
    assert_eq!((refused, rig.runner.view().remedy), (Err(Refused::CheckVoid(why)), Some(Remedy::Check)));
    assert_eq!(rig.events(EventKind::CheckVoid), [why.to_string()]);
}

#[test]
fn a_band_put_back_half_a_turn_round_pulls_nothing_until_it_is_learned_and_checked_afresh() {
    let mut rig = checked();
    rig.wear(|band| band.distort = Some(|_| [0.0; 8]));
    rig.run_for(ms(3000));
    rig.wear(|band| band.distort = Some(half_a_turn));
    rig.run_for(ms(1000));
    assert_void(&mut rig, Void::BandOff);

    rig.act(Action::Recalibrate);
    rig.go_to(is_live);
    assert_eq!(rig.models().last().unwrap(), &[6, 7, 8], "nothing of the old placement");
    assert_eq!(rig.runner.view().learning.void, None);
    rig.open_hand();
    rig.wear(|band| band.intent = Some(Intent::Close));
    assert!(rig.run_until(|rig| rig.position() == 0) < ms(4000));
}

#[test]
fn a_round_that_contradicts_the_model_voids_its_check_and_is_not_judged_by_it() {
    let mut rig = checked();
    rig.act(Action::ExtraRound);
    // The wearer's efforts reach the model the wrong way round, as under a band that is back to front.
    rig.wear(|band| band.swaps_efforts = true);
    rig.go_to(is_record(Purpose::Check));
    assert_eq!(rig.events(EventKind::CheckVoid), [Void::Contradicted.to_string()]);
    assert_eq!((rig.models().len(), rig.runner.learning.check()), (2, None));
}

#[test]
fn a_long_pause_a_long_silence_sleep_or_the_therapists_word_voids_the_check() {
    type Way = fn(&mut Rig);
    let ways: [(Way, Void); 4] = [
        (|rig| rig.run_for(ms(899_700)), Void::LongPause),
        (|rig| rig.run_silent_for(ms(30_100)), Void::LongSilence),
        (
            |rig| [true, false].into_iter().for_each(|on| rig.runner.set_hazard(regrasp_session::Hazard::Sleep, on)),
            Void::Slept,
        ),
        (|rig| rig.act(Action::BandTakenOff), Void::BandOff),
    ];
    for (way, why) in ways {
        let mut rig = checked();
        rig.run_silent_for(ms(100));
        assert!(rig.runner.learning.check().is_some());
        way(&mut rig);
        rig.run_for(ms(500));
        assert_void(&mut rig, why);
        rig.act(Action::CheckAgain);
        assert_eq!(rig.step(), Some(Step::SignalCheck));
        rig.go_to(is_live);
        assert_eq!(rig.models().len(), 1);
        rig.open_hand();
    }
}

#[test]
fn learning_afresh_can_be_chosen_at_any_step_and_leads_to_a_checked_model() {
    for steps_on in 0..5 {
        let mut rig = Rig::new("quick");
        rig.go_to(is_record(Purpose::Moving));
        for _ in 0..steps_on.min(3) {
            rig.take_step();
        }
        if steps_on == 4 {
            rig.go_to(is_live);
            rig.open_hand();
        }
        rig.act(Action::Recalibrate);
        assert_eq!((rig.step(), rig.mode()), (Some(Step::SignalCheck), MotorMode::Disarmed));
        rig.wear(|band| band.intent = None);
        rig.take_step();
        rig.act(Action::Recalibrate);
        rig.go_to(is_live);
        let supports = rig.runner.recorder.ended.iter().filter(|ended| ended.purpose == Purpose::Support);
        assert_eq!(supports.count(), 2, "choosing it twice adds it once");
        rig.open_hand();
    }
}

#[test]
fn a_tasks_condition_must_pass_by_itself_however_good_the_others_were() {
    let tasks = Condition { arm: Arm::OffTable, motor: Motor::On };
    let mut rig = Rig::new("standard");
    rig.go_to(|step| step.checks() == Some(tasks));
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.take_step();
    rig.wear(|band| band.intent = None);
    rig.go_to(is_live);
    rig.take_step();

    assert!(matches!(rig.step(), Some(Step::Live { task: Some(_), .. })));
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refusal::NeedsReason.into()));
    let view = rig.runner.view();
    assert_eq!(view.check_doubt.unwrap(), "The check was poor with the arm off the table and the motor on.");
    assert!(!view.learning.check.unwrap().is_good);
}

#[test]
fn an_old_protocol_is_given_a_second_round_and_a_check_of_the_arm_position_that_it_uses() {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 20, arm = "off_table" }"#);
    rig.go_to(is_live);
    assert_eq!(rig.runner.learning.check().unwrap().conditions[0].movement_cues, 4);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refusal::Unchecked.into()));
    rig.run_unattended(None);
    let conditions = rig.runner.learning.check().unwrap().conditions;
    assert_eq!((conditions[1].condition.arm, conditions[1].movement_cues), (Arm::OffTable, 4));
    assert_eq!(rig.runner.view().end_cause, None);
}

#[test]
fn recordings_that_chose_the_model_are_marked_and_an_added_round_brings_one_that_did_not() {
    let mut rig = checked();
    let chose = |rig: &Rig| -> Vec<_> {
        rig.runner.learning.check().unwrap().results.iter().map(|result| result.chose_model).collect()
    };
    assert_eq!(chose(&rig), [false, false]);
    rig.act(Action::ExtraRound);
    rig.go_to(is_live);
    assert_eq!(chose(&rig), [true, true, false]);
    assert!(!rig.runner.learning.check().unwrap().conditions[0].is_independent);
}

#[test]
fn a_poor_check_that_is_redone_stays_in_the_record_and_arming_still_needs_a_reason() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_record(Purpose::Check));
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.take_step();
    rig.wear(|band| band.intent = None);
    rig.run_for(ms(100));
    rig.act(Action::Redo);
    rig.go_to(is_live);
    assert!(rig.runner.learning.check().unwrap().conditions[0].is_good);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refusal::NeedsReason.into()));
    assert!(rig.events(EventKind::CheckRedone)[0].contains(r#""clean_cues":0"#));
    assert!(rig.events(EventKind::Check)[0].contains(r#""is_good":false"#));
}

#[test]
fn corrections_make_a_new_model_which_waits_until_the_motor_is_disarmed() {
    let mut rig = checked();
    rig.arm_at_rest();
    rig.run_for(ms(5000));
    rig.wear(|band| band.intent = Some(Intent::Open));
    rig.run_until(|rig| rig.position() == 500);
    rig.act(Action::MarkWrong);
    rig.run_for(ms(5000));
    rig.act(Action::MoveHand { hand: Hand::Closed });
    rig.run_for(ms(1000));
    assert_eq!(
        (rig.events(EventKind::Correction), rig.models().len()),
        (vec!["opened".into(), "did_not_close".into()], 1)
    );
    rig.act(Action::Stop);
    rig.run_for(ms(1000));
    let news = rig.events(EventKind::Personalisation);
    assert_eq!(news.len(), 3, "each correction was learned from, and its model judged: {news:?}");
    assert!(rig.runner.learning.check().unwrap().results.iter().all(|result| result.chose_model));
}

#[test]
fn a_step_that_is_paused_over_lunch_voids_the_check() {
    let mut rig = checked();
    rig.arm_at_rest();
    rig.act(Action::Pause);
    (0..2).for_each(|_| rig.run_for(ms(450_100)));
    assert_void(&mut rig, Void::LongPause);
}

#[test]
fn no_reason_arms_a_model_that_takes_closing_for_opening() {
    let mut rig = checked();
    rig.act(Action::BandTakenOff);
    rig.wear(|band| band.swaps_efforts = true);
    rig.act(Action::CheckAgain);
    rig.go_to(is_live);
    let refused = rig.runner.perform(Action::Arm { reason: Some("No time".into()) }, "test");
    assert_eq!((refused, rig.runner.view().remedy), (Err(Refused::Reversed), Some(Remedy::Check)));
    rig.act(Action::Recalibrate);
    rig.go_to(is_live);
    rig.open_hand();
}

#[test]
fn voiding_a_poor_check_is_no_way_to_try_until_it_passes() {
    let mut rig = Rig::short(r#"{ kind = "live", seconds = 20 }"#);
    rig.go_to(is_record(Purpose::Check));
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.go_to(is_live);
    rig.wear(|band| band.intent = None);
    rig.act(Action::BandTakenOff);
    rig.act(Action::CheckAgain);
    rig.go_to(is_live);
    assert!(rig.runner.learning.check().unwrap().is_good);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refusal::NeedsReason.into()));
}

#[test]
fn taking_the_band_off_at_doffing_is_no_event() {
    let mut rig = Rig::short(r#"{ kind = "doffing" }"#);
    rig.go_to(|step| step == Step::Doffing);
    rig.wear(|band| band.distort = Some(|_| [0.0; 8]));
    rig.run_for(ms(2000));
    assert_eq!((rig.events(EventKind::CheckVoid), rig.alerts()), (vec![], vec![]));
}
