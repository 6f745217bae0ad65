//! From paths to inputs: one depth-first walk, in sorted order.
//!
//! The walk is lazy and starts no thread. A search advances it from whichever of its threads is
//! free, so directories are listed while other threads search. It holds only the entries of the
//! directories on the way to the current file, and never lists a directory that is left out.

mod glob;
mod rule_syntax;
mod rules;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io, vec};

use self::glob::NameFilter;
use self::rules::{GIT, GITIGNORE, Rules};
use crate::error::Error;
use crate::source::input::Input;

/// The files that a list of paths stands for.
///
/// Paths are taken in the order given. A directory stands for the regular files under it, sorted
/// by name; links and devices in it are left alone, as by `grep -r`. What cannot be listed, and a
/// file of rules that cannot be read, each give an error, and the walk goes on.
///
/// ```
/// let mut names = Vec::new();
/// for input in furet_io::Walk::new(["src"]).include("lib.*").git_ignore(true).inputs() {
///     names.push(input?.path().to_owned());
/// }
/// assert_eq!(names, [std::path::Path::new("src/lib.rs")]);
/// # Ok::<(), furet_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Walk {
    roots: Vec<Root>,
    files: NameFilter,
    directories: NameFilter,
    git_ignore: bool,
    standard_input: Option<PathBuf>,
}

#[derive(Clone, Debug)]
enum Root {
    Path(PathBuf),
    CurrentDirectory,
}

impl Walk {
    /// A walk of these files and directories.
    pub fn new(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Walk {
        let roots = paths.into_iter().map(|path| Root::Path(path.into())).collect();
        Walk { roots, ..Walk::default() }
    }

    /// A walk of the current directory, whose files are named without `./`.
    pub fn current_directory() -> Walk {
        Walk { roots: vec![Root::CurrentDirectory], ..Walk::default() }
    }

    /// Keeps the files whose names match a shell pattern, as grep's `--include` does.
    ///
    /// Of the patterns given here and to [`exclude`](Walk::exclude), the last that matches decides.
    /// A file that none matches is kept, unless the first pattern is one to include. A path given to
    /// [`new`](Walk::new) is also matched with any number of its parents.
    pub fn include(&mut self, glob: &str) -> &mut Walk {
        self.files.push(glob, true);
        self
    }

    /// Leaves out the files whose names match a shell pattern.
    pub fn exclude(&mut self, glob: &str) -> &mut Walk {
        self.files.push(glob, false);
        self
    }

    /// Leaves out the directories whose names match a shell pattern.
    pub fn exclude_dir(&mut self, glob: &str) -> &mut Walk {
        self.directories.push(glob, false);
        self
    }

    /// Leaves out `.git`, and what git's rules ignore.
    ///
    /// The rules are those of `.gitignore` files from the repository's root down, of
    /// `.git/info/exclude` and of the user's excludes file. A nested repository has its own. Outside
    /// a repository, no `.gitignore` above the given directory is read. A path given to
    /// [`new`](Walk::new) is never ignored, but a file that git tracks may be.
    pub fn git_ignore(&mut self, yes: bool) -> &mut Walk {
        self.git_ignore = yes;
        self
    }

    /// Makes the path `-` stand for standard input, which is given this name.
    pub fn standard_input(&mut self, name: impl Into<PathBuf>) -> &mut Walk {
        self.standard_input = Some(name.into());
        self
    }

    /// Whether there are several paths or a directory, so that results should name their file.
    pub fn has_several(&self) -> bool {
        match &self.roots[..] {
            [] => false,
            [Root::Path(path)] => self.standard_name(path).is_none() && path.is_dir(),
            _ => true,
        }
    }

    /// Starts the walk.
    pub fn inputs(&self) -> Inputs {
        self.clone().into_iter()
    }

    fn standard_name(&self, path: &Path) -> Option<&Path> {
        self.standard_input.as_deref().filter(|_| path.as_os_str() == "-")
    }

    fn filter(&self, is_directory: bool) -> &NameFilter {
        if is_directory { &self.directories } else { &self.files }
    }
}

impl IntoIterator for Walk {
    type Item = Result<Input, Error>;
    type IntoIter = Inputs;

