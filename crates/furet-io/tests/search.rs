//! `FileSearch`, through its documented calls, against the searcher on the same text in memory.

use std::io::{self, Cursor, Write};
use std::ops::Range;

use furet::{Alphabet, Builder, Index, Searcher, Select};
use furet_io::{
    Error, ErrorKind, Events, FileIndex, FileMatch, FileSearch, Flow, Format, IndexDraft,
    IndexMismatch, Input, InputInfo, Lines, ReadOptions, Sink, Walk, Warning, WarningKind,
};

/// Keeps every call as a line of text, and answers results with `answer`.
struct Log {
    text: Vec<u8>,
    errors: Vec<Error>,
    answer: Flow,
}

impl Log {
    fn new(answer: Flow) -> Log {
        Log { text: Vec::new(), errors: Vec::new(), answer }
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.text).unwrap()
    }
}

impl Events for Log {
    fn warning(&mut self, warning: &Warning) {
        writeln!(self.text, "{warning}").unwrap();
    }

    fn end(&mut self, input: &InputInfo) -> Flow {
        writeln!(self.text, "end of {}", input.path().file_name().unwrap().display()).unwrap();
        Flow::Continue
    }

    fn error(&mut self, error: Error) -> Flow {
        self.errors.push(error);
        Flow::Continue
    }
}

impl Sink<[u8]> for Log {
    fn accept(&mut self, text: &[u8]) -> Flow {
        self.text.extend_from_slice(text);
        self.answer
    }
}

impl Sink<usize> for Log {
    fn accept(&mut self, count: &usize) -> Flow {
        self.accept(format!("{count}\n").as_bytes())
    }
}

impl Sink<FileMatch<'_>> for Log {
    fn accept(&mut self, found: &FileMatch) -> Flow {
        write_rows(&[*found], &mut self.text);
        self.answer
    }
}

impl Sink<Lines<'_>> for Log {
    fn accept(&mut self, lines: &Lines) -> Flow {
        match lines.written() {
            Some(written) => self.text.extend_from_slice(written),
            None => _ = write_lines(lines, &mut self.text),
        }
        self.answer
    }
}

fn row(line: usize, column: usize, range: Range<usize>, id: usize, text: &[u8]) -> String {
    format!("{line}:{column} {range:?} {id} {}\n", text.escape_ascii())
}

fn write_rows(matches: &[FileMatch], out: &mut Vec<u8>) {
    for found in matches {
        let (line, column) = (found.line().unwrap(), found.column().unwrap());
        out.extend(row(line, column, found.range(), found.id(), found.text()).bytes());
    }
}

fn write_lines(lines: &Lines, out: &mut Vec<u8>) -> bool {
    for line in lines.selected() {
        let (number, offset) = (lines.number_at(line.start).unwrap(), lines.offset_at(line.start));
        writeln!(out, "{number} {offset} {}", line.len()).unwrap();
    }
    true
}

fn reader(name: &str, bytes: impl Into<Vec<u8>>) -> Input {
    Input::reader(name, Cursor::new(bytes.into()))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn builders() -> Vec<Builder> {
    let selects = [Select::All, Select::Leftmost, Select::Places, Select::Best];
    let with = |select, errors| Builder::default().select(select).max_errors(errors).clone();
    selects.into_iter().flat_map(|select| [with(select, 0), with(select, 1)]).collect()
}

/// Calls `check` with a search and an input of `bytes`, for each way to read, cut and share them.
fn in_every_way(
    searcher: &Searcher,
    name: &str,
    bytes: &[u8],
    check: impl Fn(&FileSearch, &dyn Fn() -> Input),
) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let mut search = FileSearch::new(searcher.clone());
    for (threads, size) in [(1, None), (1, Some(7)), (3, Some(30)), (4, Some(200))] {
        search
            .read_options(ReadOptions::new().threads(threads).block_size(size))
            .record_numbers(true);
        check(&search, &|| Input::file(&path));
        check(&search, &|| reader(name, bytes));
    }
}

fn check_matches(searcher: &Searcher, name: &str, bytes: &[u8], rows: &[String]) {
    assert!(rows.len() > 3);
    let end = format!("end of {name}\n");
    in_every_way(searcher, name, bytes, |search, input| {
        let [mut found, mut written, mut counted] = [Flow::Continue; 3].map(Log::new);
        search.find(input(), &mut found).unwrap();
        search.write(input(), write_rows, &mut written).unwrap();
        search.count(input(), &mut counted).unwrap();
        assert_eq!(found.text(), rows.concat() + &end, "{searcher:?} {search:?}");
        assert_eq!(written.text(), found.text(), "{searcher:?} {search:?}");
        assert_eq!(counted.text(), format!("{}\n{end}", rows.len()), "{searcher:?} {search:?}");
    });
}

