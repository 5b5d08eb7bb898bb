//! The layer over a session's cues and samples.

use regrasp_signal::Intent::{self, Close, Open, Relax};
use regrasp_store::{Change, Detail, StoreProblem};

use crate::fixture::{Fixture, connect};

async fn cues(fixture: &Fixture, session: i64) -> Vec<(u64, u64, Intent)> {
    let record = fixture.store.record(session, Detail::Outline).await.unwrap();
    record.corrected_cues(&record.recordings[0]).iter().map(|cue| (cue.start, cue.end, cue.intent)).collect()
}

#[tokio::test]
async fn corrections_move_split_and_replace_cues_until_they_are_withdrawn() {
    let fixture = Fixture::new().await;
    let session = fixture.session("P1").await;
    let amend = async |change, span| fixture.store.amend(session, change, span, "AB", "why").await.unwrap();
    let original = cues(&fixture, session).await;

    amend(Change::Cue { intent: Open }, Some(900..1000)).await;
    assert_eq!(cues(&fixture, session).await, [(0, 900, Relax), (900, 2000, Open), (2000, 3000, Close)]);
    amend(Change::Cue { intent: Relax }, Some(2400..2600)).await;
    assert_eq!(cues(&fixture, session).await[2..], [(2000, 2400, Close), (2400, 2600, Relax), (2600, 3000, Close)]);
    amend(Change::Cue { intent: Close }, Some(2400..2600)).await;
    assert_eq!(cues(&fixture, session).await[2..], [(2000, 3000, Close)]);

    for of in 1..=3 {
        amend(Change::Withdrawal { of }, None).await;
    }
    assert_eq!(cues(&fixture, session).await, original);
    assert_eq!(fixture.store.record(session, Detail::Outline).await.unwrap().amendments.len(), 6);
}

#[tokio::test]
async fn the_next_session_learns_from_the_corrected_cues_and_not_from_what_is_excluded() {
    let fixture = Fixture::new().await;
    let (first, second) = (fixture.session("P1").await, fixture.session("P1").await);
    fixture.store.amend(first, Change::Exclusion, Some(1500..2500), "AB", "Coughed").await.unwrap();
    fixture.store.amend(first, Change::Cue { intent: Close }, Some(0..1000), "AB", "Gripped").await.unwrap();
    let earlier = fixture.store.earlier_recordings(second).await.unwrap().remove(0).recording;
    let cues: Vec<_> = earlier.cues.iter().map(|cue| (cue.start, cue.end, cue.intent)).collect();
    assert_eq!(cues, [(0, 1000, Close), (1000, 1500, Open), (2500, 3000, Close)]);
    assert_eq!(earlier.samples.len(), 3000);
}

#[tokio::test]
async fn not_even_another_program_edits_samples_or_amendments_by_accident() {
    let fixture = Fixture::new().await;
    let session = fixture.session("P1").await;
    fixture.store.amend(session, Change::Note, None, "AB", "A note").await.unwrap();
    let mut other = connect(fixture.store.path()).await;
    for edit in ["UPDATE samples SET data = x''", "UPDATE amendments SET text = ''", "DELETE FROM amendments"] {
        let refusal = sqlx::query(edit).execute(&mut other).await.unwrap_err().to_string();
        assert!(refusal.contains("amendment"), "{refusal}");
    }
}

#[tokio::test]
async fn any_stretch_of_samples_is_read_across_the_edges_of_chunks() {
    let fixture = Fixture::new().await;
    let session = fixture.session("P1").await;
    let whole = fixture.store.history(session).await.unwrap().recordings.remove(0).recording.samples;
    for span in [0..1, 99..101, 150..2950, 2999..u64::MAX, 3000..4000] {
        let mut read = Vec::new();
        fixture
            .store
            .visit_samples(session, span.clone(), |index, values| read.push((index, values.to_vec())))
            .await
            .unwrap();
        let expected = (0..).zip(&whole).filter(|(index, _)| span.contains(index));
        assert_eq!(read, expected.map(|(index, sample)| (index, sample.to_vec())).collect::<Vec<_>>());
    }
}

#[tokio::test]
async fn a_corrected_answer_waits_for_the_end_and_its_audit_entry_never_changes() {
    let fixture = Fixture::new().await;
    let journal = fixture.begin("P1").await;
    let session = journal.session();
    let answers = [("pain_after".into(), "3".into())];
    let correct = async || fixture.store.correct_forms(session, &answers, "AB", "A slip").await;
    assert!(matches!(correct().await.unwrap_err().problem, StoreProblem::InUse(_)));

    // As when its process dies.
    drop(journal);
    assert_eq!((correct().await.unwrap().len(), correct().await.unwrap().len()), (1, 0));
    let mut other = connect(fixture.store.path()).await;
    for edit in ["UPDATE form_corrections SET reason = ''", "DELETE FROM form_corrections"] {
        let refusal = sqlx::query(edit).execute(&mut other).await.unwrap_err().to_string();
        assert!(refusal.contains("correction"), "{refusal}");
    }
}
