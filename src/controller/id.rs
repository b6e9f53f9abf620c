//! The number of a procedure.

/// 1, 2, ... in order of starting.
pub type Id = u32;
