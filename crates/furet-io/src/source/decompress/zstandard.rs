//! Zstandard: one frame after another.

use std::io;

use zstd::stream::raw::{DParameter, Decoder, InBuffer, Operation, OutBuffer};

use super::pump::{Progress, Pump};

/// As much as `zstd --long` may have used.
const LARGEST_WINDOW_LOG: u32 = 31;

pub(super) fn decompress(pump: &mut Pump) -> io::Result<()> {
    let mut decoder = Decoder::new()?;
    decoder.set_parameter(DParameter::WindowLogMax(LARGEST_WINDOW_LOG))?;
    while !pump.peek(1)?.is_empty() {
        pump.member(|input, output| {
            let (mut input, filled) = (InBuffer::around(input), output.len());
            let wanted = decoder.run(&mut input, &mut OutBuffer::around_pos(output, filled))?;
            Ok(Progress { used: input.pos(), is_done: wanted == 0 })
        })?;
    }
    Ok(())
}
