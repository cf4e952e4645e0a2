//! Reads files of rules, and the files that they `#include`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::refusal::{Place, RulesError};
use super::token::{OpenComment, Token, tokens};
use crate::base::asp::unescaped;

/// These have `[…]` after their dot.
const WITH_BRACKETS: [Token<'_>; 4] =
    [Token::Sign(":~"), Token::Word("#heuristic"), Token::Word("#external"), Token::Word("#const")];

pub struct Source {
    path: PathBuf,
    text: String,
}

pub struct Statement<'t> {
    pub place: Place,
    /// Without the closing dot, and without any `[…]` after it.
    pub tokens: Vec<Token<'t>>,
}

impl Source {
    pub fn statements(&self) -> Result<Vec<Statement<'_>>, RulesError> {
        let tokens = tokens(&self.text).map_err(|OpenComment(line)| {
            Place::line(&self.path, line)
                .refuse("this `%*` comment is never closed, so it hides the rest of the file")
                .help("end it with `*%`; a comment of one line starts with `% `")
        })?;
        let (mut statements, mut tokens) = (Vec::new(), tokens.into_iter().peekable());
        while let Some(&(first, line)) = tokens.peek() {
            let own = tokens.by_ref().map(|(token, _)| token);
            let own = own.take_while(|&token| token != Token::Sign(".")).collect();
            if WITH_BRACKETS.contains(&first)
                && tokens.next_if(|next| next.0 == Token::Sign("[")).is_some()
            {
                tokens.find(|next| next.0 == Token::Sign("]"));
            }
            statements.push(Statement { place: Place::line(&self.path, line), tokens: own });
        }
        Ok(statements)
    }

    #[cfg(test)]
    pub fn from_text(text: &str) -> Self {
        Self { path: "test.lp".into(), text: text.to_owned() }
    }
}

pub fn statements(sources: &[Source]) -> Result<Vec<Statement<'_>>, RulesError> {
    sources.iter().try_fold(Vec::new(), |mut all, source| {
        all.extend(source.statements()?);
        Ok(all)
    })
}

/// Each file once, however often it is named.
pub fn read_sources(files: &[PathBuf]) -> Result<Vec<Source>, RulesError> {
    let (mut sources, mut seen) = (Vec::new(), HashSet::new());
    let mut pending: Vec<(PathBuf, Option<Place>)> =
        files.iter().rev().map(|file| (file.clone(), None)).collect();
    while let Some((path, included_at)) = pending.pop() {
        let unreadable = |cause: io::Error| match &included_at {
            Some(place) => place.refuse(format_args!("{}: {cause}", path.display())),
            None => Place::file(&path).refuse(cause),
        };
        if !fs::metadata(&path).map_err(unreadable)?.is_file() {
            let cause = "rules must be in a regular file, since they are read more than once";
            return Err(unreadable(io::Error::other(cause)));
        }
        if !seen.insert(path.canonicalize().map_err(unreadable)?) {
            continue;
        }
        let text = String::from_utf8_lossy(&fs::read(&path).map_err(unreadable)?).into_owned();
        let source = Source { path, text };
        for Statement { place, tokens } in source.statements()?.into_iter().rev() {
            if let [Token::Word("#include"), Token::Text(name)] = tokens[..] {
                pending.push((find_included(&unescaped(name), &source.path), Some(place)));
            }
        }
        sources.push(source);
    }
    Ok(sources)
}

/// Searches where clingo does: the working folder, the including file's, and then `CLINGOPATH`.
fn find_included(name: &str, including: &Path) -> PathBuf {
    let search_path = env::var_os("CLINGOPATH").unwrap_or_default();
    let listed = env::split_paths(&search_path).map(|folder| folder.join(name));
    let mut candidates = [name.into(), including.with_file_name(name)].into_iter().chain(listed);
    candidates.find(|path| path.exists()).unwrap_or_else(|| name.into())
}
