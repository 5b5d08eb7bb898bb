//! The running application, behind one typed API.
