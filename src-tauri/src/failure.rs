//! Why a command failed, as the page hears it.

use std::error::Error;
use std::io;
use std::path::PathBuf;

use regrasp_clinic::Refused;
use serde::Serialize;
use ts_rs::TS;

/// Why a command failed.
#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Failure {
    /// Something went wrong.
    Error { message: String },
    /// An action was not allowed.
    Refused { message: String },
    /// Arming needs a reason.
    NeedsReason { message: String },
}

impl<E: Error> From<E> for Failure {
    fn from(error: E) -> Self {
        tracing::info!(kind = variant_names(&error), "a command failed");
        Self::Error { message: error.to_string() }
    }
}

impl Failure {
    pub(crate) fn refused(refused: &Refused) -> Self {
        let message = refused.to_string();
        if refused.needs_reason() { Self::NeedsReason { message } } else { Self::Refused { message } }
    }
}

/// What can go wrong in the app itself, with the remedy.
#[derive(Debug, thiserror::Error)]
pub(crate) enum AppError {
    #[error("The window could not be changed: {0}. Try again.")]
    Window(tauri::Error),
    #[error("The screen has just changed, so that press was ignored. Look, and press again.")]
    ScreenChanged,
    #[error("There is no folder {}. Choose one that exists.", .0.display())]
    NoFolder(PathBuf),
    #[error("This session is no longer open. Go back, and open it again.")]
    ReviewClosed,
    #[error("The log cannot be read: {0}. Check that your own folders may be written, and start Regrasp again.")]
    LogUnreadable(io::Error),
    #[error("Cannot write {}: {source}. Choose a new name, in a folder that exists.", path.display())]
    Write { path: PathBuf, source: io::Error },
}

/// Such as `Store.Locked`. It stops short of the error's values, since a path or a code may have been typed.
fn variant_names(error: &impl Error) -> String {
    let debug = format!("{error:?}");
    let names = debug.split(|letter: char| !letter.is_ascii_alphabetic() && letter != '(').next().unwrap_or_default();
    names.trim_end_matches('(').replace('(', ".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_logged_without_its_values() {
        assert_eq!(variant_names(&AppError::NoFolder("Smith".into())), "NoFolder");
        assert_eq!(
            variant_names(&AppError::Window(tauri::Error::AssetNotFound("Smith".into()))),
            "Window.AssetNotFound"
        );
        assert_eq!(variant_names(&AppError::Write { path: "Smith".into(), source: io::Error::other("x") }), "Write");
    }
}
