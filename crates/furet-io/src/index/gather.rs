//! Reads inputs, as a scan would, into one text and its notes.

use furet::internal::{Flow, Parts, Reach, line_start, next_boundary};
use furet::{Alphabet, Index, IndexBuilder};

use super::notes::{Checkpoint, Draft, FORMATS, InputEntry, Note, RecordEntry, SPACING};
use super::stamp;
use crate::error::Error;
use crate::format::block::Block;
use crate::search::locate::symbols;
use crate::search::scan::{Consumer, Events, Search, scan};
use crate::source::input::{Format, Input, Profile, ReadOptions};

/// The texts of some inputs, ready to be indexed.
pub struct Gathered {
    builder: IndexBuilder,
    /// The memory that the build may take.
    room: usize,
    /// Empty once it has outgrown that; then only `length` goes on.
    text: Vec<u8>,
    length: usize,
    parts: Vec<(Alphabet, usize)>,
    notes: Draft,
    alphabets: Vec<Alphabet>,
    is_complete: bool,
    is_cut_short: bool,
    has_failed: bool,
}

impl Gathered {
    /// The length of the text.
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

    /// Whether that is within its room.
    pub fn fits(&self) -> bool {
        self.is_complete && self.memory() <= self.room
    }

    /// Whether it does not, and a pipe was left unmeasured.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Whether an input could not be read to its end.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Indexes the text. `names_paths` is what [`FileIndex::names_paths`](super::FileIndex::names_paths) will say.
    ///
    /// # Errors
    /// If memory is short.
    ///
    /// # Panics
    /// If it does not fit, or has failed.
    pub fn build(mut self, names_paths: bool) -> Result<Index, furet::Error> {
        assert!(self.fits() && !self.has_failed);
        self.notes.add(Note::Summary, &[usize::from(names_paths)]);
        self.builder.build_parts(self.text, Parts::new(self.parts), self.notes.0.into())
    }
}

/// Gives the blocks as they are.
struct Copying;

impl Search for Copying {
    type Found = ();

    fn reach(&self, _: &Profile) -> Result<Reach, String> {
        Ok(Reach {
            context: 0,
            crosses_lines: true,
            whole_lines: false,
            looks_back: false,
            has_anchors: false,
        })
    }

    fn search(&self, _: &Profile, _: &Block, _: usize) {}

    fn weight((): &()) -> usize {
        0
    }

    fn needs_utf8(&self) -> bool {
        false
    }
}

struct Gatherer<'a, E> {
    gathered: Gathered,
    events: &'a mut E,
    /// The current input, its records, and where its text starts.
    entry: InputEntry,
    records: Vec<RecordEntry>,
    widths: Vec<u8>,
    start: usize,
}

