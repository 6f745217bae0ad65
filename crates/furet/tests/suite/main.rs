//! One suite for every engine, against a brute-force oracle.

mod exact;
mod front;
mod harness;
mod oracle;
