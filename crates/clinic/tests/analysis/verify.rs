//! A session that a therapist steered from the window gives the same decisions again.

use std::sync::Arc;

use regrasp_clinic::{
    Action, Classifier, Conduct, MotorMode, Operator, Phase, Recipe, Session, SessionRequest, Status, Step, View,
};
use regrasp_learn::Unwatched;
use regrasp_session::Purpose;
use regrasp_signal::Hand;

use crate::fixture::Fixture;

async fn until(session: &Session, has_happened: impl Fn(&View) -> bool) {
    while !has_happened(&session.view()) {
        session.heartbeat();
        session.update(u64::MAX).await.expect("the session goes on");
    }
}

/// Asks until the session is ready to do it.
async fn insist(session: &Session, action: Action) {
    while session.act(action.clone()).await.is_err() {
        session.heartbeat();
        session.update(u64::MAX).await.expect("the session goes on");
    }
}

/// Does `action`, and waits until a later step awaits the therapist.
async fn go_on(session: &Session, action: Action) {
    let entered = session.view().step_serial;
    insist(session, action).await;
    let is_ready = |view: &View| view.phase == Phase::Ready && view.step != Some(Step::Personalise);
    until(session, |view| view.step_serial > entered && is_ready(view)).await;
}

/// Goes through signal checks and recordings, up to the step that `is_next` picks.
async fn record_until(session: &Session, is_next: impl Fn(Step) -> bool) {
    while !session.view().step.is_some_and(&is_next) {
        go_on(session, Action::Proceed).await;
    }
}

/// Arms, and interferes each time that the model has opened the hand.
async fn control(session: &Session, interferences: impl IntoIterator<Item = Action>) {
    insist(session, Action::Arm { reason: Some("A test.".into()) }).await;
    until(session, |view| view.motor.mode == MotorMode::Armed).await;
    for action in interferences {
        until(session, |view| view.decision.as_ref().is_some_and(|decision| decision.hand == Hand::Open)).await;
        session.act(action).await.unwrap();
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn after_a_redo_stops_overrides_new_sensitivities_and_a_resumption() {
    let fixture = Fixture::new().await;
    let protocol =
        fixture.write("long.toml", &regrasp_session::Protocol::built_in("quick").unwrap().replace("120", "3000"));
    let conduct = Conduct { operator: Operator::Window, speed: Some("40".parse().unwrap()) };
    let request = SessionRequest {
        recipe: Recipe { classifier: Classifier::Lda, ..Recipe::default() },
        ..SessionRequest::practice("P1".parse().unwrap(), protocol.display().to_string())
    };
    let session = fixture.clinic.start(request, conduct.clone(), Arc::default()).await.unwrap();
    let is_check = |step| matches!(step, Step::Record { purpose: Purpose::Check, .. });
    let is_live = |step| matches!(step, Step::Live { .. });
    record_until(&session, is_check).await;
    go_on(&session, Action::Redo).await;
    record_until(&session, is_check).await;
    record_until(&session, is_live).await;
    let (close, level) = (Action::MoveHand { hand: Hand::Closed }, |level| Action::SetSensitivity { level });
    control(&session, [level(5), close.clone(), Action::Stop]).await;
    control(&session, [level(1), close.clone(), Action::MarkWrong]).await;
    session.end("A test.");
    let id = session.finished().await.unwrap().id;

    let session = fixture.clinic.resume(id, None, conduct, Arc::default()).await.unwrap();
    go_on(&session, Action::CheckAgain).await;
    record_until(&session, is_live).await;
    control(&session, [close, Action::MarkWrong]).await;
    session.end("A test.");
    assert_eq!(session.finished().await.unwrap().status, Status::Interrupted);

    let verified = fixture.clinic.verify(id, Arc::new(Unwatched)).await.unwrap();
    // One before the redo and one after it. Each correction may have given another.
    assert!(fixture.clinic.review(id).await.unwrap().models.len() >= 2);
    assert!(verified.decisions > 1250);
    assert_eq!((verified.identical, verified.first_difference_s), (verified.decisions, None));
}
