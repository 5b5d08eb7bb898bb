//! Looking back at stored sessions, and keeping the store in custody.
