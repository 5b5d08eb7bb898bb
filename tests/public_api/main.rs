//! Names everything that the library crates exported in 0.1.0, with its type. The test is that this compiles.
//!
//! If it no longer does, a program written against 0.1.0 has broken too. Bring the name back, if need be as a
//! deprecated alias in that crate's `compat` module, and leave these files as they are. A new field, variant or
//! method breaks nothing here.

#![allow(dead_code, reason = "these functions are compiled and never called")]
#![allow(deprecated, reason = "a deprecated alias keeps the promise")]
#![allow(irrefutable_let_patterns, clippy::type_complexity, reason = "types and variants are written out in full")]
#![allow(clippy::unwrap_used, clippy::too_many_arguments, reason = "nothing here runs")]

/// Compiles only if the type has these traits.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}

mod clinic;
mod devices;
mod exchange;
mod learn;
mod session;
mod signal;
mod store;
mod studies;
mod testbench;
