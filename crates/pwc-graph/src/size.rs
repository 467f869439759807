//! Refusing up front what would not fit in memory.

use std::fmt::Display;

/// Something would need more memory than is allowed. The message gives both sizes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{what} needs about {}, more than the memory limit of {}", size(*.bytes), size(*.limit))]
pub struct TooLarge {
    what: String,
    bytes: u128,
    limit: u128,
}

impl TooLarge {
    /// Fails if `what`, which takes `bytes`, passes `limit`.
    pub fn check(what: impl Display, bytes: u128, limit: u64) -> Result<(), Self> {
        let limit = limit.into();
        if bytes > limit { Err(Self { what: what.to_string(), bytes, limit }) } else { Ok(()) }
    }
}

fn size(bytes: u128) -> String {
    let power = (bytes.max(1).ilog2() / 10).clamp(1, 4);
    let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
    format!("{:.1} {unit}", bytes as f64 / (1_u64 << (10 * power)) as f64)
}
