//! The real binary, run in a scratch folder.

mod approximate;
mod archives;
mod compare;
mod dictionary;
mod explain;
#[cfg(target_os = "linux")]
mod fatal;
mod find;
mod grep;
mod grep_dialects;
mod grep_editors;
mod grep_flags;
mod guide;
mod index;
mod inputs;
mod multiline;
mod page;
mod readme;
mod regex;
mod run;
mod sequences;
mod streams;
mod survey;
mod untidy;
