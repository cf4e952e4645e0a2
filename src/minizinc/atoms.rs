//! The model's names as atoms: `mzn` for encodings, and `mzn_value` and `mzn_member` for own rules.

use std::io::{Read, Write};

use super::names::{Name, Names};
use crate::base::asp::quoted;
use crate::ground::request::NamedValue;
use crate::prelude::{self, Extras};
use crate::resolved::{Model, Scalar};
use crate::{Error, Options, Summary};

fn bound(number: i64) -> String {
    match number {
        i64::MIN => "#inf".into(),
        i64::MAX => "#sup".into(),
        _ => number.to_string(),
    }
}

impl Names {
    /// The `mzn` and `mzn_enum` facts, whose values are as the prelude has them.
    pub(crate) fn extras(&self, model: &Model) -> Extras {
        let mut extras = Extras::default();
        for name in &self.names {
            for (position, value) in name.values.iter().enumerate() {
                let subject = name.subject(position);
                let range =
                    |&(low, high): &(i64, i64)| format!("range({},{})", bound(low), bound(high));
                let term = match value {
                    &Scalar::Bool(value) => u8::from(value).to_string(),
                    &Scalar::Int(value) => bound(value),
                    &Scalar::Variable(id) => quoted(model.variable(id).name),
                    Scalar::Set(ranges) if ranges.len() == 1 => range(&ranges[0]),
                    Scalar::Set(ranges) => {
                        let id = format!("set(mzn({subject}))");
                        extras.members.extend(ranges.iter().map(|own| (id.clone(), range(own))));
                        id
                    }
                };
                extras.atoms.push(format!("mzn({subject},{term})"));
                extras.mentioned.push(term);
            }
        }
        extras.atoms.extend(self.enum_atoms());
        extras
    }
}

impl Name {
    /// What the encoder needs to give each value its atoms.
    pub(crate) fn named_values(&self) -> impl Iterator<Item = NamedValue> {
        self.values.iter().enumerate().map(|(position, value)| NamedValue {
            subject: self.subject(position),
            label: self.label(position),
            value: value.clone(),
            members: self.enumeration.as_ref().map(|own| own.members.clone()),
        })
    }
}

/// [`convert_resolved`](crate::convert_resolved) with the `mzn` atoms. `names` is called once the FlatZinc
/// has been read.
///
/// # Errors
///
/// As there, or the error of `names`.
pub fn convert_resolved(
    mut flatzinc: impl Read,
    mut output: impl Write,
    options: &Options,
    names: impl FnOnce(&Model) -> Result<Names, Error>,
) -> Result<Summary, Error> {
    prelude::write(
        &mut flatzinc,
        &mut output,
        options,
        Box::new(|model| Ok(names(model)?.extras(model))),
    )
}
