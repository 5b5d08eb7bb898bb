//! A known session, and ways to export it.

#![allow(clippy::unwrap_used, reason = "test helpers")]

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use regrasp_exchange::*;
use regrasp_session::{Arm, Check, Condition, Limits, Motor, Purpose, Score, Task, TestedHand};
use regrasp_signal::{Cue, Format, Intent, Measures};
use tempfile::TempDir;

use crate::fixture::raw;

pub(crate) const FORMATS: [FolderFormat; 3] = [FolderFormat::Csv, FolderFormat::Edf, FolderFormat::Bids];
/// Lost from the second recording, counted from its start.
pub(crate) const GAPS: [Range<u64>; 2] = [1500..1503, 2950..3100];

/// One round from `start`, less `gaps`. Its length is no whole number of seconds.
pub(crate) fn round(number: u32, purpose: Purpose, start: u64, gaps: &[Range<u64>]) -> RecordingRecord {
    let intents = [Intent::Relax, Intent::Open, Intent::Relax, Intent::Close, Intent::Relax];
    let cue = |(n, intent): (u64, _)| Cue { start: start + 7 + n * 1000, end: start + 1007 + n * 1000, intent };
    let cues: Vec<Cue> = (0..).zip(intents).map(cue).collect();
    let sample = |index: u64| {
        let active = Cue::intent_at(&cues, index).map_or(0, Intent::index);
        let row = raw(index as usize).into_iter().enumerate();
        row.map(move |(pod, value)| if pod / 4 + 1 == active { value } else { (value / 12.0).round() + 0.0 })
    };
    let (firsts, ends) = ([0].into_iter().chain(gaps.iter().map(|gap| gap.end)), gaps.iter().map(|gap| gap.start));
    let stretches = firsts.zip(ends.chain([5033])).map(|(first, end)| Stretch {
        first_sample: start + first,
        values: (start + first..start + end).flat_map(sample).collect(),
    });
    RecordingRecord {
        number,
        purpose: Some(purpose),
        condition: Some(Condition { arm: Arm::OnTable, motor: Motor::Off }),
        discarded: None,
        span: start..start + 5033,
        stretches: stretches.collect(),
        cues,
        excluded: Vec::new(),
    }
}

pub(crate) fn session() -> SessionRecord {
    let typed = |what: &str| format!("A typed {what}");
    let measures = Measures {
        accuracy: 0.87,
        movement_cues: 2,
        clean_cues: 2,
        wrong_moves: 0,
        drops: Some(0),
        delays_s: vec![0.6, 0.8],
        duration_s: 25.0,
    };
    let forms = [("consent", "yes"), ("fm_ue", "31"), ("ashworth_fingers", "1+"), ("pain_before", "1")];
    let forms = forms.into_iter().chain([("pain_after", "3"), ("redness_before", "no"), ("redness_after", "yes")]);
    let score = |assisted, count| Score {
        task: Task::BoxAndBlock,
        hand: TestedHand::Affected,
        assisted,
        duration_s: 60.0,
        count,
    };
    let time = |sample| Duration::from_secs_f64(Format::MYO_RAW.seconds(sample));
    let event =
        |sample, kind: &str, detail: String| EventRecord { sample, time: time(sample), kind: kind.into(), detail };
    SessionRecord {
        participant: "P07".into(),
        privacy: Privacy::default(),
        id: 12,
        started_at: "2026-03-14T09:30:05Z".into(),
        duration_s: 130.0,
        status: "complete".into(),
        end_cause: None,
        protocol: typed("protocol"),
        app_version: "0.1.0".into(),
        side: Some("left".into()),
        origin: Origin::Real,
        simulated_orthosis: false,
        format: Format::MYO_RAW,
        channels: Channel::myo(),
        recordings: vec![
            round(1, Purpose::Support, 400, &[]),
            round(2, Purpose::Check, 6000, &GAPS),
            RecordingRecord { discarded: Some(typed("reason")), ..round(3, Purpose::Train, 12_000, &[]) },
            RecordingRecord {
                condition: Some(Condition { arm: Arm::OffTable, motor: Motor::On }),
                cues: Vec::new(),
                ..round(4, Purpose::Live, 18_000, &[])
            },
        ],
        limits: Some(Limits::INITIAL),
        models: vec![ModelRecord {
            number: 1,
            first_sample: 5500,
            hash: "5d41402abc4b2a76".repeat(4),
            classifier: "lda".into(),
            synthesis: "none".into(),
            seed: 7,
            synthetic_s: 0.0,
            check: Some(Check::of([(Condition::default(), measures)])),
        }],
        forms: forms
            .map(|(key, value)| (key.into(), value.into()))
            .chain([("notes_after".into(), typed("form"))])
            .collect(),
        scores: vec![score(false, 4), score(true, 9)],
        commands: [
            (18_000, "arm", None),
            (19_100, "move", Some(500)),
            (21_100, "move", Some(0)),
            (23_000, "stop", None),
        ]
        .map(|(sample, command, position)| CommandRecord {
            sample,
            time: time(sample),
            command: command.into(),
            position,
            cause: "model".into(),
        })
        .into(),
        motor: (0..=20u16)
            .map(|step| (19_100 + 10 * u64::from(step), 25 * step))
            .chain((0..=20u16).map(|step| (21_100 + 10 * u64::from(step), 500 - 25 * step)))
            .map(|(sample, position)| MotorRecord { sample, position, force_dn: Some(position / 4) })
            .collect(),
        events: vec![event(6000, "battery", "80".into()), event(23_000, "fault", typed("fault"))],
        ..SessionRecord::default()
    }
}

/// A new folder that holds the export.
#[track_caller]
pub(crate) fn exported(record: &SessionRecord, format: FolderFormat) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    export(record, format, folder.path()).unwrap();
    folder
}

/// Every file below `folder`, in order.
pub(crate) fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    files.sort();
    files
}
