//! The Myo through the real btleplug, against a fake BlueZ on a private bus.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use regrasp_devices::{ArmbandSpec, DeviceError, MyoOptions, check_bluetooth, connect_myo};
use regrasp_signal::Stream;
use regrasp_testbench::{FakeBand, FakeBluez, on_private_bus};

use crate::myo::{self, Listener};
use crate::{NEVER, eventually, ms};

const ANY_BAND: ArmbandSpec = ArmbandSpec::Ble(None);

fn with_band(band: FakeBand, case: impl FnOnce(&FakeBluez, &FakeBand)) {
    on_private_bus(|bus| case(&FakeBluez::start(bus, std::slice::from_ref(&band)), &band));
}

#[test]
fn each_mode_yields_its_own_kind_of_data_and_the_band_is_left_as_found() {
    with_band(myo::sleepy_band(), |_, band| myo::each_mode_yields_its_own_kind_of_data(&ANY_BAND, band));
}

#[test]
fn a_silent_link_says_no_data() {
    with_band(FakeBand::numbered(), |_, band| myo::a_silent_link_says_no_data(&ANY_BAND, band));
}

#[test]
fn twenty_reconnects_that_kill_the_old_handles_each_give_the_full_rate() {
    with_band(FakeBand::numbered(), |_, band| myo::twenty_reconnects_each_give_the_full_rate(&ANY_BAND, band));
}

#[test]
fn a_stream_that_freezes_is_reported_and_reconnected() {
    with_band(FakeBand::numbered(), |_, band| myo::a_stream_that_freezes_is_reported_and_reconnected(&ANY_BAND, band));
}

#[test]
fn a_scan_lists_only_myos_and_the_chosen_one_vibrates() {
    on_private_bus(|bus| {
        let bands = myo::two_bands();
        let bluez = FakeBluez::start(bus, &bands);
        myo::a_scan_lists_only_myos_and_the_chosen_one_vibrates(&ANY_BAND, &bands);
        assert!(!bluez.is_discovering());
    });
}

#[test]
fn connecting_can_be_cancelled_whichever_call_hangs() {
    with_band(FakeBand::numbered(), |bluez, band| {
        let spec = ANY_BAND.with_address(FakeBand::ADDRESS);
        let scanning = ["GetManagedObjects", "Set", "SetDiscoveryFilter", "StartDiscovery", "GetAll", "StopDiscovery"];
        for method in
            scanning.into_iter().chain(["Connect", "Get", "Introspect", "ReadValue", "StartNotify", "WriteValue"])
        {
            band.drop_link();
            bluez.hang(Some(method));
            let cancel = AtomicBool::new(false);
            std::thread::scope(|scope| {
                let connecting = scope.spawn(|| connect_myo(&spec, MyoOptions::default(), &cancel).err());
                eventually(|| (bluez.hung_calls() > 0).then_some(()));
                let cancelled = Instant::now();
                cancel.store(true, Ordering::Relaxed);
                assert_eq!(connecting.join().unwrap(), Some(DeviceError::Cancelled), "{method}");
                assert!(cancelled.elapsed() < ms(2000), "{method}");
            });
        }
    });
}

#[test]
fn a_hung_call_times_out_with_a_message() {
    with_band(FakeBand::numbered(), |bluez, _| {
        bluez.hang(Some("StartNotify"));
        let error = connect_myo(&ANY_BAND, MyoOptions::default(), &NEVER).err();
        assert_eq!(error, Some(DeviceError::BandSilent { step: "being set up" }));
    });
}

#[test]
fn a_band_that_will_not_disconnect_holds_up_nobody_and_is_taken_up_again() {
    with_band(FakeBand::numbered(), |bluez, band| {
        let listener = Listener::connect(&ANY_BAND, Stream::Raw);
        bluez.hang(Some("Disconnect"));
        let started = Instant::now();
        drop(listener);
        assert!(started.elapsed() < ms(2000) && band.is_connected());
        bluez.hang(None);
        Listener::connect(&ANY_BAND, Stream::Raw).assert_full_rate(20);
    });
}

#[cfg(target_os = "linux")]
#[test]
fn threads_and_handles_are_level_after_fifty_connections() {
    with_band(FakeBand::numbered(), |_, _| {
        let held = || ["/proc/self/task", "/proc/self/fd"].map(|folder| std::fs::read_dir(folder).unwrap().count());
        // The first connection makes what a process keeps for good, such as tokio's signal pipe.
        drop(Listener::connect(&ANY_BAND, Stream::Raw));
        let before = held();
        (0..50).for_each(|_| drop(Listener::connect(&ANY_BAND, Stream::Raw)));
        eventually(|| held().iter().zip(before).all(|(&now, before)| now <= before).then_some(()));
    });
}

#[test]
fn the_check_tells_a_missing_service_from_an_adapter_that_is_off_and_changes_nothing() {
    on_private_bus(|bus| {
        let unavailable = |result| matches!(result, Some(DeviceError::BluetoothUnavailable { .. }));
        assert!(unavailable(check_bluetooth().err()));
        assert!(unavailable(connect_myo(&ANY_BAND, MyoOptions::default(), &NEVER).err()));

        let bluez = FakeBluez::start(bus, &[]);
        assert!(check_bluetooth().unwrap().contains("hci0"));
        bluez.set_powered(false);
        for _ in 0..2 {
            assert!(check_bluetooth().unwrap_err().to_string().contains("switched off"));
        }
    });
}
