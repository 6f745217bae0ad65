//! gzip: one member after another, each with its header, CRC and length checked.

use std::io::{self, BufRead};

use flate2::{Decompress, FlushDecompress, Status};

use super::bgzf;
use super::pump::{Progress, Pump};

pub(super) const MAGIC: &[u8] = b"\x1F\x8B";
const WINDOW_BITS: u8 = 15;

/// A decoder for one member.
pub(super) fn member() -> impl FnMut(&[u8], &mut Vec<u8>) -> io::Result<Progress> {
    let mut state = Decompress::new_gzip(WINDOW_BITS);
    move |input, output| {
        let before = state.total_in();
        let status =
            state.decompress_vec(input, output, FlushDecompress::None).map_err(|error| {
                io::Error::other(error.message().unwrap_or("invalid data").to_owned())
            })?;
        let used = (state.total_in() - before) as usize;
        Ok(Progress { used, is_done: status == Status::StreamEnd })
    }
}

pub(super) fn decompress(pump: &mut Pump, threads: usize) -> io::Result<()> {
    loop {
        // No member is shorter than a BGZF header, so this waits for no more than is due.
        let start = pump.peek(bgzf::HEADER)?;
        // Tapes and some archivers pad with zeros.
        let zeros = start.iter().take_while(|&&byte| byte == 0).count();
        if start.is_empty() {
            return Ok(());
        } else if zeros > 0 {
            pump.input.consume(zeros);
        } else if bgzf::block_size(start).is_some() {
            pump.flush()?;
            bgzf::decompress(&mut pump.input, threads, pump.sender)?;
        } else if start.starts_with(MAGIC) || MAGIC.starts_with(start) {
            pump.member(member())?;
        } else {
            return Err(io::Error::other("other data comes after its last member"));
        }
    }
}
