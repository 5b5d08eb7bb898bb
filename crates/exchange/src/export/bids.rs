//! A session in a BIDS EMG dataset, new or not.

use std::fs;
use std::io::Write;
use std::path::Path;

use regrasp_signal::Intent;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::edf::{self, Edf, Mark};
use super::error::Failure;
use super::recordings::{start_of, with_samples};
use super::staging::Staging;
use super::{manifest, text};
use crate::formats::edf::annotations::{EXCLUDED, GAP, PADDING};
use crate::formats::manifest::{BIDS_FOLDER, FILE_NAME};
use crate::{Origin, RecordingRecord, SessionRecord, date};

const DESCRIPTION: &str = "dataset_description.json";
const NOT_KNOWN: &str = "n/a";
const LONGEST_LABEL: usize = 40;
const README: &str = "\
Forearm EMG exported by Regrasp, research software that drives a hand orthosis.

Each run is one recording. Its events are the cues relax, open and close, and the stretches that were
excluded or lost. Each session's scans table says which runs were discarded. Forms, scores, models and
the motor's commands are in sourcedata/, in a session.json for each session.
";

pub(super) fn write(record: &SessionRecord, folder: &Path) -> Result<(), Failure> {
    let (subject, visit) = (format!("sub-{}", label(&record.participant)), format!("ses-{}", record.id.unsigned_abs()));
    let staging = if folder.join(DESCRIPTION).is_file() {
        check_dataset(record, folder, &subject, &visit)?;
        Staging::adding_to(folder)?
    } else {
        let staging = Staging::for_empty(folder)?;
        write_json(&staging, DESCRIPTION, &description(record))?;
        write_json(&staging, "events.json", &event_columns())?;
        write_json(&staging, "scans.json", &scan_columns())?;
        staging.write("README", |file| file.write_all(README.as_bytes()))?;
        staging
    };

    let (mut files, mut scans) = (Vec::new(), Vec::new());
    for recording in with_samples(record) {
        let stem = format!("emg/{subject}_{visit}_task-{}_run-{:02}", task(recording), recording.number);
        write_run(record, recording, &staging, &format!("{subject}/{visit}/{stem}"))?;
        let file = format!("{stem}_emg.edf");
        scans.push(vec![
            file.clone(),
            date::iso(start_of(record, recording)?),
            record.origin.to_string(),
            recording.condition.map_or(String::new(), |condition| condition.to_string()),
            if recording.discarded.is_some() { "yes" } else { "no" }.into(),
            recording.discarded.clone().unwrap_or_default(),
        ]);
        files.push((recording.number, file));
    }
    let names = ["filename", "acq_time", "source", "condition", "discarded", "discarded_reason"];
    write_table(&staging, &format!("{subject}/{visit}/{subject}_{visit}_scans.tsv"), &names, scans)?;
    let manifest = format!("{BIDS_FOLDER}/{subject}/{visit}/{FILE_NAME}");
    staging.write(&manifest, |file| manifest::write(record, &files, file))?;
    staging.publish()
}

/// BIDS allows letters and digits alone.
fn label(code: &str) -> String {
    let plain: String = code.chars().filter(char::is_ascii_alphanumeric).collect();
    let loses_letters = code.chars().any(|c| c.is_alphanumeric() && !c.is_ascii());
    if plain.is_empty() || loses_letters || plain.len() > LONGEST_LABEL {
        return format!("{plain:.20}x{:.8}", format!("{:x}", Sha256::digest(code)));
    }
    plain
}

/// Adding is safe where no file changes, nothing is mixed that should stay apart, and no two people share a label.
fn check_dataset(record: &SessionRecord, folder: &Path, subject: &str, visit: &str) -> Result<(), Failure> {
    let read = |path: &Path| serde_json::from_slice::<Value>(&fs::read(path).ok()?).ok();
    let (ours, found) = (description(record), read(&folder.join(DESCRIPTION)).unwrap_or_default());
    // A table of participants or sessions would have to list the new one.
    let tables = ["participants.tsv".into(), format!("{subject}/{subject}_sessions.tsv")];
    if found["GeneratedBy"] != ours["GeneratedBy"] || tables.iter().any(|table| folder.join(table).exists()) {
        return Err(Failure::OtherDataset);
    }
    let is_same_person = |visit: &Path| {
        read(&visit.join(FILE_NAME)).is_some_and(|manifest| manifest["participant"] == record.participant)
    };
    for entry in folder.read_dir()? {
        let name = entry?.file_name();
        let visits = || folder.join(BIDS_FOLDER).join(&name).read_dir().into_iter().flatten().flatten();
        if name.eq_ignore_ascii_case(subject) && !visits().any(|visit| is_same_person(&visit.path())) {
            return Err(Failure::LabelTaken(subject.into()));
        }
    }
    if folder.join(subject).join(visit).exists() { Err(Failure::AlreadyInDataset) } else { Ok(()) }
}

fn description(record: &SessionRecord) -> Value {
    let is_artificial = record.origin.is_artificial();
    let choices = [
        "Regrasp's BIDS layout, version 1.",
        if is_artificial { "Simulated or synthetic data, not recorded from people." } else { "Recorded data." },
        if record.privacy.omit_text { "Free text is left out." } else { "Free text is included." },
        if record.privacy.shift_dates { "Dates are shifted." } else { "Dates are true." },
    ];
    json!({
        "Name": if is_artificial { "Regrasp sessions (simulated or synthetic)" } else { "Regrasp sessions" },
        "BIDSVersion": "1.11.0",
        "DatasetType": "raw",
        "GeneratedBy": [{ "Name": "Regrasp", "Description": choices.join(" ") }],
    })
}

