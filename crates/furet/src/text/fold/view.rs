//! A folded text, and the way back to the offsets of its source.

/// From here to the next anchor, the folded text and its source advance together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub folded: usize,
    pub source: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub text: &'a [u8],
    pub anchors: &'a [Anchor],
}

impl View<'_> {
    pub(crate) fn keeps_offsets(&self) -> bool {
        self.anchors.is_empty()
    }

    pub(crate) fn to_source(self, folded: usize) -> usize {
        let passed = &self.anchors[..self.anchors.partition_point(|next| next.folded <= folded)];
        passed.last().map_or(folded, |anchor| anchor.source + (folded - anchor.folded))
    }

    /// The first folded offset that comes from `source` or later.
    pub(crate) fn to_folded(self, source: usize) -> usize {
        let (passed, ahead) =
            self.anchors.split_at(self.anchors.partition_point(|next| next.source < source));
        let folded =
            passed.last().map_or(source, |anchor| anchor.folded + (source - anchor.source));
        folded.min(ahead.first().map_or(self.text.len(), |anchor| anchor.folded))
    }
}
