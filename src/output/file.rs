//! Files that are written whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::Error;

/// Files that wait under temporary names until all of them are complete. Dropping the batch removes them.
#[derive(Default)]
pub(crate) struct Batch(Vec<(NamedTempFile, PathBuf, PathBuf)>);

fn failure(path: &Path) -> impl FnOnce(io::Error) -> Error {
    // The temporary file's name would only confuse.
    move |source| Error::Write {
        path: path.into(),
        source: if source.get_ref().is_some() { source.kind().into() } else { source },
    }
}

pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let mut batch = Batch::default();
    batch.add(path, contents)?;
    batch.commit().map(drop)
}

impl Batch {
    pub fn add(&mut self, path: &Path, contents: &[u8]) -> Result<(), Error> {
        // Write through a link, and never put a file in the place of a folder or a device.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if target.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(Error::Write { path: path.into(), source: io::Error::other("it is not a regular file") });
        }
        let stage = || {
            let folder = target.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let create = |name: &Path| std::fs::File::create_new(name);
            let mut file = tempfile::Builder::new().prefix(".panewright-").make_in(folder, create)?;
            file.write_all(contents)?;
            file.as_file().sync_all()?;
            Ok(file)
        };
        let file = stage().map_err(failure(path))?;
        self.0.push((file, target, path.into()));
        Ok(())
    }

    /// Gives the files their names, and returns those.
    pub fn commit(self) -> Result<Vec<PathBuf>, Error> {
        let rename = |(file, target, path): (NamedTempFile, PathBuf, PathBuf)| {
            file.persist(target).map_err(|e| e.error).map_err(failure(&path))?;
            Ok(path)
        };
        self.0.into_iter().map(rename).collect()
    }
}
