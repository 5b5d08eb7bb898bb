//! `study`, `synth` and `meta-train`, on a store of simulated sessions.

use nix::sys::signal::Signal;

use crate::common::{Folder, PULLING, Running};
use crate::offline::with_round;

const SESSION: &str = "session --armband sim --orthosis sim --speed 1000 --arm --reason test";
/// Each of the four conditions, with nothing else.
const CONDITIONS: &str = include_str!("../../../../tests/conditions.toml");

fn clinic() -> Folder {
    let folder = with_round();
    folder.write("conditions.toml", CONDITIONS);
    for seed in 0..6 {
        let (participant, protocol) = (seed / 2, "--protocol conditions.toml --classifier lda");
        folder.output(&format!("{SESSION} {protocol} --participant P{participant} --seed {seed}"));
    }
    folder
}

#[test]
fn a_study_of_the_store_survives_ctrl_c_and_names_its_data() {
    let folder = clinic();
    let mut stopped = Running::start(folder.command("study olsson --size paper --out long"), |_| ());
    stopped.until("the first stage", |running| running.said().contains('%'));
    stopped.signal(Signal::SIGINT);
    stopped.fails_with(&["cancelled", "goes on from there"]);

    let found = folder.json("study olsson --size tiny --seed 4");
    assert_eq!((found["study"].as_str(), found["seed"].as_u64()), (Some("olsson"), Some(4)));
    assert_eq!(
        (found["data"]["sha256"].as_str().unwrap().len(), found["data"]["simulated"].as_bool()),
        (64, Some(true))
    );
    assert_eq!(found, serde_json::from_slice::<serde_json::Value>(&folder.read("study-olsson/results.json")).unwrap());
    assert!(folder.output("study olsson --size tiny --seed 4").contains("Wrote study-olsson/report.pdf"));
    folder.refuses("study olsson --size tiny", &["study-olsson", "another seed"]);
}

#[test]
fn a_study_is_refused_without_sessions_and_during_one() {
    let folder = Folder::new();
    folder.refuses("study bird", &["no session", "folder of data sets"]);
    folder.write("pulling.toml", PULLING);
    let session = "session --participant P1 --armband sim --orthosis sim --protocol pulling.toml --speed 0.1";
    let mut session = Running::start(folder.command(session), |_| ());
    session.until("the session to begin", |_| !folder.sql("SELECT id FROM sessions").is_empty());
    folder.refuses("study bird", &["Session 1 is running"]);
}

#[test]
fn weights_meta_trained_on_the_store_are_what_train_and_session_start_from() {
    let folder = clinic();
    folder.output("meta-train --size tiny --out own.weights");
    folder.refuses("meta-train --size tiny --out own.weights", &["own.weights", "exists"]);
    let model = |flags: &str| {
        folder.output(&format!("train round.csv --classifier metaemg --out model {flags}"));
        folder.read("model")
    };
    assert!(model("") != model("--weights own.weights"));

    folder.output(&format!("{SESSION} --participant Q --protocol quick --classifier metaemg --weights own.weights"));
    let stored = "SELECT length(recipe ->> 'weights_sha256'), instr(recipe, 'own.weights') FROM sessions WHERE id = 7";
    assert_eq!(folder.sql(stored), ["64|0"]);

    let train = "train round.csv --classifier metaemg --out";
    folder.refuses("train round.csv --out model --weights own.weights", &["transformer", "Choose metaemg"]);
    folder.refuses(&format!("{train} own.weights --weights own.weights"), &["would be overwritten"]);
    folder.refuses(&format!("{train} other --weights model"), &["model", "not MetaEMG weights"]);
    folder.refuses(&format!("{train} other --weights missing"), &["missing", "meta-train"]);
}

#[test]
fn each_kind_of_synthetic_emg_is_read_back_as_synthetic() {
    let folder = clinic();
    for (name, order) in [
        ("more", "round.csv --seconds 4"),
        ("combined", "--session 1 --learn-from-store"),
        ("angles", "--session 1 --learn-from-session 2"),
    ] {
        let command = format!("synth {name} {order} --size tiny --out {name}.csv");
        folder.output(&command);
        let found = folder.json(&format!("inspect {name}.csv"));
        assert_eq!((found["source"].as_str(), found["channels"].as_u64()), (Some("synthetic"), Some(8)), "{name}");
        folder.refuses(&command, &["exists"]);
    }
}
