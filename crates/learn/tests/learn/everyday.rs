//! An arm that moves, changes its tone, and makes a poor first attempt.

use std::sync::Arc;

use regrasp_learn::{Decision, Recipe, Sensitivity, Unwatched, evaluate, personalise};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{Frame, Hand};

use crate::toy::{CUE_FRAMES, ROUND, perform};
use crate::{MODELS, decide, decoder};

/// A lift of the wrist: the muscles of opening, and some that opening does not use.
const LIFT: Frame = [330.0, 330.0, 110.0, 0.0, 0.0, 0.0, 60.0, 260.0];

fn add(frames: &mut [Frame], source: &Frame, share: f32) {
    frames.iter_mut().for_each(|frame| *frame = std::array::from_fn(|pod| frame[pod].hypot(share * source[pod])));
}

fn hands(decisions: &[Decision]) -> Vec<Hand> {
    let mut hands: Vec<_> = decisions.iter().map(|decision| decision.hand).collect();
    hands.dedup();
    hands
}

#[test]
fn a_movement_shown_as_relax_moves_nothing_and_efforts_still_work_during_it() {
    let mut support = perform(&[&ROUND[..], &[Relax; 3]].concat(), 0);
    add(&mut support.frames[5 * CUE_FRAMES..], &LIFT, 1.0);
    let model = Arc::new(personalise(&support, Recipe::default(), &Unwatched).unwrap());

    let mut lifting = perform(&[Relax; 3], 1).frames;
    add(&mut lifting[CUE_FRAMES..], &LIFT, 1.1);
    let decisions = decide(&mut decoder(&model), &lifting);
    assert!(hands(&decisions) == [Hand::Closed] && decisions.iter().all(|decision| !decision.unfamiliar));

    let mut carrying = perform(&ROUND, 2);
    add(&mut carrying.frames[100..], &LIFT, 0.4);
    assert_eq!(evaluate(&model, &carrying, Sensitivity::default()).clean_cues, 2);
}

#[test]
fn the_tone_left_by_a_grip_opens_nothing_and_hides_no_opening() {
    let grip = perform(&[Close], 3).frames[100];
    let mut frames = perform(&[Relax, Close, Relax, Relax, Open, Relax], 1).frames;
    add(&mut frames[2 * CUE_FRAMES..], &grip, 0.4);
    let decisions = decide(&mut decoder(&MODELS[0]), &frames);
    assert_eq!(hands(&decisions[..4 * CUE_FRAMES]), [Hand::Closed]);
    assert_eq!(hands(&decisions[4 * CUE_FRAMES + 50..]), [Hand::Open]);
}

#[test]
fn a_rehearsal_with_no_real_attempt_does_not_teach_that_rest_is_an_opening() {
    let mut support = perform(&ROUND.repeat(2), 0);
    support.frames.copy_within(..CUE_FRAMES, CUE_FRAMES);
    let model = personalise(&support, Recipe::default(), &Unwatched).unwrap();
    let measures = evaluate(&model, &perform(&ROUND.repeat(2), 1), Sensitivity::default());
    assert!(measures.clean_cues == 4 && measures.wrong_moves == 0 && measures.accuracy > 0.95, "{measures:?}");
}
