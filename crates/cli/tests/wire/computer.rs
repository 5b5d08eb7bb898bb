//! The computer locks, sleeps, logs off or shuts down while the hand is being pulled open.

use regrasp_testbench::{DesktopKind, FakeDesktop, PrivateBus};

use crate::common::{Folder, Running, eventually};
use crate::pull::{Pull, stored_numbers};

fn while_pulling(case: impl FnOnce(&Folder, &FakeDesktop, &mut Pull)) {
    let (folder, bus) = (Folder::new(), PrivateBus::start());
    let desktop = FakeDesktop::start(bus.address(), DesktopKind::Gnome);
    let mut pull = Pull::start_on(&folder, Some(&bus));
    assert!(desktop.is_idle_blocked() && desktop.is_screen_kept_on() && desktop.is_delayed());
    case(&folder, &desktop, &mut pull);
}

/// What must already be so at the moment when the system is let go on.
#[track_caller]
fn assert_safe(folder: &Folder, pull: &Pull, newest_sample: u32, cause: &str) {
    let state = pull.controller.with(|controller| controller.state());
    assert!(!state.armed && state.position <= 50, "{state:?}");
    assert_eq!(folder.sql("SELECT cause FROM commands WHERE command = 'stop'"), [cause]);
    // The last few samples may still have been on the air.
    assert!(stored_numbers(folder).last().unwrap() + 20 >= newest_sample);
    pull.is_stopped();
}

#[test]
fn a_locked_screen_stops_the_motor() {
    while_pulling(|folder, desktop, pull| {
        desktop.set_screen_saver(true);
        pull.is_stopped();
        pull.session.fails_with(&["locked"]);
        assert_eq!(folder.sql("SELECT cause FROM commands WHERE command = 'stop'"), ["screen_locked"]);
    });
}

#[test]
fn sleep_waits_until_the_hand_is_released_and_the_data_stored() {
    while_pulling(|folder, desktop, pull| {
        let (mut lock, newest) = (folder.lock_store(), pull.band.newest());
        desktop.prepare_for_sleep(true);
        pull.is_stopped();
        assert!(desktop.is_delayed(), "nothing could be stored yet");
        lock.wait().unwrap();
        eventually("the delay to end", || !desktop.is_delayed());
        assert_safe(folder, pull, newest, "sleep");
    });
}

#[test]
fn a_shutdown_waits_until_the_session_has_ended() {
    while_pulling(|folder, desktop, pull| {
        let newest = pull.band.newest();
        desktop.prepare_for_shutdown();
        eventually("the delay to end", || !desktop.is_delayed());
        assert_safe(folder, pull, newest, "session_ended");
        pull.session.fails_with(&["shut down", "what it recorded is stored"]);
    });
}

#[test]
fn a_log_off_ends_the_session_with_its_data_stored() {
    while_pulling(|folder, desktop, pull| {
        let newest = pull.band.newest();
        desktop.tell_clients("EndSession");
        pull.session.fails_with(&["logged off", "what it recorded is stored"]);
        assert_safe(folder, pull, newest, "session_ended");
    });
}

#[test]
fn with_no_bus_a_session_on_real_devices_says_so_and_one_on_simulated_devices_asks_for_nothing() {
    let folder = Folder::new();
    let said = Pull::start(&folder).session.said();
    assert!(said.contains("cannot keep this computer awake") && said.contains("locks or sleeps"), "{said}");

    let simulated = "session --participant P2 --protocol pulling.toml --arm --armband sim --orthosis sim";
    let mut session = Running::start(folder.command(simulated), |_| {});
    session.until("arming", |session| session.said().contains("Motor armed"));
    assert!(!session.said().contains("this computer"));
}
