//! The log that a clinic can send with a bug report: a file a day, of which the newest few are kept.
//!
//! Any message may quote a path, a code or a note, so the files hold no messages. A line gives its place in the source
//! instead, with its numbers and the few fields whose text comes from a fixed list.

use std::fmt::{self, Debug};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use regrasp_files::{Access, AtomicFile};
use tauri::{AppHandle, Manager};
use tracing::Subscriber;
use tracing::field::{Field, Visit};
use tracing_appender::non_blocking::{NonBlocking, NonBlockingBuilder, WorkerGuard};
use tracing_appender::rolling::{RollingFileAppender, Rotation};
use tracing_subscriber::field::RecordFields;
use tracing_subscriber::fmt::FormatFields;
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::registry::LookupSpan;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{EnvFilter, Layer};

use crate::failure::{AppError, Failure};

const FILE_PREFIX: &str = "regrasp";
const DAYS_KEPT: usize = 7;
/// Lines beyond these are dropped, so that a slow disk or a full pipe never holds up the thread that logs.
const QUEUED_LINES: usize = 8192;
/// The fields that hold the name of a variant or a constant, and never anything that was typed.
const NAME_FIELDS: &[&str] =
    &["cause", "classifier", "hazard", "kind", "order", "os", "panic_at", "stream", "synthesis", "version"];

/// Logs to the terminal, and to files in `folder` if it can be written. Dropping the guards flushes both.
pub(crate) fn start(folder: Option<&Path>) -> Vec<WorkerGuard> {
    let filter = EnvFilter::try_from_env("REGRASP_LOG").unwrap_or_else(|_| EnvFilter::new("regrasp=warn"));
    let (terminal, terminal_guard) = queued(io::stderr());
    let (files, files_guard) = folder.and_then(daily_files).map(queued).unzip();
    tracing_subscriber::registry()
        .with(tracing_subscriber::fmt::layer().with_writer(terminal).with_filter(filter))
        .with(files.map(file_layer))
        .init();

    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        tracing::error!(panic_at = panic.location().map(tracing::field::display));
        print_panic(panic);
    }));
    tracing::info!(version = env!("CARGO_PKG_VERSION"), os = std::env::consts::OS, "started");
    [terminal_guard].into_iter().chain(files_guard).collect()
}

#[tauri::command]
pub(crate) fn log_folder(app: AppHandle) -> Option<PathBuf> {
    app.path().app_log_dir().ok()
}

/// Joins the days that are kept into one new file, oldest first.
#[tauri::command]
pub(crate) async fn save_log(app: AppHandle, path: PathBuf) -> Result<(), Failure> {
    let log = read_all(&log_folder(app).unwrap_or_default()).map_err(AppError::LogUnreadable)?;
    let written = AtomicFile::create(&path, Access::Umask).and_then(|mut file| {
        file.write_all(&log)?;
        file.commit_new()
    });
    Ok(written.map_err(|source| AppError::Write { path, source })?)
}

fn read_all(folder: &Path) -> io::Result<Vec<u8>> {
    let mut names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| name.to_string_lossy().starts_with(FILE_PREFIX));
    names.sort();
    Ok(names.iter().map(|name| fs::read(folder.join(name))).collect::<io::Result<Vec<_>>>()?.concat())
}

fn daily_files(folder: &Path) -> Option<RollingFileAppender> {
    // The appender looks for old files before it makes the folder, and complains.
    fs::create_dir_all(folder).ok()?;
    let files = RollingFileAppender::builder().filename_prefix(FILE_PREFIX).filename_suffix("log");
    files.rotation(Rotation::DAILY).max_log_files(DAYS_KEPT).build(folder).ok()
}

fn queued(output: impl Write + Send + 'static) -> (NonBlocking, WorkerGuard) {
    NonBlockingBuilder::default().lossy(true).buffered_lines_limit(QUEUED_LINES).finish(output)
}

fn file_layer<S: Subscriber + for<'a> LookupSpan<'a>>(files: NonBlocking) -> impl Layer<S> {
    let layer = tracing_subscriber::fmt::layer().with_ansi(false).with_line_number(true).fmt_fields(WithoutText);
    layer.with_writer(files).with_filter(EnvFilter::new("regrasp=info"))
}

/// Formats the fields of events and of spans.
struct WithoutText;

impl<'writer> FormatFields<'writer> for WithoutText {
    fn format_fields<R: RecordFields>(&self, mut writer: Writer<'writer>, fields: R) -> fmt::Result {
        let mut kept = KeptFields(Vec::new());
        fields.record(&mut kept);
        writer.write_str(&kept.0.join(" "))
    }
}

struct KeptFields(Vec<String>);

impl KeptFields {
    fn keep(&mut self, field: &Field, value: &dyn Debug) {
        self.0.push(format!("{field}={value:?}"));
    }
}

impl Visit for KeptFields {
    fn record_f64(&mut self, field: &Field, value: f64) {
        self.keep(field, &value);
    }

    fn record_i64(&mut self, field: &Field, value: i64) {
        self.keep(field, &value);
    }

    fn record_u64(&mut self, field: &Field, value: u64) {
        self.keep(field, &value);
    }

    fn record_bool(&mut self, field: &Field, value: bool) {
        self.keep(field, &value);
    }

    /// Every other kind of value arrives here, the message too.
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        if NAME_FIELDS.contains(&field.name()) {
            self.keep(field, value);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn the_files_hold_numbers_and_names_but_no_text() {
        let folder = tempfile::tempdir().unwrap();
        let (files, guard) = queued(daily_files(folder.path()).unwrap());
        tracing::subscriber::with_default(tracing_subscriber::registry().with(file_layer(files)), || {
            let (typed, error) = ("Smith", io::Error::other("Smith"));
            let _span = tracing::info_span!("session", id = 7, participant = typed).entered();
            tracing::warn!(time_s = 1.5, kind = "fault", detail = typed, path = ?typed, %error, "Cannot read {typed}");
        });
        drop(guard);
        let log = String::from_utf8(read_all(folder.path()).unwrap()).unwrap();
        assert!(log.contains("WARN session{id=7}: regrasp_desktop::log::tests: "), "{log}");
        assert!(log.ends_with(" time_s=1.5 kind=\"fault\"\n") && !log.contains("Smith"), "{log}");
    }

    #[test]
    fn old_days_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        for day in 10..30 {
            fs::write(folder.path().join(format!("regrasp.2020-01-{day}.log")), "").unwrap();
        }
        daily_files(folder.path()).unwrap();
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), DAYS_KEPT);
    }

    #[test]
    fn a_disk_that_hangs_costs_lines_and_no_waiting() {
        struct Hung(mpsc::Receiver<()>);
        impl Write for Hung {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                self.0.recv().unwrap_err();
                Ok(bytes.len())
            }

            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
        let (wake, hung) = mpsc::channel();
        let (mut output, _guard) = queued(Hung(hung));
        (0..2 * QUEUED_LINES).for_each(|_| output.write_all(b"line\n").unwrap());
        assert!(output.error_counter().dropped_lines() >= QUEUED_LINES - 1);
        drop(wake);
    }
}
