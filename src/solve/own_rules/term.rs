//! The arguments of atoms, as far as it matters what they can match.

use std::collections::HashSet;

use super::token::{Token, inside_parentheses, outermost, split};
use crate::base::asp::unescaped;

/// A pool with more combinations than this is not expanded, and so not checked.
const MOST_ALTERNATIVES: usize = 256;
const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "\\", ".."];

/// The names that `#const` or clingo's `-c` replaces.
pub type Constants = HashSet<String>;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable(String),
    Integer(i64),
    /// An expression or an interval, which can only be an integer.
    Arithmetic,
    Boolean(bool),
    Text(String),
    /// A name without quotes.
    Symbol(String),
    /// It may be anything: `_`, a constant, or a form that is not analysed.
    Unknown,
}

impl Term {
    pub fn parse(tokens: &[Token<'_>], constants: &Constants) -> Self {
        let is_operator =
            |(_, token)| matches!(token, Token::Sign(sign) if OPERATORS.contains(&sign));
        match *tokens {
            [Token::Text(text)] => Self::Text(unescaped(text).into_owned()),
            [Token::Word(word)] if constants.contains(word) => Self::Unknown,
            [Token::Word(word)] => Self::of_word(word),
            [Token::Sign("-"), Token::Word(word)] => match Self::of_word(word) {
                Self::Integer(number) => Self::Integer(-number),
                _ => Self::Arithmetic,
            },
            _ if outermost(tokens).any(is_operator) => Self::Arithmetic,
            _ => Self::Unknown,
        }
    }

    fn of_word(word: &str) -> Self {
        match word.trim_start_matches(['_', '\'']).chars().next() {
            Some('0'..='9') => word.parse().map_or(Self::Arithmetic, Self::Integer),
            Some('A'..='Z') => Self::Variable(word.to_owned()),
            Some('a'..='z') => {
                word.parse().map_or_else(|_| Self::Symbol(word.to_owned()), Self::Boolean)
            }
            _ => Self::Unknown,
        }
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Self::Variable(_) | Self::Unknown)
    }

    pub fn may_be_integer(&self) -> bool {
        self.is_open() || matches!(self, Self::Integer(_) | Self::Arithmetic)
    }

    pub fn may_be_boolean(&self) -> bool {
        self.is_open() || matches!(self, Self::Boolean(_))
    }

    /// How a message refers to it.
    pub fn describe(&self) -> String {
        match self {
            Self::Variable(name) | Self::Symbol(name) => format!("`{name}`"),
            Self::Integer(number) => format!("`{number}`"),
            Self::Boolean(value) => format!("`{value}`"),
            Self::Text(text) => format!("the string `{text:?}`"),
            Self::Arithmetic => "a number".into(),
            Self::Unknown => "this term".into(),
        }
    }
}

/// The argument lists that the inside of an atom's parentheses stands for. Pools such as
/// `p(1,2; 3,4)` and `p(X,(1;2))` give several.
pub fn argument_lists(tokens: &[Token<'_>], constants: &Constants) -> Vec<Vec<Term>> {
    let mut all = Vec::new();
    for list in split(tokens, &[";"]) {
        let mut lists = vec![Vec::new()];
        for argument in split(list, &[","]).into_iter().filter(|_| !list.is_empty()) {
            let pool =
                inside_parentheses(argument).map_or(vec![argument], |inner| split(inner, &[";"]));
            let mut terms: Vec<_> = pool.iter().map(|term| Term::parse(term, constants)).collect();
            if lists.len() * terms.len() > MOST_ALTERNATIVES {
                terms = vec![Term::Unknown];
            }
            let extend = |start: &Vec<Term>| -> Vec<_> {
                terms.iter().map(|term| [&start[..], std::slice::from_ref(term)].concat()).collect()
            };
            lists = lists.iter().flat_map(extend).collect();
        }
        all.extend(lists);
    }
    all
}
