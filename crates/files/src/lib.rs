//! Writes a file whole or not at all, so that a crash or a full disk leaves no half of one.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const TEMPORARY_PREFIX: &str = ".regrasp-partial-";

/// Who may read a file. Only Unix tells these apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Its owner alone, as suits a participant's data.
    Owner,
    /// Whoever may read the user's other new files.
    Umask,
}

/// A file that takes its name only once it is whole and on the disk. Dropping it before that leaves nothing behind.
#[derive(Debug)]
pub struct AtomicFile {
    temporary: NamedTempFile,
    destination: PathBuf,
}

impl AtomicFile {
    /// Starts a hidden file beside `path`, as a rename cannot cross file systems. The folder must exist.
    pub fn create(path: &Path, access: Access) -> io::Result<Self> {
        let destination = std::path::absolute(path)?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(TEMPORARY_PREFIX);
        if access == Access::Umask {
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let folder = destination.parent().unwrap_or(&destination);
        // The library's message names its temporary file, which means nothing to the user.
        let temporary = builder.tempfile_in(folder).map_err(|error| error.kind())?;
        Ok(Self { temporary, destination })
    }

    /// Where the content is until then, for a writer that opens files itself, as SQLite does.
    pub fn temporary_path(&self) -> &Path {
        self.temporary.path()
    }

    /// Gives the file its name, in place of any file that has it.
    pub fn commit(self) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        self.temporary.persist(&self.destination)?;
        Ok(())
    }

    /// Gives the file its name, or fails with [`io::ErrorKind::AlreadyExists`].
    pub fn commit_new(self) -> io::Result<()> {
        self.temporary.as_file().sync_all()?;
        self.temporary.persist_noclobber(&self.destination)?;
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.temporary.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.temporary.as_file_mut().flush()
    }
}

/// Replaces `path` only once all of `bytes` are on the disk, so that a failure keeps what was there.
pub fn write_atomically(path: &Path, bytes: &[u8], access: Access) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        // A pipe or a device, such as /dev/null, must not be replaced by a file.
        return fs::write(path, bytes);
    }
    let mut file = AtomicFile::create(path, access)?;
    file.write_all(bytes)?;
    file.commit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stays_until_the_new_one_is_committed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model");
        fs::write(&path, "old").unwrap();

        let mut abandoned = AtomicFile::create(&path, Access::Owner).unwrap();
        abandoned.write_all(b"half").unwrap();
        drop(abandoned);
        assert_eq!(fs::read(&path).unwrap(), b"old");

        write_atomically(&path, b"new", Access::Owner).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_new_file_never_replaces_one_that_came_meanwhile() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("backup");
        let [first, second] = ["first", "second"].map(|text| {
            let file = AtomicFile::create(&path, Access::Owner).unwrap();
            fs::write(file.temporary_path(), text).unwrap();
            file
        });
        first.commit_new().unwrap();
        assert_eq!(second.commit_new().unwrap_err().kind(), io::ErrorKind::AlreadyExists);
        assert_eq!(fs::read(&path).unwrap(), b"first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn an_error_does_not_name_the_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let error = write_atomically(&folder.path().join("missing/model"), b"", Access::Owner).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
        assert!(!error.to_string().contains(TEMPORARY_PREFIX), "{error}");
    }

    #[cfg(unix)]
    #[test]
    fn access_is_the_owners_or_that_of_any_new_file() {
        use std::os::unix::fs::PermissionsExt;

        let folder = tempfile::tempdir().unwrap();
        let [plain, shared, private] = ["plain", "shared", "private"].map(|name| folder.path().join(name));
        fs::write(&plain, "").unwrap();
        write_atomically(&shared, b"", Access::Umask).unwrap();
        write_atomically(&private, b"", Access::Owner).unwrap();
        let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!((mode(&shared), mode(&private)), (mode(&plain), 0o600));
    }
}
