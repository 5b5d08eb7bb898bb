//! What the window's import dialog is told, and bundles that no Regrasp wrote.
//!
//! `tests/exports` tries importing and exporting through the command line.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::path::PathBuf;

use regrasp_clinic::*;
use regrasp_exchange::write_bundle;
use serde_json::{Value, json};
use tempfile::TempDir;

async fn clinic() -> (TempDir, Clinic) {
    let folder = tempfile::tempdir().unwrap();
    let clinic = Clinic::open(Some(&folder.path().join("store.db"))).await.unwrap();
    (folder, clinic)
}

fn request(path: PathBuf) -> ImportRequest {
    ImportRequest { path, participant: "P1".into(), settings: ReadSettings::default() }
}

#[tokio::test]
async fn a_preview_names_each_setting_in_turn_and_stores_nothing() {
    let (folder, clinic) = clinic().await;
    let path = folder.path().join("lab.csv");
    let row = |row: usize| {
        format!(
            "{},x,{}\n",
            5 + row / 100,
            (0..8).map(|pod| (40 + row % 7 + pod).to_string()).collect::<Vec<_>>().join(",")
        )
    };
    std::fs::write(
        &path,
        format!("label,remark,ch1,ch2,ch3,ch4,ch5,ch6,ch7,ch8\n{}", (0..300).map(row).collect::<String>()),
    )
    .unwrap();
    let preview = |settings: &ReadSettings| clinic.preview_import(path.clone(), settings.clone());

    let mut settings = ReadSettings { columns: Some(" ".into()), ..ReadSettings::default() };
    let unrated = preview(&settings).await;
    assert_eq!((unrated.setting, unrated.contents), (Some(ReadSetting::Rate), None));
    assert!(unrated.problem.unwrap().contains("no time column"));
    let table = unrated.table.unwrap();
    let roles: Vec<_> = table.columns.iter().map(|column| column.role).collect();
    assert_eq!(roles, [&[ColumnRole::Cue, ColumnRole::Unused][..], &[ColumnRole::Channel; 8]].concat());
    assert_eq!(table.rows[1][..3], ["5", "x", "41"]);

    settings.rate = Some(50.0);
    let uncued = preview(&settings).await;
    assert_eq!((uncued.setting, uncued.problem, uncued.contents.unwrap().cues), (Some(ReadSetting::Cues), None, 0));

    settings.cues = Some("five".into());
    let mistyped = preview(&settings).await;
    assert_eq!((mistyped.setting, mistyped.contents), (Some(ReadSetting::Cues), None));

    settings.cues = Some("relax=5,open=6,close=7".into());
    let ImportPreview { setting, contents, .. } = preview(&settings).await;
    let contents = contents.unwrap();
    assert_eq!((setting, contents.cues, contents.channels, contents.duration_s), (None, 3, 8, 6.0));
    assert!(clinic.sessions().await.unwrap().is_empty());
}

/// The least that a bundle can hold.
fn bare_session() -> Value {
    let table = |row: Value| {
        let row = row.as_object().unwrap();
        json!({ "columns": row.keys().collect::<Vec<_>>(), "rows": [row.values().collect::<Vec<_>>()] })
    };
    let date = "2026-03-14T09:30:00Z";
    json!({ "schema": 1, "tables": {
        "participants": table(json!({
            "code": "P1", "created_at": date, "max_position": 500, "max_speed_per_s": 500, "max_force_dn": 200,
        })),
        "sessions": table(json!({
            "started_at": date, "status": "complete", "duration_s": 1.0, "protocol": "", "protocol_toml": "",
            "armband": "sim", "side": "left", "orthosis": "sim", "source": "simulated", "stream": "raw",
            "rate_hz": 200.0, "recipe": r#"{"classifier":"lda","synthesis":"none","seed":0}"#, "app_version": "0.1.0",
        })),
        "gaps": table(json!({ "first_sample": 0, "count": 200 })),
    }})
}

#[tokio::test]
async fn a_bundle_whose_rows_do_not_fit_stores_nothing() {
    let (folder, clinic) = clinic().await;
    let import = async |name: &str, rows: &Value| {
        let path = folder.path().join(name);
        write_bundle(rows, Origin::Simulated, Privacy::default(), &path).unwrap();
        clinic.import(request(path)).await
    };
    let changes = [
        ("/schema", json!(999), "newer Regrasp"),
        ("/tables/gaps/rows", json!([[1, 1], [1, 1]]), "UNIQUE"),
        ("/tables/gaps/rows/0/0", json!("many"), "INTEGER"),
        ("/tables/gaps/rows/0", json!([1]), "\"gaps\""),
        ("/tables/gaps/columns/0", json!("session_id"), "\"gaps\""),
        ("/tables/sessions/rows", json!([]), "0 rows of sessions"),
        ("/tables/participants/rows/0/3", json!(70_000), "participants"),
    ];
    for (number, (pointer, value, cause)) in changes.into_iter().enumerate() {
        let mut rows = bare_session();
        *rows.pointer_mut(pointer).unwrap() = value;
        let refusal = import(&number.to_string(), &rows).await.unwrap_err().to_string();
        assert!(refusal.contains(cause), "{pointer}: {refusal}");
    }
    let mut rows = bare_session();
    rows["tables"]["settings"] = json!({ "columns": ["name", "value"], "rows": [["orthosis", "sim"]] });
    assert!(import("settings", &rows).await.unwrap_err().to_string().contains("\"settings\""));

    let overview = clinic.overview().await.unwrap();
    assert_eq!((overview.participants.len(), overview.sessions.len(), overview.orthosis), (0, 0, None));
    assert!(import("sound", &bare_session()).await.unwrap().session.simulated);
}
