//! Keeps a command from saving its result over its own input.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use furet::MAGIC;
use same_file::Handle;

use crate::Failure;

/// Whether `path` is a file whose contents would be missed: it is neither empty nor saved by furet.
fn is_precious(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(8).read_to_end(&mut start)).is_ok()
        && !start.is_empty()
        && start != MAGIC
}

/// Refuses an `output` that is one of `inputs`, or that looks like the first of a `*.fa` whose
/// output's name was forgotten.
pub fn check(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Failure> {
    if output.as_os_str() == "-" {
        return Err("this is saved to a file, not to standard output: give its name".into());
    }
    let name = output.display();
    for input in inputs.iter().map(AsRef::as_ref).filter(|_| is_precious(output)) {
        // Opening a named pipe would wait for its writer.
        let handle = if input.as_os_str() == "-" {
            Handle::stdin().ok()
        } else {
            input.is_file().then(|| Handle::from_path(input).ok()).flatten()
        };
        if handle.is_some() && handle == Handle::from_path(output).ok() {
            return Err(format!("{name}: is also the output, which would replace it").into());
        }
        if output.extension().is_some() && output.extension() == input.extension() {
            return Err(
                format!("{name}: looks like an input; remove it first to save there").into()
            );
        }
    }
    Ok(())
}
