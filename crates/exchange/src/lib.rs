//! Reading recordings and text files as people save them.
