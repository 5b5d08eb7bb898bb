//! A store in a folder of the test's own, and sessions to put in it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use regrasp_session::{Condition, Purpose};
use regrasp_signal::{Format, Intent, Sample};
use regrasp_store::{Entry, EventKind, Journal, SessionPlan, Source, Stamp, Status, Store, StoredModel};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

pub(crate) struct Fixture {
    folder: TempDir,
    pub(crate) store: Store,
}

pub(crate) fn at(sample: u64, entry: Entry) -> (Stamp, Entry) {
    (Stamp { sample, ..Stamp::default() }, entry)
}

/// Noise that does not compress, and is another for each `seed`.
fn noise(seed: u64) -> Vec<Sample> {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut next = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        f32::from((state >> 56) as i8)
    };
    (0..100).map(|_| std::array::from_fn(&mut next)).collect()
}

pub(crate) fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

pub(crate) async fn connect(path: &Path) -> SqliteConnection {
    SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(path).create_if_missing(true)).await.unwrap()
}

/// The participant of each session.
pub(crate) async fn codes(store: &Store) -> Vec<String> {
    store.sessions().await.unwrap().into_iter().map(|session| session.participant).collect()
}

impl Fixture {
    pub(crate) async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Self { store: Store::open(&folder.path().join("data/store.db")).await.unwrap(), folder }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    /// A running session with one recording of relax, open and close, 1000 samples each. Its typed text holds `code`.
    pub(crate) async fn begin(&self, code: &str) -> Journal {
        let plan = SessionPlan {
            protocol: "quick".into(),
            protocol_toml: String::new(),
            protocol_file: None,
            armband: "ble".into(),
            side: "left".into(),
            orthosis: "sim".into(),
            source: Source::Armband,
            format: Format::MYO_RAW,
            recipe: "{}".into(),
        };
        let (_, journal) = self.store.begin_session(&code.parse().unwrap(), &plan).await.unwrap();
        let mut entries = vec![at(0, Entry::RecordingStarted(1, Purpose::Support, Condition::default()))];
        for (start, intent) in (0..).step_by(1000).zip(Intent::ALL) {
            entries.push(at(start, Entry::CueStarted { recording: 1, intent, late: Default::default() }));
            entries.push(at(start + 1000, Entry::CueEnded));
        }
        let seed = 10_000 * journal.session().cast_unsigned();
        entries.extend((0..3000).step_by(100).map(|first| at(first, Entry::Samples(noise(seed + first)))));
        let file = format!("weights of {code} ").repeat(2000).into_bytes();
        entries.extend([
            at(3000, Entry::RecordingEnded { number: 1, condition: Condition::default(), verdict: None }),
            at(
                3000,
                Entry::Model(StoredModel { number: 1, hash: "0".into(), trained_on: vec![1], synthetic_s: 0.0, file }),
            ),
            at(3000, Entry::Event(EventKind::Skipped, format!("{code} was tired"))),
        ]);
        journal.append(&entries).await.unwrap();
        // As a form is saved while it is typed, which leaves earlier versions about.
        for length in 1..20 {
            let notes = Entry::FormEntry("notes_after".into(), format!("note on {code} ").repeat(length * length));
            journal.append(&[at(3000, notes)]).await.unwrap();
        }
        journal
    }

    /// The same session, complete.
    pub(crate) async fn session(&self, code: &str) -> i64 {
        let journal = self.begin(code).await;
        journal.append(&[at(3000, Entry::Ended(Status::Complete, None))]).await.unwrap();
        journal.session()
    }
}
