//! Puts a saved file in place, so that the old one stays whole until the new one is.
//!
//! The new file is written beside the old one, flushed and renamed. On Linux it has no name until it
//! is whole, so not even a kill leaves it behind.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter};
use std::path::Path;

use tempfile::NamedTempFile;

use super::Writer;
use crate::Error;

impl Writer<'_> {
    pub(crate) fn save(&self, path: &Path) -> Result<(), Error> {
        self.replace(path).map_err(|error| Error::io(path, &error))
    }

    fn replace(&self, path: &Path) -> io::Result<()> {
        let old = fs::metadata(path).ok();
        // A device or a pipe must stay what it is.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return self.write(&mut BufWriter::new(File::create(path)?));
        }
        // So must a link.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder) {
            self.fill(&file, old.as_ref())?;
            // A file system that makes such files may still refuse to link them.
            if let Ok(named) = temporary_in(folder, |name| unnamed::link(&file, name)) {
                return named.persist(&path).map_err(|failure| failure.error);
            }
        }
        let named = temporary_in(folder, |name| File::create_new(name))?;
        self.fill(named.as_file(), old.as_ref())?;
        named.persist(&path).map(drop).map_err(|failure| failure.error)
    }

    fn fill(&self, file: &File, old: Option<&Metadata>) -> io::Result<()> {
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        self.write(&mut BufWriter::new(file))?;
        file.sync_all()
    }
}

/// Has `make` create a file under a fresh name, which is removed unless it is persisted.
fn temporary_in<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".furet-").suffix(".tmp").make_in(folder, make)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::ffi::CString;
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    /// A file in `folder` that has no name, if its file system can make one.
    pub(super) fn create(folder: &Path) -> Option<File> {
        File::options().write(true).custom_flags(libc::O_TMPFILE).open(folder).ok()
    }

    #[allow(unsafe_code)]
    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let source = CString::new(format!("/proc/self/fd/{}", file.as_raw_fd()))?;
        let name = CString::new(name.as_os_str().as_bytes())?;
        let (here, flags) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
        // SAFETY: both paths end with a NUL, and outlive the call.
        match unsafe { libc::linkat(here, source.as_ptr(), here, name.as_ptr(), flags) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}
