//! Runs the built `regrasp` in a folder of the test's own.
#![allow(dead_code, reason = "each test binary uses a part")]

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;
use tempfile::TempDir;

/// Arms at once, and opens the hand from 2.5 s to 30 s, without a model.
pub(crate) const PULLING: &str = r#"format = 1
name = "pulling"
cue_s = 1.5
round = ["open", "open", "open", "open", "open", "open", "open", "open", "open", "open", "open", "open",
         "open", "open", "open", "open", "open", "open", "close", "relax"]
[[stage]]
title = "Pull"
minutes = 1
steps = [{ kind = "signal_check" }, { kind = "record", purpose = "support", motor = "on" }]
"#;

/// Waits for something in real time, with room to spare for a loaded machine.
#[track_caller]
pub(crate) fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(150), "waited in vain for {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// A stroke survivor's recording, unless the public data is not beside the checkout.
pub(crate) fn stroke_recording() -> Option<String> {
    public_data("formats/myhand/p7_131.csv")
}

pub(crate) fn public_data(name: &str) -> Option<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(name);
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "{} is required in CI", path.display());
        eprintln!("skipped: {} is absent", path.display());
    }
    path.exists().then(|| path.display().to_string())
}

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn store(&self) -> PathBuf {
        self.path("regrasp/regrasp.db")
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces. The default store lies in the folder, and the machine's buses are out of reach.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_regrasp"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env("XDG_DATA_HOME", self.0.path());
        for bus in ["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"] {
            command.env(bus, format!("unix:path={}", self.path("no-bus").display()));
        }
        command.env("ALSA_CONFIG_PATH", "/dev/null");
        command
    }

    #[track_caller]
    pub(crate) fn output(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.output(&format!("{arguments} --json"))).unwrap()
    }

    /// It must fail with one message, which holds each of `words`.
    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &str, words: &[&str]) {
        let Output { status, stderr, .. } = self.command(arguments).output().unwrap();
        assert_refusal(status.code(), &String::from_utf8_lossy(&stderr), words);
    }

    /// The rows, as SQLite's own shell prints them.
    #[track_caller]
    pub(crate) fn sql(&self, query: &str) -> Vec<String> {
        let output = Command::new("sqlite3").args(["-cmd", ".timeout 20000"]).arg(self.store()).arg(query).output();
        let Output { status, stdout, stderr } = output.expect("sqlite3 is installed");
        assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap().lines().map(Into::into).collect()
    }

    /// Holds the store's write lock until the returned process's input is closed.
    pub(crate) fn lock_store(&self) -> Child {
        let mut shell = Command::new("sqlite3");
        shell.args(["-bail", "-cmd", ".timeout 20000", "-cmd", "BEGIN IMMEDIATE", "-cmd", ".shell echo locked"]);
        let mut shell = shell.arg(self.store()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        assert_eq!(BufReader::new(shell.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "locked");
        shell
    }
}

#[track_caller]
pub(crate) fn assert_refusal(code: Option<i32>, stderr: &str, words: &[&str]) {
    let errors: Vec<_> = stderr.lines().filter(|line| line.starts_with("error: ")).collect();
    assert!(code == Some(1) && errors.len() == 1 && !stderr.contains("panicked"), "{code:?}: {stderr}");
    assert!(words.iter().all(|word| errors[0].contains(word)), "no {words:?} in {stderr}");
}

/// A command in the background. It is killed if the test ends first.
pub(crate) struct Running {
    child: Child,
    said: Arc<Mutex<String>>,
    listener: Option<JoinHandle<()>>,
}

impl Running {
    /// `hear` gets each line of standard error as it comes.
    pub(crate) fn start(mut command: Command, mut hear: impl FnMut(&str) + Send + 'static) -> Self {
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (stderr, said) = (child.stderr.take().unwrap(), Arc::<Mutex<String>>::default());
        let heard = Arc::clone(&said);
        let listener = thread::spawn(move || {
            for line in BufReader::new(stderr).lines().map_while(Result::ok) {
                hear(&line);
                *heard.lock().unwrap() += &(line + "\n");
            }
        });
        Self { child, said, listener: Some(listener) }
    }

    pub(crate) fn said(&self) -> String {
        self.said.lock().unwrap().clone()
    }

    /// Waits for something that must happen while it runs.
    #[track_caller]
    pub(crate) fn until(&mut self, what: &str, mut has_happened: impl FnMut(&Self) -> bool) {
        eventually(what, || {
            let has_ended = self.child.try_wait().unwrap().is_some();
            let happened = has_happened(self);
            assert!(happened || !has_ended, "it ended before {what}: {:?}", self.finish());
            happened
        });
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id().cast_signed()), signal).unwrap();
    }

    /// Its exit code and all that it said.
    pub(crate) fn finish(&mut self) -> (Option<i32>, String) {
        eventually("the end", || self.child.try_wait().unwrap().is_some());
        self.listener.take().into_iter().for_each(|listener| listener.join().unwrap());
        (self.child.wait().unwrap().code(), self.said())
    }

    #[track_caller]
    pub(crate) fn succeeds(&mut self) {
        let (code, said) = self.finish();
        assert_eq!(code, Some(0), "{said}");
    }

    #[track_caller]
    pub(crate) fn fails_with(&mut self, words: &[&str]) {
        let (code, said) = self.finish();
        assert_refusal(code, &said, words);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
