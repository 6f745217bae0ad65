//! Comparing short byte strings several bytes at a time.

/// Four bytes from `at`, or as many as there are.
#[inline(always)]
pub(crate) fn load32(bytes: &[u8], at: usize) -> u32 {
    match bytes[at..].first_chunk() {
        Some(word) => u32::from_le_bytes(*word),
        None => bytes[at..].iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)),
    }
}

#[inline(always)]
pub(crate) fn load64(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().expect("eight bytes"))
}

/// Sixteen bytes from `at`, or as many as there are.
#[inline(always)]
pub(crate) fn load128(bytes: &[u8], at: usize) -> u128 {
    match bytes[at..].first_chunk() {
        Some(word) => u128::from_le_bytes(*word),
        None => bytes[at..].iter().rfold(0, |word, &byte| word << 8 | u128::from(byte)),
    }
}

/// Whether two strings of the same length are equal.
#[inline(always)]
pub(crate) fn equal(a: &[u8], b: &[u8]) -> bool {
    let b = &b[..a.len()];
    match a.len() {
        0 => true,
        n @ 1..4 => (a[0] == b[0]) & (a[n / 2] == b[n / 2]) & (a[n - 1] == b[n - 1]),
        n @ 4..8 => (load32(a, 0) == load32(b, 0)) & (load32(a, n - 4) == load32(b, n - 4)),
        n @ 8..=16 => (load64(a, 0) == load64(b, 0)) & (load64(a, n - 8) == load64(b, n - 8)),
        n @ 17..=32 => {
            (load128(a, 0) == load128(b, 0)) & (load128(a, n - 16) == load128(b, n - 16))
        }
        _ => a == b,
    }
}

/// The length of the longest common prefix.
#[inline]
pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let length = a.len().min(b.len());
    let mut at = 0;
    while at + 8 <= length {
        let difference = load64(a, at) ^ load64(b, at);
        if difference != 0 {
            return at + difference.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    (at..length).find(|&at| a[at] != b[at]).unwrap_or(length)
}
