//! What `docs/data.md` says of the store is true.

use std::process::Command;

use crate::after_a_session;
use crate::common::Folder;

const MANUAL: &str = include_str!("../../../../docs/data.md");

#[test]
fn the_python_example_reads_what_regrasp_reads() {
    let folder = after_a_session();
    let (_, example) = MANUAL.split_once("```python\n").unwrap();
    folder.write("example.py", example.split_once("```").unwrap().0);
    let output = Command::new("python3").arg(folder.path("example.py")).arg(folder.store()).arg("1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let timeline = folder.output("timeline 1 --step 0");
    let first: Vec<_> = timeline.lines().nth(1).unwrap().split(',').skip(4).step_by(2).take(8).collect();
    let samples = timeline.lines().count() - 1;
    let mut expected = format!("{samples} samples, the first ({})\n", first.join(", "));
    for row in folder.json("review 1")["results"].as_array().unwrap() {
        if let Some(number) = row["scope"].get("number") {
            expected += &format!("recording {number}: accuracy {:.4}\n", row["quality"]["accuracy"].as_f64().unwrap());
        }
    }
    assert_eq!(expected.lines().count(), 3, "the check has two recordings");
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}

#[test]
fn every_table_and_column_is_described() {
    let folder = Folder::new();
    folder.output("sessions");
    let columns = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c
                   WHERE t.type = 'table' AND t.name NOT GLOB '*sql*_*' AND c.name <> 'session_id'";
    for pair in folder.sql(columns) {
        let (table, column) = pair.split_once('|').unwrap();
        let row = MANUAL.lines().find(|line| line.starts_with(&format!("| `{table}` |")));
        assert!(row.is_some_and(|row| row.contains(&format!("`{column}`"))), "{table}.{column}");
    }
}
