//! The crate through its public interface. One binary, since each links burn.

mod combined_motions;
mod emg_from_angles;
mod meta_learning;
mod myo_corpus;
mod running;
mod sessions;
mod signal_generation;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use regrasp_learn::Unwatched;
use regrasp_studies::{Outcome, Plan, Size, Source, Study, StudyError, Watcher};

/// The public recordings, which are kept beside the repository. Only CI insists on them.
fn shared_data() -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "{} is missing", path.display());
        eprintln!("skipped: {} is missing", path.display());
    }
    path.exists().then_some(path)
}

fn tiny(changes: &str) -> Plan {
    Plan { size: Size::Tiny, changes: changes.into(), seed: 0 }
}

fn run(study: Study, source: &Source, plan: &Plan) -> Result<Outcome, StudyError> {
    study.run(source, plan, tempfile::tempdir().expect("a scratch folder").path(), &Unwatched)
}

/// Cancels once half of the work is done.
#[derive(Default)]
struct StopsHalfway(AtomicBool);

impl Watcher for StopsHalfway {
    fn progress(&self, _stage: &str, fraction: f32) {
        self.0.fetch_or(fraction > 0.5, Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}
