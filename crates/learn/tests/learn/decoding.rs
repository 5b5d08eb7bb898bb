use proptest::prelude::*;
use regrasp_learn::{Decision, Sensitivity, evaluate};
use regrasp_signal::Intent::{Close, Open, Relax};
use regrasp_signal::{Frame, Hand};

use crate::toy::{CUE_FRAMES, ROUND, perform};
use crate::{MODELS, decide, decoder, seeded, turned};

fn all_closed(decisions: &[Decision]) -> bool {
    decisions.iter().all(|decision| decision.hand == Hand::Closed)
}

#[test]
fn every_classifier_answers_each_cue_of_a_new_recording() {
    let query = perform(&[Open, Close, Relax, Open, Relax, Open, Relax, Close], 1);
    for model in MODELS.iter() {
        let measures = evaluate(model, &query, Sensitivity::default());
        assert_eq!((measures.clean_cues, measures.wrong_moves), (5, 0), "{:?}", model.recipe());
        assert!(measures.accuracy > 0.95, "{:?}: {}", model.recipe(), measures.accuracy);
    }
}

#[test]
fn a_band_turned_during_the_session_is_followed_and_reported() {
    for model in MODELS.iter() {
        let mut decoder = decoder(model);
        assert!(decide(&mut decoder, &perform(&ROUND, 1).frames).iter().all(|decision| decision.rotation_pods == 0.0));
        decide(&mut decoder, &turned(perform(&ROUND, 2), 2).frames);
        decoder.release();
        let decisions = decide(&mut decoder, &turned(perform(&ROUND, 3), 2).frames);
        let ends: Vec<_> = decisions.chunks(CUE_FRAMES).map(|cue| cue[CUE_FRAMES - 1]).collect();
        assert_eq!(ends.iter().map(|end| end.intent).collect::<Vec<_>>(), ROUND, "{:?}", model.recipe());
        assert_eq!((ends[2].hand, ends[4].hand, ends[4].rotation_pods), (Hand::Open, Hand::Closed, 2.0));
    }
}

#[test]
fn a_turn_is_remembered_through_a_long_rest_and_given_up_when_the_band_is_turned_back() {
    for model in MODELS.iter() {
        let mut decoder = decoder(model);
        decide(&mut decoder, &turned(perform(&ROUND.repeat(2), 1), 2).frames);
        let resting = decide(&mut decoder, &turned(perform(&[Relax; 36], 2), 2).frames);
        assert!(resting.iter().all(|decision| decision.rotation_pods == 2.0), "{:?}", model.recipe());
        let restored = decide(&mut decoder, &perform(&ROUND, 3).frames);
        assert_eq!(restored.last().unwrap().rotation_pods, 0.0, "{:?}", model.recipe());
    }
}

#[test]
fn a_pod_that_lifts_off_holds_the_hand_until_the_signal_is_familiar_again() {
    let mut lifted = perform(&[Open], 1).frames;
    lifted.iter_mut().for_each(|frame| frame[6] = 2600.0);
    for model in MODELS.iter() {
        let mut decoder = decoder(model);
        decide(&mut decoder, &perform(&[Relax], 2).frames);
        let strange = decide(&mut decoder, &lifted);
        assert!(all_closed(&strange) && strange[10..].iter().all(|decision| decision.unfamiliar));
        let recovered = decide(&mut decoder, &perform(&[Open], 3).frames)[75];
        assert_eq!((recovered.unfamiliar, recovered.hand), (false, Hand::Open), "{:?}", model.recipe());
    }
}

#[test]
fn ten_minutes_of_rest_move_nothing_and_leave_the_next_effort_recognised() {
    let mut decoder = decoder(&MODELS[0]);
    assert!(all_closed(&decide(&mut decoder, &perform(&[Relax; 120], 1).frames)));
    assert_eq!(decide(&mut decoder, &perform(&[Open], 2).frames)[40].hand, Hand::Open);
}

#[test]
fn release_closes_the_hand_and_makes_a_held_effort_earn_the_next_opening() {
    let effort = perform(&[Open], 1).frames;
    for model in MODELS.iter() {
        let mut decoder = decoder(model);
        assert_eq!(decide(&mut decoder, &effort[..100])[99].hand, Hand::Open);
        decoder.release();
        let after = decide(&mut decoder, &effort[100..]);
        assert!(all_closed(&after[..8]) && after[0].intent == Open && after[50].hand == Hand::Open);
    }
}

#[test]
fn each_step_up_in_sensitivity_opens_the_hand_sooner() {
    let effort = perform(&[Relax, Open], 1).frames;
    for model in MODELS.iter() {
        let opens_at = |level| {
            let mut decoder = decoder(model);
            decoder.set_sensitivity(Sensitivity::new(level).unwrap());
            decide(&mut decoder, &effort).iter().position(|decision| decision.hand == Hand::Open).unwrap()
        };
        let frames = [1, 2, 3, 4, 5].map(opens_at);
        assert!(frames.is_sorted_by(|slower, quicker| slower > quicker) && frames[4] > CUE_FRAMES, "{frames:?}");
    }
}

#[test]
fn a_twitch_opens_the_hand_at_the_quickest_sensitivity_and_not_at_the_surest() {
    let rest = perform(&[Relax], 1).frames;
    let twitch = [&rest, &perform(&[Open], 2).frames[..15], &rest].concat();
    for model in MODELS.iter() {
        let stays_closed = |level| {
            let mut decoder = decoder(model);
            decoder.set_sensitivity(Sensitivity::new(level).unwrap());
            all_closed(&decide(&mut decoder, &twitch))
        };
        assert_eq!([1, 5].map(stays_closed), [true, false], "{:?}", model.recipe());
    }
}

#[test]
fn sensitivity_has_five_levels_however_it_is_made() {
    assert_eq!([0, 1, 5, 6].map(|level| Sensitivity::new(level).is_some()), [false, true, true, false]);
    assert!(rmp_serde::from_slice::<Sensitivity>(&rmp_serde::to_vec(&6).unwrap()).is_err());
}

#[test]
fn a_broken_frame_shows_as_non_finite_moves_nothing_and_spoils_no_later_decision() {
    let effort = perform(&[Open], 1).frames;
    for model in MODELS.iter() {
        let mut decoder = decoder(model);
        for broken in [f32::NAN, f32::INFINITY, -50.0].repeat(30) {
            let decision = decoder.push(&[broken; 8]);
            assert!(decision.hand == Hand::Closed && decision.probabilities.iter().all(|value| value.is_nan()));
        }
        assert_eq!(decide(&mut decoder, &effort), decide(&mut crate::decoder(model), &effort));
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_envelope_gives_probabilities_and_no_move_while_unfamiliar(
        stretches in prop::collection::vec((prop::array::uniform8(0f32..9.0), 1..40usize), 1..12),
    ) {
        let frames: Vec<Frame> =
            stretches.iter().flat_map(|&(logs, frames)| vec![logs.map(f32::exp_m1); frames]).collect();
        for model in MODELS.iter() {
            let decisions = decide(&mut decoder(model), &frames);
            prop_assert!(decisions.iter().all(|made| (made.probabilities.iter().sum::<f32>() - 1.0).abs() < 1e-4));
            prop_assert!(decisions.windows(2).all(|pair| !pair[1].unfamiliar || pair[0].hand == pair[1].hand));
        }
    }
}
