//! Writes the extra model file that makes the compiler report what has become of each name.
//!
//! A name is taken apart into flat lists: one for each field that is no array, record or tuple, and one for each
//! axis of an array. Each list is the argument of one call. Its [`Layout`] says how the lists fit together again.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::slice;

use super::interface::{Declaration, NameRole};
use super::options::Learn;
use super::types::{Base, ScalarType, Type};

const PREDICATES: &str = include_str!("probe.mzn");
/// MiniZinc declares a longer list as an array of its own, which would show in the facts.
const MOST_IN_A_BATCH: usize = 10;
/// MiniZinc has no function for the index sets of more axes.
const MOST_AXES: usize = 6;

/// The predicates that take variables of one type.
struct Route {
    /// It has no body, since MiniZinc declares an array for a list that passes through one.
    for_batch: &'static str,
    for_list: &'static str,
    /// It takes an array with several axes.
    for_table: &'static str,
}

const BOOLS: Route = Route {
    for_batch: "fzn2lp_named_bools",
    for_list: "fzn2lp_pass_bools",
    for_table: "fzn2lp_copy_bools",
};
const INTS: Route = Route {
    for_batch: "fzn2lp_named_ints",
    for_list: "fzn2lp_pass_ints",
    for_table: "fzn2lp_copy_ints",
};
const SETS: Route = Route {
    for_batch: "fzn2lp_named_sets",
    for_list: "fzn2lp_pass_sets",
    for_table: "fzn2lp_copy_sets",
};
const FLOATS: Route = Route {
    for_batch: "fzn2lp_named_floats",
    for_list: "fzn2lp_pass_floats",
    for_table: "fzn2lp_copy_floats",
};

/// Where the values of one field or axis are reported.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub call: usize,
    /// Single values share a call, since a call for each would slow the compiler down. This is its place there.
    pub position: Option<usize>,
}

#[derive(Debug)]
pub(super) enum Layout {
    /// An optional variable has a second list, which says whether it occurs.
    Scalar {
        ty: ScalarType,
        values: List,
        occurs: Option<List>,
    },
    /// Each axis has its enum, and the list of its index sets.
    Array(Vec<(Option<String>, List)>, Box<Layout>),
    Record(Vec<(String, Layout)>),
    Tuple(Vec<Layout>),
    NotReported,
}

#[derive(Debug)]
pub(super) struct ProbedName {
    pub name: String,
    pub role: NameRole,
    pub layout: Layout,
}

#[derive(Debug, Default)]
pub(super) struct Probe {
    /// Whether anyone is going to read the report.
    pub is_wanted: bool,
    pub names: Vec<ProbedName>,
    /// The list of each enum's members, in MiniZinc's JSON.
    pub enums: BTreeMap<String, List>,
}

/// A MiniZinc expression, inside one generator for each array on the way to it.
#[derive(Clone)]
struct Path {
    expression: String,
    /// The array that each generator runs over.
    arrays: Vec<String>,
    /// The axes of all those arrays.
    axis_count: usize,
}

