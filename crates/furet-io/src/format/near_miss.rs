//! Inputs with no telling extension that are FASTA or FASTQ but for some untidiness.
//!
//! Quoted mail also starts with `>`, and a script with `;` or `@`, so here the residues themselves must
//! be the evidence. Spaces and comments among nucleotides are forgiven. Whatever else keeps an input
//! of plain residues from being sequences earns a warning.

use super::sequence::is_residue;
use crate::options::Format;

/// What an untidy input is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Sequences(Format),
    /// Text that resembles this format.
    NearMiss(Format),
    Text,
    /// No residue has come yet.
    Undecided,
}

/// The letters of some residues, whatever their case.
#[derive(Default)]
pub(super) struct Letters([usize; 32]);

impl Letters {
    pub(super) fn add(&mut self, bytes: &[u8]) {
        let letters = bytes.iter().filter(|byte| byte.is_ascii_alphabetic());
        letters.for_each(|letter| self.0[usize::from(letter & 31)] += 1);
    }

    pub(super) fn total(&self) -> usize {
        self.0.iter().sum()
    }

    fn count(&self, letters: &[u8]) -> usize {
        letters.iter().map(|letter| self.0[usize::from(letter & 31)]).sum()
    }

    fn are_mostly_bases(&self) -> bool {
        10 * self.count(b"ACGTUN") >= 9 * self.total()
    }

    pub(super) fn are_nucleotides(&self) -> bool {
        self.are_mostly_bases() || self.count(b"ACGTURYSWKMBDHVN") == self.total()
    }
}

/// A title or a few notes may come before the first header.
const MOST_LINES_ABOVE: usize = 5;
/// So many letters of one kind are no word of a language.
const ENOUGH_LETTERS: usize = 20;

/// Judges the start of an input, whose last line may be cut.
pub(super) fn judge(sample: &[u8]) -> Verdict {
    let lines = sample.split(|&byte| byte == b'\n' || byte == b'\r').map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty());
    // Faults are what the parser would refuse.
    let (mut faults, mut has_comments) = (0, false);
    let format = loop {
        match lines.next().map(|line| line[0]) {
            Some(b'>') => break Format::Fasta,
            Some(b'@') => break Format::Fastq,
            Some(b';') => has_comments = true,
            Some(_) if faults < MOST_LINES_ABOVE => faults += 1,
            None if faults == 0 => return Verdict::Undecided,
            _ => return Verdict::Text,
        }
    };
    faults += usize::from(has_comments && format == Format::Fastq);
    let (mut letters, mut capitals, mut words, mut others) = (Letters::default(), 0, 0, 0);
    let (mut headers, mut has_plus) = (1, false);
    for line in lines {
        match (format, line[0]) {
            (Format::Fasta, b'>') => headers += 1,
            (Format::Fasta, b';') => {}
            (Format::Fastq, b'+') => has_plus = true,
            _ => {
                letters.add(line);
                capitals += line.iter().filter(|byte| byte.is_ascii_uppercase()).count();
                words += line
                    .split(|byte| !byte.is_ascii_alphabetic())
                    .filter(|word| !word.is_empty())
                    .count();
                others += line
                    .iter()
                    .filter(|&&byte| !is_residue(byte) && !b" \t".contains(&byte))
                    .count();
            }
        }
        if has_plus {
            break;
        }
    }
    let total = letters.total();
    let is_long = total >= ENOUGH_LETTERS;
    let has_one_case = capitals == 0 || capitals == total;
    let are_nucleotides = match is_long {
        true => letters.are_nucleotides(),
        false => total >= 4 && has_one_case && letters.are_mostly_bases(),
    };
    let are_amino_acids = is_long && capitals == total && total >= 8 * words;
    match () {
        () if total == 0 && others == 0 && headers < 3 && !has_plus => Verdict::Undecided,
        () if !(are_nucleotides || are_amino_acids) || 3 * others > total => Verdict::Text,
        () if format == Format::Fastq && !has_plus => Verdict::Undecided,
        () if are_nucleotides && faults + others == 0 => Verdict::Sequences(format),
        () => Verdict::NearMiss(format),
    }
}
