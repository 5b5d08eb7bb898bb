//! A generator for one class of a signal with any number of channels, after Bird and others (2021).
//!
//! It has the same network and likelihood as the generator that a session uses, with one sample for each token. It
//! writes in *generations*: the first half of each is its prompt, and the second half is new. That new half is the next
//! generation's prompt, so a signal can go on for ever. The first prompt is real.
//!
//! A *step* of a signal is the difference between one sample and the next.

mod class_statistics;
mod design;
mod envelope;
mod generator;
mod prompt;
#[cfg(test)]
mod tests;
mod training;

pub use design::Design;
pub use envelope::peak_envelope;
pub use generator::SignalGenerator;
