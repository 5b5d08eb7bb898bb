//! What can be done to a process, its store and its devices while the hand is being pulled open.

use std::process::Command;
use std::sync::Arc;

use nix::sys::signal::Signal;
use regrasp_clinic::{Clinic, Conduct, Operator, SessionRequest};
use regrasp_devices::SimulatedController;
use regrasp_session::ControllerFault;
use regrasp_testbench::{FakeJrk, Plugged, on_private_bus};

use crate::common::{Folder, PULLING, Running, eventually};
use crate::pull::{Band, Pull, stored_numbers};

#[test]
fn each_signal_sends_stop_while_the_store_is_locked_and_no_sample_is_lost() {
    for (signal, cause) in [(Signal::SIGINT, "Ctrl-C"), (Signal::SIGTERM, "told"), (Signal::SIGHUP, "terminal")] {
        let folder = Folder::new();
        let mut pull = Pull::start(&folder);
        let mut lock = folder.lock_store();
        let locked_at = pull.band.newest();
        pull.session.until("two more seconds", |_| pull.band.newest() > locked_at + 400);
        pull.session.signal(signal);
        pull.is_stopped();

        lock.wait().unwrap();
        pull.session.fails_with(&[cause, "what it recorded is stored"]);
        assert_eq!(folder.json("sessions")[0]["status"], "interrupted");
        assert_eq!(folder.sql("SELECT cause FROM commands WHERE command = 'stop'"), ["session_ended"]);
        assert!(*stored_numbers(&folder).last().unwrap() > locked_at + 350);
    }
}

#[test]
fn after_a_kill_the_watchdog_releases_and_under_a_second_of_samples_is_lost() {
    let folder = Folder::new();
    let mut pull = Pull::start(&folder);
    let killed_at = pull.band.newest();
    pull.session.signal(Signal::SIGKILL);
    pull.session.finish();
    eventually("the release", || pull.controller.with(|controller| controller.state().position) == 0);
    assert_eq!(pull.controller.with(|controller| controller.state().fault), Some(ControllerFault::Watchdog));

    let session = &folder.json("sessions")[0];
    assert_eq!(session["status"], "interrupted");
    assert_eq!(session["recordings"][0]["discarded"], "The session was interrupted.");
    assert!(stored_numbers(&folder).last().unwrap() + 200 >= killed_at);
}

#[test]
fn a_stream_that_freezes_stops_the_motor_and_ends_a_session_that_nobody_can_arm_again() {
    let folder = Folder::new();
    let mut pull = Pull::start(&folder);
    pull.band.band.freeze_link();
    pull.is_stopped();
    pull.session.fails_with(&["No fresh EMG", "charged"]);
    assert_eq!(folder.json("sessions")[0]["status"], "failed");
    assert!(stored_numbers(&folder).len() > 800);
}

#[test]
fn a_controller_that_is_unplugged_ends_the_session_with_its_samples_kept() {
    let folder = Folder::new();
    let Pull { mut session, band: _band, controller } = Pull::start(&folder);
    drop(controller);
    session.fails_with(&["controller", "cable"]);
    assert!(stored_numbers(&folder).len() > 800);
}

#[test]
fn a_jammed_release_or_a_failed_sensor_ends_the_session_as_failed_and_is_named() {
    type Failure = fn(&mut SimulatedController);
    let failures: [(Failure, &str); 3] = [
        (|controller| controller.fail_force_sensor(true), "force_sensor"),
        (|controller| controller.break_position_wire(true), "position_sensor"),
        (
            |controller| {
                controller.block_motor(true);
                controller.press_button(true);
            },
            "not_released",
        ),
    ];
    for (fail, cause) in failures {
        let folder = Folder::new();
        let mut pull = Pull::start(&folder);
        pull.controller.with(fail);
        assert_eq!(pull.session.finish().0, Some(1));
        assert_eq!(folder.json("sessions")[0]["status"], "failed");
        let causes = folder.sql("SELECT cause FROM commands WHERE command = 'stop'");
        assert!(causes.iter().any(|stored| stored == cause), "{causes:?}");
    }
}

