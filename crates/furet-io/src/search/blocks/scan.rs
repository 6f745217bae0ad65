//! The ordered side of a search: each input's events, around the results of its blocks.

use std::sync::atomic::Ordering::Relaxed;

use super::job::{Done, ScanJob};
use super::{Consumer, Search};
use crate::error::{Error, ErrorKind};
use crate::options::ReadOptions;
use crate::search::sink::{Announcer, Flow};
use crate::source::input::Input;

/// Runs `search` over `inputs` on all threads, and gives `consumer` the results in order. Fails at
/// the first input for which the patterns are refused, since that is no fault of the input.
pub(crate) fn scan<S: Search>(
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    options: &ReadOptions,
    search: &S,
    consumer: &mut impl Consumer<S::Found>,
) -> Result<(), Error> {
    let job = ScanJob::new(search, options);
    let (mut announcer, mut is_within_input, mut outcome) =
        (Announcer::new(options), false, Ok(()));
    let mut consume = |done: Result<Done<S::Found>, Error>| {
        let Done { input, block, length, found, is_invalid_utf8, ending } = match done {
            Ok(done) => done,
            Err(error) if matches!(error.kind(), ErrorKind::Patterns(_)) => {
                outcome = Err(error);
                return Flow::Stop;
            }
            Err(error) => return fail(consumer, error),
        };
        if input.is_over.load(Relaxed) {
            return Flow::Continue;
        }
        let (info, mut flow) = (&input.info, Flow::Continue);
        if !std::mem::replace(&mut is_within_input, true) {
            consumer.begin(info);
            flow = announcer.begin(consumer.events(), info, search.searcher(info));
        }
        if flow == Flow::Continue {
            if is_invalid_utf8 && !input.is_invalid_utf8.swap(true, Relaxed) {
                announcer.invalid_utf8(consumer.events(), info);
            }
            flow = consumer.take(&input, &block, found);
            if flow != Flow::Stop {
                flow = flow.max(consumer.events().progress(info, length));
            }
        }
        job.recycle(block);
        if ending.is_some() && flow == Flow::Continue {
            for kind in info.late_warnings.take() {
                consumer.events().warning(&info.warning(kind));
            }
        }
        let ended = match (flow, ending) {
            (Flow::Continue, None) | (Flow::Stop, _) => return flow,
            (Flow::Continue, Some(Err(kind))) => fail(consumer, info.error(kind)),
            _ => match consumer.end(info, flow == Flow::SkipInput) {
                Flow::Stop => Flow::Stop,
                _ => consumer.events().end(info),
            },
        };
        is_within_input = false;
        input.is_over.store(true, Relaxed);
        ended
    };
    furet::unstable::io::run(&job, job.limits, job.groups(inputs), |all| {
        let is_stopped = all.into_iter().any(|done| consume(done) == Flow::Stop);
        if is_stopped { Flow::Stop } else { Flow::Continue }.for_scheduler()
    });
    outcome
}

fn fail<Found>(consumer: &mut impl Consumer<Found>, error: Error) -> Flow {
    consumer.fail();
    consumer.events().error(error)
}
