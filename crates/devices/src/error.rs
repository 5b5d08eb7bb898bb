//! Why a device cannot be used, and what to do about it.

/// Only Linux has it.
const MODEM_MANAGER: &str = if cfg!(target_os = "linux") {
    " If the device was just plugged in, wait 10 s for ModemManager to let go."
} else {
    ""
};

/// A failure of a device or of the way to it. Each message gives the cause, then the remedy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum DeviceError {
    /// The text names no kind of device.
    #[error("`{given}` names no {device}. Use {forms}.")]
    Spec { device: &'static str, given: String, forms: &'static str },

    /// The caller gave up.
    #[error("Connecting was cancelled. Start again when the device is ready.")]
    Cancelled,

    /// Nothing has this path.
    #[error("There is no serial port {port}. Plug the device in; `regrasp doctor` lists the ports.")]
    PortAbsent { port: String },

    /// Another program holds the port.
    #[error(
        "The port {port} is busy. Close the program that has it open, such as another session or a serial monitor.\
         {MODEM_MANAGER}"
    )]
    PortBusy { port: String },

    /// This user may not open the port.
    #[error(
        "You have no permission to open {port}. Install Regrasp's udev rules and plug the device in again, \
         or join the port's group (`sudo usermod -aG dialout $USER`) and log in again."
    )]
    PortForbidden { port: String },

    /// The path is something other than a working serial port.
    #[error("{port} cannot be used as a serial port: {cause}. Choose one of the ports that `regrasp doctor` lists.")]
    PortUnusable { port: String, cause: String },

    /// An open port stopped working.
    #[error("The connection on {port} failed: {cause}. Check the cable and the power, then connect again.")]
    PortLost { port: String, cause: String },

    /// The handshake got no answer.
    #[error(
        "No controller answered on {port}: {heard}. Check that this is the orthosis's port, that it has power, \
         and that its firmware speaks Regrasp's serial protocol at 115200 baud."
    )]
    ControllerSilent { port: String, heard: &'static str },

    /// The controller speaks something else.
    #[error(
        "The controller on {port} speaks {protocol} version {version}, and this program speaks regrasp version 1. \
         Flash the firmware that came with this release."
    )]
    ControllerVersion { port: String, protocol: String, version: String },

    /// The Jrk answers, but is not safe to use as it is set up.
    #[error("The Jrk on {port} {problem}. In the Jrk G2 Configuration Utility, {remedy}.")]
    JrkSetUp { port: String, problem: &'static str, remedy: &'static str },

    /// Nothing on the port answers as a Jrk does.
    #[error(
        "No Jrk G2 answered on {port}. Use its Command Port, and in the Jrk G2 Configuration Utility choose \
         USB dual port, with CRC off and the compact protocol on."
    )]
    JrkSilent { port: String },

    /// Nothing on the port answers as a Robotiq gripper does.
    #[error(
        "No Robotiq gripper answered on {port}. Check its 24 V supply and its RS-485 wiring, \
         and that it is set to slave 9 at 115200 baud, 8N1."
    )]
    RobotiqSilent { port: String },

    /// The computer's own Bluetooth cannot be used.
    #[error(
        "Bluetooth cannot be used: {cause}. Switch it on and check that its service runs, \
         or plug in the Myo's dongle and use dongle:PORT."
    )]
    BluetoothUnavailable { cause: String },

    /// The adapter or the dongle did not finish a call.
    #[error(
        "The Bluetooth adapter or dongle does not answer. Check that the port is the dongle's and plug it in again, \
         or switch Bluetooth off and on."
    )]
    RadioSilent,

    /// The search heard no band, or not the one asked for.
    #[error("No {wanted} was found. Move the band to wake it, charge it, and close any other program that uses it.")]
    BandAbsent { wanted: String },

    /// Guessing could let another person's arm drive the motor.
    #[error("Several Myos are in range: {addresses}. Choose one, with ble:ADDRESS or dongle:PORT@ADDRESS.")]
    SeveralBands { addresses: String },

    /// The band did not finish a call.
    #[error("The armband stopped answering while {step}. Bring it near the computer, and charge it.")]
    BandSilent { step: &'static str },

    /// A call was refused, or the link dropped.
    #[error("The link to the armband failed: {cause}. Bring it near the computer, and charge it.")]
    BandLink { cause: String },

    /// The band needs a set-up that is not supported.
    #[error("This Myo has firmware {version}, which is too old. Update it to 1.0 or later with Myo Connect.")]
    BandFirmware { version: String },

    /// The link seems to be up, and no EMG comes.
    #[error("The armband is connected but sends no data. Bring it nearer, or plug it into USB briefly to restart it.")]
    NoData,

    /// The operating system would not give a thread or a runtime.
    #[error("A device's background work could not start: {cause}. Close other programs and try again.")]
    Resources { cause: String },
}

impl DeviceError {
    pub(crate) fn band_link(cause: impl ToString) -> Self {
        Self::BandLink { cause: cause.to_string() }
    }

    pub(crate) fn band_absent(address: Option<&str>) -> Self {
        Self::BandAbsent { wanted: address.map_or("Myo".into(), |address| format!("Myo with the address {address}")) }
    }

    pub(crate) fn resources(error: std::io::Error) -> Self {
        Self::Resources { cause: error.to_string() }
    }
}
