//! The types of a model's names, as `minizinc --model-types-only` describes them.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Scalar(ScalarType),
    /// The enum of each axis, if it has one, and the type of the elements.
    Array(Vec<Option<String>>, Box<Type>),
    Record(Vec<(String, Type)>),
    Tuple(Vec<Type>),
    /// An annotation, which has no value that a solution could show.
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScalarType {
    pub base: Base,
    pub is_set: bool,
    pub is_optional: bool,
    /// The enum of its value, or of its members.
    pub enumeration: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Base {
    Bool,
    Int,
    Float,
    String,
}

/// A type in MiniZinc's JSON.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Description {
    #[serde(rename = "type")]
    base: String,
    optional: bool,
    set: bool,
    dims: Vec<String>,
    enum_type: Option<String>,
    field_types: Option<Fields>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Fields {
    Named(BTreeMap<String, Description>),
    Numbered(Vec<Description>),
}

/// MiniZinc writes the name of an enum with the quotes that it needs in a model.
fn enum_name(written: &str) -> String {
    written.trim_matches('\'').to_owned()
}

impl Description {
    fn fields(&self) -> Vec<&Self> {
        match &self.field_types {
            Some(Fields::Named(fields)) => fields.values().collect(),
            Some(Fields::Numbered(fields)) => fields.iter().collect(),
            None => Vec::new(),
        }
    }

    fn tuple_count(&self) -> usize {
        let inner: usize = self.fields().into_iter().map(Self::tuple_count).sum();
        inner + usize::from(self.base == "tuple")
    }

    /// `written_tuples` says how often the declaration has the word `tuple`. MiniZinc describes an array of
    /// arrays as an array of tuples with one field, so only that count tells the two apart.
    pub fn to_type(&self, written_tuples: usize) -> Type {
        self.convert(written_tuples < self.tuple_count())
    }

    fn convert(&self, has_nested_arrays: bool) -> Type {
        let convert = |field: &Self| field.convert(has_nested_arrays);
        let scalar = |base| {
            Type::Scalar(ScalarType {
                base,
                is_set: self.set,
                is_optional: self.optional,
                enumeration: self.enum_type.as_deref().map(enum_name),
            })
        };
        let element = match (&self.base[..], &self.field_types) {
            (_, Some(Fields::Named(fields))) => {
                Type::Record(fields.iter().map(|(name, it)| (name.clone(), convert(it))).collect())
            }
            (_, Some(Fields::Numbered(fields))) => match &fields[..] {
                [inner] if has_nested_arrays && !inner.dims.is_empty() => convert(inner),
                _ => Type::Tuple(fields.iter().map(convert).collect()),
            },
            ("bool", _) => scalar(Base::Bool),
            ("int", _) => scalar(Base::Int),
            ("float", _) => scalar(Base::Float),
            ("string", _) => scalar(Base::String),
            _ => Type::Other,
        };
        let axis = |name: &String| (name != "int").then(|| enum_name(name));
        if self.dims.is_empty() {
            element
        } else {
            Type::Array(self.dims.iter().map(axis).collect(), Box::new(element))
        }
    }
}
