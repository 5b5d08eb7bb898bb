//! Finding a data set's folder, and listing its files.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Result, StudyError};

/// How the names of hidden files, lock files and notes begin, in lower case.
const IGNORED_PREFIXES: [&str; 8] = [".", "~$", "license", "licence", "readme", "thumbs.db", "desktop.ini", "__macosx"];

/// The folder of a data set. For `corpus/kanoga` that is `root/corpus/kanoga`, or else `root/kanoga`, or else `root`
/// itself if it is named `kanoga`.
pub(crate) fn find_data_set(root: &Path, name: &str) -> Option<PathBuf> {
    let last_part = Path::new(name).file_name()?;
    let mut candidates = vec![root.join(name), root.join(last_part)];
    if std::path::absolute(root).is_ok_and(|root| root.file_name() == Some(last_part)) {
        candidates.push(root.to_owned());
    }
    candidates.into_iter().find(|candidate| candidate.is_dir())
}

/// What a folder holds, without hidden files and notes, in natural order: `sub2` comes before `sub10`.
pub(crate) fn list_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = || -> io::Result<Vec<PathBuf>> { folder.read_dir()?.map(|entry| Ok(entry?.path())).collect() };
    let mut paths = list().map_err(StudyError::at(folder))?;
    paths.retain(|path| !IGNORED_PREFIXES.iter().any(|prefix| lower_case_name(path).starts_with(prefix)));
    paths.sort_by_cached_key(|path| natural_key(&lower_case_name(path)));
    Ok(paths)
}

/// The name of a file in lower case, up to its first dot: `p1` for `P1.csv.gz`.
pub(crate) fn base_name(path: &Path) -> String {
    lower_case_name(path).split('.').next().unwrap_or_default().to_owned()
}

fn lower_case_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The name's runs of digits and of other characters. Digits sort by their count first, and so by their value.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
    let key = |run: &[u8]| {
        let digits = if run[0].is_ascii_digit() { run.len() } else { 0 };
        (digits, run.to_vec())
    };
    runs.map(key).collect()
}
