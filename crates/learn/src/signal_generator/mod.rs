//! A generator for one class of a signal with any number of channels.
