//! A D-Bus daemon of the test's own, so that the machine's own buses are never touched.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use dbus::Message;
use dbus::blocking::Connection;
use tempfile::TempDir;

/// Marks a child of [`on_private_bus`]. The bus's own variable will not do: the machine may have set it.
const INSIDE: &str = "REGRASP_TEST_BUS";

/// How long a service waits for a call before it does its other work.
const STEP: Duration = Duration::from_millis(2);

/// A running daemon, which ends when this is dropped.
pub struct PrivateBus {
    daemon: Child,
    address: String,
    _folder: TempDir,
}

impl PrivateBus {
    /// Set this to [`PrivateBus::address`] for a process that should take the bus for the system's.
    pub const VARIABLE: &str = "DBUS_SYSTEM_BUS_ADDRESS";

    /// The same, for a process that should take it for the desktop's.
    pub const SESSION_VARIABLE: &str = "DBUS_SESSION_BUS_ADDRESS";

    /// Starts the daemon and waits until it listens.
    pub fn start() -> Self {
        let folder = TempDir::new().expect("a folder for the bus");
        let (socket, config) = (folder.path().join("socket"), folder.path().join("bus.conf"));
        let policy = r#"<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/>
            <allow own="*"/></policy>"#;
        let text = format!("<busconfig><listen>unix:path={}</listen>{policy}</busconfig>", socket.display());
        std::fs::write(&config, text).expect("the bus's configuration");
        let mut daemon = Command::new("dbus-daemon")
            .args(["--nofork", "--print-address", "--config-file"])
            .arg(config)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("dbus-daemon is installed");
        let mut address = String::new();
        BufReader::new(daemon.stdout.take().expect("its output")).read_line(&mut address).expect("its address");
        assert!(!address.is_empty(), "dbus-daemon did not start");
        Self { daemon, address: address.trim_end().to_owned(), _folder: folder }
    }

    /// Where to reach it.
    pub fn address(&self) -> &str {
        &self.address
    }
}

impl Drop for PrivateBus {
    fn drop(&mut self) {
        let _ = self.daemon.kill();
        let _ = self.daemon.wait();
    }
}

/// Connects a service to the bus at `address`, under these names.
pub(crate) fn join(address: &str, names: &[&str]) -> Connection {
    let connection = Connection::new_address(address).expect("the private bus is up");
    for &name in names {
        connection.request_name(name, true, true, true).expect("the name is free");
    }
    connection
}

/// Takes a moment even if the bus has gone, so that a service's loop does not spin.
pub(crate) fn next_message(connection: &Connection) -> Option<Message> {
    connection.channel().blocking_pop_message(STEP).unwrap_or_else(|_| {
        std::thread::sleep(STEP);
        None
    })
}

/// Runs the calling test again in a process whose system bus is a private one, and there calls `test` with its
/// address. libdbus reads the address from the environment once, so it must be set before a process starts.
pub fn on_private_bus(test: impl FnOnce(&str)) {
    if let Ok(address) = std::env::var(INSIDE) {
        return test(&address);
    }
    let (bus, thread) = (PrivateBus::start(), std::thread::current());
    let name = thread.name().expect("a test's thread has the test's name");
    let output = Command::new(std::env::current_exe().expect("the test binary"))
        .args([name, "--exact", "--nocapture"])
        .envs([INSIDE, PrivateBus::VARIABLE, PrivateBus::SESSION_VARIABLE].map(|name| (name, bus.address())))
        .output()
        .expect("the test binary runs");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && stdout.contains(" 1 passed"), "{stdout}{stderr}");
}
