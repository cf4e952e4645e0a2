//! The user's own rules: which constraints they define, what they read, and what they must not do.

mod encoding;
mod owners;
mod patterns;
mod refusal;
mod rule;
mod shape;
mod sources;
mod term;
mod token;

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use crate::resolved::Model;

use self::owners::Names;
use self::patterns::PatternChecker;
use self::rule::{Atom, OPTIMIZATIONS, Role, Rule};
use self::sources::{Statement, read_sources, statements};
use self::term::{Constants, Term};
use self::token::Token;
use crate::ground::request::PRIVATE_PREFIX;

pub use encoding::Encoding;
pub use refusal::RulesError;

/// The atoms of the ground program: each name, its arities, and how a message shows it.
const GIVEN: [(&str, &[usize], &str); 7] = [
    ("call", &[2], "`call(C,\"name\")`"),
    ("arg", &[3, 4], "`arg(C,Position,Value)`, or `arg(C,Position,Index,Value)` for an array"),
    (
        "arg_member",
        &[3, 4],
        "`arg_member(C,Position,Member)`, or `arg_member(C,Position,Index,Member)` for an array",
    ),
    ("arg_length", &[3], "`arg_length(C,Position,Length)`"),
    ("value", &[2, 3], "`value(\"x\",Value)`, or `value(\"x\",Index,Value)` for an array"),
    ("member", &[2, 3], "`member(\"s\",Member)`, or `member(\"s\",Index,Member)` for an array"),
    ("addend", &[3, 4], "`value(\"x\",Value)`"),
];

#[derive(Default)]
pub struct OwnRules {
    /// The names in their `call` atoms.
    pub defined: Names,
    /// Whether they have `#minimize` or its like.
    pub optimize: bool,
    /// Whether they have `#heuristic`, which clasp ignores unless it is told to use it.
    pub has_heuristics: bool,
    rules: Vec<Rule>,
}

impl OwnRules {
    /// `constants` are the names that clingo's command line defines.
    pub fn read(files: &[PathBuf], mut constants: Constants) -> Result<Self, RulesError> {
        let (sources, mut own) = (read_sources(files)?, Self::default());
        let statements = statements(&sources)?;
        for statement in &statements {
            own.note_directive(statement, &mut constants)?;
        }
        let rules: Vec<_> =
            statements.iter().map(|statement| Rule::parse(statement, &constants)).collect();
        let heads =
            rules.iter().flat_map(|rule| &rule.atoms).filter(|atom| atom.role == Role::Derived);
        let derived: HashSet<_> = heads
            .flat_map(|atom| atom.argument_lists.iter().map(|list| (&atom.name[..], list.len())))
            .collect();
        for rule in &rules {
            rule.atoms.iter().try_for_each(|atom| own.note_atom(rule, atom, &derived))?;
        }
        Ok(Self { rules, ..own })
    }

    fn note_directive(
        &mut self,
        statement: &Statement<'_>,
        constants: &mut Constants,
    ) -> Result<(), RulesError> {
        let Statement { place, tokens } = statement;
        match tokens[..] {
            [Token::Word("#include"), Token::Text(_)]
            | [Token::Word("#program"), Token::Word("base")] => {}
            [Token::Word(word @ ("#include" | "#program" | "#script" | "#theory")), ..] => {
                return Err(place.refuse(format_args!(
                    "this `{word}` is refused, since the solver only grounds plain rules, and once"
                )));
            }
            [Token::Word("#const"), Token::Word(name), ..] => _ = constants.insert(name.to_owned()),
            [Token::Word("#heuristic"), ..] => self.has_heuristics = true,
            [Token::Word(word), ..] if OPTIMIZATIONS.contains(&word) => self.optimize = true,
            [Token::Sign(":~"), ..] => self.optimize = true,
            _ => {}
        }
        let is_reserved = |token: &Token<'_>| matches!(token, Token::Text(text) if text.starts_with(PRIVATE_PREFIX) && text.contains('('));
        if tokens.iter().any(is_reserved) {
            return Err(place.refuse("strings such as `\"fzn2lp_value(…)\"` are the solver's own"));
        }
        Ok(())
    }

    /// `derived` has the name and arity of each atom in a head.
    fn note_atom(
        &mut self,
        rule: &Rule,
        atom: &Atom,
        derived: &HashSet<(&str, usize)>,
    ) -> Result<(), RulesError> {
        let Some(&(name, arities, usage)) = GIVEN.iter().find(|given| given.0 == atom.name) else {
            return Ok(());
        };
        let refuse =
            |message: String| Err(rule.place.refuse(message).help(format!("write {usage}")));
        for arguments in &atom.argument_lists {
            let arity = arguments.len();
            match (name, &arguments[..]) {
                _ if !arities.contains(&arity) && derived.contains(&(name, arity)) => {}
                _ if !arities.contains(&arity) => {
                    return refuse(format!(
                        "this `{name}` atom can never match: none has arity {arity}"
                    ));
                }
                _ if atom.role == Role::Derived => {
                    let message = format!(
                        "this rule derives `{name}`, which would change the model's variables in silence"
                    );
                    return Err(rule.place.refuse(message).help(format!(
                        "to demand such an atom, write `:- not {name}(…).`; for one of your own, choose another name"
                    )));
                }
                ("addend", _) => {
                    return refuse("this `addend` atom can never match: the solver lists every value for rules".into());
                }
                ("call", [Term::Text(_), _]) => {
                    return refuse(
                        "this `call` atom can never match: the name is its second argument".into(),
                    );
                }
                ("call", [_, Term::Text(name)]) => _ = self.defined.insert(name.clone()),
                ("call", [_, name]) if !name.is_open() => {
                    let name = name.describe();
                    return refuse(format!(
                        "this `call` atom can never match: the name {name} needs double quotes"
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks every atom against `model`, and returns the names of the outputs that the rules read.
    pub fn read_outputs(&self, model: &Model) -> Result<Vec<String>, RulesError> {
        let checker = PatternChecker::new(model, &self.rules, &self.defined);
        self.rules.iter().try_for_each(|rule| checker.check(rule))?;
        let read: BTreeSet<_> =
            self.rules.iter().flat_map(|rule| checker.outputs_read_by(rule)).collect();
        Ok(read.into_iter().map(str::to_owned).collect())
    }
}
