//! Stores that must be left alone, and sessions that are cut short.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use nix::sys::signal::Signal;
use regrasp_clinic::{Action, Clinic, Conduct, MotorMode, Operator, Step};
use regrasp_session::Limits;

use crate::QUICK;
use crate::common::{Folder, Running};

#[test]
fn a_read_only_newer_or_foreign_store_is_refused_and_unchanged() {
    let folder = Folder::new();
    folder.output(QUICK);
    let refuses = |words: &[&str]| {
        let before = fs::read(folder.store()).unwrap();
        folder.refuses(QUICK, words);
        assert!(before == fs::read(folder.store()).unwrap());
    };
    fs::set_permissions(folder.store(), Permissions::from_mode(0o400)).unwrap();
    refuses(&["read-only", "writable"]);
    fs::set_permissions(folder.store(), Permissions::from_mode(0o600)).unwrap();
    folder.sql("INSERT INTO _sqlx_migrations VALUES (9999, 'later', 0, 1, x'00', 0)");
    refuses(&["newer Regrasp", "Update Regrasp"]);
    folder.sql("PRAGMA application_id = 1");
    refuses(&["not a Regrasp store", "--store"]);
    fs::write(folder.store(), "A letter.\n".repeat(100)).unwrap();
    refuses(&["not a Regrasp store", "--store"]);
}

#[test]
fn after_a_kill_at_any_moment_the_store_opens_and_no_session_reads_running() {
    let folder = Folder::new();
    let session = "session --participant P1 --armband sim --orthosis sim --protocol standard --classifier lda --arm";
    // From before the store exists, through its migration, to well into a session.
    for step in 0..24 {
        let mut running = Running::start(folder.command(&format!("{session} --speed 300")), |_| {});
        std::thread::sleep(std::time::Duration::from_millis(2 * step * step));
        running.signal(Signal::SIGKILL);
        running.finish();
    }
    let sessions = folder.json("sessions");
    let sessions = sessions.as_array().unwrap();
    assert!(!sessions.is_empty() && sessions.iter().all(|session| session["status"] == "interrupted"));
    assert_eq!(folder.sql("PRAGMA integrity_check"), ["ok"]);
    let miscounted =
        "SELECT id FROM sessions WHERE samples <> (SELECT total(count) FROM samples WHERE session_id = id)";
    assert_eq!(folder.sql(miscounted), [""; 0]);
    assert_eq!(folder.sql("SELECT number FROM recordings WHERE end_sample IS NULL"), [""; 0]);
}

#[tokio::test]
async fn a_resumed_session_is_disarmed_at_its_step_with_the_therapists_settings() {
    let folder = Folder::new();
    let session = "session --participant P1 --armband sim --orthosis sim --protocol quick --classifier lda --arm";
    let mut running = Running::start(folder.command(&format!("{session} --speed 30")), |_| {});
    running.until("live control", |running| running.said().contains("hand opening"));
    running.signal(Signal::SIGTERM);
    running.fails_with(&["ended early"]);

    let clinic = Clinic::open(Some(&folder.store())).await.unwrap();
    let resume =
        || clinic.resume(1, None, Conduct { operator: Operator::Window, speed: "2".parse().ok() }, Default::default());
    let first = resume().await.unwrap();
    let limits = Limits { max_position: 300, ..Limits::INITIAL };
    first.act(Action::SetLimits { limits }).await.unwrap();
    first.act(Action::SetSensitivity { level: 1 }).await.unwrap();
    first.end("The lid was closed.");
    first.finished().await.unwrap();

    let view = resume().await.unwrap().view();
    assert!(matches!(view.step, Some(Step::Live { .. })) && view.learning.synthetic_s.is_some());
    assert_eq!((view.motor.mode, view.motor.limits, view.sensitivity), (MotorMode::Disarmed, limits, 1));
}

#[tokio::test]
async fn a_session_from_yesterday_or_from_a_bundle_is_not_resumed() {
    let folder = Folder::new();
    folder.output(QUICK);
    folder.sql("UPDATE sessions SET status = 'interrupted'");
    folder.output("export 1 --format bundle --out moved");
    folder.output("import moved --participant P2");
    let resumable = || [0, 1].map(|index| folder.json("sessions")[index]["resumable"] == true);
    assert_eq!(resumable(), [true, false]);
    folder.sql("UPDATE sessions SET started_at = strftime('%Y-%m-%dT%H:%M:%SZ', 'now', '-13 hours') WHERE id = 1");
    assert_eq!(resumable(), [false, false]);

    let clinic = Clinic::open(Some(&folder.store())).await.unwrap();
    let resumed = clinic.resume(2, None, Conduct { operator: Operator::Window, speed: None }, Default::default()).await;
    assert!(resumed.map(drop).unwrap_err().to_string().contains("cannot be resumed"));
}

#[tokio::test]
async fn a_grippers_session_is_not_resumed_on_a_worn_orthosis() {
    let folder = Folder::new();
    folder.output(QUICK);
    folder.sql("UPDATE sessions SET status = 'interrupted', orthosis = 'robotiq:absent'");
    let clinic = Clinic::open(Some(&folder.store())).await.unwrap();
    let worn = ("sim".parse().unwrap(), "serial:absent".parse().unwrap());
    let conduct = Conduct { operator: Operator::Window, speed: None };
    let refusal = clinic.resume(1, Some(worn), conduct, Default::default()).await.map(drop).unwrap_err();
    assert!(refusal.to_string().contains("a gripper and a worn orthosis"));
}
