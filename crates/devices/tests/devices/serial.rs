//! The host driver on a real port: what can go wrong before and around the protocol.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use regrasp_devices::{DeviceError, Orthosis, OrthosisSpec, SimulatedController, check_port_access, connect_orthosis};
use regrasp_session::Request;
use regrasp_testbench::Plugged;

use crate::rig::LIMITS;
use crate::{NEVER, eventually, ms};

fn connect(path: &str) -> Result<Box<dyn Orthosis>, DeviceError> {
    connect_orthosis(&OrthosisSpec::Serial(path.into()), &NEVER)
}

#[test]
fn a_board_that_is_deaf_for_three_seconds_and_then_prints_junk_gets_only_hello_until_it_answers() {
    let (mut controller, mut opened, mut junk) =
        (SimulatedController::default(), None, b"\xff\0boot $v1*\r\n$3,I".to_vec());
    let port = Plugged::new(move |now: Duration, bytes: &[u8]| {
        opened = opened.or((!bytes.is_empty()).then_some(now));
        match opened {
            Some(at) if now - at >= ms(3000) => [std::mem::take(&mut junk), controller.exchange(now, bytes)].concat(),
            _ => Vec::new(),
        }
    });
    let orthosis = connect(port.path()).unwrap();
    assert_eq!(orthosis.name(), "simulated");
    let heard = port.heard_text();
    assert!(
        heard.starts_with("$1,HELLO*7613\n$2,HELLO*") && heard.lines().all(|line| line.contains(",HELLO*")),
        "{heard}"
    );
}

#[test]
fn an_absent_a_busy_and_a_false_port_each_get_their_own_message() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("port").display().to_string();
    let absent = DeviceError::PortAbsent { port: path.clone() };
    assert_eq!((connect(&path).err(), check_port_access(&path).err()), (Some(absent.clone()), Some(absent)));

    std::fs::write(&path, "notes").unwrap();
    assert!(matches!(connect(&path), Err(DeviceError::PortUnusable { .. })));
    assert!(matches!(check_port_access(&path), Err(DeviceError::PortUnusable { .. })));
    assert_eq!(std::fs::read(&path).unwrap(), b"notes");

    let port = Plugged::new(SimulatedController::default());
    let _holder = connect(port.path()).unwrap();
    assert_eq!(connect(port.path()).err(), Some(DeviceError::PortBusy { port: port.path().into() }));
    assert_eq!(check_port_access(port.path()), Ok(()));
}

#[test]
fn waiting_for_a_silent_port_can_be_cancelled() {
    let (port, cancel) = (Plugged::new(|_, _: &[u8]| Vec::new()), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let connecting = scope.spawn(|| connect_orthosis(&OrthosisSpec::Serial(port.path().into()), &cancel).err());
        eventually(|| port.heard().pop());
        cancel.store(true, Ordering::Relaxed);
        assert_eq!(connecting.join().unwrap(), Some(DeviceError::Cancelled));
    });
}

#[test]
fn a_pulled_cable_is_an_error_that_stays() {
    let port = Plugged::new(SimulatedController::default());
    let mut orthosis = connect(port.path()).unwrap();
    drop(port);
    let error = eventually(|| orthosis.poll(ms(0)).err());
    assert!(matches!(error, DeviceError::PortLost { .. }));
    assert_eq!(orthosis.poll(ms(5)), Err(error));
}

#[test]
fn a_controller_that_stops_reading_blocks_neither_a_send_nor_the_drop() {
    let port = Plugged::new(SimulatedController::default());
    let mut orthosis = connect(port.path()).unwrap();
    // While the peer is held, nothing is read from its end.
    port.with(|_| {
        let mut refusals = 0;
        eventually(|| {
            (0..30).for_each(|_| refusals = orthosis.send(ms(0), Request::Limits(LIMITS)).map_or(refusals + 1, |()| 0));
            (refusals > 1000).then_some(())
        });
        let started = Instant::now();
        drop(orthosis);
        assert!(started.elapsed() < ms(3000));
    });
}

#[test]
fn the_port_opens_again_after_each_of_fifty_sessions_and_each_ends_with_stop() {
    let port = Plugged::new(SimulatedController::default());
    for cycle in 1..=50 {
        drop(connect(port.path()).unwrap());
        eventually(|| (port.heard_text().matches(",STOP*").count() == cycle).then_some(()));
    }
}

#[test]
fn the_simulated_orthosis_runs_on_the_callers_time_alone() {
    let mut orthosis = connect_orthosis(&OrthosisSpec::Sim, &NEVER).unwrap();
    let requests = [Request::Limits(LIMITS), Request::Arm].into_iter().chain([Request::Move(600); 11]);
    for (turn, request) in (0..).zip(requests) {
        orthosis.send(ms(3_600_000 + 50 * turn), request).unwrap();
    }
    let replies = orthosis.poll(ms(3_600_600)).unwrap();
    assert_eq!((replies.len(), replies[12].state.position), (13, 250));
}
