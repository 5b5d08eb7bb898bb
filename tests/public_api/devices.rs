//! What `regrasp_devices` exported in 0.1.0.

use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use regrasp_devices::{
    Armband, ArmbandEvent, ArmbandSpec, DeviceError, FoundBand, Imu, MyoOptions, Orthosis, OrthosisSpec, Port,
    PortKind, Replay, Side, SimulatedController, SimulatedWearer, check_bluetooth, check_port_access,
    connect_in_memory, connect_myo, connect_orthosis, identify_band, list_ports, scan_bands,
};
use regrasp_session::{ControllerState, Reply, Request};
use regrasp_signal::{Format, Intent, Sample, Stream};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serialport::SerialPortInfo;
use strum::ParseError;

fn constants_and_aliases() {
    let _: fn(Imu) -> [i16; 10] = |same| same;
}

fn functions() {
    let _: fn() -> Result<String, DeviceError> = check_bluetooth;
    let _: fn(&str) -> Result<(), DeviceError> = check_port_access;
    let _: fn(&ArmbandSpec, MyoOptions, &AtomicBool) -> Result<Box<dyn Armband>, DeviceError> = connect_myo;
    let _: fn(&OrthosisSpec, &AtomicBool) -> Result<Box<dyn Orthosis>, DeviceError> = connect_orthosis;
    let _: fn(&ArmbandSpec) -> Result<(), DeviceError> = identify_band;
    let _: fn() -> Vec<Port> = list_ports;
    let _: fn(Option<&str>, Duration) -> Result<Vec<FoundBand>, DeviceError> = scan_bands;
    fn calls_connect_in_memory(
        exchange: impl FnMut(Duration, &[u8]) -> Vec<u8> + Send + 'static,
    ) -> Result<Box<dyn Orthosis>, DeviceError> {
        connect_in_memory(exchange)
    }
}

fn armband_trait<T: Armband>() {
    let _: fn(&T) -> Format = T::format;
    let _: fn(&mut T, Duration) -> Vec<ArmbandEvent> = T::poll;
    let _: fn(&mut T, Duration, Option<Intent>) = T::show_cue;
    let _: fn(&mut T, Option<u64>) = T::wait_at;
    let _: fn(&T) -> Option<String> = T::address;
    let _: Option<&dyn Armband> = None;

    // A program's own implementation needs no more than this.
    struct Own;
    impl Armband for Own {
        fn format(&self) -> Format {
            unreachable!()
        }
        fn poll(&mut self, _: Duration) -> Vec<ArmbandEvent> {
            unreachable!()
        }
    }
}

fn armband_event(value: &ArmbandEvent) {
    implements!(ArmbandEvent: Clone + Debug + PartialEq + Send + Sync);
    let _ = [ArmbandEvent::Reconnected, ArmbandEvent::Ended];
    if let ArmbandEvent::Samples { first, samples, age, .. } = value {
        let _: (&u64, &Vec<Sample>, &Duration) = (first, samples, age);
    }
    if let ArmbandEvent::Imu { sample, reading, .. } = value {
        let _: (&u64, &Imu) = (sample, reading);
    }
    let _: fn(u8) -> ArmbandEvent = ArmbandEvent::Battery;
    let _: fn(String) -> ArmbandEvent = ArmbandEvent::Warning;
    let _: fn(String) -> ArmbandEvent = ArmbandEvent::Lost;
}

fn armband_spec() {
    implements!(ArmbandSpec: Clone + Debug + Display + Eq + FromStr<Err = DeviceError> + Send + Sync);
    let _ = [ArmbandSpec::Sim];
    let _: fn(PathBuf) -> ArmbandSpec = ArmbandSpec::Replay;
    let _: fn(Option<String>) -> ArmbandSpec = ArmbandSpec::Ble;
    let _: fn(String) -> ArmbandSpec = ArmbandSpec::Dongle;
    let _: fn(&ArmbandSpec) -> bool = ArmbandSpec::is_real;
    let _: fn(&ArmbandSpec) -> Option<&str> = ArmbandSpec::address;
    let _: fn(&ArmbandSpec) -> Option<&str> = ArmbandSpec::dongle_port;
    let _: fn(&ArmbandSpec, &str) -> ArmbandSpec = ArmbandSpec::with_address;
}

