//! Which files are searched: GNU grep's flags for that, and ripgrep's.

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use furet_io::{Contents, Format, Input, ReadOptions, Walk};
use ignore::overrides::OverrideBuilder;
use ignore::types::TypesBuilder;

use crate::Failure;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Directories {
    Read,
    Recurse,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Devices {
    Read,
    Skip,
}

/// A flag whose place among the others of its family matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rule {
    Include,
    Exclude,
    ExcludeFrom,
    Type,
    TypeNot,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub struct FileFlags {
    /// With no path, search the current directory; by default a directory is searched whole anyway
    #[arg(short, long)]
    recursive: bool,
    /// As -r, and follow the links in directories
    #[arg(short = 'R', long)]
    dereference_recursive: bool,
    /// What to do with a directory; to read one is an error
    #[arg(short, long, value_name = "ACTION")]
    directories: Option<Directories>,
    /// What to do with devices, named pipes and sockets [default: read those given, and all under -R]
    #[arg(short = 'D', long, value_name = "ACTION")]
    devices: Option<Devices>,
    /// Search only the files whose name matches; repeatable
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Skip the files whose name matches; repeatable
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// As --exclude, for each line of FILE; repeatable
    #[arg(long, value_name = "FILE")]
    exclude_from: Vec<PathBuf>,
    /// Skip the directories whose name matches; repeatable
    #[arg(long, value_name = "GLOB")]
    exclude_dir: Vec<String>,
    /// Search only the paths that match, as a line of .gitignore would, or skip those of !GLOB; repeatable
    #[arg(short, long, value_name = "GLOB")]
    glob: Vec<String>,
    /// Search only the files of this type, such as py or rust; repeatable
    #[arg(short = 't', long = "type", value_name = "TYPE")]
    file_type: Vec<String>,
    /// Skip the files of this type; repeatable
    #[arg(long, value_name = "TYPE")]
    type_not: Vec<String>,
    /// Go at most N levels below the given paths
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,

    /// Each rule's place on the command line, and its index among the values of its flag.
    #[arg(skip)]
    rules: Vec<(usize, Rule, usize)>,
}

impl FileFlags {
    /// Takes the order of the flags, which only the parser's own record keeps.
    pub fn note_order(&mut self, matches: &ArgMatches) {
        for (id, rule) in [
            ("include", Rule::Include),
            ("exclude", Rule::Exclude),
            ("exclude_from", Rule::ExcludeFrom),
            ("file_type", Rule::Type),
            ("type_not", Rule::TypeNot),
        ] {
            let places = matches.indices_of(id).into_iter().flatten();
            self.rules.extend(places.enumerate().map(|(index, place)| (place, rule, index)));
        }
        self.rules.sort_unstable();
        let is_later =
            |id| matches.get_flag(id) && matches.index_of(id) > matches.index_of("directories");
        if is_later("recursive") || is_later("dereference_recursive") {
            self.directories = Some(Directories::Recurse);
        }
    }

    pub fn is_recursive(&self) -> bool {
        self.directories == Some(Directories::Recurse)
    }

    /// Whether one of ripgrep's flags for directories was given.
    pub fn filters_tree(&self) -> bool {
        self.max_depth.is_some() || self.filters_paths()
    }

    fn filters_paths(&self) -> bool {
        !(self.glob.is_empty() && self.file_type.is_empty() && self.type_not.is_empty())
    }

    pub fn configure(&self, walk: &mut Walk) -> Result<(), Failure> {
        walk.follow_links(self.dereference_recursive);
        walk.enter_directories(self.directories != Some(Directories::Read));
        let skips_directories = self.directories == Some(Directories::Skip);
        if let Some(levels) = skips_directories.then_some(0).or(self.max_depth) {
            walk.max_depth(levels);
        }
        if let Some(devices) = self.devices.or(self.dereference_recursive.then_some(Devices::Read))
        {
            walk.devices(devices == Devices::Read);
        }
        for &(_, rule, index) in &self.rules {
            match rule {
                Rule::Include => _ = walk.include(&self.include[index]),
                Rule::Exclude => _ = walk.exclude(&self.exclude[index]),
                Rule::ExcludeFrom => exclude_from(&self.exclude_from[index], walk)?,
                Rule::Type | Rule::TypeNot => {}
            }
        }
        for glob in &self.exclude_dir {
            walk.exclude_dir(glob);
        }
        if self.filters_paths() { self.filter_paths(walk) } else { Ok(()) }
    }

    /// As in ripgrep, a glob outranks git's rules and types, and a type only ever leaves files out.
    fn filter_paths(&self, walk: &mut Walk) -> Result<(), Failure> {
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        for glob in &self.glob {
            globs.add(glob)?;
        }
        let mut types = TypesBuilder::new();
        types.add_defaults();
        for &(_, rule, index) in &self.rules {
            match rule {
                Rule::Type => _ = types.select(&self.file_type[index]),
                Rule::TypeNot => _ = types.negate(&self.type_not[index]),
                _ => {}
            }
        }
        let (globs, types) = (globs.build()?, types.build()?);
        walk.filter(move |path, is_directory| match globs.matched(path, is_directory) {
            ignore::Match::None => types.matched(path, is_directory).is_ignore().then_some(false),
            verdict => Some(verdict.is_whitelist()),
        });
        Ok(())
    }
}

fn exclude_from(path: &Path, walk: &mut Walk) -> Result<(), Failure> {
    let input = if path.as_os_str() == "-" { Input::standard(path) } else { Input::file(path) };
    let text = Contents::read(input, ReadOptions::new().format(Format::Text))?.into_text();
    for glob in String::from_utf8_lossy(&text).lines().map(str::trim_end) {
        if !glob.is_empty() {
            walk.exclude(glob);
        }
    }
    Ok(())
}
