//! From the atoms of an answer set to a solution as MiniZinc reads it.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use fzn2lp::resolved::{Domain, Model, Value, VariableId};

use super::string::{string_end, unescaped};

/// One scalar output, or one element of an array.
#[derive(Clone)]
enum Cell {
    /// Its value is in the model.
    Fixed(String),
    Unknown,
    Shown(String),
    Sum(i128),
    Set(BTreeSet<i128>),
}

struct Output {
    /// What stands before the cells, and after them.
    frame: (String, &'static str),
    name: String,
    cells: std::ops::Range<usize>,
}

impl Cell {
    fn number(&self) -> Option<i128> {
        match self {
            Self::Shown(text) => text.parse().ok().or(text.parse::<bool>().ok().map(i128::from)),
            Self::Sum(value) => Some(*value),
            _ => None,
        }
    }
}

pub struct Solution {
    /// The assignments, a line each.
    pub text: String,
    /// The values of the variables that the layout was asked for, in their order, as far as shown.
    pub values: Vec<i128>,
}

/// The outputs of a model.
pub struct Layout {
    outputs: Vec<Output>,
    by_name: HashMap<String, usize>,
    cells: Vec<Cell>,
    /// The cell of each variable whose value is asked for.
    asked: Vec<usize>,
    /// Those of them that are no outputs. They have the last cells.
    pub watched: Vec<VariableId>,
    /// Whether only atoms that start with `fzn2lp_` count, since the user's rules may show any other.
    pub is_private: bool,
}

fn blank(model: &Model, value: Value<'_>) -> Cell {
    match value {
        Value::Bool(value) => Cell::Fixed(value.to_string()),
        Value::Int(value) => Cell::Fixed(value.to_string()),
        Value::Float(value) => Cell::Fixed(format!("{value:?}")),
        Value::IntSet(set) => match set.ranges() {
            [(low, high)] => Cell::Fixed(format!("{low}..{high}")),
            // A solution has no `union`, so any other set must be small enough to list.
            ranges if ranges.iter().all(|(low, high)| high.abs_diff(*low) < 1 << 24) => {
                Cell::Set(ranges.iter().flat_map(|&(low, high)| low.into()..=high.into()).collect())
            }
            _ => Cell::Unknown,
        },
        Value::Variable(id) if matches!(model.variable(id).domain, Domain::IntSet(_)) => {
            Cell::Set(BTreeSet::new())
        }
        _ => Cell::Unknown,
    }
}

impl Layout {
    pub fn new(model: &Model, asked: &[VariableId]) -> Self {
        let mut cell_of = HashMap::new();
        let (mut outputs, mut by_name, mut cells) = (Vec::new(), HashMap::new(), Vec::new());
        for output in model.outputs() {
            let is_plain = output.name.starts_with(|first: char| !first.is_ascii_digit())
                && output
                    .name
                    .chars()
                    .all(|character| character.is_ascii_alphanumeric() || character == '_');
            let name = if is_plain { output.name.to_owned() } else { format!("'{}'", output.name) };
            let start = cells.len();
            let frame = if let Value::Array(elements) = output.value {
                cells.extend(elements.iter().map(|element| blank(model, element)));
                let index_sets: String = output
                    .index_sets
                    .iter()
                    .map(|(first, last)| format!("{first}..{last}, "))
                    .collect();
                (format!("{name} = array{}d({index_sets}[", output.index_sets.len()), "]);\n")
            } else {
                cells.push(blank(model, output.value));
                (format!("{name} = "), ";\n")
            };
            // JSON may list an output twice.
            if let Entry::Vacant(entry) = by_name.entry(output.name.to_owned()) {
                entry.insert(outputs.len());
                outputs.push(Output { frame, name, cells: start..cells.len() });
                let values = output
                    .value
                    .as_array()
                    .map_or(vec![output.value], |array| array.iter().collect());
                for (cell, value) in (start..).zip(values) {
                    if let Value::Variable(id) = value {
                        cell_of.insert(id, cell);
                    }
                }
            }
        }
        let mut watched = Vec::new();
        let cell = |&variable: &VariableId| {
            *cell_of.entry(variable).or_insert_with(|| {
                watched.push(variable);
                cells.push(Cell::Unknown);
                cells.len() - 1
            })
        };
        let asked = asked.iter().map(cell).collect();
        Self { outputs, by_name, cells, asked, watched, is_private: false }
    }

