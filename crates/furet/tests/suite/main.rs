//! One suite for every engine, against a brute-force oracle.

mod approximate;
mod changing;
mod classic;
mod dictionary;
mod exact;
mod front;
mod harness;
mod index;
mod levels;
mod oracle;
mod regex;
mod regex_options;
mod regex_paths;
mod scripts;
mod tree;
mod whole;