#[derive(Default)]
struct Writer {
    /// The predicate of each call, and its whole list or else its single values.
    calls: Vec<(&'static str, Argument)>,
    /// The call that takes more single values for this predicate. A list may not mix enums.
    open_batches: HashMap<(&'static str, Option<String>), usize>,
    enums: Vec<String>,
}

enum Argument {
    Whole(String),
    Batch(Vec<String>),
}

fn element_name(depth: usize) -> String {
    format!("fzn2lp_element_{depth}")
}

impl Path {
    fn map(&self, expression: impl FnOnce(&str) -> String) -> Self {
        Self { expression: expression(&self.expression), ..self.clone() }
    }

    fn element(&self, axis_count: usize) -> Self {
        let arrays = [&self.arrays[..], slice::from_ref(&self.expression)].concat();
        Self {
            expression: element_name(self.arrays.len()),
            arrays,
            axis_count: self.axis_count + axis_count,
        }
    }

    /// A whole array is passed as it is, so that MiniZinc need not copy it.
    fn list(&self) -> String {
        let generator = |(depth, array)| format!("{} in array1d({array})", element_name(depth));
        match &self.arrays[..] {
            [] => format!("[{}]", self.expression),
            [array] if self.expression == element_name(0) => array.clone(),
            arrays => {
                let generators: Vec<_> = arrays.iter().enumerate().map(generator).collect();
                format!("[{} | {}]", self.expression, generators.join(", "))
            }
        }
    }
}

impl Writer {
    fn whole_list(&mut self, predicate: &'static str, list: String) -> List {
        self.calls.push((predicate, Argument::Whole(list)));
        List { call: self.calls.len() - 1, position: None }
    }

    fn list(&mut self, predicate: &'static str, enumeration: &Option<String>, path: &Path) -> List {
        self.enums.extend(enumeration.clone());
        if !path.arrays.is_empty() {
            return self.whole_list(predicate, path.list());
        }
        let key = (predicate, enumeration.clone());
        if let Some(&call) = self.open_batches.get(&key)
            && let Argument::Batch(values) = &mut self.calls[call].1
            && values.len() < MOST_IN_A_BATCH
        {
            values.push(path.expression.clone());
            return List { call, position: Some(values.len() - 1) };
        }
        self.open_batches.insert(key, self.calls.len());
        self.calls.push((predicate, Argument::Batch(vec![path.expression.clone()])));
        List { call: self.calls.len() - 1, position: Some(0) }
    }

    fn constant(&mut self, ty: &ScalarType, path: &Path) -> List {
        let predicate = match (ty.base, ty.is_set) {
            (Base::Bool, false) => "fzn2lp_say_bools",
            (Base::Bool, true) => "fzn2lp_say_bool_sets",
            (Base::Int, false) => "fzn2lp_say_ints",
            (Base::Int, true) => "fzn2lp_say_sets",
            (Base::Float, false) => "fzn2lp_say_floats",
            (Base::Float, true) => "fzn2lp_say_float_sets",
            (Base::String, _) => "fzn2lp_say_strings",
        };
        self.list(predicate, &ty.enumeration, path)
    }

    fn variables(&mut self, route: &Route, path: &Path) -> List {
        let predicate = match path.axis_count {
            0 => route.for_batch,
            1 => route.for_list,
            _ => route.for_table,
        };
        self.list(predicate, &None, path)
    }

    /// The lists of its values, and of whether they occur.
    fn scalar(&mut self, ty: &ScalarType, role: NameRole, path: &Path) -> (List, Option<List>) {
        let (route, if_present) = match (ty.base, ty.is_set) {
            _ if !role.is_variable() => return (self.constant(ty, path), None),
            (Base::Bool, false) => (&BOOLS, "fzn2lp_present_bool"),
            (Base::Int, false) => (&INTS, "fzn2lp_present_int"),
            (Base::Int, true) => (&SETS, ""),
            (Base::Float, false) if role == NameRole::UsedVariable => {
                (&FLOATS, "fzn2lp_present_float")
            }
            // Keeping this float would bring float constraints into a model that has none.
            (Base::Float, false) => {
                return (self.whole_list("fzn2lp_say_fixed_floats", path.list()), None);
            }
            // No variable has such a type, so this is a constant field of a record or a tuple.
            _ => return (self.constant(ty, path), None),
        };
        self.enums.extend(ty.enumeration.clone());
        let applying = |function: &str| path.map(|it| format!("{function}({it})"));
        if ty.is_optional {
            let occurs = self.variables(&BOOLS, &applying("occurs"));
            (self.variables(route, &applying(if_present)), Some(occurs))
        } else if ty.enumeration.is_some() && path.arrays.is_empty() {
            let to_numbers = if ty.is_set { "fzn2lp_numbers" } else { "fzn2lp_number" };
            (self.variables(route, &applying(to_numbers)), None)
        } else {
            (self.variables(route, path), None)
        }
    }

    fn layout(&mut self, ty: &Type, role: NameRole, path: &Path) -> Layout {
        match ty {
            // MiniZinc 2.6 lets a variable have this type, but has no way to read one.
            Type::Scalar(ty) if ty.is_set && ty.is_optional && role.is_variable() => {
                Layout::NotReported
            }
            Type::Scalar(ty) => {
                let (values, occurs) = self.scalar(ty, role, path);
                Layout::Scalar { ty: ty.clone(), values, occurs }
            }
            Type::Array(axes, element) if axes.len() <= MOST_AXES => {
                let axis = |(number, enumeration): (usize, &Option<String>)| {
                    let index_set = path.map(|array| match axes.len() {
                        1 => format!("fzn2lp_numbers(index_set({array}))"),
                        count => format!("fzn2lp_numbers(index_set_{number}of{count}({array}))"),
                    });
                    self.enums.extend(enumeration.clone());
                    (enumeration.clone(), self.list("fzn2lp_say_number_sets", &None, &index_set))
                };
                let element_path = path.element(axes.len());
                let axes = (1..).zip(axes).map(axis).collect();
                Layout::Array(axes, Box::new(self.layout(element, role, &element_path)))
            }
            Type::Record(fields) => {
                let field = |(name, ty): &(String, Type)| {
                    // MiniZinc has no syntax for reading a field whose name has a backslash.
                    let ty = if name.contains('\\') { &Type::Other } else { ty };
                    (name.clone(), self.layout(ty, role, &path.map(|it| format!("{it}.'{name}'"))))
                };
                Layout::Record(fields.iter().map(field).collect())
            }
            Type::Tuple(fields) => {
                // The parentheses keep `x.1.2` from being read as a float.
                let field = |(number, ty)| {
                    self.layout(ty, role, &path.map(|it| format!("({it}.{number})")))
                };
                Layout::Tuple((1..).zip(fields).map(field).collect())
            }
            Type::Array(..) | Type::Other => Layout::NotReported,
        }
    }

    fn text(&self, marker: &str) -> String {
        let mut text = format!("{PREDICATES}string: fzn2lp_marker = \"{marker}\";\n");
        for (id, (predicate, argument)) in self.calls.iter().enumerate() {
            let list = match argument {
                Argument::Whole(list) => list,
                Argument::Batch(values) => &format!("[{}]", values.join(", ")),
            };
            // Writing to a `String` cannot fail.
            let _ = writeln!(text, "constraint {predicate}({id}, {list});");
        }
        text + "constraint fzn2lp_named_end(0);\n"
    }
}

impl Probe {
    /// Returns the probe and its text, whose traces start with `marker`.
    ///
    /// What it asks about variables does not depend on `learn`, so neither does the FlatZinc.
    pub fn new<'d>(
        declarations: impl Iterator<Item = &'d Declaration>,
        learn: Learn,
        marker: &str,
    ) -> (Self, String) {
        let mut probe = Self { is_wanted: learn > Learn::Nothing, ..Self::default() };
        let mut writer = Writer::default();
        for Declaration { name, ty, role } in declarations {
            let path = Path { expression: format!("'{name}'"), arrays: Vec::new(), axis_count: 0 };
            let layout = match role {
                NameRole::OutputOnly | NameRole::ReplacedVariable => Layout::NotReported,
                NameRole::Enum | NameRole::Parameter if learn < Learn::Everything => continue,
                _ => writer.layout(ty, *role, &path),
            };
            probe.names.push(ProbedName { name: name.clone(), role: *role, layout });
        }
        for name in std::mem::take(&mut writer.enums).into_iter().filter(|_| probe.is_wanted) {
            probe.enums.entry(name).or_insert_with_key(|name| {
                let members = format!("[showJSON(fzn2lp_member) | fzn2lp_member in '{name}']");
                writer.whole_list("fzn2lp_say_strings", members)
            });
        }
        (probe, writer.text(marker))
    }
}
