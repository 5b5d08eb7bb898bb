//! A session's measures, its amendments, and models run on it again.

use serde_json::{Value, json};

use crate::common::{Folder, stroke_recording};
use crate::{SIMULATED, after_a_session};

fn quality(folder: &Folder) -> Value {
    folder.json("review 1")["results"][0]["quality"].clone()
}

/// A session whose only cues with a model are the first round of its check.
fn with_one_check_round() -> Folder {
    let folder = after_a_session();
    let first = "SELECT min(number) FROM recordings WHERE purpose = 'check'";
    let kept = format!("SELECT rowid FROM cues WHERE recording = ({first}) ORDER BY rowid LIMIT 5");
    folder.sql(&format!("DELETE FROM cues WHERE recording >= ({first}) AND rowid NOT IN ({kept})"));
    folder
}

fn recordings_for<'a>(review: &'a Value, purpose: &'a str) -> impl Iterator<Item = &'a Value> {
    review["recordings"].as_array().unwrap().iter().filter(move |recording| recording["purpose"] == purpose)
}

/// The flags for the stretch of a cue of the check round: relax, open, relax, close, relax.
fn cue(folder: &Folder, place: usize) -> String {
    let review = folder.json("review 1");
    let cue = &recordings_for(&review, "check").next().unwrap()["cues"][place];
    format!("--from {} --to {} --by AB --reason Because", cue["start_s"], cue["end_s"])
}

fn rows(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect()).collect()
}

#[test]
fn the_measures_honour_exclusions_and_corrections_until_they_are_withdrawn() {
    let folder = with_one_check_round();
    let stored =
        || folder.sql("SELECT hex(sha3_query('SELECT * FROM samples; SELECT * FROM cues; SELECT * FROM decisions'))");
    let (before, untouched) = (quality(&folder), stored());
    assert_eq!([&before["clean_cues"], &before["movement_cues"], &before["wrong_moves"]], [2, 2, 0]);

    let (open, close) = (cue(&folder, 1), cue(&folder, 3));
    folder.output(&format!("amend exclude 1 {open}"));
    let excluded = quality(&folder);
    assert_eq!((&excluded["confusion"][1], &excluded["confusion"][2]), (&json!([0, 0, 0]), &before["confusion"][2]));
    assert_eq!([&excluded["clean_cues"], &excluded["movement_cues"], &excluded["wrong_moves"]], [1, 1, 0]);

    folder.output(&format!("amend cue 1 open {close}"));
    let corrected = quality(&folder);
    assert_eq!(corrected["confusion"][1], before["confusion"][2]);
    assert_eq!([&corrected["clean_cues"], &corrected["wrong_moves"]], [0, 1]);

    for number in [1, 2] {
        folder.output(&format!("amend withdraw 1 {number} --by CD --reason Mistaken"));
    }
    assert_eq!((quality(&folder), stored()), (before, untouched));
    let shown = folder.output("review 1");
    assert!(
        ["cue is open (withdrawn)", "withdraws 2", "CD", "Mistaken"].iter().all(|words| shown.contains(words)),
        "{shown}"
    );
}

#[test]
fn an_amendment_that_cannot_be_right_is_refused_and_typed_text_cannot_steer_the_terminal() {
    let folder = after_a_session();
    for (arguments, words) in [
        ("note 7 Text --by AB", "no session 7"),
        ("note 1 Text --by=", "initials"),
        ("note 1 Text --from 99:00 --by AB", "runs from 0"),
        ("exclude 1 --from 9 --to 3 --by AB --reason Why", "earlier first"),
        ("exclude 1 --from 3 --to 3 --by AB --reason Why", "later end"),
        ("exclude 1 --from 3 --to 9 --by AB --reason=", "a reason"),
        ("cue 1 open --from 10 --to 0:40 --by AB --reason Why", "within one recording"),
        ("withdraw 1 1 --by AB --reason Why", "does not exist"),
    ] {
        folder.refuses(&format!("amend {arguments}"), &[words]);
    }
    assert_eq!(folder.sql("SELECT count(*) FROM amendments"), ["0"]);
    folder.output("amend note 1 \u{1b}[2J=1+1 --from 1:01.5 --by AB");
    assert!(folder.output("review 1").contains("1:01.50  1:01.50   [2J=1+1"));
    assert_eq!(rows(&folder.output("timeline 1 --from 61 --to 62"))[0].last(), Some(&"note"));
}

#[test]
fn the_timeline_has_every_sample_and_shows_the_motor_follow_the_model() {
    let folder = after_a_session();
    let every_sample = folder.output("timeline 1 --step 0");
    assert_eq!(rows(&every_sample).len(), folder.json("sessions")[0]["samples"].as_u64().unwrap() as usize);

    let by_second = folder.output("timeline 1");
    let by_second = rows(&by_second);
    // Two rehearsals, the support set, two rounds of the check and the moving check each cue it for 5 s.
    assert_eq!(by_second.iter().filter(|row| row[1] == "open").count(), 30);
    // Finer, since an effort that starts late in a second hardly shows in that second's mean.
    let by_quarter = folder.output("timeline 1 --step 0.25");
    let by_quarter = rows(&by_quarter);
    let pulled = by_quarter.iter().position(|row| row[23].parse().is_ok_and(|position: u16| position > 0)).unwrap();
    let before = &by_quarter[pulled - 1..=pulled];
    assert!(
        before.iter().any(|row| row[24].contains("move")) && before.iter().any(|row| row[21] > "0.5"),
        "{before:?}"
    );

    let started = std::time::Instant::now();
    assert_eq!(folder.output("timeline 1 --to 1 --step 0.25 --play"), folder.output("timeline 1 --to 1 --step 0.25"));
    assert!(started.elapsed().as_secs_f64() >= 0.75);
    folder.refuses("timeline 1 --from 9:00", &["runs from 0"]);
}

