//! The model's names as atoms: `mzn` for encodings, and `mzn_value` and `mzn_member` for own rules.

use std::io::{Read, Write};

use super::compilation::Compilation;
use super::names::{Element, Name, Names};
use super::source::{LoadError, Source};
use crate::base::asp::quoted;
use crate::ground::request::NamedValue;
use crate::prelude::{self, Extras};
use crate::resolved::{Model, Scalar};
use crate::{ERROR_LINE, Error, Options, Summary};

fn bound(number: i64) -> String {
    match number {
        i64::MIN => "#inf".into(),
        i64::MAX => "#sup".into(),
        _ => number.to_string(),
    }
}

fn float(number: f64) -> String {
    match number {
        f64::NEG_INFINITY => "#inf".into(),
        f64::INFINITY => "#sup".into(),
        _ => format!("float(\"{number:?}\")"),
    }
}

/// Spells the values of one element as the prelude does.
struct Terms<'a> {
    model: &'a Model,
    extras: &'a mut Extras,
    subject: &'a str,
}

impl Terms<'_> {
    fn scalar(&mut self, value: &Scalar) -> String {
        let range = |&(low, high): &(i64, i64)| format!("range({},{})", bound(low), bound(high));
        let term = match value {
            &Scalar::Bool(value) => u8::from(value).to_string(),
            &Scalar::Int(value) => bound(value),
            &Scalar::Variable(id) => quoted(self.model.variable(id).name),
            Scalar::Set(ranges) if ranges.len() == 1 => range(&ranges[0]),
            Scalar::Set(ranges) => {
                let id = format!("set(mzn({}))", self.subject);
                self.extras.members.extend(ranges.iter().map(|it| (id.clone(), range(it))));
                id
            }
        };
        self.extras.mentioned.push(term.clone());
        term
    }

    fn element(&mut self, element: &Element) -> String {
        match element {
            Element::Scalar(value) => self.scalar(value),
            &Element::Float(value) => float(value),
            Element::FloatSet(ranges) => {
                let id = format!("set(mzn({}))", self.subject);
                let span =
                    |&(low, high)| format!("float_span({id},{},{})", float(low), float(high));
                self.extras.atoms.extend(ranges.iter().map(span));
                id
            }
            Element::String(text) => format!("string({})", quoted(text)),
            Element::Absent => "absent".into(),
            Element::Optional { occurs, value } => {
                format!("optional({},{})", self.scalar(occurs), self.element(value))
            }
        }
    }
}

impl Names {
    /// The `mzn` and `mzn_enum` facts, whose values are as the prelude has them.
    pub(crate) fn extras(&self, model: &Model) -> Extras {
        let mut extras = Extras::default();
        for name in &self.names {
            for (position, element) in name.elements.iter().enumerate() {
                let subject = &name.subject(position);
                let term = Terms { model, extras: &mut extras, subject }.element(element);
                extras.atoms.push(format!("mzn({subject},{term})"));
            }
        }
        extras.atoms.extend(self.enum_atoms());
        extras
    }
}

impl Name {
    /// What the encoder needs to give each element its atoms.
    pub(crate) fn named_values(&self) -> impl Iterator<Item = NamedValue> {
        let elements = if self.is_readable_by_rules() { &self.elements[..] } else { &[] };
        elements.iter().enumerate().map(|(position, element)| NamedValue {
            subject: self.subject(position),
            label: self.label(position),
            value: if let Element::Scalar(value) = element.present() {
                Some(value.clone())
            } else {
                None
            },
            occurs: match element {
                Element::Optional { occurs, .. } => occurs.clone(),
                _ => Scalar::Bool(*element != Element::Absent),
            },
            members: self.enumeration.as_ref().map(|it| it.members.clone()),
        })
    }
}

/// [`convert_resolved`](crate::convert_resolved) with the `mzn` atoms. `flatzinc` is the pipe of `compilation`,
/// which must have been started with [`Learn::Everything`](super::Learn::Everything).
///
/// # Errors
///
/// If MiniZinc fails, or with the errors of that function.
pub fn convert_resolved(
    source: &Source,
    (mut flatzinc, compilation): (impl Read, Compilation),
    mut output: impl Write,
    options: &Options,
) -> Result<Summary, LoadError> {
    let first_line = if options.aspif { crate::facts::aspif::FIRST_LINE } else { b"" };
    let write = || {
        output.write_all(first_line).and_then(|()| output.flush()).map_err(Error::Write)?;
        let loaded = source.read_with_text(&mut flatzinc, Some(compilation))?;
        let extras = loaded.names.unwrap_or_default().extras(&loaded.model);
        Ok(prelude::write_checked(&loaded.text.unwrap_or_default(), &mut output, options, &extras)?)
    };
    let result = write();
    if result.is_err() && options.error_line {
        let _ = writeln!(output, "{ERROR_LINE}").and_then(|()| output.flush());
    }
    result
}
