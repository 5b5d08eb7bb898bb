//! A running session: its commands, the patient's window, and all that keeps Stop within reach.

pub(crate) mod debounce;
pub(crate) mod patient_window;
pub(crate) mod quitting;
pub(crate) mod reach;
pub(crate) mod session;
pub(crate) mod stop_key;