    /// It fails if an output has no value.
    pub fn solution(&self, atoms: &str) -> Result<Solution, String> {
        let mut cells = self.cells.clone();
        let mut rest = atoms;
        while !rest.is_empty() {
            let (atom, after) = split_atom(rest);
            rest = after;
            // The solver's own atoms come as strings.
            let own =
                atom.strip_prefix("\"fzn2lp_").and_then(|own| own.strip_suffix('"')).map(unescaped);
            if own.is_none() && self.is_private {
                continue;
            }
            if self.apply(own.as_deref().unwrap_or(atom), own.is_some(), &mut cells) == Some(false)
            {
                return Err(format!(
                    "the answer set has {atom}, and another value for the same variable"
                ));
            }
        }
        let mut text = String::new();
        for Output { frame: (before, after), name, cells: own } in &self.outputs {
            let values = cells[own.clone()].iter().map(|cell| match cell {
                Cell::Unknown => Err(format!("the answer set has no `value` atom for `{name}`")),
                Cell::Fixed(value) | Cell::Shown(value) => Ok(value.clone()),
                Cell::Sum(value) => Ok(value.to_string()),
                Cell::Set(members) => Ok(format!("{members:?}")),
            });
            text.extend([
                before,
                values.collect::<Result<Vec<_>, _>>()?.join(", ").as_str(),
                after,
            ]);
        }
        Ok(Solution {
            text,
            values: self.asked.iter().map_while(|&cell| cells[cell].number()).collect(),
        })
    }

    /// `None` for an atom that says nothing about an output, and false for one that contradicts another.
    fn apply(&self, atom: &str, is_own: bool, cells: &mut [Cell]) -> Option<bool> {
        let (predicate, rest) = atom.strip_suffix(')')?.split_once("(\"")?;
        let (name, rest) = rest.split_at(string_end(rest)?);
        let (own, is_array) = if is_own && name.is_empty() {
            (cells.len() - self.watched.len()..cells.len(), true)
        } else {
            let output = &self.outputs[*self.by_name.get(&*unescaped(name))?];
            (output.cells.clone(), output.frame.0.ends_with('['))
        };
        let mut arguments = rest.strip_prefix("\",")?.split(',');
        let position = if is_array { arguments.next()?.parse().ok()? } else { 0 };
        let (cell, last) = (cells[own].get_mut(position)?, arguments.next_back()?);
        // A float is a string in the facts.
        let last = last.trim_matches('"');
        match (predicate, &mut *cell) {
            ("value", Cell::Unknown) => *cell = Cell::Shown(last.to_owned()),
            ("value", Cell::Shown(value)) => return Some(value == last),
            ("addend", Cell::Unknown) => *cell = Cell::Sum(last.parse().ok()?),
            ("addend", Cell::Sum(sum)) => *sum += last.parse::<i128>().ok()?,
            ("member", Cell::Set(members)) => _ = members.insert(last.parse().ok()?),
            _ => return None,
        }
        Some(true)
    }
}

/// The first atom, and those after it. A string may have spaces in it.
pub fn split_atom(atoms: &str) -> (&str, &str) {
    let mut end = 0;
    while let Some(found) = atoms[end..].find([' ', '"']).map(|found| end + found) {
        if atoms.as_bytes()[found] == b' ' {
            return (&atoms[..found], &atoms[found + 1..]);
        }
        end = string_end(&atoms[found + 1..]).map_or(atoms.len(), |length| found + length + 2);
    }
    (atoms, "")
}
