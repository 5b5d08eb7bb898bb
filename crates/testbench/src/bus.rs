//! A D-Bus daemon of the test's own, so that the machine's system bus is never touched.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// Marks a child of [`on_private_bus`]. The bus's own variable will not do: the machine may have set it.
const INSIDE: &str = "REGRASP_TEST_BUS";

/// A running daemon, which ends when this is dropped.
pub struct PrivateBus {
    daemon: Child,
    address: String,
    _folder: TempDir,
}

impl PrivateBus {
    /// Set this to [`PrivateBus::address`] for a process that should take the bus for the system's.
    pub const VARIABLE: &str = "DBUS_SYSTEM_BUS_ADDRESS";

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
        .envs([(INSIDE, bus.address()), (PrivateBus::VARIABLE, bus.address())])
        .output()
        .expect("the test binary runs");
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && stdout.contains(" 1 passed"), "{stdout}{stderr}");
}
