//! From paths to inputs: one depth-first walk, in sorted order.
//!
//! The walk is lazy and starts no thread. A search advances it from whichever of its threads is
//! free, so directories are listed while other threads search. It holds only the entries of the
//! directories on the way to the current file, and never lists a directory that is left out.

mod glob;
mod inputs;
mod rule_syntax;
mod rules;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::glob::NameFilter;
pub use self::inputs::Inputs;

/// The files that a list of paths stands for.
///
/// Paths are taken in the order given. A directory stands for the regular files under it, sorted
/// by name; by default links and devices in it are left alone, as by `grep -r`. What cannot be
/// listed, and a file of rules that cannot be read, each give an error, and the walk goes on.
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
    follows_links: bool,
    devices: Option<bool>,
    max_depth: Option<usize>,
    gives_directories: bool,
    judge: Option<Judge>,
}

type Verdict = dyn Fn(&Path, bool) -> Option<bool> + Send + Sync;

/// The callback of [`Walk::filter`].
#[derive(Clone)]
struct Judge(Arc<Verdict>);

impl fmt::Debug for Judge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Judge").finish_non_exhaustive()
    }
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

    /// Asks `callback` about each entry under a directory, with its path and whether it is a
    /// directory itself. `Some(false)` leaves it out, `Some(true)` keeps it even if git would ignore
    /// it, and `None` changes nothing.
    pub fn filter(
        &mut self,
        callback: impl Fn(&Path, bool) -> Option<bool> + Send + Sync + 'static,
    ) -> &mut Walk {
        self.judge = Some(Judge(Arc::new(callback)));
        self
    }

    /// Follows the links in directories, as `grep -R` does. One that leads back to a directory on
    /// its own way gives [`ErrorKind::DirectoryLoop`](crate::ErrorKind::DirectoryLoop).
    pub fn follow_links(&mut self, yes: bool) -> &mut Walk {
        self.follows_links = yes;
        self
    }

    /// Gives all the devices, named pipes and sockets, or none. By default, only those that were
    /// given to [`new`](Walk::new).
    pub fn devices(&mut self, yes: bool) -> &mut Walk {
        self.devices = Some(yes);
        self
    }

    /// Goes at most `levels` below the given paths: 1 for a directory's own files, 0 for none.
    pub fn max_depth(&mut self, levels: usize) -> &mut Walk {
        self.max_depth = Some(levels);
        self
    }

    /// On by default. Otherwise a directory is given as if it were a file, and its search fails.
    pub fn enter_directories(&mut self, yes: bool) -> &mut Walk {
        self.gives_directories = !yes;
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

    fn name_filter(&self, is_directory: bool) -> &NameFilter {
        if is_directory { &self.directories } else { &self.files }
    }
}
