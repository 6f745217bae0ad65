//! `--files`: the paths that a search would open.

use std::collections::HashSet;
use std::ffi::OsStr;

use furet_io::{Error, ErrorKind, Input};

use super::args::Flags;
use super::printer::Output;
use crate::console::Console;
use crate::{Failure, advice};

pub fn list_files(flags: &Flags, console: &mut Console) -> Result<i32, Failure> {
    let paths = &flags.common.operands;
    let mut walk = crate::args::walk(paths, true, flags.common.git_ignore);
    flags.files.configure(&mut walk)?;
    // The walk leaves it to a search to find that a given path leads nowhere.
    let given: HashSet<&OsStr> =
        paths.iter().map(|path| &**path).filter(|path| *path != "-").collect();
    let check = |input: Input| {
        if given.contains(input.path().as_os_str()) {
            input.path().metadata().map_err(|error| Error::io(input.path(), error))?;
        }
        Ok(input)
    };
    let (mut has_found, mut has_failed) = (false, false);
    for input in walk {
        match input.and_then(check) {
            Ok(_) if flags.output() == Output::Nothing => return Ok(0),
            Ok(input) => {
                has_found = true;
                console.text(input.path().as_os_str().as_encoded_bytes());
                console.buffer.push(if flags.null { 0 } else { b'\n' });
                console.flush_if_full();
            }
            Err(error) => {
                has_failed |= !matches!(error.kind(), ErrorKind::DirectoryLoop);
                if !flags.no_messages {
                    console.say(advice::error(&error));
                }
            }
        }
    }
    Ok(if has_failed { 2 } else { i32::from(!has_found) })
}
