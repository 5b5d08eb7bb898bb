//! What is left of a participant after they are erased.

use std::fs;

use regrasp_store::{Change, CustodyError, Detail, Erasure};
use sqlx::Connection;

use crate::fixture::{Fixture, codes, connect};

const CODE: &str = "ZQ-7391";

async fn erase(fixture: &Fixture, code: &str) -> Result<Erasure, CustodyError> {
    fixture.store.erase(&code.parse().unwrap()).await
}

/// Whether any of the store's files holds `bytes`. Another process reads them, since closing one here would unlock it.
fn is_on_disk(fixture: &Fixture, bytes: &[u8]) -> bool {
    let files = fs::read_dir(fixture.path("data")).unwrap().map(|entry| entry.unwrap().path());
    let all = std::process::Command::new("cat").args(files.filter(|path| path.is_file())).output().unwrap().stdout;
    all.windows(bytes.len()).any(|window| window == bytes)
}

#[tokio::test]
async fn no_byte_of_their_code_text_samples_or_models_stays_in_the_open_store_or_its_journal() {
    let fixture = Fixture::new().await;
    for code in ["P1", CODE, "P2", CODE] {
        let session = fixture.session(code).await;
        fixture.store.amend(session, Change::Note, None, "AB", &format!("{code} smiled")).await.unwrap();
        fixture.store.correct_forms(session, &[("notes_after".into(), code.into())], code, code).await.unwrap();
    }
    let mut reader = connect(fixture.store.path()).await;
    let pieces = "SELECT substr(data, 100, 24) FROM samples WHERE session_id IN (2, 4) AND first_sample % 500 = 0";
    let mut traces: Vec<Vec<u8>> = sqlx::query_scalar(pieces).fetch_all(&mut reader).await.unwrap();
    traces.push(CODE.into());
    assert!(traces.iter().all(|trace| is_on_disk(&fixture, trace)));
    let kept = (fixture.store.history(3).await.unwrap(), fixture.store.record(3, Detail::Samples).await.unwrap());

    let erasure = erase(&fixture, &CODE.to_lowercase()).await.unwrap();
    assert_eq!(erasure, Erasure { sessions: Some(2), ..Erasure::default() });
    assert!(!traces.iter().any(|trace| is_on_disk(&fixture, trace)));
    assert_eq!(codes(&fixture.store).await, ["P1", "P2"]);
    assert_eq!(
        (fixture.store.history(3).await.unwrap(), fixture.store.record(3, Detail::Samples).await.unwrap()),
        kept
    );
}

#[tokio::test]
async fn it_names_the_backups_that_hold_them_and_those_it_cannot_read() {
    let fixture = Fixture::new().await;
    fixture.session("P1").await;
    fixture.store.back_up(None).await.unwrap();
    fixture.session(CODE).await;
    let beside = fixture.store.back_up(None).await.unwrap();
    let elsewhere = fixture.store.back_up(Some(&fixture.path("usb.db"))).await.unwrap();
    let moved = fixture.store.back_up(Some(&fixture.path("moved.db"))).await.unwrap();
    fs::rename(&moved, fixture.path("somewhere.db")).unwrap();

    let mut erasure = erase(&fixture, CODE).await.unwrap();
    erasure.held_by.sort();
    assert_eq!((erasure.held_by, erasure.unchecked), (vec![beside.clone(), elsewhere.clone()], vec![moved.clone()]));

    fs::remove_file(beside).unwrap();
    let again = erase(&fixture, CODE).await.unwrap();
    assert_eq!(again, Erasure { sessions: None, held_by: vec![elsewhere], unchecked: vec![moved] });
}

#[tokio::test]
async fn it_is_refused_during_a_session_and_for_an_unknown_code() {
    let fixture = Fixture::new().await;
    let running = fixture.begin(CODE).await;
    assert!(matches!(erase(&fixture, CODE).await, Err(CustodyError::Running(1))));
    drop(running);
    assert!(matches!(erase(&fixture, "P9").await, Err(CustodyError::NoParticipant(_))));
    assert_eq!(codes(&fixture.store).await, [CODE]);
}

#[tokio::test]
async fn a_reader_that_keeps_the_journal_alive_is_reported_and_erasing_again_finishes_the_work() {
    let fixture = Fixture::new().await;
    fixture.session(CODE).await;
    fixture.store.back_up(None).await.unwrap();
    let mut reader = connect(fixture.store.path()).await;
    let mut reading = reader.begin().await.unwrap();
    sqlx::query("SELECT count(*) FROM samples").execute(&mut *reading).await.unwrap();

    assert!(matches!(erase(&fixture, CODE).await, Err(CustodyError::NotScrubbed(_))));
    assert!(is_on_disk(&fixture, CODE.as_bytes()));
    reading.rollback().await.unwrap();
    assert_eq!(erase(&fixture, CODE).await.unwrap().held_by.len(), 1);
    assert!(!is_on_disk(&fixture, CODE.as_bytes()));
}
