//! Reads inputs, as a scan would, into one text and its notes.
//!
//! Once the text is too long to index in the memory allowed, it is dropped and only measured, so that
//! the caller can say how much the build would need.

use furet::unstable::io::{Parts, Reach, line_start, next_boundary};
use furet::{Alphabet, Index, IndexBuilder};

use super::notes::{Checkpoint, FORMATS, InputEntry, Note, NotesDraft, RecordEntry, SPACING};
use super::stamp;
use crate::error::{Error, ErrorKind};
use crate::format::ParseOptions;
use crate::format::block::Block;
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};
use crate::search::blocks::{Consumer, OpenInput, Search, Work, scan};
use crate::search::numbering::symbol_count;
use crate::search::sink::{Events, Flow};
use crate::source::input::Input;

/// The texts of some inputs, read and ready to be indexed for a [`FileIndex`](super::FileIndex).
pub struct IndexDraft {
    builder: IndexBuilder,
    /// The memory that the build may take.
    room: usize,
    /// Empty once it has outgrown that; then only `length` goes on.
    text: Vec<u8>,
    length: usize,
    parts: Vec<(Alphabet, usize)>,
    notes: NotesDraft,
    alphabets: Vec<Alphabet>,
    is_complete: bool,
    is_cut_short: bool,
    has_failed: bool,
}

impl std::fmt::Debug for IndexDraft {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("IndexDraft").field("length", &self.length).finish_non_exhaustive()
    }
}

impl IndexDraft {
    /// Reads `inputs` for `builder`, and tells `events` of each. Past what `memory` bytes can index,
    /// they are only measured.
    pub fn read(
        inputs: impl IntoIterator<Item = Result<Input, Error>, IntoIter: Send>,
        options: &ReadOptions,
        builder: IndexBuilder,
        memory: usize,
        events: &mut impl Events,
    ) -> IndexDraft {
        let (text, parts, notes, alphabets) = Default::default();
        let (is_complete, is_cut_short, has_failed) = (true, false, false);
        let draft = IndexDraft {
            builder,
            room: memory,
            text,
            length: 0,
            parts,
            notes,
            alphabets,
            is_complete,
            is_cut_short,
            has_failed,
        };
        let (entry, records, widths) = Default::default();
        let mut reader = DraftReader { draft, events, entry, records, widths, start: 0 };
        let options = ReadOptions { keeps_widths: true, ..options.clone() };
        // Only patterns can make a scan itself fail, and this one has none.
        reader.draft.has_failed |=
            scan(inputs.into_iter(), &options, &Copying, &mut reader).is_err();
        reader.draft
    }

    /// The length of the text, in bytes.
    pub fn length(&self) -> usize {
        self.length
    }

    /// About the memory that the build takes.
    pub fn memory(&self) -> usize {
        self.memory_with(0)
    }

    fn memory_with(&self, more: usize) -> usize {
        let length = self.length.saturating_add(more);
        let each = self
            .alphabets
            .iter()
            .map(|&alphabet| self.builder.clone().alphabet(alphabet).memory(length));
        each.max().unwrap_or(0).saturating_add(self.notes.size())
    }

    /// Whether that is within the memory allowed.
    pub fn fits(&self) -> bool {
        self.is_complete && self.memory() <= self.room
    }

    /// Whether it does not fit, and a pipe was left unmeasured.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Whether an input could not be read to its end.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Indexes the text. `names_paths` is saved for
    /// [`FileIndex::names_paths`](super::FileIndex::names_paths).
    ///
    /// # Errors
    /// If it does not fit, if an input has failed, or if memory is short.
    pub fn build(mut self, names_paths: bool) -> Result<Index, Error> {
        if !self.fits() || self.has_failed {
            return Err(ErrorKind::IncompleteDraft.into());
        }
        self.notes.add(Note::Summary, &[usize::from(names_paths)]);
        let built =
            self.builder.build_parts(self.text, Parts::new(self.parts), self.notes.0.into());
        built.map_err(|error| ErrorKind::OutOfMemory(error.to_string()).into())
    }
}

/// Gives the blocks as they are.
struct Copying;

impl Search for Copying {
    type Found = ();

    fn prepare(&self, _: &InputInfo) -> Result<(Reach, ParseOptions), ErrorKind> {
        let (whole_lines, looks_back, has_anchors) = (false, false, false);
        let reach = Reach { context: 0, crosses_lines: true, whole_lines, looks_back, has_anchors };
        Ok((reach, ParseOptions::default()))
    }

    fn search(&self, _: Work) {}

    fn weight((): &()) -> usize {
        0
    }

    fn searcher(&self, _: &InputInfo) -> Option<&furet::Searcher> {
        None
    }
}

struct DraftReader<'a> {
    draft: IndexDraft,
    events: &'a mut dyn Events,
    /// The current input, its records, and where its text starts.
    entry: InputEntry,
    records: Vec<RecordEntry>,
    widths: Vec<u8>,
    start: usize,
}

