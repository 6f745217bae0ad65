//! The engine of a searcher that is meant for an index. It keeps the folded patterns, which the
//! index looks up, and builds the tables of a scan only when some text has to be scanned.

use std::fmt;
use std::sync::OnceLock;

use crate::Error;
use crate::config::options::Options;
use crate::engine::Engine;
use crate::engine::approximate;
use crate::patterns::preparation::Prepared;

pub(crate) struct Deferred {
    pub prepared: Prepared,
    /// Whether only equal bytes match.
    pub is_exact: bool,
    /// No less than that of the engine.
    pub span: Option<usize>,
    options: Options,
    engine: OnceLock<Engine>,
}

impl Deferred {
    pub(crate) fn new(prepared: &Prepared, options: &Options) -> Result<Deferred, Error> {
        let (is_exact, longest) =
            (prepared.is_exact(options), prepared.folded.lengths().max().unwrap_or(0));
        let (span, engine) = if options.allows_errors() {
            // Errors always call for windows, and only their engine has reasons to refuse.
            let engine = Engine::for_literals(prepared, options)?;
            (engine.span(), engine.into())
        } else if is_exact {
            (Some(longest), OnceLock::new())
        } else {
            (Some(approximate::span_without_errors(longest, options)), OnceLock::new())
        };
        Ok(Deferred {
            prepared: prepared.clone(),
            is_exact,
            span,
            options: options.clone(),
            engine,
        })
    }

    pub(crate) fn engine(&self) -> &Engine {
        self.engine.get_or_init(|| {
            Engine::for_literals(&self.prepared, &self.options).expect("only errors are refused")
        })
    }

    /// See [`Engine::align`].
    pub(crate) fn align(&self, id: usize, fragment: &[u8], cost: usize) -> Option<Vec<u8>> {
        self.options.allows_errors().then(|| self.engine().align(id, fragment, cost))?
    }

    pub(crate) fn describe(&self) -> String {
        self.engine.get().map_or_else(|| "the index alone".into(), Engine::describe)
    }
}

impl fmt::Debug for Deferred {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe())
    }
}
