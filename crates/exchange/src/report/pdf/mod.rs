//! Pages, fonts and layout, which both reports are drawn with.

pub(super) mod backend;
pub(super) mod canvas;
pub(super) mod chart;
mod file;
pub(super) mod flow;
pub(super) mod fonts;

pub(super) use file::file;
