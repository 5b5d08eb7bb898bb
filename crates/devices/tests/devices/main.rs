//! The drivers as their callers see them, against peers that speak the wire protocols.
#![cfg(test)]

mod wearer;
