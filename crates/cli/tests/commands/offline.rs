//! `train`, `predict` and `inspect`.

use std::fmt::Write;
use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent, SimulatedWearer};
use regrasp_signal::Intent::{self, Close, Open, Relax};

use crate::common::{Folder, stroke_recording};

const ROUND: [Intent; 5] = [Relax, Open, Relax, Close, Relax];

/// The simulated wearer's answer to cues of 5 s, with a clock that starts at 100 s.
fn csv(cues: &[Intent]) -> String {
    let mut wearer = SimulatedWearer::new(3);
    let mut text = String::from("time_s,cue,emg0,emg1,emg2,emg3,emg4,emg5,emg6,emg7\n");
    wearer.poll(Duration::ZERO);
    for (number, &cue) in (0..).zip(cues) {
        wearer.show_cue(Duration::from_secs(5 * number), Some(cue));
        for event in wearer.poll(Duration::from_secs(5 * number + 5)) {
            let ArmbandEvent::Samples { first, samples, .. } = event else { continue };
            for (index, sample) in (first..).zip(samples) {
                let values = sample.map(|value| value.to_string()).join(",");
                writeln!(text, "{:.3},{cue},{values}", 100.0 + index as f64 / 200.0).unwrap();
            }
        }
    }
    text
}

pub(crate) fn with_round() -> Folder {
    let folder = Folder::new();
    folder.write("round.csv", csv(&ROUND));
    folder
}

#[test]
fn the_same_seed_gives_the_same_model_and_another_seed_another() {
    let folder = with_round();
    for classifier in ["transformer", "forest"] {
        let [first, again, other] = [1, 1, 2].map(|seed| {
            folder.output(&format!("train round.csv --out model --classifier {classifier} --seed {seed}"));
            folder.read("model")
        });
        assert!(first == again && first != other, "{classifier}");
    }
}

#[test]
fn predict_needs_no_cues_keeps_the_files_clock_and_sees_only_the_past() {
    let folder = with_round();
    folder.output("train round.csv --out model");
    let without_cues: Vec<_> = (csv(&ROUND).lines())
        .map(|line| line.split(',').enumerate().filter(|&(column, _)| column != 1).map(|(_, cell)| cell).collect())
        .map(|cells: Vec<_>| cells.join(",") + "\n")
        .collect();
    folder.write("whole.csv", without_cues.concat());
    folder.write("start.csv", without_cues[..2001].concat());

    let decisions = folder.output("predict model whole.csv");
    assert!(decisions.starts_with(&folder.output("predict model start.csv")));
    assert_eq!(decisions, folder.output("predict model round.csv"));
    let rows: Vec<Vec<_>> = decisions.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["time_s", "intent", "hand", "p_relax", "p_open", "p_close"]);
    assert_eq!((rows.len(), rows[1][0], rows[1250][0]), (1251, "100.015", "124.995"));
    let mut hands: Vec<_> = rows[1..].iter().map(|row| row[2]).collect();
    hands.dedup();
    assert_eq!(hands, ["closed", "open", "closed"]);
}

#[test]
fn inspect_gives_the_fields_of_the_contract() {
    let found = with_round().json("inspect round.csv");
    assert_eq!((found["channels"].as_u64(), found["samples"].as_u64()), (Some(8), Some(5000)));
    assert_eq!((found["rate_hz"].as_f64().map(f64::round), found["stream"].as_str()), (Some(200.0), Some("raw")));
    assert_eq!(found["cues"][1], serde_json::json!({ "start_s": 105.0, "end_s": 110.0, "intent": "open" }));
    assert_eq!(found["channel_means"].as_array().unwrap().len(), 8);
}

#[test]
fn a_model_of_the_raw_stream_says_so_on_a_rectified_recording() {
    let Some(rectified) = stroke_recording() else { return };
    let folder = with_round();
    folder.output("train round.csv --out model --classifier lda");
    let output = folder.command("predict model").arg(rectified).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("fitted on the raw stream and this recording is of the envelope"));
}

#[test]
fn a_bad_recording_is_refused_and_the_model_that_was_there_is_kept() {
    let folder = with_round();
    let round = csv(&ROUND);
    let flat: String =
        (0..5000).map(|n| format!("{},{},0,0,0,0,0,0,0,0\n", n as f64 / 200.0, ROUND[n / 1000])).collect();
    folder.write("empty.csv", "");
    folder.write("cut.csv", &round[..round.len() - 12]);
    folder.write("no-close.csv", csv(&ROUND[..3]));
    folder.write("flat.csv", format!("{}\n{flat}", round.lines().next().unwrap()));
    folder.write("model", "earlier");
    for (file, words) in [
        ("missing.csv", ["no such file", "Check the name"]),
        ("empty.csv", ["is empty", "again"]),
        ("cut.csv", ["truncated", "Copy it again"]),
        ("no-close.csv", ["no \"close\" cue", "cord"]),
        ("flat.csv", ["flat", "armband"]),
    ] {
        folder.refuses(&format!("train {file} --out model"), &[file, words[0], words[1]]);
        let replay = "session --participant P1 --protocol quick --orthosis sim --speed 1000 --arm --armband replay:";
        folder.refuses(&format!("{replay}{file}"), &words);
    }
    assert_eq!(folder.read("model"), b"earlier");
    assert_eq!(folder.sql("SELECT * FROM commands WHERE command <> 'stop'"), [""; 0]);
    folder.refuses("train round.csv --out round.csv", &["would be overwritten"]);
    folder.refuses("train round.csv --out nowhere/model --classifier lda", &["nowhere/model", "folder exists"]);
}

#[test]
fn a_damaged_or_foreign_model_is_refused() {
    let folder = with_round();
    folder.output("train round.csv --out model --classifier lda");
    let mut model = folder.read("model");
    let middle = model.len() / 2;
    folder.write("cut", &model[..middle]);
    model[middle] ^= 1;
    folder.write("flipped", model);
    for file in ["cut", "flipped"] {
        folder.refuses(&format!("predict {file} round.csv"), &["damaged", "train it again"]);
    }
    folder.refuses("predict round.csv round.csv", &["not a Regrasp model", "regrasp train"]);
    folder.refuses("predict missing round.csv", &["missing", "Check the path"]);
}