    fn into_iter(mut self) -> Inputs {
        let roots = std::mem::take(&mut self.roots).into_iter();
        Inputs { walk: self, roots, open: Vec::new(), global_rules: None, errors: Vec::new() }
    }
}

/// The iterator of a [`Walk`].
pub struct Inputs {
    walk: Walk,
    roots: vec::IntoIter<Root>,
    /// The directories on the way to the next file, the outermost first.
    open: Vec<Directory>,
    /// Read when the first directory needs them.
    global_rules: Option<Rules>,
    /// Errors to give before the next file.
    errors: Vec<Error>,
}

struct Directory {
    /// Empty for the current directory.
    path: PathBuf,
    /// What is left to visit, the next last.
    entries: Vec<Entry>,
    rules: Option<Rules>,
}

struct Entry {
    name: OsString,
    is_directory: bool,
}

impl Iterator for Inputs {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.errors.is_empty() {
            let file = if self.open.is_empty() {
                let root = self.roots.next()?;
                self.visit_root(root)
            } else {
                self.visit_next_entry()
            };
            if let Some(file) = file {
                return Some(Ok(file));
            }
        }
        Some(Err(self.errors.remove(0)))
    }
}

impl Inputs {
    /// Gives a file, or opens a directory.
    fn visit_root(&mut self, root: Root) -> Option<Input> {
        let Root::Path(path) = root else {
            self.open_root(PathBuf::new());
            return None;
        };
        if let Some(name) = self.walk.standard_name(&path) {
            return Some(Input::standard(name));
        }
        // Whatever the patterns say, a path that leads nowhere is reported, by the search.
        let Ok(is_directory) = path.metadata().map(|found| found.is_dir()) else {
            return Some(Input::file(path));
        };
        let tail = |skipped| path.components().skip(skipped).collect::<PathBuf>();
        let tails: Vec<_> = (0..path.components().count()).map(tail).collect();
        match self.walk.filter(is_directory).keeps(&tails) {
            true if is_directory => self.open_root(path),
            true => return Some(Input::file(path)),
            false => {}
        }
        None
    }

    /// Gives a file, opens a directory, or leaves one that is done.
    fn visit_next_entry(&mut self) -> Option<Input> {
        let directory = self.open.last_mut()?;
        let Some(Entry { name, is_directory }) = directory.entries.pop() else {
            self.open.pop();
            return None;
        };
        if !self.walk.filter(is_directory).keeps(&[&name])
            || directory.rules.as_mut().is_some_and(|rules| rules.ignores(&name, is_directory))
        {
            return None;
        }
        let mut path = PathBuf::with_capacity(directory.path.as_os_str().len() + 1 + name.len());
        path.extend([directory.path.as_os_str(), &name]);
        if !is_directory {
            return Some(Input::file(path));
        }
        let mut rules = directory.rules.clone();
        if let Some(rules) = &mut rules {
            rules.enter(&name);
        }
        self.open_directory(path, rules);
        None
    }

    fn open_root(&mut self, path: PathBuf) {
        let rules = self.walk.git_ignore.then(|| {
            let errors = &mut self.errors;
            let mut rules = self.global_rules.get_or_insert_with(|| Rules::global(errors)).clone();
            rules.descend_to(or_dot(&path), errors);
            rules
        });
        self.open_directory(path, rules);
    }

    fn open_directory(&mut self, path: PathBuf, mut rules: Option<Rules>) {
        let mut entries = Vec::new();
        if let Err(error) = list(or_dot(&path), &mut entries) {
            self.errors.push(Error::io(or_dot(&path), error));
        }
        entries.sort_unstable_by(|a, b| b.name.cmp(&a.name));
        if let Some(rules) = &mut rules {
            let has = |name: &str| entries.iter().any(|entry| entry.name == name);
            if has(GIT) {
                rules.start_repository(&path, &mut self.errors);
            }
            if has(GITIGNORE) {
                rules.add_gitignore(&path, &mut self.errors);
            }
        }
        self.open.push(Directory { path, entries, rules });
    }
}

impl fmt::Debug for Inputs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let directory = self.open.last().map(|directory| &directory.path);
        formatter.debug_struct("Inputs").field("directory", &directory).finish_non_exhaustive()
    }
}

/// Adds the regular files and the directories in `directory`, as far as they can be read.
fn list(directory: &Path, entries: &mut Vec<Entry>) -> io::Result<()> {
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        // An entry of unknown type is taken for a file, so that opening it reports the cause.
        let kind = entry.file_type().ok();
        if kind.is_none_or(|kind| kind.is_dir() || kind.is_file()) {
            let is_directory = kind.is_some_and(|kind| kind.is_dir());
            entries.push(Entry { name: entry.file_name(), is_directory });
        }
    }
    Ok(())
}

fn or_dot(directory: &Path) -> &Path {
    if directory.as_os_str().is_empty() { Path::new(".") } else { directory }
}