impl DraftReader<'_> {
    fn checkpoints(&self, input: &InputInfo) -> Vec<Checkpoint> {
        let text = &self.draft.text[self.start..];
        let mut last = Checkpoint { source_offset: input.bom_length, ..Checkpoint::default() };
        let checkpoint = |multiple: usize| {
            let offset = if input.alphabet == Alphabet::Text {
                next_boundary(text, multiple)
            } else {
                multiple
            };
            let passed = &text[last.offset..offset];
            let line = line_start(passed, passed.len());
            let widths = self.widths.get(last.offset..offset);
            last = Checkpoint {
                offset,
                lines: last.lines + memchr::memchr_iter(b'\n', passed).count(),
                columns: symbol_count(input.alphabet, &passed[line..])
                    + if line == 0 { last.columns } else { 0 },
                source_offset: last.source_offset
                    + widths.map_or(passed.len(), |widths| {
                        widths.iter().map(|&width| usize::from(width)).sum()
                    }),
            };
            last
        };
        (0..text.len()).step_by(SPACING).map(checkpoint).collect()
    }
}

impl Consumer<()> for DraftReader<'_> {
    fn events(&mut self) -> &mut dyn Events {
        self.events
    }

    fn take(&mut self, input: &OpenInput, block: &Block, (): ()) -> Flow {
        let input = &input.info;
        let (draft, text) = (&mut self.draft, block.own_text());
        // The size of a plain text tells at once what reading it would.
        let is_plain =
            input.compression.is_none() && input.encoding.is_utf8() && input.format == Format::Text;
        let left = input.size.filter(|_| is_plain).map_or(0, |size| {
            (size as usize).saturating_sub(input.bom_length + draft.length - self.start)
        });
        let more = left.max(text.len());
        draft.is_complete &=
            draft.memory_with(more) <= draft.room && draft.text.try_reserve(more).is_ok();
        if !draft.is_complete {
            (draft.text, draft.length) = (Vec::new(), draft.length + more);
            // A pipe may never end.
            draft.is_cut_short = input.size.is_none();
            return match input.size {
                None => Flow::Stop,
                Some(_) if left > 0 => Flow::SkipInput,
                Some(_) => Flow::Continue,
            };
        }
        draft.text.extend_from_slice(text);
        draft.length += text.len();
        self.widths.extend_from_slice(block.widths.get(block.own.clone()).unwrap_or_default());
        let own = block.position + block.own.start..block.position + block.own.end;
        for (index, record) in
            block.records.iter().enumerate().filter(|(_, record)| own.contains(&record.line))
        {
            let name = draft.notes.add(Note::Names, block.label(index));
            self.records.push(RecordEntry { offset: record.line, name });
        }
        Flow::Continue
    }

    fn begin(&mut self, input: &InputInfo) {
        let draft = &mut self.draft;
        if !draft.parts.is_empty() {
            draft.text.push(b'\n');
            draft.length += 1;
        }
        if !draft.alphabets.contains(&input.alphabet) {
            draft.alphabets.push(input.alphabet);
        }
        draft.parts.push((input.alphabet, 0));
        let file = Some(&input.path).filter(|path| path.as_os_str() != "-" && input.size.is_some());
        let file = file.and_then(|path| path.canonicalize().ok()).unwrap_or_default();
        self.entry = InputEntry {
            path: draft.notes.add(Note::Names, input.path.as_os_str().as_encoded_bytes()),
            file: draft.notes.add(Note::Names, file.as_os_str().as_encoded_bytes()),
            stamp: file.metadata().as_ref().map_or([0; 2], stamp),
            format: FORMATS
                .iter()
                .position(|&format| format == input.format)
                .expect("all are listed"),
            looks_binary: input.looks_binary.into(),
            ..InputEntry::default()
        };
        (self.start, self.records, self.widths) = (draft.length, Vec::new(), Vec::new());
    }

    fn end(&mut self, input: &InputInfo, _: bool) -> Flow {
        if self.draft.is_complete {
            let text = &self.draft.text[self.start..];
            let (length, is_text) = (text.len(), input.alphabet == Alphabet::Text);
            self.entry.is_invalid_utf8 =
                (is_text && simdutf8::basic::from_utf8(text).is_err()).into();
            self.entry.places = match input.format {
                Format::Text => {
                    let checkpoints = self.checkpoints(input);
                    self.draft.notes.add(Note::Checkpoints, &checkpoints)
                }
                _ => self.draft.notes.add(Note::Records, &self.records),
            };
            self.entry.widths = self.draft.notes.add(Note::Widths, &self.widths);
            self.draft.notes.add(Note::Inputs, &[self.entry]);
            self.draft.parts.last_mut().expect("it has begun").1 = length;
        }
        Flow::Continue
    }

    fn fail(&mut self) {
        self.draft.has_failed = true;
    }
}
