//! The model's names, its indices and its enums.

use std::sync::Arc;

use crate::base::asp::quoted;
use crate::resolved::Scalar;

#[derive(Debug)]
pub(crate) struct Enum {
    pub name: String,
    /// The first has the number 1.
    pub members: Arc<[String]>,
}

impl Enum {
    pub fn member(&self, number: i128) -> Option<&str> {
        self.members.get(usize::try_from(number.checked_sub(1)?).ok()?).map(String::as_str)
    }

    pub fn number(&self, member: &str) -> Option<i64> {
        self.members.iter().position(|own| own == member).map(|position| position as i64 + 1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub first: i64,
    pub length: usize,
    pub enumeration: Option<Arc<Enum>>,
}

impl Axis {
    /// The index at this position, and whether it is a member's name.
    pub fn index(&self, position: usize) -> (String, bool) {
        let number = self.first + position as i64;
        let member = self.enumeration.as_ref().and_then(|own| own.member(number.into()));
        member.map_or_else(|| (number.to_string(), false), |member| (member.to_owned(), true))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Base {
    Bool,
    Int,
    Set,
}

#[derive(Debug)]
pub(crate) struct Name {
    pub name: String,
    pub base: Base,
    pub is_variable: bool,
    /// That of its values, or of their members.
    pub enumeration: Option<Arc<Enum>>,
    /// Empty unless it is an array.
    pub axes: Vec<Axis>,
    /// Row by row. A parameter has none unless they were asked for.
    pub values: Vec<Scalar>,
}

impl Name {
    fn indices(&self, mut position: usize) -> Vec<(String, bool)> {
        let index = |axis: &Axis| {
            let own = position % axis.length.max(1);
            position /= axis.length.max(1);
            axis.index(own)
        };
        let mut indices: Vec<_> = self.axes.iter().rev().map(index).collect();
        indices.reverse();
        indices
    }

    /// `shift[Ann,Sun]`, for the value at this position.
    pub fn label(&self, position: usize) -> String {
        let indices: Vec<_> = self.indices(position).into_iter().map(|index| index.0).collect();
        if indices.is_empty() {
            self.name.clone()
        } else {
            format!("{}[{}]", self.name, indices.join(","))
        }
    }

    /// `"shift",("Ann","Sun")`: the arguments of an atom before its value.
    pub fn subject(&self, position: usize) -> String {
        let term =
            |(index, is_member): (String, bool)| if is_member { quoted(&index) } else { index };
        let (name, indices) =
            (quoted(&self.name), self.indices(position).into_iter().map(term).collect::<Vec<_>>());
        match &indices[..] {
            [] => name,
            [index] => format!("{name},{index}"),
            _ => format!("{name},({})", indices.join(",")),
        }
    }
}

/// The top-level variables and parameters of the user's files, and what each has become in the FlatZinc.
#[derive(Debug, Default)]
pub struct Names {
    pub(crate) names: Vec<Name>,
    pub(crate) enums: Vec<Arc<Enum>>,
    /// The names of other types.
    pub(crate) left_out: Vec<String>,
    /// Whether the compiler has stopped early, at a contradiction. Nothing is known of the names then.
    pub(crate) are_unknown: bool,
}

impl Names {
    pub(crate) fn find(&self, name: &str) -> Option<&Name> {
        self.names.iter().find(|own| own.name == name)
    }

    /// The `mzn_enum` atoms.
    pub(crate) fn enum_atoms(&self) -> impl Iterator<Item = String> {
        self.enums.iter().flat_map(|own| {
            let atom = |(number, member): (usize, &String)| {
                format!("mzn_enum({},{number},{})", quoted(&own.name), quoted(member))
            };
            (1..).zip(own.members.iter()).map(atom)
        })
    }
}
