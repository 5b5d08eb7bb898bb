//! What is known of a person binds every later session, in a real store.

use std::sync::Arc;

use regrasp_session::{Limits, MotorMode, Step};
use regrasp_signal::Hand;
use regrasp_store::{EventKind, Source, Status};

use super::rig::{ARM, Rig, is_live, ms};
use super::visits::Visits;
use crate::live::actions::Remedy;
use crate::live::donning::Void;
use crate::live::{Action, Refused};
use crate::{ClinicError, Conduct, Operator, SessionRequest};

const SCREENED: [(&str, &str); 7] = [
    ("consent", "yes"),
    ("affected_side", "right"),
    ("pain_on_movement", "no"),
    ("broken_skin", "no"),
    ("contracture", "no"),
    ("rigid_spasticity", "no"),
    ("shoulder_subluxation", "no"),
];

fn answer(rig: &mut Rig, answers: &[(&str, &str)]) {
    answers.iter().for_each(|(key, value)| rig.set(key, value));
}

/// Fits the travel from live control, and comes back to it.
fn fit(rig: &mut Rig, travel: u16) {
    rig.act(Action::Fit);
    rig.act(ARM);
    rig.run_until(|rig| rig.mode() == MotorMode::Armed);
    while rig.position() < travel {
        rig.act(Action::Jog { towards: Hand::Open });
        rig.run_for(ms(400));
    }
    rig.act(Action::KeepTravel);
    rig.run_for(ms(1500));
    rig.act(Action::Proceed);
}

async fn screened_and_fitted(visits: &Visits, travel: u16) -> i64 {
    let mut rig = visits.begin(Source::Armband).await;
    answer(&mut rig, &SCREENED);
    rig.go_to(is_live);
    fit(&mut rig, travel);
    visits.leave(rig).await
}

#[tokio::test]
async fn a_worn_orthosis_is_not_armed_before_screening_and_fitting_and_the_next_visit_remembers_both() {
    let visits = Visits::new().await;
    let mut rig = visits.begin(Source::Armband).await;
    rig.go_to(is_live);
    for (key, value) in SCREENED {
        assert!(matches!(rig.runner.perform(ARM, "test"), Err(Refused::Unanswered(_))), "{key}");
        rig.set(key, value);
    }
    assert_eq!(
        (rig.runner.perform(ARM, "test"), rig.runner.view().remedy),
        (Err(Refused::NotFitted), Some(Remedy::Fit))
    );
    let raised = Action::SetLimits { limits: Limits { max_position: 900, ..Limits::INITIAL } };
    assert_eq!(rig.runner.perform(raised, "test"), Err(Refused::TravelRaised));
    fit(&mut rig, 300);
    rig.act(Action::SetLongestHold { seconds: 12 });
    visits.leave(rig).await;

    let mut rig = visits.begin(Source::Armband).await;
    rig.go_to(is_live);
    rig.open_hand();
    assert_eq!((rig.position(), rig.runner.view().motor.longest_hold_s), (300, 12));
}

#[tokio::test]
async fn each_finding_of_one_visit_keeps_the_motor_off_in_the_next() {
    for (key, value, flag) in [
        ("contracture", "yes", "Contracture"),
        ("ashworth_fingers", "4", "High tone in the fingers"),
        ("pain_before", "10", "Severe pain"),
        ("swelling_before", "yes", "Swelling"),
        ("blisters_after", "yes", "Blisters"),
        ("affected_side", "left", "The band is set for the arm that is not the affected one"),
    ] {
        let visits = Visits::new().await;
        let mut rig = visits.begin(Source::Armband).await;
        answer(&mut rig, &SCREENED);
        rig.set(key, value);
        visits.leave(rig).await;

        let mut rig = visits.begin(Source::Armband).await;
        rig.go_to(is_live);
        assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::Screening(flag)));
    }
}

#[tokio::test]
async fn a_flag_is_cleared_by_a_real_visit_and_not_by_practice_or_by_an_old_reason() {
    let visits = Visits::new().await;
    let flags_after = async |source, answers: &[(&str, &str)]| {
        let mut rig = visits.begin(source).await;
        answer(&mut rig, answers);
        visits.leave(rig).await;
        visits.begin(Source::Armband).await.runner.forms.blocking_flag()
    };
    let excused = [("broken_skin", "yes"), ("screening_reason", "Far from the straps")];
    assert_eq!(flags_after(Source::Armband, &excused).await, Some("Broken skin"));
    assert_eq!(flags_after(Source::Simulated, &[("broken_skin", "no")]).await, Some("Broken skin"));
    assert_eq!(flags_after(Source::Armband, &[("broken_skin", "no")]).await, None);
}

