//! What each kind of edit costs.

use std::fmt;

/// The price of each edit that turns A (or a pattern) into B (or a text); 1 each by default.
///
/// ```
/// use furet::Costs;
///
/// let costs = Costs::new(1, 1, 2)?;
/// assert_eq!(costs.substitute(), 2);
/// assert!(Costs::new(1, 0, 1).is_err());
/// # Ok::<(), furet::CostsError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Costs {
    insert: u32,
    delete: u32,
    substitute: u32,
}

/// A cost of zero, which [`Costs::new`] refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CostsError {
    edit: &'static str,
}

impl fmt::Display for CostsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let why = "a free edit would make different strings equal";
        write!(f, "the cost of {} must be at least 1: {why}", self.edit)
    }
}

impl std::error::Error for CostsError {}

impl Costs {
    /// # Errors
    /// If a cost is zero.
    pub const fn new(insert: u32, delete: u32, substitute: u32) -> Result<Costs, CostsError> {
        match (insert, delete, substitute) {
            (0, _, _) => Err(CostsError { edit: "an insertion" }),
            (_, 0, _) => Err(CostsError { edit: "a deletion" }),
            (_, _, 0) => Err(CostsError { edit: "a substitution" }),
            _ => Ok(Costs { insert, delete, substitute }),
        }
    }

    /// The cost of an extra symbol in B, or in the text.
    pub const fn insert(self) -> u32 {
        self.insert
    }

    /// The cost of a symbol of A, or of the pattern, that is missing.
    pub const fn delete(self) -> u32 {
        self.delete
    }

    /// The cost of one symbol in place of another.
    pub const fn substitute(self) -> u32 {
        self.substitute
    }

    pub(crate) fn cheapest(self) -> u32 {
        self.insert().min(self.delete()).min(self.substitute())
    }
}

impl Default for Costs {
    fn default() -> Costs {
        Costs { insert: 1, delete: 1, substitute: 1 }
    }
}
