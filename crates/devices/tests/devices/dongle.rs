//! The Myo through the real dongle driver, over a pseudo-terminal.

use regrasp_devices::{ArmbandSpec, DeviceError, MyoOptions, connect_myo};
use regrasp_signal::Stream;
use regrasp_testbench::{FakeBand, FakeDongle, Plugged};

use crate::NEVER;
use crate::myo::{self, Listener};

fn plug(bands: &[FakeBand]) -> (ArmbandSpec, Plugged<FakeDongle>) {
    let port = Plugged::new(FakeDongle::new(bands));
    (ArmbandSpec::Dongle(port.path().into()), port)
}

fn with_band(case: fn(&ArmbandSpec, &FakeBand), band: FakeBand) -> Plugged<FakeDongle> {
    let (spec, port) = plug(std::slice::from_ref(&band));
    case(&spec, &band);
    port
}

#[test]
fn each_mode_yields_its_own_kind_of_data_and_the_band_is_left_as_found() {
    with_band(myo::each_mode_yields_its_own_kind_of_data, myo::sleepy_band());
}

#[test]
fn a_silent_link_says_no_data() {
    with_band(myo::a_silent_link_says_no_data, FakeBand::numbered());
}

#[test]
fn twenty_reconnects_each_ask_for_the_shortest_interval_and_give_the_full_rate() {
    let port = with_band(myo::twenty_reconnects_each_give_the_full_rate, FakeBand::numbered());
    assert_eq!(port.with(|dongle| dongle.intervals()), [[6, 6]; 21]);
}

#[test]
fn a_stream_that_freezes_is_reported_and_reconnected() {
    with_band(myo::a_stream_that_freezes_is_reported_and_reconnected, FakeBand::numbered());
}

#[test]
fn a_scan_lists_only_myos_and_the_chosen_one_vibrates() {
    let bands = myo::two_bands();
    let (spec, _port) = plug(&bands);
    myo::a_scan_lists_only_myos_and_the_chosen_one_vibrates(&spec, &bands);
}

#[test]
fn a_dongle_that_is_unplugged_and_plugged_in_again_reconnects() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("dongle");
    let spec = ArmbandSpec::Dongle(name.display().to_string());
    let absent = DeviceError::PortAbsent { port: name.display().to_string() };
    assert_eq!(connect_myo(&spec, MyoOptions::default(), &NEVER).err(), Some(absent));

    let (_, first) = plug(&[FakeBand::numbered()]);
    std::os::unix::fs::symlink(first.path(), &name).unwrap();
    let mut listener = Listener::connect(&spec, Stream::Raw);
    listener.assert_full_rate(20);
    // The name goes first, so that it can never lead to a terminal that another test has been given.
    std::fs::remove_file(&name).unwrap();
    drop(first);

    let (_, second) = plug(&[FakeBand::numbered()]);
    std::os::unix::fs::symlink(second.path(), &name).unwrap();
    assert!(listener.reconnect().contains("went away"));
    listener.assert_full_rate(20);
    drop(listener);
}
