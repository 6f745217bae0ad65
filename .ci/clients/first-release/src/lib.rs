//! The documented API of the first release, commit 9ba8f23. While this compiles, so do the programs
//! that were written against it. Nothing here is run, and no line may change to suit the library.

#![allow(dead_code, reason = "compiling is the test")]

/// `implements!(A, B: Clone + Send)`
macro_rules! implements {
    ($($kind:ty),+ : $($bounds:tt)+) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            $(check::<$kind>();)+
        };
    };
}

mod classic;
mod compare;
mod search;

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

trait Shared: Debug + Send + Sync + Unpin {}
impl<T: Debug + Send + Sync + Unpin> Shared for T {}

trait Data: Shared + RefUnwindSafe + UnwindSafe {}
impl<T: Shared + RefUnwindSafe + UnwindSafe> Data for T {}

trait Value: Data + Copy + Eq + Hash {}
impl<T: Data + Copy + Eq + Hash> Value for T {}
