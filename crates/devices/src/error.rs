//! Why a device cannot be used, and what to do about it.

/// A failure of a device or of the way to it. Each message gives the cause, then the remedy.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum DeviceError {
    /// The text names no kind of device.
    #[error("`{given}` names no {device}. Use {forms}.")]
    Spec { device: &'static str, given: String, forms: &'static str },

    /// The design has a place for this device, but there is no driver.
    #[error("The driver for the Robotiq gripper is not built yet. Use sim, serial:PORT or jrk:PORT.")]
    RobotiqNotBuilt,

    /// The caller gave up.
    #[error("Connecting was cancelled. Start again when the device is ready.")]
    Cancelled,

    /// Nothing has this path.
    #[error("There is no serial port {port}. Plug the device in; `regrasp doctor` lists the ports.")]
    PortAbsent { port: String },

    /// Another program holds the port.
    #[error(
        "The port {port} is busy. Close the program that has it open, such as another session or a serial monitor. \
         If the device was just plugged in, wait 10 s for ModemManager to let go."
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

    /// The operating system would not give a thread or a runtime.
    #[error("A device's background work could not start: {cause}. Close other programs and try again.")]
    Resources { cause: String },
}

impl DeviceError {
    pub(crate) fn resources(error: std::io::Error) -> Self {
        Self::Resources { cause: error.to_string() }
    }
}
