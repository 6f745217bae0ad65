//! Searchers and indexes.

use std::borrow::Cow;
use std::io::{self, ErrorKind};
use std::iter::FusedIterator;
use std::ops::Range;
use std::path::{Path, PathBuf};

use furet::{
    Alphabet, Builder, Costs, CostsError, Error, FindInReader, FindIter, Fragment, Index,
    IndexBuilder, IndexKind, Match, Repeat, Searcher, Select, Strand, Strands,
};

use crate::{Data, Shared, Value};

implements!(Alphabet, Costs, Fragment, IndexKind, Strands: Value + Default);
implements!(Match, Strand: Value + Ord);
implements!(Repeat, Select: Value);
implements!(Error: Data + Clone + Eq + std::error::Error);
implements!(CostsError: Data + Copy + Eq + std::error::Error);
implements!(Builder: Shared + Clone + Default);
implements!(Searcher: Shared);
implements!(FindIter: Shared + FusedIterator<Item = Match>);
implements!(FindInReader<io::Empty>: Shared + FusedIterator<Item = io::Result<Match>>);
implements!(Index: Data);
implements!(IndexBuilder: Data + Clone + Default);

const COSTS: Result<Costs, CostsError> = Costs::new(1, 2, 3);

const fn costs(costs: Costs) -> [u32; 3] {
    [costs.insert(), costs.delete(), costs.substitute()]
}

fn variants() {
    let _ = [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];
    let _ = [Select::All, Select::Leftmost, Select::Places, Select::Best];
    let _ = [Strands::Both, Strands::Plus, Strands::Minus];
    let _ = [Strand::Plus, Strand::Minus];
    let _ = [Fragment::Shortest, Fragment::Longest];
    let _ = [IndexKind::SuffixArray, IndexKind::Fm];
}

fn error(error: Error) {
    match error {
        Error::Pattern { pattern, reason, .. } => drop::<(String, String)>((pattern, reason)),
        Error::Limit { limit, unit, .. } => {
            let _: (usize, &'static str) = (limit, unit);
        }
        Error::Options { reason, .. } => drop::<String>(reason),
        Error::Io { path, kind, reason, .. } => {
            drop::<(PathBuf, ErrorKind, String)>((path, kind, reason))
        }
        Error::Saved { path, reason, .. } => drop::<(Option<PathBuf>, String)>((path, reason)),
        _ => {}
    }
}

fn builder(builder: &mut Builder, name: &str, path: &Path) -> [Result<Searcher, Error>; 6] {
    let builder: &Builder = builder
        .ignore_case(true)
        .ignore_accents(true)
        .whole_words(true)
        .whole_lines(true)
        .select(Select::All)
        .alphabet(Alphabet::Dna)
        .strands(Strands::Plus)
        .hex(true)
        .regex(true)
        .fragment(Fragment::Longest)
        .max_errors(1_u32)
        .hamming(true)
        .costs(Costs::default())
        .wildcard('?')
        .text_wildcards(true)
        .compact(true)
        .algorithm(name);
    [
        builder.build(["a"]),
        builder.build(std::iter::once(vec![b'a'])),
        builder.build_named::<&str, Vec<u8>>([("name", Vec::new())]),
        builder.load(path),
        builder.load("path"),
        builder.load_bytes(name.as_bytes()),
    ]
}

fn searcher(searcher: &Searcher, text: &[u8], path: &Path) {
    let _: [Result<Searcher, Error>; _] =
        [Searcher::new("a"), Searcher::new(text), Searcher::load(path), Searcher::load("path")];
    let _: Result<(), Error> = searcher.save(path).and(searcher.save("path"));
    let _: FindInReader<'_, &[u8]> = searcher.find_in_reader::<&[u8]>(text);
    let _: io::Result<usize> = searcher.count_in_reader(text);
    let _: io::Result<bool> = searcher.is_match_in_reader(text);

    let _: fn() -> Builder = Searcher::builder;
    let _: fn(&[u8]) -> Result<Searcher, Error> = Searcher::from_bytes;
    let _: fn(&Searcher) -> Result<Vec<u8>, Error> = Searcher::to_bytes;
    let _: for<'s, 't> fn(&'s Searcher, &'t [u8]) -> FindIter<'s, 't> = Searcher::find_iter;
    let _: fn(&Searcher, &[u8]) -> usize = Searcher::count;
    let _: fn(&Searcher, &[u8]) -> bool = Searcher::is_match;
    let _: fn(&Searcher, &[u8], usize) -> Vec<Match> = Searcher::find_parallel;
    let _: fn(&Searcher, &[u8], usize) -> usize = Searcher::count_parallel;
    let _: fn(&Searcher, &Match, &[u8]) -> String = Searcher::cigar;
    let _: fn(&Searcher) -> usize = Searcher::pattern_count;
    let _: fn(&Searcher, usize) -> Cow<'_, [u8]> = Searcher::pattern;
    let _: fn(&Searcher) -> String = Searcher::plan;
    let _: Vec<(&'static str, &'static str)> = furet::algorithms().collect();
}

fn found(found: &Match) -> ([usize; 3], Range<usize>, u32, Strand) {
    ([found.start(), found.end(), found.id()], found.range(), found.cost(), found.strand())
}

fn index(index: &Index, path: &Path, Repeat { length, count, first, .. }: Repeat) {
    let mut builder: IndexBuilder = Index::builder();
    let builder: &IndexBuilder =
        builder.kind(IndexKind::Fm).alphabet(Alphabet::Dna).ignore_case(true);
    let _: [Result<Index, Error>; _] =
        [builder.build("a"), Index::new(Vec::new()), Index::load(path), Index::load("path")];
    let _: [usize; _] = [builder.memory(length), count, first, index.size(), index.text_length()];
    let _: Result<(), Error> = index.save(path).and(index.verify());
    let _: (IndexKind, Alphabet, bool) = (index.kind(), index.alphabet(), index.ignores_case());

    let _: fn(&[u8]) -> Result<Index, Error> = Index::from_bytes;
    let _: fn(&Index) -> Vec<u8> = Index::to_bytes;
    let _: fn(&Index) -> Builder = Index::searcher;
    let _: fn(&Index, &Searcher) -> Result<Vec<Match>, Error> = Index::find;
    let _: fn(&Index, &Searcher) -> Result<usize, Error> = Index::count;
    let _: fn(&Index, &Searcher, usize) -> Result<Vec<Match>, Error> = Index::find_parallel;
    let _: fn(&Index, &Searcher, usize) -> Result<Vec<usize>, Error> = Index::tally;
    let _: fn(&Index, usize) -> Result<Vec<Repeat>, Error> = Index::repeats;
    let _: fn(&Index, Range<usize>) -> Option<Vec<u8>> = Index::text;
}
