//! A folded text, and the way back to the offsets of its source.

/// From here to the next pair, the folded text and its source advance together.
#[derive(Clone, Copy, Debug)]
pub(super) struct OffsetPair {
    pub folded: usize,
    pub source: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub text: &'a [u8],
    pub(super) offsets: &'a [OffsetPair],
}

impl View<'_> {
    pub(crate) fn keeps_offsets(&self) -> bool {
        self.offsets.is_empty()
    }

    pub(crate) fn to_source(self, folded: usize) -> usize {
        let passed = &self.offsets[..self.offsets.partition_point(|next| next.folded <= folded)];
        passed.last().map_or(folded, |pair| pair.source + (folded - pair.folded))
    }

    /// The first folded offset that comes from `source` or later.
    pub(crate) fn to_folded(self, source: usize) -> usize {
        let (passed, ahead) =
            self.offsets.split_at(self.offsets.partition_point(|next| next.source < source));
        let folded = passed.last().map_or(source, |pair| pair.folded + (source - pair.source));
        folded.min(ahead.first().map_or(self.text.len(), |pair| pair.folded))
    }
}
