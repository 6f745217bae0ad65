//! What furet's own crates and tests need beyond the documented API. Each part is behind a Cargo
//! feature that is off by default, and may change in any release.

#[cfg(feature = "unstable-io")]
pub mod io;
#[cfg(feature = "unstable-test")]
pub mod test;
#[cfg(feature = "unstable-trace")]
pub mod trace;
