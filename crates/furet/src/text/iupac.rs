//! The IUPAC codes, each of which stands for a set of bases.

/// The code of each set of the bases A, C, G and T, taken as the bits of its index.
pub(crate) const IUPAC: &[u8; 16] = b"\0acmgrsvtwyhkdbn";

/// Whether a folded letter stands for several bases.
pub(crate) fn is_ambiguous_base(letter: u8) -> bool {
    matches!(letter, b'm' | b'r' | b's' | b'v' | b'w' | b'y' | b'h' | b'k' | b'd' | b'b' | b'n')
}

/// The folded codes whose bases `code` all includes.
pub(crate) fn bases_within(code: u8) -> impl Iterator<Item = u8> {
    let wanted = IUPAC.iter().position(|&known| known == code).unwrap_or(0);
    (1..16).filter(move |seen| seen & !wanted == 0).map(|seen| IUPAC[seen])
}
