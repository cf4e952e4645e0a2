//! The user's own files of a model, with those that they include.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::items::{Item, Kind, items};
use crate::input::text::decode;

pub(crate) struct SourceFile {
    /// As the user has named it, or as it was found.
    pub path: PathBuf,
    /// As MiniZinc writes it into a path annotation.
    pub absolute: String,
    pub text: String,
    pub items: Vec<Item>,
    /// The items that include another of the user's files.
    pub own_includes: Vec<Range<usize>>,
}

impl SourceFile {
    /// The line and the column of a byte, from 1.
    pub fn position(&self, offset: usize) -> (u64, u64) {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count();
        (before.matches('\n').count() as u64 + 1, column as u64 + 1)
    }

    /// The byte at a line and a column.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let start: usize =
            self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let own = self.text[start..].lines().next().unwrap_or_default();
        start + own.char_indices().nth(column.saturating_sub(1)).map_or(own.len(), |(at, _)| at)
    }

    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        self.items.iter().find(|item| item.span.contains(&offset))
    }
}

/// A stretch of one of the user's files.
#[derive(Clone)]
pub(crate) struct Span<'s> {
    pub file: &'s SourceFile,
    pub bytes: Range<usize>,
}

pub(crate) fn is_minizinc(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mzn")
}

/// MiniZinc looks for an included file in `folders`, then in its standard library, and only then beside
/// the including file.
pub(super) fn read_sources(
    files: impl IntoIterator<Item = PathBuf>,
    folders: &[PathBuf],
    mut is_standard: impl FnMut(&str) -> bool,
) -> Result<Vec<SourceFile>, Error> {
    let mut pending: Vec<_> = files.into_iter().filter(|file| is_minizinc(file)).collect();
    let mut sources = Vec::<SourceFile>::new();
    pending.reverse();
    while let Some(path) = pending.pop() {
        let unreadable = |cause| Error::Read(path.clone(), cause);
        let absolute = path.canonicalize().map_err(unreadable)?;
        let absolute = absolute.to_string_lossy().trim_start_matches(r"\\?\").to_owned();
        if sources.iter().any(|source| source.absolute == absolute) {
            continue;
        }
        if !path.is_file() {
            return Err(unreadable(std::io::Error::other("a model must be a regular file")));
        }
        let text = decode(&fs::read(&path).map_err(unreadable)?).into_owned();
        let (items, mut own_includes) = (items(&text), Vec::new());
        for item in items.iter().rev() {
            let Kind::Include(name) = &item.kind else { continue };
            let listed = folders.iter().map(|folder| folder.join(name)).find(|own| own.is_file());
            let beside = Some(path.with_file_name(name)).filter(|own| own.is_file());
            let own = listed.or_else(|| beside.filter(|_| !is_standard(name)));
            own_includes.extend(own.as_ref().map(|_| item.span.clone()));
            pending.extend(own);
        }
        sources.push(SourceFile { path, absolute, text, items, own_includes });
    }
    Ok(sources)
}
