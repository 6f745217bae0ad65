//! Where bytes come from: files, pipes, archives, decompression and decoding.

pub(crate) mod archive;
pub(crate) mod buffer;
pub(crate) mod byte_stream;
pub(crate) mod container;
pub(crate) mod decompress;
pub(crate) mod encoding;
pub(crate) mod input;
mod labels;
pub(crate) mod mixed;
pub(crate) mod plain_file;
pub(crate) mod transcode;
pub(crate) mod walk;
