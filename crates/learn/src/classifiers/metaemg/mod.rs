//! MetaEMG (La Rotta and others, 2024): a plain network on 2 s windows, meta-trained so that one round adapts it.
//!
//! MAML differentiates through fine-tuning, which takes second derivatives. burn has none, so the network's
//! derivatives are written out here.

mod adam;
mod adapted;
mod episode;
mod initialisation;
mod maml;
mod network;
mod parameters;
mod pretraining;
mod tuning;
mod windows;

pub use adam::Adam;
pub(crate) use adapted::Adapted;
pub use episode::Episode;
pub use initialisation::Initialisation;
pub use maml::Gradients;
pub use network::Shape;
pub use pretraining::Schedule;
pub use tuning::Tuning;
