//! A searcher's patterns, looked up; then counted, or located if that costs less than a scan.
//!
//! A *row* is a suffix's place in the sorted order, so a key's occurrences are a range of rows.
//! Whichever way is taken, the matches are those of a scan.

use std::ops::Range;
use std::sync::Arc;

use super::located::Located;
use super::seeds::{Role, Seed, Seeder, Seeds};
use super::{Index, IndexKind};
use crate::Error;
use crate::config::Alphabet;
use crate::config::Select;
use crate::error::Refusal;
use crate::matches::Match;
use crate::patterns::List;
use crate::patterns::Prepared;
use crate::patterns::Strings;
use crate::plan;
use crate::search::Scanner;
use crate::search::map_in_order;
use crate::search::scheduler::Flow;
use crate::text::fold::{Folded, Folding};

const PATTERNS_PER_TASK: usize = 2048;
const ROWS_PER_TASK: usize = 8192;
/// With a pattern for so many bytes of its file, a search touches every huge page of it anyway.
const BYTES_PER_PATTERN: usize = 256 << 10;
/// Located rows are held together, so past this many the text is scanned, in bounded memory.
const MOST_ROWS: usize = 1 << 24;

/// Estimated costs, in nanoseconds: of locating and ordering a row, of starting on a window, and of
/// work so short that the index is always used.
const ARRAY_ROW: f64 = 40.0;
const FM_ROW: f64 = 300.0;
const WINDOW: f64 = 500.0;
const NEGLIGIBLE: f64 = 1e6;

/// A search whose patterns have been looked up.
pub struct Query<'a> {
    index: &'a Index,
    scanner: &'a Scanner,
    pattern_count: usize,
    threads: usize,
    /// `None` if the whole text must be scanned.
    seeds: Option<Vec<Seeds>>,
    /// The folded patterns, if the keys have lost a case that matters.
    cased: Option<Arc<Strings>>,
    /// The irregular stretches, if this search would see them otherwise than the keys do.
    irregular: &'a [[usize; 2]],
}

impl Index {
    /// Looks up a searcher's patterns, for the parts of its alphabet.
    pub(crate) fn look_up<'a>(
        &'a self,
        scanner: &'a Scanner,
        patterns: &List,
        threads: usize,
    ) -> Result<Query<'a>, Error> {
        self.check_unchanged()?;
        let config = &scanner.config;
        if config.ignore_case && !config.alphabet.is_sequence() && !self.ignores_case {
            let reason = "ignoring case needs an index that was built to ignore it";
            return Err(Error::refusal(Refusal::IndexCase, reason));
        }
        if let Some(file) = &self.file
            && patterns.count() > file.length() / BYTES_PER_PATTERN
        {
            file.prefer_huge();
        }
        let composes = scanner.folding.is_some() || self.ignores_case;
        let mut query = Query {
            index: self,
            scanner,
            pattern_count: patterns.count(),
            threads,
            seeds: None,
            cased: None,
            irregular: if composes && config.alphabet == Alphabet::Text {
                &self.irregular
            } else {
                &[]
            },
        };
        let is_scan = config.regex
            || config.algorithm.is_some()
            || scanner.properties.span.is_none()
            || scanner.folding.as_ref().is_some_and(Folding::strips_accents);
        query.seeds = match &scanner.for_index {
            _ if is_scan => None,
            Some(prepared) => query.seeds_of(prepared),
            None => query.seeds_of(&plan::prepare(patterns, config)?),
        };
        Ok(query)
    }
}

impl<'a> Query<'a> {
    fn seeds_of(&mut self, literals: &Prepared) -> Option<Vec<Seeds>> {
        let (scanner, count) = (self.scanner, literals.folded.len());
        let seeder = Seeder::new(self.index, scanner, literals)?;
        self.cased = seeder.folding.as_ref().map(|_| literals.folded.clone());
        let needs_line_ends =
            scanner.config.select == Select::Best && scanner.config.alphabet.is_sequence();
        let mut all = Some(vec![seeder.of_text(scanner.reach.context, needs_line_ends)]);
        map_in_order(
            (0..count).step_by(PATTERNS_PER_TASK),
            self.threads,
            |first| seeder.of_patterns(first..count.min(first + PATTERNS_PER_TASK)),
            |seeds| {
                all = all.take().zip(seeds).map(|(mut all, seeds)| {
                    all.push(seeds);
                    all
                });
                if all.is_some() { Flow::Continue } else { Flow::Stop }
            },
        );
        all
    }

    /// By id, the number of matches in all the parts, if the rows tell it without being located.
    pub fn counts(&self) -> Option<Vec<usize>> {
        let (scanner, alphabets) = (self.scanner, &self.index.parts.alphabets);
        let keeps_all = scanner.config.select == Select::All
            && scanner.boundary.is_none()
            && self.cased.is_none()
            && self.irregular.is_empty()
            && alphabets.iter().all(|&alphabet| alphabet == scanner.config.alphabet);
        let all = self.seeds.as_ref().filter(|_| keeps_all)?;
        let mut counts = vec![0; self.pattern_count];
        for seeds in all {
            for seed in &seeds.list {
                match seed.role {
                    Role::Whole { id, .. } if !seeds.may_cross || alphabets.len() == 1 => {
                        counts[id as usize] += seed.rows.len();
                    }
                    _ => return None,
                }
            }
        }
        Some(counts)
    }

