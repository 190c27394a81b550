//! Writing so that a file is at every moment either wholly old or wholly new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Source, read_bytes};

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (draft, target) = draft_for(path, bytes)?;
    draft.persist(target)?;
    Ok(())
}

/// Puts `new` in place of `old`, unless the file no longer holds `old`.
pub fn replace_unchanged(path: &Path, old: &Source, new: &Source) -> io::Result<()> {
    let (draft, target) = draft_for(path, &new.bytes)?;
    if read_bytes(&target)? != old.bytes {
        return Err(io::Error::other("the file changed while it was being checked"));
    }
    draft.persist(target)?;
    Ok(())
}

/// A finished copy beside the file that `path` leads to, so that a link stays a link.
fn draft_for(path: &Path, bytes: &[u8]) -> io::Result<(NamedTempFile, PathBuf)> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| super::absolute(path));
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file() || it.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only or not a regular file"));
    }
    // Created as any new file is: a temporary file's own permissions would be private.
    let mut draft = tempfile::Builder::new()
        .prefix(".integrand-")
        .make_in(target.parent().unwrap_or(&target), |path| File::create_new(path))?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away. Anyone else keeps at least its group, if they may.
            let _ = fchown(draft.as_file(), Some(existing.uid()), Some(existing.gid()))
                .or_else(|_| fchown(draft.as_file(), None, Some(existing.gid())));
        }
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok((draft, target))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("notes.tex");
        let source = |text: &str| Source::decode(text.into(), None).unwrap();
        fs::write(&path, "typed since").unwrap();
        assert!(replace_unchanged(&path, &source("read"), &source("fixed")).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "typed since");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
