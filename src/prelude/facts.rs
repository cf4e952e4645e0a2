//! The `quoted` facts of a model, indexed as the prelude's rules need them.

use hashbrown::{HashMap, HashSet};

use crate::base::asp::arguments;

/// Atoms to write beside the prelude's.
#[derive(Default)]
pub(crate) struct Extras {
    pub atoms: Vec<String>,
    /// The values in them, which get their `number` and `span` atoms.
    pub mentioned: Vec<String>,
    /// The id of each set among those, with each of its members.
    pub members: Vec<(String, String)>,
}

impl Extras {
    /// The first atom or set that has an integer beyond 32 bits, as a value, a bound or an index.
    pub(super) fn first_with_wide_integer(&self) -> Option<&String> {
        let set = || self.members.iter().find(|(_, member)| has_wide_integer(member));
        self.atoms.iter().find(|atom| has_wide_integer(atom)).or_else(|| Some(&set()?.0))
    }
}

fn has_wide_integer(term: &str) -> bool {
    match term.parse::<i64>() {
        Ok(number) => i32::try_from(number).is_err(),
        Err(_) => term.ends_with(')') && arguments(term).any(has_wide_integer),
    }
}

pub(super) struct Declaration<'t> {
    pub name: &'t str,
    /// Its type, or that of its elements.
    pub element_type: &'t str,
    /// For an array, its length or `int`.
    pub length: Option<&'t str>,
    pub is_variable: bool,
}

/// A fact that is not indexed, but turned into another or copied.
pub(super) enum Other<'t> {
    /// It stays as it is.
    Line(&'t str),
    Argument {
        constraint: &'t str,
        position: &'t str,
        value: &'t str,
    },
    Element {
        constraint: &'t str,
        position: &'t str,
        index: &'t str,
        value: &'t str,
    },
    Objective {
        goal: &'t str,
        value: &'t str,
    },
}

#[derive(Default)]
pub(super) struct Facts<'t> {
    text: &'t str,
    pub declarations: Vec<Declaration<'t>>,
    /// The position of each name in `declarations`.
    pub positions: HashMap<&'t str, usize>,
    pub aliases: HashMap<&'t str, &'t str>,
    pub elements: HashMap<&'t str, Vec<&'t str>>,
    pub members: HashMap<&'t str, Vec<&'t str>>,
    /// The values that stand anywhere, each once. Names are left out.
    pub mentioned: Vec<&'t str>,
    seen: HashSet<&'t str>,
    pub extra_atoms: &'t [String],
}

/// The name of a fact and its arguments, of which there are at most four.
fn parse(line: &str) -> (&str, [Option<&str>; 4]) {
    let Some((name, _)) = line.split_once('(').filter(|_| !line.starts_with('%')) else {
        return ("%", [None; 4]);
    };
    let mut arguments = arguments(&line[..line.len() - 1]);
    (name, [(); 4].map(|()| arguments.next()))
}

impl<'t> Facts<'t> {
    pub fn read(text: &'t str, extras: &'t Extras) -> Self {
        let mut facts = Self { text, extra_atoms: &extras.atoms, ..Self::default() };
        text.split_terminator('\n').for_each(|line| facts.add(line));
        extras.members.iter().for_each(|(set, member)| facts.add_member(set, member));
        extras.mentioned.iter().for_each(|value| facts.mention(value));
        facts
    }

    fn add(&mut self, line: &'t str) {
        match parse(line) {
            (kind @ ("variable" | "parameter"), [Some(name), Some(declared), value, _]) => {
                let mut array = arguments(declared).filter(|_| declared.starts_with("array("));
                let (length, element_type) = (array.next(), array.next().unwrap_or(declared));
                self.positions.insert(name, self.declarations.len());
                self.declarations.push(Declaration {
                    name,
                    element_type,
                    length,
                    is_variable: kind == "variable",
                });
                value.into_iter().for_each(|value| self.add_alias(name, value));
            }
            ("assigned", [Some(name), Some(value), ..]) => self.add_alias(name, value),
            ("in_array", [Some(name), _, Some(value), _]) => {
                self.elements.entry(name).or_default().push(value);
                self.mention(value);
            }
            ("in_set", [Some(set), Some(member), ..]) => self.add_member(set, member),
            ("in_constraint", [.., Some(value), None] | [.., Some(value)])
            | ("solve", [_, Some(value), ..]) => self.mention(value),
            _ => {}
        }
    }

    fn add_alias(&mut self, name: &'t str, value: &'t str) {
        self.aliases.insert(name, value);
        self.mention(value);
    }

    fn add_member(&mut self, set: &'t str, member: &'t str) {
        self.members.entry(set).or_default().push(member);
        self.mention(member);
    }

    fn mention(&mut self, value: &'t str) {
        if !value.starts_with('"') && self.seen.insert(value) {
            self.mentioned.push(value);
        }
    }

    /// In their order.
    pub fn others(&self) -> impl Iterator<Item = Other<'t>> {
        self.text.split_terminator('\n').flat_map(|line| {
            let copy = Some(Other::Line(line));
            let others = match parse(line) {
                ("in_constraint", [Some(constraint), Some(position), Some(value), None]) => {
                    [Some(Other::Argument { constraint, position, value }), None]
                }
                ("in_constraint", [Some(constraint), Some(position), Some(index), Some(value)]) => {
                    [Some(Other::Element { constraint, position, index, value }), None]
                }
                ("solve", [Some(goal), value, ..]) => {
                    [copy, value.map(|value| Other::Objective { goal, value })]
                }
                ("in_set", [Some(set), ..]) if set.starts_with("set(ann(") => [copy, None],
                (
                    "constraint" | "output_var" | "output_array" | "annotation" | "in_annotation"
                    | "%",
                    _,
                ) => [copy, None],
                _ => [None, None],
            };
            others.into_iter().flatten()
        })
    }
}