fn random_text(random: &mut fastrand::Rng, pieces: &[&str], count: usize) -> String {
    (0..count).map(|_| *random.choice(pieces).unwrap()).collect()
}

#[test]
fn the_matches_of_a_text_are_the_same_however_it_is_read() {
    let mut random = fastrand::Rng::with_seed(1);
    let long_line = "ab".repeat(60);
    let text =
        random_text(&mut random, &["a", "b", "é", "ab", "c", "bab", "\n", "\r\n", &long_line], 120);
    for builder in builders() {
        let searcher = builder.build(["aba", "béa", "cab"]).unwrap();
        let locate = |found: furet::Match| {
            let before: Vec<&str> = text[..found.start()].split('\n').collect();
            let column = before[before.len() - 1].chars().count() + 1;
            row(before.len(), column, found.range(), found.id(), text[found.range()].as_bytes())
        };
        let rows: Vec<String> = searcher.find_iter(text.as_bytes()).map(locate).collect();
        check_matches(&searcher, "text", text.as_bytes(), &rows);
    }
}

#[test]
fn the_matches_of_sequences_are_those_of_each_record() {
    let mut random = fastrand::Rng::with_seed(2);
    let lengths = [0, 5, 400, 30, 31, 32, 33, 64, 100, 3, 90, 70];
    let records = lengths.map(|length| random_text(&mut random, &["A", "C", "G", "T"], length));
    let wrapped = |line: &str, width: usize| -> String {
        line.as_bytes().chunks(width).map(|part| format!("{}\n", part.escape_ascii())).collect()
    };
    let fastq = |width: usize| -> String {
        let qualities = |length| wrapped(&"@A+".repeat(length)[..length], width);
        let read = |residues: &String| {
            format!(
                "@r d\n{}\n+\n{}\n",
                wrapped(residues, width).trim(),
                qualities(residues.len()).trim()
            )
        };
        records.iter().map(read).collect()
    };
    let fasta: String =
        records.iter().map(|residues| format!(">r\n{}", wrapped(residues, 9))).collect();
    for mut builder in builders() {
        let searcher = builder.alphabet(Alphabet::Dna).build(["ACGA", "GGTC"]).unwrap();
        let rows = records.iter().zip(1..).flat_map(|(residues, number)| {
            searcher.find_iter(residues.as_bytes()).map(move |found| {
                let text = residues[found.range()].as_bytes();
                row(number, found.start() + 1, found.range(), found.id(), text)
            })
        });
        let rows: Vec<String> = rows.collect();
        check_matches(&searcher, "a.fa", fasta.as_bytes(), &rows);
        check_matches(&searcher, "a.fq", fastq(1000).replace('\n', "\r\n").as_bytes(), &rows);
        check_matches(&searcher, "a.fq.gz", &gzip(fastq(1).as_bytes()), &rows);
    }
}

#[test]
fn lines_have_their_numbers_and_offsets_whichever_thread_writes_them() {
    let text = random_text(&mut fastrand::Rng::with_seed(3), &["a", "b", "cc", "\n"], 2000);
    let (mut expected, mut offset) = (String::new(), 0);
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        if line.contains("ab") {
            expected += &format!("{number} {offset} {}\n", line.len());
        }
        offset += line.len();
    }
    expected += "end of text\n";
    in_every_way(&Searcher::new("ab").unwrap(), "text", text.as_bytes(), |search, input| {
        let [mut plain, mut written] = [Flow::Continue; 2].map(Log::new);
        search.lines(input(), &mut plain).unwrap();
        search.write_lines(input(), write_lines, &mut written).unwrap();
        assert_eq!([plain.text(), written.text()], [&expected; 2]);
    });
}