#[test]
fn the_transformers_decisions_come_out_again_and_a_missing_chunk_is_noticed() {
    let folder = Folder::new();
    folder.output(&format!("{SIMULATED} --participant P1 --protocol quick"));
    let decisions = &folder.sql("SELECT sum(count) FROM decisions")[0];
    assert!(folder.output("verify 1").starts_with(&format!("All {decisions} decisions")));
    folder.sql("DELETE FROM samples WHERE 50000 BETWEEN first_sample AND first_sample + count - 1");
    folder.refuses("verify 1", &["came out differently", "edited"]);
}

#[test]
fn a_review_has_the_rehearsal_the_movements_and_a_check_by_condition_and_compare_learns_from_the_same() {
    let folder = after_a_session();
    let review = folder.json("review 1");
    let is_discarded = |rehearsal: &Value| !rehearsal["discarded"].is_null();
    assert_eq!(recordings_for(&review, "rehearsal").map(is_discarded).collect::<Vec<_>>(), [true, false]);
    let cues = recordings_for(&review, "moving").next().unwrap()["cues"].as_array().unwrap();
    let movements: Value = cues.iter().map(|cue| cue["movement"].clone()).collect();
    assert_eq!(movements, json!(["reach", "lift", "turn_palm", "bend_wrist", "carry"]));
    let moving = &review["checks"]["last"]["conditions"][1];
    assert!(moving["condition"]["arm"] == "moving" && moving["drops"].is_u64(), "{moving}");

    let compared = folder.json("compare 1 --classifier lda");
    let rows = compared["tried"][0]["results"].as_array().unwrap();
    let measured: Vec<_> = rows.iter().filter_map(|row| row["scope"].get("number")).collect();
    assert_eq!(measured, recordings_for(&review, "check").map(|check| &check["number"]).collect::<Vec<_>>());
}

#[test]
fn a_standard_session_has_results_for_each_condition_that_add_up_to_the_whole() {
    let folder = Folder::new();
    folder.output(&format!("{SIMULATED} --participant P1 --protocol standard --classifier lda"));
    let compared = folder.json("compare 1 --classifier lda");
    for results in [&compared["stored"], &compared["tried"][0]["results"]] {
        let cues = |kind: &str| -> Vec<_> {
            let rows = results.as_array().unwrap().iter().filter(|row| row["scope"]["kind"] == kind);
            rows.map(|row| row["quality"]["movement_cues"].as_u64().unwrap()).collect()
        };
        // The last of each list is the check with the arm moving.
        assert_eq!((cues("session"), cues("condition")), (vec![50], vec![12, 12, 12, 12, 2]));
        assert_eq!(cues("recording"), [6, 6, 6, 6, 6, 6, 6, 6, 2]);
    }
    folder.output("verify 1");
}

#[test]
fn on_a_stroke_survivors_import_compare_gives_what_train_and_predict_give() {
    let Some(recording) = stroke_recording() else { return };
    let folder = Folder::new();
    folder.output(&format!("import {recording} --participant S4"));
    let split =
        (folder.json("review 1")["recordings"][0]["cues"][4]["end_s"].as_f64().unwrap() * 100.0).round() as usize;
    let text = std::fs::read_to_string(&recording).unwrap();
    let lines: Vec<_> = text.lines().collect();
    folder.write("support.csv", lines[..=split].join("\n"));
    folder.write("query.csv", [&lines[..1], &lines[split + 1..]].concat().join("\n"));
    folder.output("train support.csv --out model --classifier forest");

    let predicted = folder.output("predict model query.csv");
    let query = folder.read("query.csv");
    let (query, predicted) = (rows(std::str::from_utf8(&query).unwrap()), rows(&predicted));
    // The file has two rows to a frame, and the first comes before any decision.
    let standing = ["relax"].into_iter().chain(predicted.iter().flat_map(|row| [row[1]; 2]));
    let cued = query.iter().map(|row| ["relax", "open", "close"][row[1].parse::<usize>().unwrap()]);
    let accuracy = cued.zip(standing).filter(|(cue, intent)| cue == intent).count() as f64 / query.len() as f64;

    let compared = folder.json("compare 1 --classifier lda,forest --synth none");
    assert_eq!((&compared["stored"], &compared["tried"][1]["recipe"]["classifier"]), (&json!([]), &json!("forest")));
    assert_eq!(compared["tried"][1]["results"][0]["quality"]["accuracy"], accuracy);
}

#[test]
fn synthetic_emg_is_no_copy_of_the_real_and_repeats_with_its_seed() {
    let folder = after_a_session();
    let spectra = folder.output("likeness 1");
    assert_eq!(rows(&spectra).len(), 3 * 26);
    assert!(spectra == folder.output("likeness 1") && spectra != folder.output("likeness 1 --seed 1"));
    let traces = folder.output("likeness 1 --traces");
    let part =
        |name| -> Vec<_> { rows(&traces).iter().filter(|row| row[1] == name).map(|row| row[2..].join(",")).collect() };
    assert_eq!([part("prompt").len(), part("real").len(), part("synthetic").len()], [3 * 75, 3 * 53, 3 * 53]);
    assert!(part("real").iter().zip(part("synthetic")).all(|(real, synthetic)| *real != synthetic));
}
