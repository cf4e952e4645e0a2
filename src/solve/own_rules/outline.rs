//! Divides a statement into its literals, conditional literals and aggregates, each still as tokens.

use super::rule::{CONDITIONAL_DIRECTIVES, OPTIMIZATIONS};
use super::token::{Token, outermost, split};

pub type Tokens<'s> = &'s [Token<'s>];

#[derive(Default)]
pub struct Outline<'s> {
    pub head: Vec<Part<'s>>,
    pub body: Vec<Part<'s>>,
}

pub enum Part<'s> {
    Literal(Tokens<'s>),
    Conditional(Element<'s>),
    Aggregate(Aggregate<'s>),
}

pub struct Aggregate<'s> {
    /// Such as `#sum`. Plain braces have none.
    pub function: Option<&'s str>,
    /// What stands before its function, and after its braces.
    pub guards: [Tokens<'s>; 2],
    pub elements: Vec<Element<'s>>,
}

/// `tuple : literal : conditions`, of which any may be missing.
pub struct Element<'s> {
    pub whole: Tokens<'s>,
    pub tuple: Tokens<'s>,
    pub literal: Tokens<'s>,
    pub conditions: Vec<Tokens<'s>>,
}

impl<'s> Outline<'s> {
    /// A statement that neither derives nor forbids anything, such as `#show`, has no parts.
    pub fn of(tokens: Tokens<'s>) -> Self {
        let sides = match tokens {
            [Token::Word(word), ..] if OPTIMIZATIONS.contains(word) => vec![&tokens[..0], tokens],
            [Token::Word(word), rest @ ..] if CONDITIONAL_DIRECTIVES.contains(word) => {
                split(rest, &[":"])
            }
            [
                Token::Word(
                    "#show" | "#const" | "#defined" | "#theory" | "#script" | "#program"
                    | "#include",
                ),
                ..,
            ] => {
                return Self::default();
            }
            _ => split(tokens, &[":-", ":~"]),
        };
        let body = sides[1..].iter().flat_map(|side| parts(side, false)).collect();
        Self { head: parts(sides[0], true), body }
    }
}

impl<'s> Part<'s> {
    pub fn elements(&self) -> &[Element<'s>] {
        match self {
            Self::Literal(_) => &[],
            Self::Conditional(element) => std::slice::from_ref(element),
            Self::Aggregate(aggregate) => &aggregate.elements,
        }
    }

    /// Its literals, without those of its conditions.
    pub fn literals(&self) -> Vec<Tokens<'s>> {
        match self {
            Self::Literal(literal) => vec![literal],
            _ => self.elements().iter().map(|element| element.literal).collect(),
        }
    }
}

/// A condition takes all commas up to the next `;` or `|`.
fn parts<'s>(side: Tokens<'s>, is_head: bool) -> Vec<Part<'s>> {
    let mut all = Vec::new();
    for group in split(side, &[";", "|"]) {
        let before_colon = split(group, &[":"])[0];
        let mut plain = split(before_colon, &[","]);
        let conditional = (before_colon.len() < group.len()).then(|| {
            let start = before_colon.len() - plain.pop().unwrap_or_default().len();
            Part::Conditional(element(&group[start..], false, true))
        });
        let plain = plain.into_iter().filter(|literal| !literal.is_empty());
        all.extend(plain.map(|literal| part(literal, is_head)).chain(conditional));
    }
    all
}

fn part<'s>(literal: Tokens<'s>, is_head: bool) -> Part<'s> {
    let Some((brace, _)) = outermost(literal).find(|&(_, token)| token == Token::Sign("{")) else {
        return Part::Literal(literal);
    };
    let (function, before) = match &literal[..brace] {
        [before @ .., Token::Word("#sum"), Token::Sign("+")] => (Some("#sum+"), before),
        [before @ .., Token::Word(word)]
            if ["#count", "#sum", "#min", "#max"].contains(word)
                || OPTIMIZATIONS.contains(word) =>
        {
            (Some(*word), before)
        }
        before => (None, before),
    };
    let inside = split(&literal[brace + 1..], &["}"])[0];
    let after = literal.get(brace + inside.len() + 2..).unwrap_or_default();
    let element = |whole| element(whole, function.is_some(), is_head || function.is_none());
    let elements = split(inside, &[";"]).into_iter().map(element).collect();
    Part::Aggregate(Aggregate { function, guards: [before, after], elements })
}

fn element<'s>(whole: Tokens<'s>, has_tuple: bool, has_literal: bool) -> Element<'s> {
    let mut sections = split(whole, &[":"]).into_iter();
    let [tuple, literal] = [has_tuple, has_literal]
        .map(|is_there| is_there.then(|| sections.next()).flatten().unwrap_or_default());
    let conditions = sections.flat_map(|section| split(section, &[","])).collect();
    Element { whole, tuple, literal, conditions }
}
