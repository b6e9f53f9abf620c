//! Why a line is of no use.

use super::line::BadLine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unusable {
    #[error(transparent)]
    Line(#[from] BadLine),
    #[error("the receiver marks the fix as void, simulated or estimated")]
    NoFix,
    #[error("its {0} is missing or impossible")]
    Field(&'static str),
    #[error("it belongs to no call")]
    NoCall,
    #[error("the gateway has not yet shown which way round it writes its bytes")]
    ByteOrder,
}
