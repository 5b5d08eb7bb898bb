//! The commands that work on files, with no store and no device.

pub(crate) mod inspect;
pub(crate) mod predict;
pub(crate) mod pretrain;
pub(crate) mod train;
