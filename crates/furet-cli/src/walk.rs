//! From the paths on the command line to the inputs, in order.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use furet_io::{Error, Input};
use globset::{GlobBuilder, GlobMatcher};
use ignore::{DirEntry, WalkBuilder};

use crate::Failure;

/// `--include` and `--exclude`: the last glob that matches decides; if none does, a file is
/// searched unless the first is an `--include`.
#[derive(Clone, Default)]
pub struct Globs(Vec<(GlobMatcher, bool)>);

impl Globs {
    pub fn push(&mut self, glob: &str, includes: bool) -> Result<(), Failure> {
        // As in the shell's patterns, a brace is an ordinary character and so is a lone bracket.
        let glob = glob.trim_end_matches('/').replace('{', "[{]").replace('}', "[}]");
        let matcher =
            GlobBuilder::new(&glob).backslash_escape(true).allow_unclosed_class(true).build()?;
        self.0.push((matcher.compile_matcher(), includes));
        Ok(())
    }

    fn allow(&self, matches: impl Fn(&GlobMatcher) -> bool) -> bool {
        let decisive = self.0.iter().rfind(|(glob, _)| matches(glob));
        decisive.map_or(self.0.first().is_none_or(|&(_, includes)| !includes), |&(_, includes)| {
            includes
        })
    }

    fn allow_entry(&self, entry: &DirEntry) -> bool {
        self.allow(|glob| glob.is_match(entry.file_name()))
    }

    /// A path that was typed is matched by any of its tails.
    fn allow_argument(&self, path: &Path) -> bool {
        let tail = |skipped| path.components().skip(skipped).collect::<PathBuf>();
        self.allow(|glob| {
            (0..path.components().count()).any(|skipped| glob.is_match(tail(skipped)))
        })
    }
}

#[derive(Default)]
pub struct Walk {
    /// Each path, and whether it is a directory. An empty directory is the current one, unnamed.
    paths: Vec<(PathBuf, bool)>,
    pub files: Globs,
    pub directories: Globs,
    pub git_ignore: bool,
}

type Inputs = Box<dyn Iterator<Item = Result<Input, Error>> + Send>;

impl Walk {
    /// With no path: the current directory if `recursive`, or else standard input.
    pub fn new(paths: Vec<OsString>, recursive: bool) -> Walk {
        let mut paths: Vec<_> = paths
            .into_iter()
            .map(|path| (PathBuf::from(&path), path != "-" && Path::new(&path).is_dir()))
            .collect();
        if paths.is_empty() {
            paths.push(if recursive { (PathBuf::new(), true) } else { ("-".into(), false) });
        }
        Walk { paths, ..Walk::default() }
    }

    /// Whether results must say which input they come from.
    pub fn has_several(&self) -> bool {
        self.paths.len() > 1 || self.paths[0].1
    }

    pub fn inputs(mut self, standard_name: &Path) -> Inputs {
        let (mut paths, standard_name) =
            (std::mem::take(&mut self.paths), standard_name.to_owned());
        paths.retain(|(path, is_directory)| {
            let globs = if *is_directory { &self.directories } else { &self.files };
            path == Path::new("-") || globs.allow_argument(path) || !path.exists()
        });
        let file = move |path: PathBuf| {
            Ok(if path.as_os_str() == "-" {
                Input::standard(&standard_name)
            } else {
                Input::file(path)
            })
        };
        // An iterator that knows its length spares a single small file the start of a thread.
        if !paths.iter().any(|&(_, is_directory)| is_directory) {
            return Box::new(paths.into_iter().map(move |(path, _)| file(path)));
        }
        Box::new(paths.into_iter().flat_map(move |(path, is_directory)| -> Inputs {
            if is_directory { self.directory(path) } else { Box::new(std::iter::once(file(path))) }
        }))
    }

    /// The regular files under `root`. Links and devices are left alone, as by `grep -r`.
    fn directory(&self, root: PathBuf) -> Inputs {
        let is_unnamed = root.as_os_str().is_empty();
        let (files, directories, git_ignore) =
            (self.files.clone(), self.directories.clone(), self.git_ignore);
        let mut walk = WalkBuilder::new(if is_unnamed { Path::new(".") } else { &root });
        walk.standard_filters(git_ignore).hidden(false).ignore(false).require_git(false);
        walk.sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()));
        walk.filter_entry(move |entry| match entry.file_type() {
            Some(kind) if kind.is_dir() => {
                directories.allow_entry(entry) && !(git_ignore && entry.file_name() == ".git")
            }
            kind => kind.is_some_and(|kind| kind.is_file()) && files.allow_entry(entry),
        });
        Box::new(walk.build().filter_map(move |entry| match entry {
            Ok(entry)
                if entry.depth() == 0 || entry.file_type().is_some_and(|kind| kind.is_dir()) =>
            {
                None
            }
            Ok(entry) if is_unnamed => {
                Some(Ok(Input::file(entry.path().strip_prefix(".").unwrap_or(entry.path()))))
            }
            Ok(entry) => Some(Ok(Input::file(entry.into_path()))),
            Err(error) => Some(Err(walk_error(&root, &error))),
        }))
    }
}

fn walk_error(path: &Path, error: &ignore::Error) -> Error {
    match error {
        ignore::Error::WithPath { path, err } => walk_error(path, err),
        ignore::Error::WithDepth { err, .. } => walk_error(path, err),
        ignore::Error::Io(error) => {
            Error::new(path, furet_io::describe(error).rsplit(": ").next().unwrap_or_default())
        }
        other => Error::new(path, other.to_string()),
    }
}
