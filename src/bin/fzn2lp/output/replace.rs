//! Replaces a file atomically.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::system;

const PREFIX: &str = ".fzn2lp-";

/// A temporary file, which is removed when dropped, and the name that it is to get.
pub struct Replacement {
    /// `None` for a file that has no name yet, and so leaves nothing behind even after SIGKILL.
    temporary: Option<TempPath>,
    target: PathBuf,
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Replacement {
    pub fn create(target: PathBuf) -> io::Result<(File, Self)> {
        // Opening it for writing refuses a read-only file, as the shell's `>` would.
        let old = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened.map_err(system::explain_replacing)?.metadata()?),
        };
        let mut builder = tempfile::Builder::new();
        if let Some(permissions) = system::new_file_permissions().filter(|_| old.is_none()) {
            builder.permissions(permissions);
        }
        let (file, temporary) = match system::create_unnamed(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, path) =
                    builder.prefix(PREFIX).tempfile_in(folder_of(&target))?.into_parts();
                (file, Some(path))
            }
        };
        if let Some(old) = old {
            system::copy_owner(&old, &file);
            file.set_permissions(old.permissions())?;
        }
        Ok((file, Self { temporary, target }))
    }

    /// The data is synced before the rename, so that a crash leaves either the old or the new file.
    pub fn commit(self, file: &File) -> io::Result<()> {
        system::sync(file)?;
        if system::was_signalled() {
            return Err(system::interruption());
        }
        // A link cannot replace a file, so an unnamed one gets a temporary name first.
        let link = |path: &Path| system::link_unnamed(file, path);
        let temporary = match self.temporary {
            Some(temporary) => temporary,
            None => tempfile::Builder::new()
                .prefix(PREFIX)
                .make_in(folder_of(&self.target), link)?
                .into_temp_path(),
        };
        temporary
            .persist(&self.target)
            .map_err(|failure| system::explain_replacing(failure.error))?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}