impl<E> Gatherer<'_, E> {
    fn checkpoints(&self, profile: &Profile) -> Vec<Checkpoint> {
        let text = &self.gathered.text[self.start..];
        let mut last = Checkpoint { source_offset: profile.mark, ..Checkpoint::default() };
        let checkpoint = |multiple: usize| {
            let offset = if profile.alphabet == Alphabet::Text {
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
                columns: symbols(profile, &passed[line..])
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

impl<E: Events> Consumer<()> for Gatherer<'_, E> {
    fn take(&mut self, profile: &Profile, block: &Block, (): ()) -> Flow {
        let (gathered, text) = (&mut self.gathered, block.own_text());
        // The size of a plain text tells at once what reading it would.
        let is_plain = profile.compression.is_none()
            && profile.encoding.is_utf8()
            && profile.format == Format::Text;
        let left = profile.size.filter(|_| is_plain).map_or(0, |size| {
            (size as usize).saturating_sub(profile.mark + gathered.length - self.start)
        });
        let more = left.max(text.len());
        gathered.is_complete &=
            gathered.memory_with(more) <= gathered.room && gathered.text.try_reserve(more).is_ok();
        if !gathered.is_complete {
            (gathered.text, gathered.length) = (Vec::new(), gathered.length + more);
            // A pipe may never end.
            gathered.is_cut_short = profile.size.is_none();
            return match profile.size {
                None => Flow::Stop,
                Some(_) if left > 0 => Flow::SkipSource,
                Some(_) => Flow::Continue,
            };
        }
        gathered.text.extend_from_slice(text);
        gathered.length += text.len();
        self.widths.extend_from_slice(block.widths.get(block.own.clone()).unwrap_or_default());
        let own = block.position + block.own.start..block.position + block.own.end;
        for (rank, record) in
            block.records.iter().enumerate().filter(|(_, record)| own.contains(&record.line))
        {
            let name = gathered.notes.add(Note::Names, block.label(rank));
            self.records.push(RecordEntry { offset: record.line, name });
        }
        Flow::Continue
    }
}

impl<E: Events> Events for Gatherer<'_, E> {
    fn begin(&mut self, profile: &Profile) {
        let gathered = &mut self.gathered;
        if !gathered.parts.is_empty() {
            gathered.text.push(b'\n');
            gathered.length += 1;
        }
        if !gathered.alphabets.contains(&profile.alphabet) {
            gathered.alphabets.push(profile.alphabet);
        }
        gathered.parts.push((profile.alphabet, 0));
        let file =
            Some(&profile.path).filter(|path| path.as_os_str() != "-" && profile.size.is_some());
        let file = file.and_then(|path| path.canonicalize().ok()).unwrap_or_default();
        self.entry = InputEntry {
            path: gathered.notes.add(Note::Names, profile.path.as_os_str().as_encoded_bytes()),
            file: gathered.notes.add(Note::Names, file.as_os_str().as_encoded_bytes()),
            stamp: file.metadata().as_ref().map_or([0; 2], stamp),
            format: FORMATS
                .iter()
                .position(|&format| format == profile.format)
                .expect("all are listed"),
            looks_binary: profile.looks_binary.into(),
            ..InputEntry::default()
        };
        (self.start, self.records, self.widths) = (gathered.length, Vec::new(), Vec::new());
        self.events.begin(profile);
    }

    fn block_done(&mut self, profile: &Profile, block: &Block) -> Flow {
        self.events.block_done(profile, block)
    }

    fn end(&mut self, profile: &Profile) -> Flow {
        if self.gathered.is_complete {
            let text = &self.gathered.text[self.start..];
            let (length, is_text) = (text.len(), profile.alphabet == Alphabet::Text);
            self.entry.is_invalid_utf8 =
                (is_text && simdutf8::basic::from_utf8(text).is_err()).into();
            self.entry.places = match profile.format {
                Format::Text => {
                    let checkpoints = self.checkpoints(profile);
                    self.gathered.notes.add(Note::Checkpoints, &checkpoints)
                }
                _ => self.gathered.notes.add(Note::Records, &self.records),
            };
            self.entry.widths = self.gathered.notes.add(Note::Widths, &self.widths);
            self.gathered.notes.add(Note::Inputs, &[self.entry]);
            self.gathered.parts.last_mut().expect("it has begun").1 = length;
        }
        self.events.end(profile)
    }

    fn fail(&mut self, error: Error) -> Flow {
        self.gathered.has_failed = true;
        self.events.fail(error)
    }
}

/// Reads `inputs` for `builder`, and tells `events` of each. Past what `room` bytes of memory can
/// index, they are only measured.
pub fn gather(
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    options: &ReadOptions,
    builder: IndexBuilder,
    room: usize,
    events: &mut impl Events,
) -> Gathered {
    let (text, parts, notes, alphabets) = Default::default();
    let mut gatherer = Gatherer {
        gathered: Gathered {
            builder,
            room,
            text,
            length: 0,
            parts,
            notes,
            alphabets,
            is_complete: true,
            is_cut_short: false,
            has_failed: false,
        },
        events,
        entry: InputEntry::default(),
        records: Vec::new(),
        widths: Vec::new(),
        start: 0,
    };
    let options =
        ReadOptions { offsets: true, circular: false, keep_records: false, ..options.clone() };
    scan(inputs, &options, &Copying, &mut gatherer);
    gatherer.gathered
}
