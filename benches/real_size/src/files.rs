//! The source files of a folder.

use std::path::Path;

/// Adds those below `path` that have this `extension`, in the order of their names.
pub fn gather(path: &Path, extension: &str, files: &mut Vec<String>) -> std::io::Result<()> {
    if path.is_dir() {
        let mut entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| gather(entry, extension, files))?;
    } else if path.extension().is_some_and(|own| own == extension) {
        files.push(std::fs::read_to_string(path)?);
    }
    Ok(())
}
