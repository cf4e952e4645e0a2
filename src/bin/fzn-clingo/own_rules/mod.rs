//! The user's own rules: which constraints they define, what they read, and what they must not do.

mod statement;
mod token;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use fzn2lp::resolved::{Domain, Model, Value};

use self::statement::{Atom, Statement, statements};
use self::token::Token;
use crate::string::unescaped;

/// The atoms of the ground program, and their numbers of arguments.
const GIVEN: [(&str, RangeInclusive<usize>); 7] = [
    ("call", 2..=2),
    ("arg", 3..=4),
    ("arg_member", 3..=4),
    ("arg_length", 3..=3),
    ("value", 2..=3),
    ("member", 2..=3),
    ("addend", 3..=4),
];

/// A `value` or `member` atom of the rules.
struct Reading {
    /// `None` if it may be any output.
    output: Option<String>,
    is_of_set: bool,
    is_of_array: bool,
    place: String,
}

#[derive(Default)]
pub struct OwnRules {
    /// The names in their `call` atoms.
    pub defined: BTreeSet<String>,
    /// Whether they have `#minimize` or its like.
    pub optimize: bool,
    readings: Vec<Reading>,
    scanned: HashSet<PathBuf>,
}

impl OwnRules {
    pub fn read(files: &[PathBuf]) -> Result<Self, String> {
        let mut rules = Self::default();
        files.iter().try_for_each(|file| rules.scan(file))?;
        Ok(rules)
    }

    fn scan(&mut self, file: &Path) -> Result<(), String> {
        let unreadable = |cause| format!("{}: {cause}", file.display());
        if !fs::metadata(file).map_err(unreadable)?.is_file() {
            return Err(format!(
                "{}: rules must be in a regular file, since they are read more than once",
                file.display()
            ));
        }
        if !self.scanned.insert(file.canonicalize().map_err(unreadable)?) {
            return Ok(());
        }
        for statement in statements(&String::from_utf8_lossy(&fs::read(file).map_err(unreadable)?))
        {
            let place = format!("{}:{}", file.display(), statement.line);
            self.note(&statement, file, &place).map_err(|reason| format!("{place}: {reason}"))?;
        }
        Ok(())
    }

    fn note(&mut self, statement: &Statement<'_>, file: &Path, place: &str) -> Result<(), String> {
        match statement.tokens[..] {
            [Token::Word("#include"), Token::Text(name)] => {
                // clingo looks in the working directory first.
                let name = PathBuf::from(&*unescaped(name));
                return self.scan(&if name.exists() { name } else { file.with_file_name(name) });
            }
            [Token::Word("#program"), Token::Word("base")] => {}
            [Token::Word(word @ ("#include" | "#program" | "#script" | "#theory")), ..] => {
                return Err(format!(
                    "this `{word}` is refused, since the solver only grounds plain rules, and once"
                ));
            }
            [
                Token::Sign(":~")
                | Token::Word("#minimize" | "#minimise" | "#maximize" | "#maximise"),
                ..,
            ] => self.optimize = true,
            _ => {}
        }
        if statement
            .tokens
            .iter()
            .any(|token| matches!(token, Token::Text(text) if text.starts_with("fzn2lp_") && text.contains('(')))
        {
            return Err("strings such as `\"fzn2lp_value(…)\"` are the solver's own".into());
        }
        // What only prints an atom neither defines nor reads it.
        if statement.directive() == Some("#show") {
            return Ok(());
        }
        statement.atoms().iter().try_for_each(|atom| self.note_atom(atom, place))
    }

    fn note_atom(&mut self, atom: &Atom<'_, '_>, place: &str) -> Result<(), String> {
        let (name, arity) = (atom.name, atom.arguments.len());
        if !GIVEN.iter().any(|(given, arities)| *given == name && arities.contains(&arity)) {
            return Ok(());
        }
        if atom.is_derived {
            return Err(format!(
                "this rule derives `{name}`, which would change the model's variables in silence\n\
                 help: to demand such an atom, write `:- not {name}(…).`; for one of your own, choose another name"
            ));
        }
        match (name, &atom.arguments[..]) {
            ("call", [_, names]) => {
                self.defined.extend(names.iter().filter_map(|token| match token {
                    Token::Text(name) => Some(unescaped(name).into_owned()),
                    _ => None,
                }))
            }
            ("value" | "member", [output, ..]) => self.readings.push(Reading {
                output: if let [Token::Text(output)] = output {
                    Some(unescaped(output).into_owned())
                } else {
                    None
                },
                is_of_set: name == "member",
                is_of_array: arity == 3,
                place: place.to_owned(),
            }),
            _ => {}
        }
        Ok(())
    }

    /// The names of the outputs that the rules read. It fails where an atom could never be true.
    pub fn read_outputs(&self, model: &Model) -> Result<Vec<String>, String> {
        let mut names = BTreeSet::new();
        for reading in &self.readings {
            let is_named = |name| reading.output.as_ref().is_none_or(|own| own == name);
            let mut read = model
                .outputs()
                .filter(|output| is_named(output.name) && reading.fits(model, output.value))
                .peekable();
            if let (None, Some(name)) = (read.peek(), &reading.output) {
                return Err(reading.explain(model, name));
            }
            names.extend(read.map(|output| output.name.to_owned()));
        }
        Ok(names.into_iter().collect())
    }
}

impl Reading {
    fn fits(&self, model: &Model, output: Value<'_>) -> bool {
        let is_set = |value| match value {
            Value::Variable(id) => matches!(model.variable(id).domain, Domain::IntSet(_)),
            _ => matches!(value, Value::IntSet(_)),
        };
        match output.as_array() {
            Some(elements) => {
                self.is_of_array && elements.iter().all(|element| is_set(element) == self.is_of_set)
            }
            None => !self.is_of_array && is_set(output) == self.is_of_set,
        }
    }

    fn explain(&self, model: &Model, name: &str) -> String {
        let place = &self.place;
        if model.outputs().any(|output| output.name == name) {
            return format!(
                "{place}: the output `{name}` has no atom of this shape\n\
                 help: a set has `member` and any other `value`, and an array has a position after its name"
            );
        }
        format!(
            "{place}: the rules read `{name}`, which is no output of the FlatZinc\n\
             help: if it is spelt right, the compiler has fixed or dropped it; pass it to a predicate, and read `arg`"
        )
    }
}