#[test]
fn a_fault_deep_in_a_file_has_its_line_and_comes_after_the_matches_before_it() {
    let read = "@r\nGATTACA\n+\n@IIIIII\n".repeat(50);
    let text = format!("{read}@bad\nCCCC\n+\nIII\n{read}");
    in_every_way(&Searcher::new("GATTACA").unwrap(), "r.fq", text.as_bytes(), |search, input| {
        let mut log = Log::new(Flow::Continue);
        search.find(input(), &mut log).unwrap();
        assert_eq!((log.text().lines().count(), log.errors.len()), (50, 1));
        let kind = log.errors[0].kind();
        assert!(
            matches!(kind, ErrorKind::Malformed { format: Format::Fastq, line: 204, .. }),
            "{kind}"
        );
    });
}

fn index_of(inputs: [Result<Input, Error>; 2]) -> FileIndex {
    let mut log = Log::new(Flow::Continue);
    let draft =
        IndexDraft::read(inputs, &ReadOptions::new(), Index::builder(), usize::MAX, &mut log);
    FileIndex::new(draft.build(true).unwrap(), "files.idx").unwrap()
}

#[test]
fn a_sink_can_skip_an_input_or_stop() {
    let inputs = || ["a", "b"].map(|name| Ok(reader(name, "x\n".repeat(500))));
    let (mut search, index) = (FileSearch::new(Searcher::new("x").unwrap()), index_of(inputs()));
    search.read_options(ReadOptions::new().threads(3).block_size(10));
    let skipped = "1:1 0..1 0 x\nend of a\n1:1 0..1 0 x\nend of b\n";
    for (answer, expected) in [(Flow::SkipInput, skipped), (Flow::Stop, "1:1 0..1 0 x\n")] {
        let [mut scanned, mut indexed] = [answer; 2].map(Log::new);
        search.find(inputs(), &mut scanned).unwrap();
        search.find(&index, &mut indexed).unwrap();
        assert_eq!([scanned.text(), indexed.text()], [expected; 2]);
    }
    let endless = Input::reader("endless", io::repeat(b'x'));
    assert!(search.for_each(endless, |_| Flow::Stop).unwrap().is_empty());
}

#[test]
fn errors_and_warnings_have_their_kind() {
    let search = FileSearch::new(Searcher::new("é").unwrap());
    let outcome = |input: Input| search.for_each(input, |_| Flow::Continue);
    let missing = outcome(Input::file("no such file")).unwrap_err();
    assert!(
        matches!(missing.kind(), ErrorKind::Io(error) if error.kind() == io::ErrorKind::NotFound)
    );
    assert_eq!(missing.path(), Some("no such file".as_ref()));
    let cut = outcome(reader("cut.gz", &gzip(b"some text")[..15])).unwrap_err();
    assert!(matches!(cut.kind(), ErrorKind::Compression(_)), "{cut:?}");
    let warnings = outcome(reader("latin", b"caf\xE9\n")).unwrap();
    assert_eq!(Vec::from_iter(warnings.iter().map(Warning::kind)), [&WarningKind::InvalidUtf8]);

    let mut patterns = furet::PatternList::default();
    patterns.push("(").unwrap();
    let broken =
        FileSearch::from_patterns(Builder::default().regex(true).clone(), patterns.finish());
    for inputs in [vec![], vec![Ok(reader("text", "a"))]] {
        let refusal = FileSearch::clone(&broken).for_each(inputs, |_| Flow::Continue).unwrap_err();
        assert!(matches!(refusal.kind(), ErrorKind::Patterns(furet::Error::Pattern { .. })));
    }

    let index = index_of(["a", "b"].map(|name| Ok(reader(name, "text"))));
    let any_case = FileSearch::new(Searcher::builder().ignore_case(true).build(["T"]).unwrap());
    let refusal = any_case.for_each(&index, |_| Flow::Continue).unwrap_err();
    assert!(matches!(refusal.kind(), ErrorKind::Index(IndexMismatch::IgnoreCase)));
}

#[test]
fn a_directory_is_searched_in_order_each_file_in_its_own_alphabet() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.fa.gz"), gzip(b">r\nTGTA\nATC\n")).unwrap();
    std::fs::write(folder.path().join("b.txt"), "TGTAATC GATTACA").unwrap();
    let mut log = Log::new(Flow::Continue);
    let mut search = FileSearch::new(Searcher::new("GATTACA").unwrap());
    search.record_numbers(true).find(Walk::new([folder.path()]), &mut log).unwrap();
    assert_eq!(
        log.text(),
        "1:1 0..7 0 TGTAATC\nend of a.fa.gz\n1:9 8..15 0 GATTACA\nend of b.txt\n"
    );
}
