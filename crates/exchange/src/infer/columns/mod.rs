//! Which columns of a table are the time, the cue and the channels.

pub(crate) mod late_label;
mod names;
mod profile;
mod roles;
mod side_by_side;

pub(crate) use names::{ColumnName, NameHint, Unit};
pub(crate) use profile::Column;
pub(crate) use roles::{ColumnRoles, CueColumn};
