//! Backups, restores and who may read them.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use regrasp_store::{Change, CustodyError, Detail, Entry, Status, Store};
use sqlx::Connection;

use crate::fixture::{Fixture, at, codes, connect, mode};

#[tokio::test]
async fn the_store_its_journal_and_its_backups_are_for_their_owner_alone() {
    let fixture = Fixture::new().await;
    fixture.session("P1").await;
    let beside = fixture.store.back_up(None).await.unwrap();
    let elsewhere = fixture.store.back_up(Some(&fixture.path("copy.db"))).await.unwrap();
    let own = ["store.db", "store.db-wal", "store.db-shm", "store.db-backups/elsewhere.jsonl"];
    for file in own.map(|name| fixture.path("data").join(name)).iter().chain([&beside, &elsewhere]) {
        assert_eq!(mode(file), 0o600, "{file:?}");
    }
    assert_eq!([mode(&fixture.path("data")), mode(beside.parent().unwrap())], [0o700; 2]);

    fs::set_permissions(&elsewhere, Permissions::from_mode(0o664)).unwrap();
    Store::open(&elsewhere).await.unwrap();
    assert_eq!(mode(&elsewhere), 0o600, "a store that came with looser permissions");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_backup_made_while_a_session_writes_is_whole_and_consistent() {
    let fixture = Fixture::new().await;
    let journal = fixture.begin("P1").await;
    let (stop, mut stopped) = tokio::sync::oneshot::channel::<()>();
    let writer = tokio::spawn(async move {
        for first in (3000..).step_by(100).take_while(|_| stopped.try_recv().is_err()) {
            journal.append(&[at(first, Entry::Samples(vec![[1.0; 8]; 100]))]).await.unwrap();
        }
    });
    for _ in 0..5 {
        let copy = Store::open(&fixture.store.back_up(None).await.unwrap()).await.unwrap();
        copy.check().await.unwrap();
        let (session, mut read) = (copy.session(1).await.unwrap(), 0);
        copy.visit_samples(1, 0..u64::MAX, |_, _| read += 1).await.unwrap();
        assert_eq!((session.status, session.samples), (Status::Interrupted, read));
    }
    assert_eq!(fixture.store.sessions().await.unwrap()[0].status, Status::Running);
    stop.send(()).unwrap();
    writer.await.unwrap();
}

#[tokio::test]
async fn a_backup_overwrites_nothing_and_a_failed_one_leaves_nothing() {
    let fixture = Fixture::new().await;
    fs::write(fixture.path("letter"), "Dear").unwrap();
    let back_up = async |name| fixture.store.back_up(Some(&fixture.path(name))).await;
    assert!(matches!(back_up("letter").await, Err(CustodyError::Exists(_))));
    assert!(matches!(back_up("data/store.db").await, Err(CustodyError::Exists(_))));
    assert!(matches!(back_up("no/folder.db").await, Err(CustodyError::Unwritable { .. })));
    assert_eq!(fs::read(fixture.path("letter")).unwrap(), b"Dear");
    assert_eq!((fs::read_dir(fixture.path("")).unwrap().count(), Store::backups(fixture.store.path())), (2, vec![]));
}

#[tokio::test]
async fn a_restore_shows_in_a_store_that_is_open_and_can_itself_be_undone() {
    let fixture = Fixture::new().await;
    let (store, first) = (&fixture.store, fixture.session("P1").await);
    store.amend(first, Change::Note, None, "AB", "Before").await.unwrap();
    store.correct_forms(first, &[("arat".into(), "9".into())], "AB", "Before").await.unwrap();
    let (record, history) = (store.record(first, Detail::Samples).await.unwrap(), store.history(first).await.unwrap());
    let backup = store.back_up(None).await.unwrap();
    let bytes = fs::read(&backup).unwrap();
    store.amend(first, Change::Note, None, "AB", "After").await.unwrap();
    store.correct_forms(first, &[("arat".into(), "12".into())], "AB", "After").await.unwrap();
    fixture.session("P2").await;

    let restored = Store::restore(store.path(), &backup).await.unwrap();
    assert_eq!((restored.sessions, restored.was_damaged, codes(store).await), (1, false, vec!["P1".into()]));
    assert_eq!(
        (store.record(first, Detail::Samples).await.unwrap(), store.history(first).await.unwrap()),
        (record, history)
    );
    assert!(fs::read(&backup).unwrap() == bytes);
    assert_eq!(fixture.session("P3").await, 3, "no id is given twice");

    Store::restore(store.path(), &restored.former).await.unwrap();
    assert_eq!(codes(store).await, ["P1", "P2"]);
}

#[tokio::test]
async fn a_restore_is_refused_during_a_session_and_from_anything_but_a_sound_backup() {
    let fixture = Fixture::new().await;
    fixture.session("P1").await;
    let backup = fixture.store.back_up(Some(&fixture.path("good.db"))).await.unwrap();
    let bytes = fs::read(&backup).unwrap();
    fs::write(fixture.path("cut.db"), &bytes[..bytes.len() / 2]).unwrap();
    fs::write(fixture.path("empty.db"), "").unwrap();
    fs::write(fixture.path("letter"), "A letter.\n".repeat(100)).unwrap();
    fs::write(fixture.path("newer.db"), &bytes).unwrap();
    sqlx::query("PRAGMA user_version = 9999").execute(&mut connect(&fixture.path("newer.db")).await).await.unwrap();

    for (name, why) in [
        ("cut.db", "damaged"),
        ("empty.db", "not a Regrasp store"),
        ("letter", "not a Regrasp store"),
        ("newer.db", "newer Regrasp"),
        ("absent.db", "not found"),
        ("data", "not a file"),
        ("data/store.db", "the store itself"),
    ] {
        let refusal = Store::restore(fixture.store.path(), &fixture.path(name)).await.unwrap_err().to_string();
        assert!(refusal.contains(why) && refusal.contains("unchanged"), "{refusal}");
    }
    let _running = fixture.begin("P2").await;
    assert!(matches!(Store::restore(fixture.store.path(), &backup).await, Err(CustodyError::Running(2))));
    assert_eq!(codes(&fixture.store).await, ["P1", "P2"]);
}

#[tokio::test]
async fn a_store_that_is_damaged_or_gone_is_restored_and_its_remains_are_kept() {
    let fixture = Fixture::new().await;
    fixture.session("P1").await;
    let (path, backup) = (fixture.store.path(), fixture.store.back_up(None).await.unwrap());
    fixture.store.close().await;
    for damage in [Some(0..100), Some(20_000..120_000), None] {
        let mut bytes = fs::read(path).unwrap();
        match damage.clone() {
            Some(range) => {
                bytes[range].fill(0xA5);
                fs::write(path, &bytes).unwrap();
            }
            None => fs::remove_file(path).unwrap(),
        }
        let restored = Store::restore(path, &backup).await.unwrap();
        assert_eq!(restored.was_damaged, damage.is_some());
        assert!(damage.is_none() || fs::read(&restored.former).unwrap() == bytes);
        let store = Store::open(path).await.unwrap();
        assert_eq!((codes(&store).await, mode(path)), (vec!["P1".into()], 0o600));
        assert!(fixture.path("data/store.db-wal").exists(), "readers must not hold up a session");
        store.close().await;
    }
}

#[tokio::test]
async fn an_older_store_is_backed_up_once_before_it_is_migrated_and_that_backup_restores() {
    let fixture = Fixture::new().await;
    assert_eq!(Store::backups(fixture.store.path()), [], "a new store has nothing to keep");
    let path = fixture.path("old.db");
    let mut old = connect(&path).await;
    sqlx::migrate!("../../migrations").run_direct(Some(1), &mut old, false).await.unwrap();
    sqlx::query("INSERT INTO participants VALUES (1, 'P1', '', 500, 500, 200)").execute(&mut old).await.unwrap();
    old.close().await.unwrap();

    for _ in 0..2 {
        Store::open(&path).await.unwrap().close().await;
    }
    let [backup] = &Store::backups(&path)[..] else { panic!("not one backup") };
    assert!(backup.path.to_string_lossy().ends_with("-before-migration.db"));
    let mut copy = connect(&backup.path).await;
    assert_eq!(sqlx::query_scalar::<_, i64>("PRAGMA user_version").fetch_one(&mut copy).await.unwrap(), 1);

    Store::restore(fixture.store.path(), &backup.path).await.unwrap();
    assert_eq!(fixture.store.participants().await.unwrap()[0].code, "P1");
}
