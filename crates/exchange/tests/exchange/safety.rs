//! What an export never does: overwrite, leave half of itself, or let typed text act.

use std::fs;

use regrasp_exchange::*;

use crate::fixture::assert_says;
use crate::sessions::*;

#[test]
fn nothing_is_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("thesis.txt");
    fs::write(&file, "mine").unwrap();
    for format in FORMATS {
        assert_says(&export(&session(), format, folder.path()).unwrap_err().to_string(), &["not empty"]);
        assert_says(&export(&session(), format, &file).unwrap_err().to_string(), &["is a file"]);
    }
    assert_says(&write_report(&session(), &file).unwrap_err().to_string(), &["never overwrites"]);
    assert!(write_bundle(&1, Origin::Real, Privacy::default(), &file).is_err());
    assert_eq!((files(folder.path()), fs::read(&file).unwrap()), (vec![file], b"mine".to_vec()));
}

#[test]
fn an_export_that_fails_part_way_leaves_nothing() {
    let (folder, mut record) = (tempfile::tempdir().unwrap(), session());
    record.recordings[3].span.end = u64::from(u32::MAX);
    let refusal = export(&record, FolderFormat::Edf, &folder.path().join("a/b")).unwrap_err().to_string();
    assert_says(&refusal, &["recording 4 is too long", "CSV"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn typed_text_becomes_no_path_and_no_formula() {
    for typed in ["../../out", "/tmp/out", "..", "=1+1", " @SUM(A1)", "a\t=1", "a;=1", "a,-1\r\n+1", "\"=1\"", "患者"]
    {
        let mut record = session();
        (record.participant, record.protocol, record.channels[0].name) = (typed.into(), typed.into(), typed.into());
        (record.channels[1].unit, record.recordings[2].discarded) = (typed.into(), Some(typed.into()));
        for format in FORMATS {
            let folder = tempfile::tempdir().unwrap();
            let out = folder.path().join("a/b/export");
            export(&record, format, &out).unwrap();
            for path in files(folder.path()) {
                let name = path.strip_prefix(&out).unwrap().to_str().unwrap();
                assert!(name.chars().all(|c| c.is_ascii_alphanumeric() || "/-_.".contains(c)), "{name}");
                if name.ends_with("sv") {
                    let text = fs::read_to_string(&path).unwrap();
                    let mut cells = text.split([',', ';', '\t', '\n']).map(|cell| cell.trim_start_matches([' ', '"']));
                    let acts = |cell: &&str| cell.starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
                    assert_eq!(cells.find(acts), None, "{name}");
                }
            }
        }
    }
}

#[test]
fn a_list_of_recordings_cannot_name_a_file_outside_its_folder() {
    let folder = exported(&session(), FolderFormat::Csv);
    let list = folder.path().join("session.json");
    fs::write(&list, fs::read_to_string(&list).unwrap().replace("\"01-", "\"../01-")).unwrap();
    assert_says(
        &read_session(folder.path(), &ReadOptions::default()).unwrap_err().to_string(),
        &["outside its folder"],
    );
}

#[test]
fn a_bids_dataset_grows_only_by_sessions_that_belong_in_it() {
    let folder = exported(&session(), FolderFormat::Bids);
    let add =
        |record: SessionRecord| export(&record, FolderFormat::Bids, folder.path()).map_err(|error| error.to_string());
    let later = || SessionRecord { id: 13, ..session() };
    assert_says(&add(session()).unwrap_err(), &["holds this session already"]);
    assert_says(&add(SessionRecord { origin: Origin::Simulated, ..later() }).unwrap_err(), &["would mix"]);
    assert_says(&add(SessionRecord { participant: "P-07".into(), ..later() }).unwrap_err(), &["another participant"]);
    add(later()).unwrap();
    let read = |path: &str| read_session(&folder.path().join(path), &ReadOptions::default());
    assert_says(&read("").unwrap_err().to_string(), &["has 2 sessions"]);
    assert_eq!(read("sub-P07/ses-13").unwrap().recordings.len(), 4);
}
