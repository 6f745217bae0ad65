//! The rules that git would apply in one directory.
//!
//! They form a chain, strongest first: the directory's `.gitignore`, those of its parents up to the
//! repository's root, the repository's `info/exclude`, and the user's excludes file. A nested
//! repository starts a chain of its own. Paths are matched from the root of their repository, with
//! `/` between names.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, gitconfig_excludes_path};

use super::rule_syntax;
use crate::error::Error;

pub(super) const GIT: &str = ".git";
pub(super) const GITIGNORE: &str = ".gitignore";

/// One file of rules.
struct Link {
    matcher: Gitignore,
    /// How many bytes of a path name the directory that the file applies to.
    prefix_len: usize,
    weaker: Option<Arc<Link>>,
}

#[derive(Clone, Default)]
pub(super) struct Rules {
    strongest: Option<Arc<Link>>,
    /// The user's excludes file, with which every chain ends.
    weakest: Option<Arc<Link>>,
    /// The directory's path from the repository's root: empty, or ending with `/`.
    prefix: Vec<u8>,
}

impl Rules {
    /// The user's rules alone.
    pub(super) fn global(errors: &mut Vec<Error>) -> Rules {
        let mut rules = Rules::default();
        if let Some(path) = gitconfig_excludes_path() {
            rules.add_file(&path, fs::metadata(&path), errors);
        }
        Rules { weakest: rules.strongest.clone(), ..rules }
    }

    /// Adds what the directories above `directory` in its repository, if it is in one, say of it.
    pub(super) fn descend_to(&mut self, directory: &Path, errors: &mut Vec<Error>) {
        // A directory that cannot be reached is reported when it is listed.
        let Ok(directory) = directory.canonicalize() else { return };
        let Some(root) = directory.ancestors().find(|above| git_directory(above).is_some()) else {
            return;
        };
        let mut current = root.to_owned();
        for name in directory.iter().skip(root.iter().count()) {
            if current == root {
                self.start_repository(root, errors);
            }
            self.add_gitignore(&current, errors);
            self.enter(name);
            current.push(name);
        }
    }

    /// Moves to the subdirectory `name`, whose own rules are still to be added.
    pub(super) fn enter(&mut self, name: &OsStr) {
        self.prefix.extend(name.as_encoded_bytes());
        self.prefix.push(b'/');
    }

    /// Forgets the rules from above, if `directory` is the root of a repository.
    pub(super) fn start_repository(&mut self, directory: &Path, errors: &mut Vec<Error>) {
        let Some(git) = git_directory(directory) else { return };
        self.strongest = self.weakest.clone();
        self.prefix.clear();
        // A linked work tree shares its rules with the main one.
        let common =
            read_path(&git.join("commondir"), "").map_or(git.clone(), |path| git.join(path));
        let path = common.join("info/exclude");
        self.add_file(&path, fs::metadata(&path), errors);
    }

    /// Like git, this does not follow a `.gitignore` that is a link.
    pub(super) fn add_gitignore(&mut self, directory: &Path, errors: &mut Vec<Error>) {
        let path = directory.join(GITIGNORE);
        self.add_file(&path, fs::symlink_metadata(&path), errors);
    }

    fn add_file(&mut self, path: &Path, found: io::Result<fs::Metadata>, errors: &mut Vec<Error>) {
        let matcher = found.and_then(|found| {
            found.is_file().then(|| rule_syntax::compile(&fs::read(path)?)).transpose()
        });
        match matcher {
            Ok(Some(matcher)) if !matcher.is_empty() => {
                let (prefix_len, weaker) = (self.prefix.len(), self.strongest.take());
                self.strongest = Some(Arc::new(Link { matcher, prefix_len, weaker }));
            }
            Ok(_) => {}
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) => errors.push(Error::io(path, error)),
        }
    }

    /// Whether git would skip the entry `name` of the directory.
    pub(super) fn ignores(&mut self, name: &OsStr, is_directory: bool) -> bool {
        let prefix_len = self.prefix.len();
        self.prefix.extend(name.as_encoded_bytes());
        let chain = std::iter::successors(self.strongest.as_deref(), |link| link.weaker.as_deref());
        let is_ignored = chain
            .map(|link| {
                link.matcher.matched(as_path(&self.prefix[link.prefix_len..]), is_directory)
            })
            .find(|verdict| !verdict.is_none())
            .is_some_and(|verdict| verdict.is_ignore());
        self.prefix.truncate(prefix_len);
        is_ignored || name == GIT
    }
}

/// Where the repository whose root is `directory` keeps its files. In a submodule or a linked work
/// tree, `.git` is a file that names the place.
fn git_directory(directory: &Path) -> Option<PathBuf> {
    let git = directory.join(GIT);
    let git = read_path(&git, "gitdir: ").map_or(git, |path| directory.join(path));
    git.join("HEAD").exists().then_some(git)
}

/// The path that the file at `path` holds after `label`.
fn read_path(path: &Path, label: &str) -> Option<PathBuf> {
    let content = path.is_file().then(|| fs::read(path).ok())??;
    Some(as_path(content.strip_prefix(label.as_bytes())?.trim_ascii_end()).as_ref().to_owned())
}

#[cfg(unix)]
fn as_path(bytes: &[u8]) -> impl AsRef<Path> {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes)
}

#[cfg(not(unix))]
fn as_path(bytes: &[u8]) -> impl AsRef<Path> {
    String::from_utf8_lossy(bytes).into_owned()
}
