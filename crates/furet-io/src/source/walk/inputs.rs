//! The iterator of a walk: a stack of sorted directory listings.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io, vec};

use super::rules::{GIT, GITIGNORE, Rules};
use super::{Root, Walk};
use crate::error::{Error, ErrorKind};
use crate::source::input::Input;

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
    /// Its path with no link in it, if links are followed.
    real_path: Option<PathBuf>,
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
        let Ok(found) = path.metadata() else { return Some(Input::file(path)) };
        let is_directory = found.is_dir();
        if !is_directory && !found.is_file() && self.walk.devices == Some(false) {
            return None;
        }
        let tail = |skipped| path.components().skip(skipped).collect::<PathBuf>();
        let tails: Vec<_> = (0..path.components().count()).map(tail).collect();
        match self.walk.name_filter(is_directory).keeps(&tails) {
            true if is_directory && !self.walk.gives_directories => self.open_root(path),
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
        if !self.walk.name_filter(is_directory).keeps(&[&name]) {
            return None;
        }
        let mut path = PathBuf::with_capacity(directory.path.as_os_str().len() + 1 + name.len());
        path.extend([directory.path.as_os_str(), &name]);
        let verdict = self.walk.judge.as_ref().and_then(|judge| judge.0(&path, is_directory));
        let is_ignored = |rules: &mut Rules| rules.ignores(&name, is_directory);
        if !verdict.unwrap_or_else(|| !directory.rules.as_mut().is_some_and(is_ignored)) {
            return None;
        }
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
        if self.walk.max_depth.is_some_and(|levels| self.open.len() >= levels) {
            return;
        }
        let real_path =
            self.walk.follows_links.then(|| or_dot(&path).canonicalize().ok()).flatten();
        if real_path.is_some() && self.open.iter().any(|above| above.real_path == real_path) {
            return self.errors.push(Error::new(path, ErrorKind::DirectoryLoop));
        }
        let mut entries = Vec::new();
        if let Err(error) = list(&self.walk, or_dot(&path), &mut entries) {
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
        self.open.push(Directory { path, entries, rules, real_path });
    }
}

impl fmt::Debug for Inputs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let directory = self.open.last().map(|directory| &directory.path);
        formatter.debug_struct("Inputs").field("directory", &directory).finish_non_exhaustive()
    }
}

/// Adds the entries of `directory` whose type `walk` takes, as far as they can be read.
fn list(walk: &Walk, directory: &Path, entries: &mut Vec<Entry>) -> io::Result<()> {
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        // An entry of unknown type is taken for a file, so that opening it reports the cause.
        let mut kind = entry.file_type().ok();
        if kind.is_some_and(|kind| kind.is_symlink()) {
            if !walk.follows_links {
                continue;
            }
            kind = entry.path().metadata().ok().map(|target| target.file_type());
        }
        if walk.devices == Some(true) || kind.is_none_or(|kind| kind.is_dir() || kind.is_file()) {
            let is_directory = kind.is_some_and(|kind| kind.is_dir());
            entries.push(Entry { name: entry.file_name(), is_directory });
        }
    }
    Ok(())
}

fn or_dot(directory: &Path) -> &Path {
    if directory.as_os_str().is_empty() { Path::new(".") } else { directory }
}
