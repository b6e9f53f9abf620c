//! A sentence that is well formed, and still of no use.

/// Why a sentence with a right checksum is still not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unusable {
    #[error("the receiver marks the fix as void, simulated or estimated")]
    NoFix,
    #[error("its {0} is missing or impossible")]
    Field(&'static str),
}
