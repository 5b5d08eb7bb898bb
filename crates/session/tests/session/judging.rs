//! Checks, verdicts, forms and trials.

use std::iter::repeat_n;

use regrasp_session::{
    Answer, Ashworth, Check, Condition, Doubt, FieldError, FieldKind, Forms, Limits, Task, TestedHand, Trial, Verdict,
};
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

#[test]
fn each_condition_is_judged_by_itself() {
    let measures = |movement_cues, clean_cues| Measures {
        accuracy: 0.8,
        movement_cues,
        clean_cues,
        wrong_moves: 0,
        drops: Some(0),
        delays_s: vec![0.5],
        duration_s: 65.0,
    };
    let (still, moving) = (Condition::default(), Condition::MOVING);
    let check = Check::of([(still, measures(18, 18)), (moving, measures(6, 1))]);
    assert_eq!((check.is_good, check.doubt(&[still])), (false, None));
    assert_eq!(check.doubt(&[still, moving]), Some(Doubt::Poor(moving)));
    assert_eq!(Check::of([(still, measures(4, 4))]).doubt(&[still, moving]), Some(Doubt::Missing(moving)));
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
fn an_attempt_that_is_unlike_the_one_before_or_much_fainter_is_named() {
    let before = patterns((1, 200.0), (5, 200.0));
    let verdict = |open, close| Verdict::of_attempts(&patterns(open, close), Some(&before));
    assert_eq!(verdict((1, 150.0), (5, 400.0)), Verdict::Good);
    assert_eq!(verdict((2, 200.0), (5, 200.0)), Verdict::Inconsistent(Intent::Open));
    assert_eq!(verdict((1, 200.0), (5, 70.0)), Verdict::Fainter(Intent::Close));
}

#[test]
fn an_effort_that_fades_half_way_is_unsteady() {
    let cues =
        [(Intent::Relax, 30.0, 250), (Intent::Open, 400.0, 150), (Intent::Open, 30.0, 100), (Intent::Close, 90.0, 250)];
    let (frames, labels) =
        cues.into_iter().flat_map(|(intent, level, count)| repeat_n(([level; 8], Some(intent)), count)).unzip();
    let patterns = Patterns::of(&LabelledFrames { stream: Stream::Raw, frames, labels }).unwrap();
    assert_eq!(Verdict::of_attempts(&patterns, None), Verdict::Unsteady(Intent::Open));
}

#[test]
fn every_word_of_every_choice_is_a_typed_answer_that_is_stored_as_that_word() {
    for field in Forms::FIELDS {
        let FieldKind::Choice { options } = field.kind else { continue };
        assert!(options.iter().all(|word| field.parse(word).unwrap().unwrap().to_string() == *word));
    }
    let mut forms = Forms::default();
    forms.set("ashworth_wrist", "1+").unwrap();
    assert_eq!(forms.answer("ashworth_wrist"), Some(Answer::Ashworth(Ashworth::OnePlus)));
}

#[test]
fn a_reason_answers_only_the_flags_that_stood_when_it_was_given() {
    let mut forms = Forms::default();
    for (key, value) in
        [("pain_before", "6"), ("ashworth_wrist", "2"), ("contracture", "yes"), ("screening_reason", "Mild")]
    {
        forms.set(key, value).unwrap();
    }
    assert_eq!(forms.blocking_flag(), None);
    forms.set("pain_before", "7").unwrap();
    assert_eq!(forms.blocking_flag(), Some("Severe pain"));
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
