//! Where selected matches go: to the caller one by one, into a count or a tally, or into text.

use furet::Match;
use furet::unstable::io::prefetch_labels;

use super::file_match::FileMatch;
use crate::search::sink::{Events, Flow, Sink};

/// The caller's function that appends the text of some matches to a buffer.
pub(crate) type WriteMatches<'a> = &'a (dyn Fn(&[FileMatch], &mut Vec<u8>) + Sync);

/// The caller's sink, by what it takes.
pub(crate) enum Output<'a> {
    Matches(&'a mut dyn for<'m> Sink<FileMatch<'m>>),
    /// With the count of the current input.
    Count(&'a mut dyn Sink<usize>, usize),
    /// With the count of each pattern.
    Tally(&'a mut dyn Events, &'a mut [usize]),
    /// With a buffer for the text.
    Text(&'a mut dyn Sink<[u8]>, WriteMatches<'a>, Vec<u8>),
}

impl Output<'_> {
    pub(crate) fn events(&mut self) -> &mut dyn Events {
        match self {
            Output::Matches(sink) => *sink,
            Output::Count(sink, _) => *sink,
            Output::Tally(events, _) => *events,
            Output::Text(sink, ..) => *sink,
        }
    }

    /// Whether it needs to know where matches are.
    pub(crate) fn locates(&self) -> bool {
        matches!(self, Output::Matches(_) | Output::Text(..))
    }

    pub(crate) fn begin(&mut self) {
        if let Output::Count(_, count) = self {
            *count = 0;
        }
    }

    /// Takes a number of matches, if it is a count.
    pub(crate) fn add(&mut self, more: usize) {
        if let Output::Count(_, count) = self {
            *count += more;
        }
    }

    /// Takes `matches`, with `locate` to locate each in turn if that is needed.
    pub(crate) fn give<'m>(
        &mut self,
        matches: &[Match],
        mut locate: impl FnMut(Match) -> FileMatch<'m>,
    ) -> Flow {
        match self {
            Output::Count(_, count) => *count += matches.len(),
            Output::Tally(_, counts) => matches.iter().for_each(|found| counts[found.id()] += 1),
            Output::Matches(sink) => {
                let mut flows = matches.iter().map(|&found| sink.accept(&locate(found)));
                return flows.find(|&flow| flow != Flow::Continue).unwrap_or(Flow::Continue);
            }
            Output::Text(sink, write, text) => {
                const PIECE: usize = 32 << 10;
                let mut left = matches;
                while !left.is_empty() {
                    text.clear();
                    left = &left[write_some(*write, left, &mut locate, text, PIECE)..];
                    if let flow @ (Flow::SkipInput | Flow::Stop) = sink.accept(text) {
                        return flow;
                    }
                }
            }
        }
        Flow::Continue
    }

    /// Takes text that a thread has written.
    pub(crate) fn give_text(&mut self, text: &[u8]) -> Flow {
        match self {
            Output::Text(sink, ..) if !text.is_empty() => sink.accept(text),
            _ => Flow::Continue,
        }
    }

    /// Ends the current input.
    pub(crate) fn end(&mut self) -> Flow {
        match self {
            Output::Count(sink, count) => sink.accept(count),
            _ => Flow::Continue,
        }
    }
}

/// Writes the first of `matches` until `text` holds `room` bytes, and says how many.
pub(super) fn write_some<'m>(
    write: WriteMatches,
    matches: &[Match],
    mut locate: impl FnMut(Match) -> FileMatch<'m>,
    text: &mut Vec<u8>,
    room: usize,
) -> usize {
    // A batch stays in the first-level cache, and its text never passes the room by much.
    const BATCH: usize = 128;
    const BATCH_BYTES: usize = 32 << 10;
    let (mut batch, mut count) = (Vec::with_capacity(BATCH.min(matches.len())), 0);
    while count < matches.len() && text.len() < room {
        let mut bytes = 0;
        batch.clear();
        for &found in matches[count..].iter().take(BATCH) {
            let located = locate(found);
            bytes += located.text.len() + located.record.len();
            batch.push(located);
            if bytes > BATCH_BYTES {
                break;
            }
        }
        prefetch_labels(batch[0].searcher.patterns(), &matches[count..count + batch.len()]);
        write(&batch, text);
        count += batch.len();
    }
    count
}
