//! Why a searcher could not be built.

/// A request that cannot be served.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One pattern is at fault.
    #[error("pattern '{pattern}' {reason}")]
    #[non_exhaustive]
    Pattern {
        /// The pattern's name or text, shortened and escaped for display.
        pattern: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The patterns together pass a documented limit.
    #[error("the list passes the limit of {limit} {unit}")]
    #[non_exhaustive]
    Limit {
        /// The most that is served.
        limit: usize,
        /// What the limit counts.
        unit: &'static str,
    },
    /// The options contradict each other, or the forced algorithm cannot serve them.
    #[error("{reason}")]
    #[non_exhaustive]
    Options {
        /// What cannot be done, and why.
        reason: String,
    },
}

impl Error {
    pub(crate) fn pattern(pattern: &[u8], reason: impl Into<String>) -> Error {
        const SHOWN: usize = 60;
        let text = String::from_utf8_lossy(&pattern[..pattern.len().min(4 * SHOWN + 4)]);
        let mut shown = String::new();
        for (rank, symbol) in text.chars().enumerate().take(SHOWN + 1) {
            match symbol {
                _ if rank == SHOWN => shown.push('…'),
                _ if symbol.is_control() => shown.extend(symbol.escape_default()),
                _ => shown.push(symbol),
            }
        }
        Error::Pattern { pattern: shown, reason: reason.into() }
    }

    pub(crate) fn options(reason: impl Into<String>) -> Error {
        Error::Options { reason: reason.into() }
    }
}
