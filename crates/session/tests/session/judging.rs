//! Checks, verdicts, forms and trials.

use std::iter::repeat_n;

use regrasp_session::{Check, Condition, FieldError, Forms, Limits, Task, TestedHand, Trial, Verdict};
use regrasp_signal::{Intent, LabelledFrames, Measures, Patterns, Stream};

use crate::ms;

#[test]
fn a_check_is_good_from_three_clean_cues_in_four_and_one_wrong_move_in_two_minutes() {
    let is_good = |clean_cues, wrong_moves, delays_s: &[f64]| {
        let delays_s = delays_s.to_vec();
        let measures = Measures {
            accuracy: 0.8,
            movement_cues: 8,
            clean_cues,
            wrong_moves,
            drops: None,
            delays_s,
            duration_s: 120.0,
        };
        Check::of([(Condition::default(), measures)]).is_good
    };
    assert!(is_good(6, 1, &[0.5]));
    assert!(!is_good(5, 0, &[0.5]));
    assert!(!is_good(8, 2, &[0.5]));
    assert!(!is_good(8, 0, &[]), "a hand that never moved");
    assert!(!Check::of([]).is_good);
}

/// A round in which each intent raises one pod to a level.
fn patterns(open: (usize, f32), close: (usize, f32)) -> Patterns {
    let cues = [(Intent::Relax, (0, 30.0)), (Intent::Open, open), (Intent::Close, close)];
    let (frames, labels) = (cues.into_iter())
        .flat_map(|(intent, (pod, level))| {
            repeat_n((std::array::from_fn(|channel| if channel == pod { level } else { 30.0 }), Some(intent)), 250)
        })
        .unzip();
    Patterns::of(&LabelledFrames { stream: Stream::Raw, frames, labels }).unwrap()
}

#[test]
fn the_verdict_names_the_worst_thing_about_a_recording() {
    let verdict = |open, close| Verdict::of(Some(&patterns(open, close)), 0.0, 0.0);
    assert_eq!(verdict((1, 200.0), (5, 200.0)), Verdict::Good);
    assert_eq!(verdict((1, 33.0), (5, 200.0)), Verdict::OpenLikeRelax);
    assert_eq!(verdict((1, 200.0), (5, 33.0)), Verdict::CloseLikeRelax);
    assert_eq!(verdict((5, 190.0), (5, 200.0)), Verdict::OpenLikeClose);
    assert_eq!(Verdict::of(None, 0.06, 0.06), Verdict::Lossy);
    assert_eq!(Verdict::of(None, 0.05, 0.06), Verdict::PoorContact);
    assert_eq!(Verdict::of(None, 0.05, 0.05), Verdict::Incomplete);
}

#[test]
fn a_refused_value_leaves_the_last_good_one() {
    let mut forms = Forms::default();
    assert_eq!(forms.set("fm_ue", " 066 "), Ok("66".into()));
    for typed in ["67", "-1", "3.5", "many"] {
        assert_eq!(forms.set("fm_ue", typed), Err(FieldError::NotInRange(66)));
    }
    assert_eq!(forms.values()["fm_ue"], "66");
    assert!(forms.set("ashworth_wrist", "1+").is_ok() && forms.set("ashworth_wrist", "2+").is_err());
    assert_eq!(forms.set("notes_after", &"é".repeat(10_001)), Err(FieldError::TooLong));
}

#[test]
fn a_limit_out_of_range_is_refused_in_the_therapists_units() {
    let refusal = |limits: Limits| limits.checked().unwrap_err().to_string();
    assert_eq!(refusal(Limits { max_position: 0, ..Limits::INITIAL }), "Choose a travel limit from 5 to 100%.");
    assert_eq!(refusal(Limits { max_force_dn: 801, ..Limits::INITIAL }), "Choose a force limit from 5 to 80 N.");
}

#[test]
fn a_screening_flag_stands_until_a_reason_is_given() {
    let mut forms = Forms::default();
    forms.set("redness_before", "yes").unwrap();
    assert_eq!(forms.blocking_flag(), None);
    forms.set("broken_skin", "yes").unwrap();
    forms.set(Forms::SCREENING_REASON, "  ").unwrap();
    assert_eq!(forms.blocking_flag(), Some("Broken skin"));
    forms.set(Forms::SCREENING_REASON, "Far from the straps").unwrap();
    assert_eq!(forms.blocking_flag(), None);
}

#[test]
fn box_and_block_stops_at_60_s_and_is_assisted_if_the_orthosis_was_ever_armed_on_that_hand() {
    for (hand, assisted) in [(TestedHand::Affected, true), (TestedHand::Unaffected, false)] {
        let mut trial = Trial::start(ms(5000), Task::BoxAndBlock, hand, false);
        trial.handle_tick(ms(6000), true);
        trial.handle_tick(ms(64_999), false);
        assert!(!trial.status().awaits_count);
        trial.handle_tick(ms(65_400), false);
        let score = trial.score(150).unwrap();
        assert_eq!((trial.status().awaits_count, score.duration_s, score.assisted), (true, 60.0, assisted));
        assert!(trial.score(151).is_err());
    }
}
