//! Against a fake logind and a fake desktop, on a bus of the test's own.

use std::os::unix::net::UnixListener;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use regrasp_session::Hazard::{self, ScreenLocked, Sleep};
use regrasp_testbench::{DesktopKind, FakeDesktop, PrivateBus};

use super::*;

#[derive(Default)]
struct FakeSession {
    hazards: Mutex<Vec<(Hazard, bool)>>,
    cause: Mutex<Option<String>>,
    is_safe: AtomicBool,
    is_over: AtomicBool,
}

impl Watched for FakeSession {
    fn set_hazard(&self, hazard: Hazard, present: bool) {
        self.hazards.lock().unwrap().push((hazard, present));
    }

    fn end(&self, cause: &str) {
        *self.cause.lock().unwrap() = Some(cause.into());
    }

    fn wait_until_safe(&self, _limit: Duration) {
        eventually(|| self.is_safe.load(Ordering::Relaxed));
    }

    fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Relaxed)
    }
}

#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !condition() {
        assert!(Instant::now() < deadline, "it did not happen in 20 s");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[track_caller]
fn stays(condition: impl Fn() -> bool) {
    std::thread::sleep(Duration::from_millis(200));
    assert!(condition());
}

struct Rig {
    session: Arc<FakeSession>,
    desktop: FakeDesktop,
    _bus: PrivateBus,
}

impl Rig {
    fn start(kind: DesktopKind, prepare: impl FnOnce(&FakeDesktop)) -> Self {
        let (bus, session) = (PrivateBus::start(), Arc::new(FakeSession::default()));
        let desktop = FakeDesktop::start(bus.address(), kind);
        prepare(&desktop);
        assert_eq!(watch_buses(session.clone(), bus.address().into(), Some(bus.address().into())), []);
        Self { session, desktop, _bus: bus }
    }

    #[track_caller]
    fn expect(&self, hazards: &[(Hazard, bool)]) {
        eventually(|| self.session.hazards.lock().unwrap().len() >= hazards.len());
        assert_eq!(std::mem::take(&mut *self.session.hazards.lock().unwrap()), hazards);
    }

    #[track_caller]
    fn expect_end(&self, cause: &str) {
        eventually(|| self.session.cause.lock().unwrap().as_deref() == Some(cause));
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.session.is_over.store(true, Ordering::Relaxed);
    }
}

#[test]
fn the_computer_and_its_screen_are_kept_awake_for_the_session_and_no_longer() {
    for kind in [DesktopKind::Gnome, DesktopKind::Freedesktop] {
        let rig = Rig::start(kind, |_| {});
        assert!(rig.desktop.is_idle_blocked() && rig.desktop.is_screen_kept_on() && rig.desktop.is_delayed());
        rig.session.is_over.store(true, Ordering::Relaxed);
        eventually(|| !rig.desktop.is_idle_blocked() && !rig.desktop.is_screen_kept_on() && !rig.desktop.is_delayed());
    }
}

#[test]
fn each_sign_of_a_locked_screen_is_a_hazard_for_as_long_as_it_lasts() {
    for kind in [DesktopKind::Gnome, DesktopKind::Freedesktop] {
        for sign in [FakeDesktop::set_screen_saver, FakeDesktop::set_locked_hint, FakeDesktop::set_switched_away] {
            let rig = Rig::start(kind, |desktop| sign(desktop, true));
            rig.expect(&[(ScreenLocked, true)]);
            for present in [false, true, false] {
                sign(&rig.desktop, present);
                rig.expect(&[(ScreenLocked, present)]);
            }
        }
    }
}

#[test]
fn the_screen_counts_as_locked_until_every_sign_has_gone() {
    let rig = Rig::start(DesktopKind::Gnome, |desktop| {
        desktop.set_screen_saver(true);
        desktop.set_locked_hint(true);
    });
    rig.expect(&[(ScreenLocked, true)]);
    rig.desktop.set_screen_saver(false);
    stays(|| rig.session.hazards.lock().unwrap().is_empty());
    rig.desktop.set_locked_hint(false);
    rig.expect(&[(ScreenLocked, false)]);
}

#[test]
fn a_request_to_lock_stops_the_motor_without_barring_it_for_good() {
    let rig = Rig::start(DesktopKind::Bare, |_| {});
    rig.desktop.request_lock();
    rig.expect(&[(ScreenLocked, true), (ScreenLocked, false)]);
}

#[test]
fn each_sleep_is_held_back_until_the_session_is_safe() {
    let rig = Rig::start(DesktopKind::Bare, |_| {});
    for _ in 0..2 {
        rig.session.is_safe.store(false, Ordering::Relaxed);
        rig.desktop.prepare_for_sleep(true);
        rig.expect(&[(Sleep, true)]);
        stays(|| rig.desktop.is_delayed());
        rig.session.is_safe.store(true, Ordering::Relaxed);
        eventually(|| !rig.desktop.is_delayed());
        rig.desktop.prepare_for_sleep(false);
        rig.expect(&[(Sleep, false)]);
    }
}

#[test]
fn a_shutdown_ends_the_session_and_is_held_back_until_that_is_over() {
    let rig = Rig::start(DesktopKind::Bare, |_| {});
    rig.desktop.prepare_for_shutdown();
    rig.expect_end("The computer was shut down.");
    stays(|| rig.desktop.is_delayed());
    rig.session.is_over.store(true, Ordering::Relaxed);
    eventually(|| !rig.desktop.is_delayed());
}

#[test]
fn a_log_off_ends_the_session_once_it_is_certain_and_is_held_back_until_that_is_over() {
    let rig = Rig::start(DesktopKind::Gnome, |_| {});
    rig.desktop.tell_clients("QueryEndSession");
    eventually(|| rig.desktop.log_off_answers() == 1);
    assert_eq!(*rig.session.cause.lock().unwrap(), None);
    rig.desktop.tell_clients("EndSession");
    rig.expect_end("The user logged off.");
    stays(|| rig.desktop.log_off_answers() == 1);
    rig.session.is_over.store(true, Ordering::Relaxed);
    eventually(|| rig.desktop.log_off_answers() == 2);
}

#[test]
fn with_no_bus_an_empty_one_or_one_that_hangs_the_session_goes_on_with_a_note() {
    let (folder, empty) = (tempfile::tempdir().unwrap(), PrivateBus::start());
    let _hung = UnixListener::bind(folder.path().join("hung")).unwrap();
    let [absent, hung] = ["absent", "hung"].map(|name| format!("unix:path={}", folder.path().join(name).display()));
    for address in [absent, empty.address().into(), hung] {
        let session = Arc::new(FakeSession::default());
        let shortfalls = watch_buses(session.clone(), address.clone(), Some(address));
        assert_eq!(shortfalls, [Shortfall::NotKeptAwake, Shortfall::NotHeard]);
        assert!(session.hazards.lock().unwrap().is_empty() && session.cause.lock().unwrap().is_none());
        session.is_over.store(true, Ordering::Relaxed);
    }
}
