//! What the bytes are: text, FASTA or FASTQ.

pub(crate) mod block;
pub(crate) mod list;
pub(crate) mod sequence;
