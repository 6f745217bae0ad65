//! Searches a gzipped FASTA file and a directory.

use std::fs;
use std::io::Write;

use flate2::write::GzEncoder;
use furet::{Searcher, Strand};
use furet_io::{FileSearch, Flow, Input, Walk};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let (genome, notes) = (folder.path().join("genome.fa.gz"), folder.path().join("notes"));
    let mut encoder = GzEncoder::new(fs::File::create(&genome)?, flate2::Compression::default());
    encoder.write_all(b">one first\nTTGA\nCCTT\n>two\nAGGTCA\n")?;
    encoder.finish()?;
    fs::create_dir_all(notes.join("old"))?;
    for (name, text) in
        [(".gitignore", "*.log"), ("a.log", "GACC"), ("b", "\nsee GACC"), ("old/c", "GACC")]
    {
        fs::write(notes.join(name), text)?;
    }

    let search = FileSearch::new(Searcher::new("GACC")?);
    let mut sites = Vec::new();
    search.for_each(Input::file(genome), |found| {
        sites.push((found.record().unwrap_or_default().to_vec(), found.range(), found.strand()));
        Flow::Continue
    })?;
    assert_eq!(sites, [("one".into(), 2..6, Strand::Plus), ("two".into(), 1..5, Strand::Minus)]);

    let mut places = Vec::new();
    search.for_each(Walk::new([&notes]).git_ignore(true).inputs(), |found| {
        places.push((found.input().path().to_owned(), found.line(), found.column()));
        Flow::Continue
    })?;
    assert_eq!(
        places,
        [(notes.join("b"), Some(2), Some(5)), (notes.join("old/c"), Some(1), Some(1))]
    );
    Ok(())
}
