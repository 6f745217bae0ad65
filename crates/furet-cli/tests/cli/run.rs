//! Running the binary.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const FURET: &str = env!("CARGO_BIN_EXE_furet");

pub struct Folder(TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Splits at spaces, except within single quotes.
pub fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(rank, part)| {
            if rank % 2 == 1 {
                vec![part]
            } else {
                part.split(' ').filter(|word| !word.is_empty()).collect()
            }
        })
        .collect()
}

/// Rows split by `|` and cells by spaces, as the tab-separated lines that they stand for.
pub fn tsv(rows: &str) -> String {
    rows.split_terminator('|').map(|row| row.replace(' ', "\t") + "\n").collect()
}

/// The bytes as text, so that those that are not UTF-8 can still be compared.
fn readable(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let status = output
        .status
        .code()
        .unwrap_or_else(|| panic!("{command:?} was killed: {}", readable(&output.stderr)));
    Outcome { status, out: readable(&output.stdout), err: readable(&output.stderr) }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// A folder with the text `t`.
    pub fn of(text: impl AsRef<[u8]>) -> Folder {
        Folder::new().with("t", text)
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Folder {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// The file named `-`, if there is one, is standard input.
    pub fn program(&self, program: &str, line: &str) -> Command {
        let input = std::fs::File::open(self.path().join("-")).map_or(Stdio::null(), Stdio::from);
        let mut command = Command::new(program);
        command.args(words(line)).current_dir(self.path()).stdin(input);
        command.env_remove("GREP_COLORS").env_remove("FURET_BLOCK_SIZE").env("LC_ALL", "C.UTF-8");
        command
    }

    pub fn command(&self, line: &str) -> Command {
        self.program(FURET, line)
    }

    /// Runs a search as it comes, then in tiny blocks, on other threads and at the other levels,
    /// none of which may change anything.
    #[track_caller]
    pub fn run(&self, line: &str) -> Outcome {
        let usual = outcome(&mut self.command(line));
        for (block, threads, level) in
            [("1", "3", "portable"), ("7", "1", "avx2"), ("64", "2", "avx512")]
        {
            let mut command = self.command(line);
            command.args(["-j", threads]).env("FURET_BLOCK_SIZE", block).env("FURET_SIMD", level);
            assert_eq!(outcome(&mut command), usual, "{line}, in blocks of {block}");
        }
        usual
    }

    /// Checks the rows of `furet find`, its status and its silence.
    #[track_caller]
    pub fn finds(&self, line: &str, rows: &str) -> &Folder {
        let expected =
            Outcome { status: rows.is_empty().into(), out: tsv(rows), err: String::new() };
        assert_eq!(self.run(&format!("find {line}")), expected, "{line}");
        self
    }

    /// Checks the status and the message of a command that must fail.
    #[track_caller]
    pub fn refuses(&self, line: &str, message: &str) -> &Folder {
        let Outcome { status, err, .. } = outcome(&mut self.command(line));
        assert!(status == 2 && err.contains(message), "{line}: status {status}, {err}");
        self
    }
}
