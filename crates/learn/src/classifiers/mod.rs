//! The classifiers that a model can hold. The plain discriminant needs no module, since every model has one.

pub(crate) mod forest;
pub mod metaemg;
pub(crate) mod statistical;
pub(crate) mod transformer;
