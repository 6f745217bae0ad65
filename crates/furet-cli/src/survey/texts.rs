//! What is searched: random bytes, or the start of a file.

use std::borrow::Cow;
use std::path::Path;

use fastrand::Rng;
use furet_io::{Contents, Error, Format, Input, ReadOptions};

use crate::console::Console;
use crate::escape;

pub struct Text {
    /// With no control character, so that it is safe in a row and on a terminal.
    pub name: String,
    pub size: usize,
    /// The size of its alphabet.
    pub symbols: usize,
    source: Source,
}

enum Source {
    Seed(u64),
    File(Vec<u8>),
}

impl Text {
    pub fn random(symbols: usize, size: usize, seed: u64) -> Text {
        Text { name: format!("random-{symbols}"), size, symbols, source: Source::Seed(seed) }
    }

    /// At most `size` bytes of a file's decoded text; of sequences, the residues in upper case.
    pub fn read(path: &Path, size: usize, console: &mut Console) -> Result<Text, Error> {
        let input = if path == Path::new("-") { Input::standard(path) } else { Input::file(path) };
        let contents = Contents::read_start(input, &ReadOptions::new(), size)?;
        let is_sequences = contents.info().format() != Format::Text;
        let mut bytes = contents.into_text();
        if is_sequences {
            bytes.retain(|&byte| byte != b'\n');
            bytes.make_ascii_uppercase();
        }
        let mut name = Vec::new();
        escape::cell(&mut name, path.as_os_str().as_encoded_bytes(), true);
        let name = String::from_utf8_lossy(&name).into_owned();
        if bytes.len() > size {
            console.say(format_args!("{name}: only its first {size} bytes are used; see --size"));
            bytes.truncate(size);
        }
        let mut is_seen = [false; 256];
        bytes.iter().for_each(|&byte| is_seen[usize::from(byte)] = true);
        let symbols = is_seen.iter().filter(|&&is_seen| is_seen).count();
        Ok(Text { name, size: bytes.len(), symbols, source: Source::File(bytes) })
    }

    /// A random text is only made now, so that one at a time is held.
    pub fn bytes(&self) -> Cow<'_, [u8]> {
        match &self.source {
            Source::File(bytes) => bytes.into(),
            Source::Seed(seed) => {
                let mut rng = Rng::with_seed(*seed);
                (0..self.size).map(|_| rng.u32(..self.symbols as u32) as u8).collect()
            }
        }
    }
}
