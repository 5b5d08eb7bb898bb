//! The reader, tried from outside on files that the tests write.

mod clocks;
mod fixture;
mod layouts;
mod properties;
mod real_files;
mod refusals;
mod text;
mod values;
