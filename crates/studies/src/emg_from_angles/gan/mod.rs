//! SeqEMG-GAN, its four ablations and the two GANs that it is compared with.
//!
//! Layers are found by name, and checkpoints hold those names, so they stay as they are.

mod design;
mod discriminator;
mod generator;
mod losses;
mod model;
mod training;

pub(super) use model::Gan;
