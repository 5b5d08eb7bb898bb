//! Backing the store up, and restoring it.

mod copy;
mod error;
mod restore;

pub use copy::Backup;
pub(crate) use copy::back_up_beside;
pub use error::CustodyError;
pub use restore::Restored;
pub(crate) use restore::{open_backup, running_session};
