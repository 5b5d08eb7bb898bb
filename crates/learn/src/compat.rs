//! What release 0.1.0 exported and has since been replaced.

use crate::signal_generator::Design;

impl Design {
    /// Says which value cannot be used, and what it may be.
    #[deprecated(note = "use `Design::validate`")]
    pub fn check(&self) -> Result<(), String> {
        self.validate().map_err(|error| error.to_string())
    }
}
