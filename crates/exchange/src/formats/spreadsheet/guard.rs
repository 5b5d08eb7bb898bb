//! Turns whatever goes wrong inside calamine into a refusal, a panic too.
//!
//! calamine indexes by lengths that the file gives, so a damaged workbook can make it panic.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use strum::IntoStaticStr;

use crate::error::{Problem, short_cause};

#[derive(Debug, Clone, Copy, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(super) enum WorkbookFormat {
    Xlsx,
    Xls,
    Ods,
}

impl WorkbookFormat {
    pub(super) fn damaged(self, cause: impl Display) -> Problem {
        Problem::BadWorkbook(self.into(), short_cause(cause))
    }
}

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a call into the library. After a failure the caller must drop the workbook, which may be half changed.
pub(super) fn guarded<T, E: Display>(
    format: WorkbookFormat,
    call: impl FnOnce() -> Result<T, E>,
) -> Result<T, Problem> {
    silence_guarded_panics();
    IS_GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_GUARDED.set(false);
    match outcome {
        Ok(result) => result.map_err(|error| format.damaged(error)),
        Err(_) => Err(format.damaged("its parts do not fit together")),
    }
}

/// Keeps a panic that becomes a refusal from being printed as a crash. Every other panic is reported as before.
fn silence_guarded_panics() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                report(info);
            }
        }));
    });
}