fn event_columns() -> Value {
    json!({
        "trial_type": {
            "Description": "The cue on show, or why the samples are not to be used.",
            "Levels": {
                "relax": "Relax the hand.",
                "open": "Open the hand.",
                "close": "Close the hand.",
                GAP: "These samples were lost. Zeros stand in for them.",
                EXCLUDED: "A reviewer excluded these samples.",
                PADDING: "The recording had ended. Zeros complete the last record.",
            },
        },
        "arm_movement": {
            "Description": "The movement of the arm that was led, while the hand was to stay as it was.",
            "Levels": {
                "reach": "Forwards, and back.",
                "lift": "Up from the table, and down.",
                "turn_palm": "The palm up, and down.",
                "bend_wrist": "The wrist up, and down.",
                "carry": "From one side to the other, above the table.",
            },
        },
        "sample": { "Description": "The first sample of the event, counted from 0." },
    })
}

fn scan_columns() -> Value {
    json!({
        "source": { "Description": "Where the samples came from: real, replayed, imported, simulated or synthetic." },
        "condition": { "Description": "Whether the arm was on the table, off it or moving, and whether the motor moved the hand." },
        "discarded": { "Description": "Whether the recording was marked as not to be used." },
        "discarded_reason": { "Description": "The reason given for that." },
    })
}

fn task(recording: &RecordingRecord) -> &'static str {
    recording.purpose.map_or("recording", Into::into)
}

fn write_run(
    record: &SessionRecord,
    recording: &RecordingRecord,
    staging: &Staging,
    stem: &str,
) -> Result<(), Failure> {
    let edf = Edf::new(record, recording)?;
    staging.write(&format!("{stem}_emg.edf"), |file| edf.write(file))?;

    let (reference, placement) = match (record.origin, record.side.as_deref()) {
        (Origin::Real, Some(side)) => ("Bipolar", format!("A Myo armband's eight pods, around the {side} forearm.")),
        (Origin::Real, None) => ("Bipolar", "A Myo armband's eight pods, around the forearm.".into()),
        (Origin::Replayed | Origin::Imported, _) => (NOT_KNOWN, "Not known: the samples came from a file.".into()),
        (origin, _) => (NOT_KNOWN, format!("No electrodes: the samples are {origin}.")),
    };
    let sidecar = json!({
        "TaskName": task(recording),
        "EMGPlacementScheme": "Other",
        "EMGPlacementSchemeDescription": placement,
        "EMGReference": reference,
        "EMGChannelCount": record.channels.len(),
        "SamplingFrequency": record.format.rate_hz,
        "PowerLineFrequency": NOT_KNOWN,
        "RecordingType": "continuous",
        "RecordingDuration": edf.seconds(edf.length()),
        "SoftwareFilters": NOT_KNOWN,
        "SoftwareVersions": format!("Regrasp {}", record.app_version),
        "RegraspSource": record.origin,
        "RegraspStream": record.format.stream,
    });
    write_json(staging, &format!("{stem}_emg.json"), &sidecar)?;

    let channels = edf::labels(&record.channels).into_iter().zip(&record.channels);
    let channels = channels.map(|(label, channel)| vec![label, "EMG".into(), channel.unit.clone()]);
    write_table(staging, &format!("{stem}_channels.tsv"), &["name", "type", "units"], channels.collect())?;

    write_events(record, recording, &edf, staging, &format!("{stem}_events.tsv"))
}

/// Only a run in which the arm was led has the column for that.
fn write_events(
    record: &SessionRecord,
    recording: &RecordingRecord,
    edf: &Edf,
    staging: &Staging,
    name: &str,
) -> Result<(), Failure> {
    let mut movements = record.arm_movements();
    movements.retain(|sample, _| recording.span.contains(sample));
    let mut columns = vec!["onset", "duration", "trial_type", "sample"];
    columns.extend((!movements.is_empty()).then_some("arm_movement"));
    let event = |Mark { start, length, text }| {
        let is_cue = text.parse::<Intent>().is_ok();
        let movement = movements.get(&(recording.span.start + start)).filter(|_| is_cue);
        let mut cells = vec![edf.seconds(start).to_string(), edf.seconds(length).to_string(), text, start.to_string()];
        cells.extend((!movements.is_empty()).then(|| movement.map(ToString::to_string).unwrap_or_default()));
        cells
    };
    let events: Vec<_> = edf.marks().into_iter().map(event).collect();
    if events.is_empty() { Ok(()) } else { write_table(staging, name, &columns, events) }
}

fn write_json(staging: &Staging, name: &str, value: &Value) -> Result<(), Failure> {
    staging.write(name, |file| writeln!(file, "{value:#}"))
}

fn write_table(staging: &Staging, name: &str, columns: &[&str], rows: Vec<Vec<String>>) -> Result<(), Failure> {
    staging.write(name, |file| {
        writeln!(file, "{}", columns.join("\t"))?;
        rows.iter().try_for_each(|row| {
            let cells = row.iter().map(|cell| text::cell(cell));
            let cells: Vec<_> = cells.map(|cell| if cell.is_empty() { NOT_KNOWN.into() } else { cell }).collect();
            writeln!(file, "{}", cells.join("\t"))
        })
    })
}
