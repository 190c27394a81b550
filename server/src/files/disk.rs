//! The files that a document includes, as they are on disk.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;
use integrand_tex::Files;

/// What cannot be read as text, such as a device or a pipe, counts as missing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk {
    /// For a file that is not Unicode and declares no encoding.
    pub encoding: Option<&'static Encoding>,
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<Arc<str>> {
        super::read_source(path, self.encoding).ok().map(|source| source.text)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
        paths.sort_unstable();
        paths
    }
}
