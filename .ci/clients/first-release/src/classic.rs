//! The crate `furet-classic`.

use std::ops::{IndexMut, Range};

use furet_classic::automata::*;
use furet_classic::bit_parallel::*;
use furet_classic::catalogue::{self, Entry, Family, Prepared};
use furet_classic::comparison::*;
use furet_classic::description::{Columns, Description, Heading, Table, Transition};
use furet_classic::tables::{self, SuffixAutomaton, Transitions};
use furet_classic::taught::*;
use furet_classic::{
    Algorithm, Counter, Event, List, Matcher, Observer, Pattern, Recorder, Search, Symbol,
    SymbolMap,
};

use crate::Data;

implements!(
    BackwardOracle, ExtendedOracle, ForwardDawg, ForwardOracle, ImprovedLinearDawg,
    ImprovedLinearDawg2, LinearDawg, ReverseFactor, SimplifiedExtendedOracle,
    SimplifiedForwardOracle, SuccinctDawg, TurboReverseFactor, WideWindow, AverageOptimalShiftOr,
    BitWideWindow, Blim, Bndm, Bndm2, BndmHorspool, BndmQ, DoubleWideWindow, FactorizedBndm,
    FactorizedShiftAnd, FastAverageOptimalShiftOr, Fndm, ForwardSbndm, HorspoolBndm, Lbndm,
    MultiwordBndm, PartitionedBndm, Sbndm, Sbndm2, SbndmQ, ShiftVector, Tndm, TwoSidedWideWindow,
    UfndmQ, AhmedKaykobadChowdhury, AlphaSkipSearch, ApostolicoCrochemore, BackwardFastSearch,
    BerryRavindran, Colussi, Epsm, FastSearch, ForwardFastSearch, FranekJenningsSmyth,
    GalilGiancarlo, GalilSeiferas, HashChain, HashQ<3>, HorspoolWithProbabilities,
    HorspoolWithQGrams, KmpSkipSearch, MaximalShift, NotSoNaive, OptimalMismatch, OrderedAlphabets,
    QuickSearch, Raita, ReverseColussi, SkipSearch, Smith, Ssabs, Ssef, TailedSubstring,
    TunedBoyerMoore, Tvsbs, TwoBlock, TwoSlidingWindows, TwoWay, WeakFactorRecognition, ZhuTakaoka,
    AhoCorasick, ApostolicoGiancarlo, Automaton, BoyerMoore, BoyerMooreD1, BoyerMooreExtended,
    BoyerMooreWeak, Galil, Horspool, KarpRabin, Kmp, MorrisPratt, Naive, NaiveBackward, ShiftAnd,
    ShiftOr, Simon, SimonMatrix, TurboBm:
    Algorithm<u8> + Data + Clone
);
implements!(char, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, &str: Symbol);
implements!((), Counter, Recorder: Observer + Default);
implements!(SymbolMap<char, u32>: IndexMut<char, Output = u32>);

/// A user's own algorithm, which is also an observer.
struct Own;

impl<S: Symbol> Algorithm<S> for Own {
    fn prepare(pattern: Pattern<'_, S>) -> Own {
        let _: Option<Pattern<S>> = Pattern::new(&pattern[..]);
        let _: Option<u8> = pattern[0].slot();
        Own
    }

    fn scan<O: Observer + ?Sized>(&self, mut search: Search<'_, S, O>) {
        let (m, n): (usize, usize) = search.lengths();
        let _: [&[S]; _] = [search.pattern(), search.read_block(0..m)];
        let _: (S, Option<S>, bool) = (search.read(n), search.try_read(n), search.equal(m, n));
        let _: Option<usize> =
            search.mismatch_forward(n, 0..m).or(search.mismatch_backward(n, 0..m));
        let _: [(); _] =
            [search.verify(n, 0..m), search.found(n), search.window(n), search.state(m)];
        let _: [(); _] = [search.bits(&[0_u64]), search.value("name", 0_u64)];
    }

    fn describe(&self, description: &mut Description<S>) {
        let Table { title, columns, rows, .. } = &description.tables[0];
        let _: (&str, &Columns<S>, &[(Heading<S>, Vec<isize>)]) = (title, columns, rows);
        let Transition { from, symbol, to, .. } = description.transitions[0];
        let _: (usize, Option<S>, usize) = (from, symbol, to);
    }
}

