//! The ordered share of a search for matches: selection across blocks, and circles.
//!
//! A selection may hold a match back until a later one settles it, by when its block is gone. So
//! each held match is located and copied before its block is given back.

use furet::Match;
use furet::unstable::io::{Backlog, Window, WindowStream, scanner};

use super::circle::Circle;
use super::file_match::HeldMatch;
use super::finder::{Finder, Found, Matches};
use super::locate::Locator;
use super::output::Output;
use crate::format::block::Block;
use crate::info::InputInfo;
use crate::search::blocks::{Consumer, OpenInput};
use crate::search::sink::{Events, Flow};

pub(super) struct Selection<'a, 'o> {
    finder: &'a Finder<'a>,
    output: Output<'o>,
    /// `None` until a block needs it, and again once it has given all that it held.
    stream: Option<WindowStream>,
    held: Backlog<HeldMatch>,
    circle: Circle,
}

impl<'a, 'o> Selection<'a, 'o> {
    pub(super) fn new(finder: &'a Finder<'a>, output: Output<'o>) -> Self {
        Selection {
            finder,
            output,
            stream: None,
            held: Backlog::default(),
            circle: Circle::default(),
        }
    }

    /// Scans what is left of `window`, and gives the matches that this settles.
    fn select(
        &mut self,
        window: Window,
        input: &InputInfo,
        block: &Block,
        locator: &mut Locator,
    ) -> Flow {
        let Selection { finder, output, stream, held, circle } = self;
        let searcher = finder.searcher_of(input);
        let (scanner, has_circles) = (scanner(searcher), finder.search.has_circles(input));
        let stream = stream.get_or_insert_with(|| WindowStream::new(scanner));
        stream.open(window);
        let mut flow = Flow::Continue;
        while flow == Flow::Continue {
            let step = match has_circles {
                true => {
                    stream.step_where(scanner, &block.text, |hit| circle.keeps(block, hit, locator))
                }
                false => stream.step(scanner, &block.text),
            };
            let Some(mut matches) = step else { break };
            let released = take_released(held, matches);
            let mut copies = released.iter();
            let mut locate = |found: Match| match copies.next() {
                Some(copy) => copy.get(input, searcher),
                None => locator.locate(found),
            };
            for (next_record, stray) in circle.take_ended() {
                let earlier;
                (earlier, matches) =
                    matches.split_at(matches.partition_point(|found| found.start() < next_record));
                flow = flow.and_then(|| output.give(earlier, &mut locate));
                flow = flow.and_then(|| {
                    output.give(&[stray.location.found], |_| stray.get(input, searcher))
                });
            }
            flow = flow.and_then(|| output.give(matches, locate));
            if output.locates() && flow == Flow::Continue {
                if held.len() > 2 * stream.held_count() {
                    held.retain(|copy| stream.is_held(&copy.location.found));
                }
                for &found in stream.newly_held() {
                    held.push(HeldMatch::of(&locator.locate(found)));
                }
            }
        }
        flow
    }

    /// Gives the matches that are held back, where nothing that follows can bear on them.
    fn release(&mut self, input: &InputInfo) -> Flow {
        let Some(mut stream) = self.stream.take() else { return Flow::Continue };
        let (searcher, mut held) = (self.finder.searcher_of(input), std::mem::take(&mut self.held));
        let mut flow = Flow::Continue;
        stream.open(Window::end());
        while flow == Flow::Continue
            && let Some(matches) = stream.step(scanner(searcher), &[])
        {
            let released = take_released(&mut held, matches);
            let mut copies = released.iter().map(|copy| copy.get(input, searcher));
            flow = self.output.give(matches, |_| copies.next().expect("each was held"));
        }
        self.circle.end_record(usize::MAX);
        self.circle.take_ended().fold(flow, |flow, (_, stray)| {
            flow.and_then(|| {
                self.output.give(&[stray.location.found], |_| stray.get(input, searcher))
            })
        })
    }
}

/// The copies of the first of `matches`, as far as they were held. The copies before them, which
/// selection has dropped, go too.
fn take_released(held: &mut Backlog<HeldMatch>, matches: &[Match]) -> Vec<HeldMatch> {
    let copy_of = |found: &Match| {
        while held.pop_if(|copy| copy.location.found < *found).is_some() {}
        held.pop_if(|copy| copy.location.found == *found)
    };
    matches.iter().map_while(copy_of).collect()
}

impl Consumer<Found> for Selection<'_, '_> {
    fn events(&mut self) -> &mut dyn Events {
        self.output.events()
    }

    fn begin(&mut self, _: &InputInfo) {
        (self.stream, self.held, self.circle) = Default::default();
        self.output.begin();
    }

    fn take(&mut self, input: &OpenInput, block: &Block, found: Found) -> Flow {
        let (before, input) = (input.ledger.consume(), &input.info);
        let searcher = self.finder.searcher_of(input);
        let lines = found.lines.as_ref().map(|index| (index, before));
        let mut locator = Locator::new(input, searcher, block, lines);
        match found.matches {
            Matches::Counted(count) => {
                self.output.add(count);
                self.release(input)
            }
            Matches::Selected(text, rest) => {
                const MOST_SPARE: usize = 40;
                let flow = self.release(input).and_then(|| self.output.give_text(&text));
                if text.capacity() >= 16 << 10 {
                    self.finder.texts.give_back(text, MOST_SPARE);
                }
                flow.and_then(|| self.output.give(&rest, |found| locator.locate(found)))
            }
            Matches::Unselected(window) => self.select(window, input, block, &mut locator),
        }
    }

    fn end(&mut self, input: &InputInfo, was_skipped: bool) -> Flow {
        let flow = if was_skipped { Flow::SkipInput } else { self.release(input) };
        if flow == Flow::Stop { flow } else { self.output.end() }
    }
}
