//! Backups, erasure and logs, between processes.

use nix::sys::signal::Signal;

use crate::common::{Folder, Running};
use crate::{SIMULATED, after_a_session};

#[test]
fn a_backup_is_made_beside_a_running_session_which_holds_off_restoring_and_erasing() {
    let folder = after_a_session();
    let session = "session --participant P2 --protocol standard --armband sim --orthosis sim --classifier lda";
    let mut running = Running::start(folder.command(session), |_| {});
    running.until("samples", |_| folder.json("sessions")[1]["samples"].as_u64() > Some(0));
    assert!(folder.output("backup --out copy.db").trim().ends_with("copy.db"));
    folder.refuses("backup --out copy.db", &["exists already", "new name"]);
    folder.refuses("restore copy.db", &["Session 2 is running"]);
    folder.refuses("erase P1 --yes", &["Session 2 is running"]);
    running.signal(Signal::SIGKILL);
    running.finish();

    folder.refuses("erase P1", &["cannot be undone", "--yes"]);
    let erased = folder.output("erase P1 --yes");
    assert!(erased.contains("copy.db  still holds them"), "{erased}");
    assert_eq!(folder.sql("SELECT code FROM participants"), ["P2"]);
    assert!(folder.output("restore copy.db").starts_with("Sessions restored: 2."));
    assert_eq!(folder.sql("SELECT status FROM sessions"), ["complete", "interrupted"]);
    assert!(folder.output("backup --list").contains("before-restore.db"));
    folder.output("verify 1");
}

#[test]
fn erasing_leaves_no_row_in_any_table_after_a_session_an_amendment_and_an_import() {
    let folder = after_a_session();
    folder.output("amend note 1 Text --by AB");
    folder.output("export 1 --format csv --out tables");
    folder.output("import tables --participant P1");
    assert_eq!(folder.json("erase P1 --yes")["sessions"], 2);
    let tables = folder.sql("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB '*sql*_*'");
    assert!(tables.len() > 15);
    for table in tables {
        assert_eq!(folder.sql(&format!("SELECT count(*) FROM {table}")), ["0"], "{table}");
    }
}

#[test]
fn the_fullest_log_holds_no_typed_text() {
    let folder = Folder::new();
    let session = format!("{SIMULATED} --participant P1 --protocol quick --classifier lda");
    for command in
        [&session, "amend note 1 QUIETWORD --by QUIETWORD", "review 1", "backup", "export 1 --format bundle --out b"]
    {
        let output = folder.command(command).env("REGRASP_LOG", "trace").output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && log.contains("DEBUG") && !log.contains("QUIETWORD"), "{command}");
    }
    assert_eq!(folder.sql("SELECT kind FROM events WHERE detail LIKE '%QUIETWORD%'"), ["arming"]);
}