impl Observer for Own {
    fn observe(&mut self, event: impl FnOnce() -> Event) {
        let _ = [Event::Window(0), Event::Read(0), Event::State(0), Event::Found(0), event()];
        let _ = [Event::Bits(vec![0]), Event::Value("name", 0)];
        let _ = Event::Compare { text: 0, pattern: 0, equal: true };
    }
}

fn matcher(text: &[char]) -> (Vec<usize>, Description<char>) {
    let matcher: Matcher<Own, char> = Own::matcher(text);
    matcher.search(text, &mut Own, |_: usize| {});
    let _: Option<&Own> = matcher.algorithm();
    let _ = [Columns::Positions, Columns::Prefixes, Columns::Suffixes, Columns::Symbols(vec!['a'])];
    let _ = (Columns::<char>::Unnamed, [Heading::Name("name"), Heading::Symbol('a')]);
    (matcher.find_all(text), matcher.describe())
}

fn by_name(text: &[u8]) -> Option<()> {
    let _: Vec<&'static Entry> = catalogue::all().collect();
    let entry: &'static Entry = catalogue::find("kmp")?;
    let _: [&'static str; _] = [entry.name, entry.aliases[0], entry.authors, entry.summary];
    let _: (Option<u16>, &str, &str) = (entry.year, entry.names().next()?, entry.family.name());
    let _ = [Family::Comparison, Family::Automata, Family::BitParallel];
    List::new(entry, &[text]).search(text, |_: usize, _: usize| {});

    let prepared: Box<dyn Prepared> = entry.prepare(text);
    prepared.search(text, &mut |_: usize| {});
    prepared.watch(text, &mut |_: Event| {});
    let (cost, record): (Counter, Recorder) = (prepared.cost(text), prepared.record(text));
    let _: [usize; _] = [cost.comparisons, cost.reads, cost.windows, cost.transitions];
    let _: [usize; _] = [cost.occurrences, cost.inspections()];
    let _: [Vec<usize>; _] = [prepared.find_all(text), record.windows(), record.states()];
    let _: (Description, Vec<Event>) = (prepared.describe(), record.events);
    Some(())
}

fn tables<S: Symbol>(word: &[S]) {
    let _: [SymbolMap<S, usize>; _] =
        [SymbolMap::new(0), tables::bad_character(word), tables::distances_to_end(word)];
    let _: [Vec<isize>; _] = [tables::borders(word), tables::strong_borders(word)];
    let _: [Vec<usize>; _] = [tables::prefixes(word), tables::suffixes(word)];
    let _: [Vec<usize>; _] = [tables::good_suffix(word), tables::weak_good_suffix(word)];
    let _: [Transitions<S>; _] = [tables::factor_oracle(word), tables::prefix_automaton(word)];
    let automaton = SuffixAutomaton::new(word);
    let arcs: &Transitions<S> = automaton.transitions();
    let _: [usize; _] = [tables::period(word), arcs.next(0, word[0]), automaton.next(0, word[0])];
    let _: [usize; _] = [automaton.longest(0), automaton.link(0), automaton.first_end(0)];
    let _: (usize, bool) = (automaton.state_count(), automaton.is_terminal(0));
    let _: Vec<(S, usize)> = arcs.leaving(0).collect();
}

fn lists_and_errors<S: Symbol>(word: &[S]) {
    let automaton = AhoCorasick::<S>::new([word]);
    automaton.search(word, &mut (), |_: usize, _: usize| {});
    let State { depth, next, fail, report, patterns, .. } = automaton.states()[0].clone();
    let _: (usize, Vec<(S, usize)>, Option<usize>, Vec<usize>) =
        (depth, next, fail.or(report), patterns);

    let table = Sellers::new(word, word, [1_u32; 3], &mut ());
    let _: (Vec<Vec<u64>>, Vec<Factor>) =
        (table.columns().collect(), table.within(1_u64).collect());
    let Factor { range, cost, script, .. } = table.best();
    let _: (Range<usize>, u64) = (range, cost);
    let (Edit::Keep | Edit::Substitute | Edit::Delete | Edit::Insert) = script[0];
}

fn gram_lengths() {
    let _: fn(&AverageOptimalShiftOr) -> usize = AverageOptimalShiftOr::q;
    let _: fn(&FastAverageOptimalShiftOr) -> usize = FastAverageOptimalShiftOr::q;
    let _: fn(&BndmQ) -> usize = BndmQ::q;
    let _: fn(&SbndmQ) -> usize = SbndmQ::q;
    let _: fn(&UfndmQ) -> usize = UfndmQ::q;
}