#[tokio::test]
async fn in_the_terminal_a_flag_needs_a_reason_and_a_refused_consent_allows_nothing() {
    let visits = Visits::new().await;
    let mut rig = visits.begin(Source::Armband).await;
    rig.set("contracture", "yes");
    visits.leave(rig).await;

    let mut rig = visits.begin(Source::Armband).await;
    rig.run_unattended(None);
    assert!(rig.runner.view().end_cause.unwrap().starts_with("Screening found: Contracture."));
    assert_eq!(rig.runner.recorder.count, 0);
    let mut rig = visits.begin(Source::Armband).await;
    rig.run_unattended(Some("Fixed, and outside the range"));
    assert_eq!(rig.runner.view().status, Status::Complete);
    assert_eq!(rig.events(EventKind::Flags), ["A reason was given for: Contracture."]);
    rig.runner.log.write(regrasp_store::Entry::FormEntry("consent".into(), "no".into()));
    visits.leave(rig).await;

    let request = SessionRequest::practice("p1".parse().unwrap(), "quick");
    let conduct = Conduct { operator: Operator::Terminal { arm: true, reason: Some("Any".into()) }, speed: None };
    let refused = visits.clinic.start(request, conduct, Arc::default()).await.err();
    assert!(matches!(refused, Some(ClinicError::ConsentRefused(_))));
    let mut rig = visits.begin(Source::Armband).await;
    rig.run_for(ms(500));
    assert_eq!(rig.runner.perform(Action::Proceed, "test"), Err(Refused::ConsentRefused));
}

#[tokio::test]
async fn a_resumed_session_has_the_newest_limits_and_findings_and_no_check() {
    let visits = Visits::new().await;
    let first = screened_and_fitted(&visits, 700).await;
    let mut rig = visits.begin(Source::Armband).await;
    rig.act(Action::SetLimits { limits: Limits { max_position: 200, ..Limits::INITIAL } });
    rig.set("broken_skin", "yes");
    visits.leave(rig).await;

    let mut rig = visits.resume(first).await;
    rig.run_for(ms(500));
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::Screening("Broken skin")));
    rig.set("screening_reason", "Far from the straps");
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::CheckVoid(Void::Resumed)));
    rig.act(Action::CheckAgain);
    rig.go_to(is_live);
    rig.open_hand();
    rig.run_for(ms(2000));
    assert_eq!(rig.position(), 200);
}

#[tokio::test]
async fn a_session_that_ended_early_is_not_complete_after_a_resume() {
    let visits = Visits::new().await;
    let mut rig = visits.begin(Source::Simulated).await;
    rig.run_for(ms(500));
    rig.act(Action::GoToDoffing);
    rig.act(Action::Proceed);
    let id = visits.leave(rig).await;

    let mut rig = visits.resume(id).await;
    assert_eq!(rig.step(), Some(Step::Doffing));
    rig.act(Action::Proceed);
    let view = rig.runner.view();
    assert_eq!(
        (view.status, view.end_cause.as_deref()),
        (Status::Interrupted, Some("The therapist ended the session early."))
    );
}

#[test]
fn a_form_can_be_reopened_at_any_step_and_the_change_is_noted_without_typed_text() {
    let mut rig = Rig::new("standard");
    answer(&mut rig, &[("pain_before", "2"), ("notes_before", "Calm")]);
    rig.go_to(|step| step == Step::Fit);
    answer(&mut rig, &[("pain_before", "3"), ("pain_before", "4"), ("notes_before", "Tense")]);
    let noted = [r#"{"field":"pain_before","was":"2"}"#, r#"{"field":"notes_before","was":null}"#];
    assert_eq!(rig.events(EventKind::FormChanged), noted);
    assert_eq!(rig.runner.view().form["pain_before"], "4");
}

#[test]
fn withdrawing_consent_stops_the_motor() {
    let mut rig = Rig::opened();
    rig.set("consent", "no");
    assert_eq!(rig.mode(), MotorMode::Disarmed);
    assert_eq!(rig.runner.perform(ARM, "test"), Err(Refused::ConsentRefused));
}

#[tokio::test]
async fn a_finding_of_the_closing_form_stops_the_motor_at_once_and_outlasts_an_intake_completed_later() {
    let visits = Visits::new().await;
    let mut rig = visits.begin(Source::Simulated).await;
    rig.go_to(is_live);
    rig.open_hand();
    rig.set("blisters_after", "yes");
    assert_eq!(rig.mode(), MotorMode::Disarmed);
    rig.set("blisters_before", "no");
    visits.leave(rig).await;
    assert_eq!(visits.begin(Source::Simulated).await.runner.forms.blocking_flag(), Some("Blisters"));
}

#[tokio::test]
async fn a_resume_neither_forgets_a_poor_check_nor_brings_back_a_longer_hold() {
    let visits = Visits::new().await;
    let mut rig = visits.begin(Source::Simulated).await;
    rig.go_to(|step| step.checks().is_some());
    rig.wear(|band| band.intent = Some(regrasp_signal::Intent::Relax));
    rig.go_to(is_live);
    let first = visits.leave(rig).await;
    let mut rig = visits.begin(Source::Armband).await;
    rig.act(Action::SetLongestHold { seconds: 5 });
    visits.leave(rig).await;

    let mut rig = visits.resume(first).await;
    rig.run_for(ms(500));
    rig.act(Action::CheckAgain);
    rig.go_to(is_live);
    assert!(rig.runner.perform(ARM, "test").unwrap_err().needs_reason());
    assert_eq!(rig.runner.view().motor.longest_hold_s, 5);
}
