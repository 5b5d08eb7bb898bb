//! Moving sessions into the store and out of it.