fn device_error(value: &DeviceError) {
    implements!(DeviceError: Clone + Eq + Send + Sync + std::error::Error);
    let _ = [DeviceError::Cancelled, DeviceError::RadioSilent, DeviceError::NoData];
    if let DeviceError::Spec { device, given, forms, .. } = value {
        let _: (&&'static str, &String, &&'static str) = (device, given, forms);
    }
    if let DeviceError::PortAbsent { port, .. } = value {
        let _: &String = port;
    }
    if let DeviceError::PortBusy { port, .. } = value {
        let _: &String = port;
    }
    if let DeviceError::PortForbidden { port, .. } = value {
        let _: &String = port;
    }
    if let DeviceError::PortUnusable { port, cause, .. } = value {
        let _: (&String, &String) = (port, cause);
    }
    if let DeviceError::PortLost { port, cause, .. } = value {
        let _: (&String, &String) = (port, cause);
    }
    if let DeviceError::ControllerSilent { port, heard, .. } = value {
        let _: (&String, &&'static str) = (port, heard);
    }
    if let DeviceError::ControllerVersion { port, protocol, version, .. } = value {
        let _: (&String, &String, &String) = (port, protocol, version);
    }
    if let DeviceError::JrkSetUp { port, problem, remedy, .. } = value {
        let _: (&String, &&'static str, &&'static str) = (port, problem, remedy);
    }
    if let DeviceError::JrkSilent { port, .. } = value {
        let _: &String = port;
    }
    if let DeviceError::RobotiqSilent { port, .. } = value {
        let _: &String = port;
    }
    if let DeviceError::BluetoothUnavailable { cause, .. } = value {
        let _: &String = cause;
    }
    if let DeviceError::BandAbsent { wanted, .. } = value {
        let _: &String = wanted;
    }
    if let DeviceError::SeveralBands { addresses, .. } = value {
        let _: &String = addresses;
    }
    if let DeviceError::BandSilent { step, .. } = value {
        let _: &&'static str = step;
    }
    if let DeviceError::BandLink { cause, .. } = value {
        let _: &String = cause;
    }
    if let DeviceError::BandFirmware { version, .. } = value {
        let _: &String = version;
    }
    if let DeviceError::Resources { cause, .. } = value {
        let _: &String = cause;
    }
}

fn found_band(value: &FoundBand) {
    implements!(FoundBand: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: String = value.spec;
    let _: String = value.name;
    let _: Option<i16> = value.rssi;
}

fn myo_options(value: &MyoOptions) {
    implements!(MyoOptions: Copy + Debug + Default + Eq + Send + Sync);
    let _: Stream = value.stream;
    let _: Side = value.side;
}

fn orthosis_trait<T: Orthosis>() {
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> bool = T::releases_without_host;
    let _: fn(&mut T, Duration, Request) -> Result<(), DeviceError> = T::send;
    let _: fn(&mut T, Duration) -> Result<Vec<Reply>, DeviceError> = T::poll;
    let _: Option<&dyn Orthosis> = None;

    // A program's own implementation needs no more than this.
    struct Own;
    impl Orthosis for Own {
        fn name(&self) -> &str {
            unreachable!()
        }
        fn releases_without_host(&self) -> bool {
            unreachable!()
        }
        fn send(&mut self, _: Duration, _: Request) -> Result<(), DeviceError> {
            unreachable!()
        }
        fn poll(&mut self, _: Duration) -> Result<Vec<Reply>, DeviceError> {
            unreachable!()
        }
    }
}

fn orthosis_spec() {
    implements!(OrthosisSpec: Clone + Debug + Display + Eq + FromStr<Err = DeviceError> + Send + Sync);
    let _ = [OrthosisSpec::Sim];
    let _: fn(String) -> OrthosisSpec = OrthosisSpec::Serial;
    let _: fn(String) -> OrthosisSpec = OrthosisSpec::Jrk;
    let _: fn(String) -> OrthosisSpec = OrthosisSpec::Robotiq;
    let _: fn(&OrthosisSpec) -> bool = OrthosisSpec::is_real;
}

fn port(value: &Port) {
    implements!(Port: Clone + Debug + DeserializeOwned + Eq + From<SerialPortInfo> + Send + Serialize + Sync);
    let _: String = value.path;
    let _: String = value.description;
    let _: PortKind = value.kind;
    let _: Option<String> = value.usb_id;
}

fn port_kind() {
    implements!(PortKind: Copy + Debug + DeserializeOwned + Ord + Send + Serialize + Sync);
    let _ = [PortKind::MyoDongle, PortKind::Jrk, PortKind::Other];
}

fn replay() {
    implements!(Replay: Armband + Debug + Send + Sync);
    let _: fn(Format, Vec<Sample>) -> Replay = Replay::new;
}

fn side() {
    implements!(&'static str: From<&'static Side> + From<Side>);
    implements!(Side: Copy + Debug + Default + DeserializeOwned + Display);
    implements!(Side: Eq + FromStr<Err = ParseError> + Send + Serialize);
    implements!(Side: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Side::Left, Side::Right];
}

fn simulated_controller() {
    implements!(SimulatedController: Debug + Default + Send + Sync);
    let _: fn(&mut SimulatedController, Duration, &[u8]) -> Vec<u8> = SimulatedController::exchange;
    let _: fn(&SimulatedController) -> ControllerState = SimulatedController::state;
    let _: fn(&mut SimulatedController, bool) = SimulatedController::press_button;
    let _: fn(&mut SimulatedController, bool) = SimulatedController::block_motor;
    let _: fn(&mut SimulatedController, u16) = SimulatedController::load_tendon;
}

fn simulated_wearer() {
    implements!(SimulatedWearer: Armband + Debug + Send + Sync);
    let _: fn(u64) -> SimulatedWearer = SimulatedWearer::new;
}
