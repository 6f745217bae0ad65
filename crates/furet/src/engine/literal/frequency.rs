//! How common each byte is: in texts at large, and in a sample of the text being searched.

use crate::simd::prefetch;

/// How rare each byte is in prose, logs and code: 0 for the commonest.
const RARITY: [u8; 256] = {
    let commonest = b" etaoinsrhl\ndcum0f.p1g,w2y-b_v/:=\"3k5489()67'TSAIECx;RNMPDOLBFH*GW";
    let mut rarity = [200; 256];
    let mut byte = 0x80;
    while byte < 256 {
        // UTF-8 has few lead bytes per script, and many continuation bytes.
        rarity[byte] = if byte < 0xC0 { 30 } else { 2 };
        byte += 1;
    }
    let mut index = 0;
    while index < commonest.len() {
        rarity[commonest[index] as usize] = index as u8;
        index += 1;
    }
    rarity[0] = 10;
    rarity
};

/// How rare a byte is in prose, logs and code, from 0 to 200.
pub(super) fn rarity(byte: u8) -> u8 {
    RARITY[usize::from(byte)]
}

/// About how often a byte occurs in prose, logs and code.
pub(crate) fn byte_frequency(byte: u8) -> f64 {
    match byte {
        0xC0.. => 0.4,
        0x80.. => 0.04,
        _ => (0.11 * 0.915f64.powi(rarity(byte).into())).max(3e-4),
    }
}

/// The counts of the bytes in some pieces of a text.
pub(super) struct Sample {
    counts: [u16; 256],
}

impl Sample {
    const PIECES: usize = 64;
    const PIECE_BYTES: usize = 32;
    /// The sum of the counts.
    pub(super) const BYTES: usize = Sample::PIECES * Sample::PIECE_BYTES;

    /// Takes pieces at even distances. A short text, which must not be empty, is read several times.
    pub(super) fn of(text: &[u8]) -> Sample {
        let Some(last) = text.len().checked_sub(Sample::PIECE_BYTES) else {
            return Sample::of(&std::array::from_fn::<_, { Sample::PIECE_BYTES }, _>(|at| {
                text[at % text.len()]
            }));
        };
        let pieces: [&[u8; Sample::PIECE_BYTES]; Sample::PIECES] = std::array::from_fn(|index| {
            let start = index * (last / Sample::PIECES);
            prefetch(text, start);
            text[start..].first_chunk().expect("a whole piece")
        });
        // In one table, each count of a run of equal bytes would wait for the one before.
        let mut tables = [[0u16; 256]; 4];
        for bytes in pieces.into_iter().flat_map(|piece| piece.as_chunks::<4>().0) {
            for (table, &byte) in tables.iter_mut().zip(bytes) {
                table[usize::from(byte)] += 1;
            }
        }
        Sample { counts: std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum()) }
    }

    pub(super) fn count(&self, byte: u8) -> u16 {
        self.counts[usize::from(byte)]
    }
}