    /// Whether locating these seeds costs less than scanning the whole text.
    fn is_selective(&self, all: &[Seeds]) -> bool {
        let (index, scanner) = (self.index, self.scanner);
        let patterns = self.pattern_count as f64;
        let errors = f64::from(scanner.config.max_errors.unwrap_or(0)).min(16.0);
        let per_byte = (0.04 * patterns.sqrt()).min(1.5) * (1.0 + 2.0 * errors)
            + if index.packed.is_some() { 0.15 } else { 0.0 };
        let per_row = if index.kind() == IndexKind::Fm { FM_ROW } else { ARRAY_ROW };
        let window = |width: usize| WINDOW + per_byte * (width + 2 * scanner.reach.context) as f64;
        let (mut rows, mut cost) = (0usize, 0.0);
        for seed in all.iter().flat_map(|seeds| &seeds.list) {
            let scan = if let Role::Piece { lead } = seed.role { window(lead) } else { 0.0 };
            rows = rows.saturating_add(seed.rows.len());
            cost += seed.rows.len() as f64 * (per_row + scan);
        }
        let scan = NEGLIGIBLE + per_byte * index.length as f64 + 100.0 * patterns;
        cost < scan && rows <= MOST_ROWS.max(8 * self.pattern_count)
    }

    /// Turns the seeds into occurrences and windows.
    ///
    /// # Errors
    /// If it comes upon damage.
    pub fn locate(mut self) -> Result<Located<'a>, Error> {
        let (index, scanner, threads) = (self.index, self.scanner, self.threads);
        let Some(all) = self.seeds.take().filter(|all| self.is_selective(all)) else {
            return Ok(Located::new(
                index,
                scanner,
                threads,
                Vec::new(),
                std::iter::once(0..index.length).collect(),
            ));
        };
        let mut seeds = all.into_iter().flat_map(|seeds| seeds.list).peekable();
        let tasks = std::iter::from_fn(|| {
            let (mut task, mut room) = (Vec::new(), ROWS_PER_TASK);
            while let Some(seed) = seeds.peek_mut().filter(|_| room > 0) {
                let rows = seed.rows.start..seed.rows.end.min(seed.rows.start + room);
                (seed.rows.start, room) = (rows.end, room - rows.len());
                task.push(Seed { rows, role: seed.role });
                seeds.next_if(|seed| seed.rows.is_empty());
            }
            Some(task).filter(|task| !task.is_empty())
        });
        let context = scanner.reach.context;
        let around =
            |&[start, end]: &[usize; 2]| start.saturating_sub(context)..end.saturating_add(context);
        let (mut batches, mut windows) =
            (Vec::new(), Vec::from_iter(self.irregular.iter().map(around)));
        let mut is_sound = true;
        map_in_order(
            tasks,
            threads,
            |task| self.locate_task(&task),
            |located| {
                let Some((matches, more)) = located else {
                    is_sound = false;
                    return Flow::Stop;
                };
                batches.push(matches);
                windows.extend(more);
                Flow::Continue
            },
        );
        is_sound
            .then(|| Located::new(index, scanner, threads, batches, windows))
            .ok_or_else(|| index.damage_error())
    }

    /// `None` after damage.
    fn locate_task(&self, seeds: &[Seed]) -> Option<(Vec<Match>, Vec<Range<usize>>)> {
        let mut starts = Vec::with_capacity(ROWS_PER_TASK);
        seeds.iter().for_each(|seed| starts.extend(seed.rows.clone()));
        self.index.suffixes.locate(&mut starts);
        starts.iter().all(|&start| start < self.index.length).then_some(())?;
        let (mut matches, mut windows) = (Vec::with_capacity(starts.len()), Vec::new());
        let (mut starts, mut buffers) = (starts.into_iter(), Default::default());
        for seed in seeds {
            for start in starts.by_ref().take(seed.rows.len()) {
                match seed.role {
                    Role::Piece { lead } => windows.push(start.saturating_sub(lead)..start + 1),
                    Role::Whole { id, length, strand } => {
                        let found = Match::exact(start, start + length as usize, id).on(strand);
                        matches.extend(self.holds(found, &mut buffers).then_some(found));
                    }
                }
            }
        }
        Some((matches, windows))
    }

    /// Whether the keys of a pattern lie within a part of its alphabet, and have its case and its boundaries.
    #[inline]
    fn holds(&self, found: Match, (unpacked, folded): &mut (Vec<u8>, Folded)) -> bool {
        let (parts, scanner) = (&self.index.parts, self.scanner);
        let part = parts.at(found.start);
        let (within, alphabet) = (parts.range(part), parts.alphabets[part]);
        if found.end > within.end || alphabet != scanner.config.alphabet {
            return false;
        }
        if scanner.boundary.is_none() && self.cased.is_none() {
            return true;
        }
        // Four bytes show the character on either side.
        let around = found.start.saturating_sub(4).max(within.start)..within.end.min(found.end + 4);
        let (start, end) = (found.start - around.start, found.end - around.start);
        let mut text = self.index.slice(around, unpacked);
        if let Some(folding) = scanner.folding.as_ref().filter(|_| alphabet.is_sequence()) {
            text = folding.apply(text, folded).text;
        }
        scanner.boundary.is_none_or(|boundary| boundary.allows(text, start, end))
            && self.cased.as_ref().is_none_or(|cased| *cased.get(found.id()) == text[start..end])
    }
}
