//! Finds a motif in a FASTA file, which may be compressed, and then a word in a directory.
//!
//! ```text
//! cargo run -p furet-io --example search -- GAATTC genome.fa.gz FileSearch docs
//! ```

use furet::Searcher;
use furet_io::{FileSearch, Flow, Input, Walk};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [motif, genome, word, directory] = &arguments[..] else {
        return Err("usage: search MOTIF FASTA WORD DIRECTORY".into());
    };

    let motifs = FileSearch::new(Searcher::new(motif)?);
    let mut warnings = motifs.for_each(Input::file(genome), |found| {
        let record = String::from_utf8_lossy(found.record().unwrap_or_default());
        println!("{record}\t{:?}\t{:?}", found.range(), found.strand());
        Flow::Continue
    })?;

    let words = FileSearch::new(Searcher::builder().whole_words(true).build([word])?);
    let mut walk = Walk::new([directory]);
    walk.git_ignore(true);
    warnings.extend(words.for_each_block(walk, |lines| {
        for line in lines.selected() {
            let number = lines.number_at(line.start).expect("lines are numbered by default");
            let text = String::from_utf8_lossy(lines.text()[line].trim_ascii_end());
            println!("{}:{number}:{text}", lines.input().path().display());
        }
        Flow::Continue
    })?);

    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
