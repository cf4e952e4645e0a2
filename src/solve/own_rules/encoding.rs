//! What the solver must know of a user's whole encoding.

use std::collections::HashSet;
use std::path::PathBuf;

use super::refusal::{Place, RulesError};
use super::sources::{read_sources, statements};
use super::token::Token;
use crate::base::asp::unescaped;
use crate::language::builtins::{Form, Operation, builtin};
use crate::resolved::Model;

pub struct Encoding {
    place: Place,
    strings: HashSet<String>,
    /// Whether it may have a theory atom, such as clingcon's `&sum`.
    pub has_theory: bool,
}

impl Encoding {
    pub fn read(files: &[PathBuf]) -> Result<Self, RulesError> {
        let sources = read_sources(files)?;
        let tokens: Vec<_> =
            statements(&sources)?.into_iter().flat_map(|statement| statement.tokens).collect();
        let text = |token: &Token<'_>| {
            if let Token::Text(text) = token { Some(unescaped(text).into_owned()) } else { None }
        };
        let is_theory_atom = |pair: &[Token<'_>]| matches!(pair, [Token::Sign("&"), Token::Word(name)] if name.starts_with(char::is_lowercase));
        Ok(Self {
            place: Place::file(&files[0]),
            strings: tokens.iter().filter_map(text).collect(),
            has_theory: tokens.windows(2).any(is_theory_atom),
        })
    }

    /// Refuses it if it never names a constraint which only the solver's library makes MiniZinc write.
    /// It would ignore that constraint's facts.
    pub fn check_names(&self, model: &Model) -> Result<(), RulesError> {
        let is_from_library = |name: &str| {
            builtin(name.as_bytes()).is_some_and(|builtin| {
                matches!(
                    builtin.operation,
                    Operation::Global(_) | Operation::Maximum | Operation::Minimum
                ) || builtin.form == Form::Implied
                    || name == "bool_clause_reif"
            })
        };
        let mut names = model.constraints().map(|constraint| constraint.name);
        names.find(|&name| !self.strings.contains(name) && is_from_library(name)).map_or(
            Ok(()),
            |name| {
                let message = format!(
                    "the model has the constraint `{name}`, which this encoding never names"
                );
                let help =
                    "pass `-G std` to minizinc, so that it writes the standard builtins only";
                Err(self.place.refuse(message).help(help))
            },
        )
    }
}
