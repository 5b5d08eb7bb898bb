//! Rehearsal, support set and moving: what the first model learns from.

use regrasp_session::{ArmMovement, Condition, Purpose};
use regrasp_signal::Intent;
use regrasp_store::{Entry, EventKind};

use super::rig::{Rig, is_live, is_record, ms};
use crate::live::{Action, Refused};
use crate::voice::{Phrase, Sound};

fn rehearsals(rig: &Rig) -> Vec<bool> {
    let ended = rig.runner.recorder.ended.iter();
    ended.filter(|ended| ended.purpose == Purpose::Rehearsal).map(|ended| ended.is_kept).collect()
}

#[test]
fn the_first_model_learns_from_rehearsal_support_set_and_moving_after_80_s_of_cues() {
    for protocol in ["quick", "standard"] {
        let mut rig = Rig::new(protocol);
        rig.go_to(is_record(Purpose::Moving));
        assert_eq!(rig.models().len(), 0);
        rig.take_step();
        rig.run_for(ms(100));
        assert_eq!(rig.models(), [[1, 2, 3]]);
        let cued = |(stamp, entry): &(regrasp_store::Stamp, Entry)| match entry {
            Entry::RecordingStarted(..) => -(stamp.sample as i64),
            Entry::RecordingEnded { .. } => stamp.sample as i64,
            _ => 0,
        };
        assert_eq!(rig.entries().iter().map(cued).sum::<i64>(), 80 * 200);
    }
}

#[test]
fn a_faint_first_attempt_shows_in_the_feedback_and_in_plain_words_and_another_round_is_offered() {
    let mut rig = Rig::new("quick");
    rig.wear(|band| band.starts_poorly = true);
    let effort_in_opening = |rig: &mut Rig| {
        rig.go_to(is_record(Purpose::Rehearsal));
        rig.act(Action::Proceed);
        rig.run_for(ms(8000));
        let effort = rig.runner.view().effort.unwrap();
        rig.run_for(ms(18_000));
        (effort, rig.runner.view().last_take.unwrap())
    };
    let (effort, ended) = effort_in_opening(&mut rig);
    assert!(effort < 1.0 && ended.offers_another_round && ended.verdict.contains("more effort"), "{effort} {ended:?}");
    rig.act(Action::Redo);
    let (effort, ended) = effort_in_opening(&mut rig);
    assert!(effort >= 1.0 && ended.is_good, "{effort} {ended:?}");
}

#[test]
fn a_support_set_that_is_unlike_its_rehearsal_is_caught() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_record(Purpose::Support));
    rig.wear(|band| band.swaps_efforts = true);
    rig.take_step();
    let ended = rig.runner.view().last_take.unwrap();
    assert!(ended.offers_another_round && ended.verdict.contains("unlike the one before"), "{ended:?}");
}

#[test]
fn the_terminal_repeats_a_poor_rehearsal_and_at_most_twice() {
    let mut rig = Rig::new("quick");
    rig.wear(|band| band.starts_poorly = true);
    rig.run_unattended(None);
    assert_eq!((rehearsals(&rig), rig.runner.view().end_cause), (vec![false, true], None));

    let mut rig = Rig::new("quick");
    rig.wear(|band| band.intent = Some(Intent::Relax));
    rig.run_unattended(None);
    assert_eq!(rehearsals(&rig), [false, false, true]);
}

#[test]
fn movements_that_the_person_cannot_do_are_left_out_of_moving_and_of_its_check() {
    let mut rig = Rig::new("quick");
    rig.go_to(is_record(Purpose::Moving));
    assert_eq!(rig.runner.perform(Action::SetMovements { movements: vec![] }, "test"), Err(Refused::NoMovements));
    rig.act(Action::SetMovements { movements: vec![ArmMovement::Carry, ArmMovement::Reach] });
    rig.sounds.try_iter().for_each(drop);
    rig.take_step();
    let said = [Phrase::LeaveHand, Phrase::Movement(ArmMovement::Reach), Phrase::Movement(ArmMovement::Carry)];
    assert_eq!(rig.sounds.try_iter().collect::<Vec<_>>(), said.map(Sound::Phrase));

    rig.go_to(is_live);
    assert_eq!(rig.events(EventKind::Movement), ["reach", "carry"].repeat(3));
    let check = rig.runner.learning.check().unwrap();
    assert_eq!(check.in_condition(Condition::MOVING).map(|judged| (judged.movement_cues, judged.drops)), Some((2, 0)));
}

#[test]
fn an_opening_while_the_arm_moves_is_shown_as_a_drop_and_a_task_then_needs_a_reason() {
    let mut rig = Rig::new("standard");
    rig.go_to(|step| step.checks() == Some(Condition::MOVING));
    rig.act(Action::Proceed);
    rig.run_for(ms(45_000));
    rig.wear(|band| band.intent = Some(Intent::Open));
    rig.run_for(ms(11_000));
    rig.wear(|band| band.intent = None);
    assert_eq!(rig.runner.learning.check().unwrap().in_condition(Condition::MOVING).unwrap().drops, 1);
    rig.go_to(is_live);
    rig.take_step();
    assert_eq!(rig.runner.view().check_doubt.unwrap(), "The check was poor with the arm moving.");
}
