//! Whether a text is UTF-8, at the speed that a search needs.
//!
//! This is the look-up algorithm of Keiser and Lemire. Every fault shows in a byte and the one before
//! it, as a combination of three of their nibbles, except that a continuation byte must come two or
//! three bytes after a long lead. The earlier bytes are loaded again from memory rather than shifted
//! in from the last vector, which is a third faster on text that is mostly not ASCII.

use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch};

/// The nibbles from `low` to `high`, one bit each.
const fn nibbles(low: u32, high: u32) -> u32 {
    (2 << high) - (1 << low)
}

const ANY: u32 = nibbles(0, 0xF);
const CONTINUATION: u32 = nibbles(8, 0xB);

/// For each kind of pair: the high and low nibbles of its first byte, and the high one of its second.
const PAIRS: [[u32; 3]; 8] = [
    // A lead with no continuation, and a continuation after ASCII.
    [nibbles(0xC, 0xF), ANY, ANY ^ CONTINUATION],
    [nibbles(0, 7), ANY, CONTINUATION],
    // Overlong forms of two and three bytes, and surrogates.
    [1 << 0xC, nibbles(0, 1), CONTINUATION],
    [1 << 0xE, 1 << 0, nibbles(8, 9)],
    [1 << 0xE, 1 << 0xD, nibbles(0xA, 0xB)],
    // Overlong forms of four bytes, and codes past U+10FFFF.
    [1 << 0xF, 1 << 0 | nibbles(5, 0xF), 1 << 8],
    [1 << 0xF, nibbles(4, 0xF), nibbles(9, 0xB)],
    // Two continuations, in the top bit: a fault unless a long lead asks for them.
    [CONTINUATION, ANY, CONTINUATION],
];

/// For each of those three nibbles and each of its values, the kinds of pair that it allows.
const TABLES: [[u8; 16]; 3] = {
    let (mut tables, mut cell) = ([[0; 16]; 3], 0);
    while cell < 3 * 16 * 8 {
        let (table, value, kind) = (cell / (16 * 8), cell / 8 % 16, cell % 8);
        tables[table][value] |= ((PAIRS[kind][table] >> value & 1) as u8) << kind;
        cell += 1;
    }
    tables
};

/// How far a byte's check looks back.
const BACK: usize = 3;

/// Whether `text` is valid UTF-8. `None` on the portable vectors, whose table look-ups are slow.
pub fn check_utf8(text: &[u8]) -> Option<bool> {
    let level = Level::detect();
    (!matches!(level, Level::Portable(_))).then(|| dispatch!(level, simd => is_utf8(simd, text)))
}

#[inline(always)]
fn is_utf8<S: Simd>(simd: S, text: &[u8]) -> bool {
    const STRIDE: usize = 256;
    let (mut faults, mut at) = (simd.splat::<8>(0), 0);
    // The zeros past the end show a character that is cut short.
    while at <= text.len() {
        match at.checked_sub(BACK).and_then(|from| text[from..].first_chunk::<{ BACK + STRIDE }>())
        {
            Some(window) => {
                // The first vector alone shows that most windows of other scripts are not ASCII.
                if simd.load(window).signs::<8>() != 0 || !is_ascii(simd, &window[BACK..]) {
                    for index in 0..STRIDE / S::BYTES {
                        faults = faults | faults_of(simd, &window[index * S::BYTES..]);
                    }
                }
                at += STRIDE;
            }
            None => {
                let mut padded = [0; BACK + MAX_BYTES];
                let bytes = &text[at.saturating_sub(BACK)..text.len().min(at + S::BYTES)];
                padded[BACK.saturating_sub(at)..][..bytes.len()].copy_from_slice(bytes);
                faults = faults | faults_of(simd, &padded);
                at += S::BYTES;
            }
        }
    }
    faults.zeros::<8>().count_ones() as usize == S::BYTES
}

#[inline(always)]
fn is_ascii<S: Simd>(simd: S, vectors: &[u8]) -> bool {
    let mut any = simd.splat::<8>(0);
    for vector in vectors.chunks_exact(S::BYTES) {
        any = any | simd.load(vector);
    }
    any.signs::<8>() == 0
}

/// Not zero where a byte of the vector at `window[BACK..]` is at fault.
#[inline(always)]
fn faults_of<S: Simd>(simd: S, window: &[u8]) -> S::Vector {
    let (previous, bytes) = (simd.load(&window[BACK - 1..]), simd.load(&window[BACK..]));
    let low = simd.splat::<8>(0xF);
    let kinds = simd.table16(&TABLES[0]).lookup16(previous.shr::<16>(4) & low)
        & simd.table16(&TABLES[1]).lookup16(previous & low)
        & simd.table16(&TABLES[2]).lookup16(bytes.shr::<16>(4) & low);
    let (lead_of_3, lead_of_4) = (simd.splat::<8>(0xE0), simd.splat::<8>(0xF0));
    let must_continue = simd.load(&window[BACK - 2..]).min8(lead_of_3).equal::<8>(lead_of_3)
        | simd.load(window).min8(lead_of_4).equal::<8>(lead_of_4);
    kinds ^ (must_continue & simd.splat::<8>(0x80))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library_at_every_level() {
        let edges =
            b"a\x7F\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5\xFF";
        let (mut random, levels) = (fastrand::Rng::with_seed(1), Level::available());
        let mut valid = 0;
        for code in 0..edges.len().pow(4) {
            let bytes =
                [0, 1, 2, 3].map(|digit| edges[code / edges.len().pow(digit) % edges.len()]);
            let filler = random.choice(["a", "é", "語", "𐐨"]).unwrap();
            let most = if code.is_multiple_of(8) { 400 } else { 20 };
            let [before, after] =
                [most, most * random.usize(..2)].map(|most| filler.repeat(random.usize(..=most)));
            let text = [before.as_bytes(), &bytes, after.as_bytes()].concat();
            let expected = str::from_utf8(&text).is_ok();
            valid += usize::from(expected);
            for &level in &levels {
                assert_eq!(dispatch!(level, simd => is_utf8(simd, &text)), expected, "{text:02X?}");
            }
        }
        assert!(valid > 1000);
    }
}
