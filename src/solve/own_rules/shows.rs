//! What an encoding shows, so that a rule can forbid answers by what they would print.

use super::sources::Statement;
use super::token::{Token, split};

#[derive(Default)]
pub struct Shows {
    /// Those of `#show name/arity`, if the encoding hides all other atoms.
    signatures: Option<Vec<(String, usize)>>,
    /// The term and the body of each `#show term : body`.
    terms: Vec<(String, String)>,
}

impl Shows {
    pub fn of(statements: &[Statement<'_>]) -> Self {
        let mut shows = Self::default();
        let mut has_other_parts = false;
        for statement in statements {
            match statement.tokens[..] {
                [Token::Word("#program"), Token::Word(part), ..] => {
                    has_other_parts |= part != "base"
                }
                [Token::Word("#show")]
                | [Token::Word("#show"), Token::Sign("-"), _, Token::Sign("/"), _] => {
                    shows.signatures.get_or_insert_default();
                }
                [Token::Word("#show"), Token::Word(name), Token::Sign("/"), Token::Word(arity)] => {
                    let signature = arity.parse().ok().map(|arity| (name.to_owned(), arity));
                    shows.signatures.get_or_insert_default().extend(signature);
                }
                [Token::Word("#show"), ref rest @ ..] => {
                    let colon = 1 + split(rest, &[":"])[0].len();
                    let (term, body) =
                        (statement.text(1..colon), statement.text(colon + 1..rest.len() + 1));
                    shows.terms.push((term.into(), body.into()));
                }
                _ => {}
            }
        }
        // A statement of another part may never be grounded.
        shows.terms.retain(|_| !has_other_parts);
        shows
    }

    /// Constraints against each answer that would print `atom` where `condition` holds. They forbid no other
    /// answer: an atom that is hidden may mean something else than the term that is shown in its place.
    pub fn forbid(&self, atom: &str, (name, arity): (&str, usize), condition: &str) -> String {
        let is_shown =
            self.signatures.as_ref().is_none_or(|shown| shown.contains(&(name.into(), arity)));
        let mut rules = if is_shown { format!(":- {atom}, {condition}.\n") } else { String::new() };
        for (term, body) in &self.terms {
            let is_another = |(start, _): (&str, _)| {
                start.trim() != name && start.starts_with(char::is_lowercase)
            };
            if !term.split_once('(').is_some_and(is_another) {
                let separator = if body.is_empty() { "" } else { "; " };
                rules += &format!(":- {atom} = ({term}), {condition}{separator}{body}.\n");
            }
        }
        rules
    }
}
