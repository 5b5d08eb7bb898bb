//! Puts a peer on the far end of a pseudo-terminal.

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::OpenOptionsExt;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::pty::{grantpt, posix_openpt, ptsname_r, unlockpt};
use nix::sys::termios::{SetArg, cfmakeraw, tcgetattr, tcsetattr};
use regrasp_devices::SimulatedController;

use crate::threads::{Repeating, lock};

const STEP: Duration = Duration::from_millis(1);
/// On virtual time, what a request and its reply take at 115200 baud.
const ROUND_TRIP: Duration = Duration::from_millis(8);

/// The far end of a serial line.
pub trait Peer: Send + 'static {
    /// Runs until `now`, takes `bytes` (which may be none) and gives what it has sent.
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8>;
}

impl Peer for SimulatedController {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        Self::exchange(self, now, bytes)
    }
}

impl<F: FnMut(Duration, &[u8]) -> Vec<u8> + Send + 'static> Peer for F {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        self(now, bytes)
    }
}

struct Line<P> {
    peer: P,
    now: Duration,
    heard: Vec<(Duration, Vec<u8>)>,
    unsent: Vec<u8>,
}

impl<P: Peer> Line<P> {
    fn run(&mut self, now: Duration, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.heard.push((now, bytes.to_vec()));
        }
        self.now = now;
        let sent = self.peer.exchange(now, bytes);
        self.unsent.extend(sent);
    }
}

/// A peer behind a port that a driver can open. Dropping it pulls the plug.
pub struct Plugged<P> {
    path: String,
    line: Arc<Mutex<Line<P>>>,
    _thread: Repeating,
    /// Keeps the terminal up, and raw, while no driver has it open.
    _near_end: OwnedFd,
}

impl<P: Peer> Plugged<P> {
    /// A peer that runs in real time.
    pub fn new(peer: P) -> Self {
        let started = Instant::now();
        Self::start(peer, move |line, bytes| line.run(started.elapsed(), bytes))
    }

    /// A peer whose time passes only in [`Plugged::advance_to`], and while a request and its reply are on the wire.
    pub fn on_virtual_time(peer: P) -> Self {
        Self::start(peer, |line, bytes| {
            if !bytes.is_empty() {
                line.run(line.now, bytes);
                line.run(line.now + ROUND_TRIP, &[]);
            }
        })
    }

    fn start(peer: P, step: impl Fn(&mut Line<P>, &[u8]) + Send + 'static) -> Self {
        // Closed on exec, or a child process would keep the port alive after the plug is pulled.
        let mut far_end = posix_openpt(OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC).expect("a pseudo-terminal");
        let path = grantpt(&far_end).and(unlockpt(&far_end)).and(ptsname_r(&far_end)).expect("its near end");
        fcntl(&far_end, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).expect("a terminal that does not block");
        let near_end = std::fs::File::options().read(true).write(true).custom_flags(OFlag::O_NOCTTY.bits()).open(&path);
        let near_end = OwnedFd::from(near_end.expect("the near end opens"));
        let mut settings = tcgetattr(&near_end).expect("terminal settings");
        cfmakeraw(&mut settings);
        tcsetattr(&near_end, SetArg::TCSANOW, &settings).expect("a raw terminal");

        let line = Arc::new(Mutex::new(Line { peer, now: Duration::ZERO, heard: Vec::new(), unsent: Vec::new() }));
        let shared = line.clone();
        let thread = Repeating::spawn(move || {
            std::thread::sleep(STEP);
            let mut buffer = [0; 4096];
            let count = far_end.read(&mut buffer).unwrap_or(0);
            let mut line = lock(&shared);
            step(&mut line, &buffer[..count]);
            // What nobody reads is lost, as it is on a wire.
            let _ = far_end.write_all(&std::mem::take(&mut line.unsent));
        });
        Self { path, line, _thread: thread, _near_end: near_end }
    }

    /// The port to open.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Looks at the peer, or does something to it.
    pub fn with<T>(&self, action: impl FnOnce(&mut P) -> T) -> T {
        action(&mut lock(&self.line).peer)
    }

    /// The peer's clock.
    pub fn now(&self) -> Duration {
        lock(&self.line).now
    }

    /// Lets virtual time pass.
    pub fn advance_to(&self, now: Duration) {
        let mut line = lock(&self.line);
        let now = now.max(line.now);
        line.run(now, &[]);
    }

    /// Everything that the host has written, in the pieces in which it arrived, each with the peer's clock.
    pub fn heard(&self) -> Vec<(Duration, Vec<u8>)> {
        lock(&self.line).heard.clone()
    }

    /// Everything that the host has written, as text.
    pub fn heard_text(&self) -> String {
        self.heard().iter().map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect()
    }
}
