//! Reading protocol files.

use proptest::prelude::*;
use regrasp_session::{Condition, Conductor, Protocol, Purpose};

use crate::seeded;

fn quick() -> &'static str {
    Protocol::built_in("Quick").unwrap()
}

#[test]
fn the_standard_protocol_is_90_minutes_with_a_training_and_a_check_recording_in_each_condition() {
    let protocol = Protocol::parse(Protocol::built_in("standard").unwrap()).unwrap();
    assert_eq!(protocol.stages.iter().map(|stage| stage.minutes).sum::<f64>(), 90.0);
    for wanted in [Purpose::Train, Purpose::Check] {
        let recordings = protocol.steps().filter_map(|(_, step)| step.recording());
        let recordings = recordings.filter(|&(_, condition)| condition != Condition::MOVING);
        let conditions: Vec<_> =
            recordings.filter(|&(purpose, _)| purpose == wanted).map(|(_, condition)| condition.to_string()).collect();
        assert_eq!(
            conditions,
            ["arm_on_table_motor_off", "arm_off_table_motor_off", "arm_on_table_motor_on", "arm_off_table_motor_on"]
        );
    }
}

#[test]
fn the_examples_in_the_manual_are_protocols() {
    let manual = include_str!("../../../../docs/protocols.md");
    let examples: Vec<_> = manual.split("```toml").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        Protocol::parse(example).unwrap();
    }
}

#[test]
fn the_spaces_and_quotes_of_a_word_processor_give_the_same_protocol() {
    let pasted = quick().replace(" = ", "\u{a0}=\u{a0}").replace("\"quick\"", "“quick”");
    assert_eq!(Protocol::parse(&pasted).unwrap(), Protocol::parse(quick()).unwrap());
    assert_eq!(Protocol::parse(&quick().replace("\"quick\"", "\"“quick”\"")).unwrap().name, "“quick”");
}

#[test]
fn each_mistake_is_named() {
    for (from, to, message) in [
        ("format = 2", "", "has no `format = 2` line"),
        ("format = 2", "format = 3\nnew_key = 1", "has format 3"),
        ("format = 2", "format = 1", "which format 1 lacks"),
        ("purpose = \"moving\"", "purpose = \"rehearsal\"", "has a rehearsal after its support recording"),
        ("purpose = \"moving\"", "purpose = \"moving\", motor = \"on\"", "moves the arm where it cannot"),
        ("seconds = 120", "seconds = 120, arm = \"moving\"", "moves the arm where it cannot"),
        ("cue_s = 5", "cue_s = five", "at line 4"),
        ("cue_s = 5", "cue_s = 5\ncues = 1", "unknown field `cues`"),
        ("cue_s = 5", "cue_s = nan", "sets cue_s to NaN"),
        ("cue_s = 5", "cue_s = 0", "sets cue_s to 0. Choose from 1 to 60"),
        ("\"close\", ", "", "has a round without \"close\""),
        ("\"signal_check\"", "\"signal\"", "unknown variant `signal`"),
        ("\"signal_check\"", "\"signal_check\", seconds = 5", "sets `seconds` on a signal_check step"),
        ("\"check\" }", "\"support\" }", "has two support recordings"),
        ("\"check\" }", "\"train\" }", "has a live step in \"Live control\" before any check recording"),
        ("\"support\"", "\"train\"", "before any support recording"),
        ("\"check\"", "\"check\", rounds = 4000000000", "sets rounds to 4000000000"),
        ("seconds = 120", "seconds = 0", "sets seconds to 0"),
    ] {
        assert!(quick().contains(from));
        let error = Protocol::parse(&quick().replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(message), "{to}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_protocol_is_refused_or_can_be_run(at in 0..quick().len(), cut in 0..12_usize, put in "[-0-9e.\"=\\[\\]{},\né]{0,4}") {
        let text = format!("{}{put}{}", &quick()[..at], quick().get(at + cut..).unwrap_or_default());
        match Protocol::parse(&text) {
            Ok(protocol) => prop_assert!(Conductor::new(&protocol, 0).step().is_some()),
            Err(error) => prop_assert_eq!(error.to_string().lines().count(), 1),
        }
    }
}