#[test]
fn a_jrk_is_armed_only_after_the_warning_that_it_cannot_release_by_itself() {
    let (folder, jrk) = (Folder::new(), Plugged::new(FakeJrk::default()));
    folder.write("pulling.toml", PULLING);
    let session = "session --participant P1 --protocol pulling.toml --arm --armband sim --orthosis jrk:";
    let mut session = Running::start(folder.command(&format!("{session}{}", jrk.path())), |_| {});
    session.until("the opening", |session| session.said().contains("hand opening"));
    let said = session.said();
    assert!(said.split("Motor armed").next().unwrap().contains("cannot release the hand"), "{said}");
}

#[test]
fn a_second_process_neither_takes_a_running_session_nor_marks_it_interrupted() {
    let folder = Folder::new();
    let pull = Pull::start(&folder);
    assert_eq!(folder.json("sessions")[0]["status"], "running");
    let second = "session --participant P1 --protocol quick --armband sim --orthosis serial:";
    folder.refuses(&format!("{second}{}", pull.controller.path()), &["is busy"]);
    let resumed = tokio::runtime::Runtime::new().unwrap().block_on(async {
        let clinic = Clinic::open(Some(&folder.store())).await.unwrap();
        clinic.resume(1, None, Conduct { operator: Operator::Window, speed: None }, Arc::default()).await.map(drop)
    });
    assert!(resumed.unwrap_err().to_string().contains("open in another Regrasp"));
    assert_eq!(folder.sql("SELECT status FROM sessions"), ["running"]);
    assert!(pull.controller.with(|controller| controller.state().armed));
}

/// A small file system of the test's own.
struct Disk(std::path::PathBuf);

impl Drop for Disk {
    fn drop(&mut self) {
        let _ = Command::new("umount").arg("--lazy").arg(&self.0).status();
    }
}

#[test]
fn a_full_disk_stops_the_motor_says_so_and_keeps_what_was_stored() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("regrasp")).unwrap();
    let mount =
        Command::new("mount").args(["-t", "tmpfs", "-o", "size=16m", "tmpfs"]).arg(folder.path("regrasp")).output();
    if !mount.is_ok_and(|output| output.status.success()) {
        assert!(std::env::var_os("CI").is_none(), "CI must be able to mount a small disk");
        return eprintln!("skipped: only root can mount a small disk");
    }
    let _disk = Disk(folder.path("regrasp"));
    let mut pull = Pull::start(&folder);
    let stored_before = stored_numbers(&folder);
    std::fs::write(folder.path("regrasp/ballast"), vec![1; 16 << 20]).unwrap_err();
    pull.is_stopped();
    pull.session.fails_with(&["disk is full", "Free some space"]);

    std::fs::remove_file(folder.path("regrasp/ballast")).unwrap();
    assert_eq!(folder.json("sessions")[0]["status"], "interrupted");
    assert!(!stored_before.is_empty() && stored_numbers(&folder).starts_with(&stored_before));
}

#[test]
fn a_minute_of_samples_is_stored_whole_and_in_order_while_the_window_asks_for_nothing() {
    on_private_bus(|_| store_a_minute_of_samples());
}

fn store_a_minute_of_samples() {
    let (folder, band) = (Folder::new(), Band::new());
    let request = SessionRequest {
        armband: band.spec().parse().unwrap(),
        ..SessionRequest::practice("P1".parse().unwrap(), "quick")
    };
    tokio::runtime::Runtime::new().unwrap().block_on(async {
        let clinic = Clinic::open(Some(&folder.store())).await.unwrap();
        let conduct = Conduct { operator: Operator::Window, speed: None };
        let session = clinic.start(request, conduct, Arc::default()).await.unwrap();
        eventually("a minute", || session.view().time_s > 61.0);
        session.end("Enough.");
        session.finished().await.unwrap();
    });
    assert!(stored_numbers(&folder).len() >= 12_000);
    assert_eq!(
        folder.sql("SELECT total(count) FROM gaps UNION ALL SELECT min(first_sample) FROM samples"),
        ["0.0", "0"]
    );
}
