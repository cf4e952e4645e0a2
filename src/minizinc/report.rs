//! Reads what `names.mzn` has made the compiler say about the model's names.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::compilation::NameReport;
use super::compiler::Compiler;
use super::error::Error;
use super::items::Kind;
use super::names::{Axis, Base, Enum, Name, Names};
use super::rewrite::SWITCH_CALL;
use crate::resolved::{Model, Scalar, Value};

/// What has been said about one name. An enum is given by its first member.
#[derive(Default)]
struct Said<'r> {
    base: Option<(Base, &'r str)>,
    axes: BTreeMap<&'r str, &'r str>,
    members: Vec<String>,
    values: Option<&'r str>,
    is_variable: bool,
}

/// MiniZinc 2.6 shows a member's name with the quotes that it was declared in, and 2.10 without.
fn unquoted(name: &str) -> &str {
    name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(name)
}

fn note<'r>(line: &'r str, all: &mut HashMap<&'r str, Said<'r>>) -> Option<()> {
    if let Some(call) = line.strip_prefix("constraint ") {
        let (id, values) = call.split_once('(')?.1.split_once(',')?;
        let said = all.entry(id).or_default();
        (said.values, said.is_variable) = (Some(&values[..values.rfind(')')?]), true);
        return Some(());
    }
    let mut words = line.splitn(4, ' ').skip(1);
    let (what, said, text) =
        (words.next()?, all.entry(words.next()?).or_default(), words.next().unwrap_or_default());
    match what {
        "int" => said.base = Some((Base::Int, text)),
        "bool" => said.base = Some((Base::Bool, text)),
        "set" => said.base = Some((Base::Set, text)),
        "member" => said.members.push(unquoted(text).to_owned()),
        "axis" => said.axes.extend(text.split_once(' ')),
        _ => said.values = Some(text),
    }
    Some(())
}

/// The elements of `[a,{1,2},'b,c']`, or else the text itself.
fn elements(text: &str) -> Vec<&str> {
    let Some(inside) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return vec![text];
    };
    let (mut is_in_set, mut is_in_name) = (false, false);
    let parts = inside.split(|next| {
        is_in_name ^= next == '\'';
        is_in_set = (is_in_set || next == '{') && next != '}';
        next == ',' && !is_in_set && !is_in_name
    });
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}

fn bound(text: &str) -> Option<i64> {
    match text.trim() {
        "infinity" | "+infinity" => Some(i64::MAX),
        "-infinity" => Some(i64::MIN),
        number => number.parse().ok(),
    }
}

fn set(text: &str) -> Option<Scalar> {
    let members =
        text.split("union").flat_map(|part| part.trim().trim_matches(['{', '}']).split(','));
    let range = |member: &str| {
        let (low, high) = member.split_once("..").unwrap_or((member, member));
        Some((bound(low)?.into(), bound(high)?.into()))
    };
    let mut ranges =
        members.filter(|member| !member.is_empty()).map(range).collect::<Option<_>>()?;
    crate::base::ranges::merge(&mut ranges);
    Some(Scalar::Set(ranges.into_iter().map(|(low, high)| (low as i64, high as i64)).collect()))
}

fn values(text: &str, declarations: &HashMap<&[u8], Value<'_>>) -> Option<Vec<Scalar>> {
    let mut values = Vec::new();
    for element in elements(text) {
        match declarations.get(unquoted(element).as_bytes()) {
            Some(Value::Array(array)) => {
                values.extend(array.iter().map(Scalar::of).collect::<Option<Vec<_>>>()?)
            }
            Some(&value) => values.push(Scalar::of(value)?),
            None => {
                let number = element
                    .parse()
                    .map(Scalar::Bool)
                    .ok()
                    .or_else(|| bound(element).map(Scalar::Int));
                values.push(number.or_else(|| set(element))?)
            }
        }
    }
    Some(values)
}

impl NameReport {
    /// The number of its part, its instance as a string literal, and the value of each switch.
    pub(crate) fn switches(&self, model: &Model) -> Result<Vec<(usize, String, Scalar)>, Error> {
        let declarations = (0..model.declaration_count()).map(|id| model.declaration(id)).collect();
        let switch = |call: &str| {
            let (id, rest) = call.split_once(',')?;
            let (instance, value) = rest[..rest.rfind(')')?].rsplit_once(',')?;
            let value =
                values(value, &declarations)?.pop().filter(|own| *own != Scalar::Bool(true))?;
            Some((id.parse().ok()?, instance.to_owned(), value))
        };
        let calls = self.0.lines().filter_map(|line| line.strip_prefix(SWITCH_CALL));
        calls.map(|call| switch(call).ok_or_else(|| Error::Name(call.into()))).collect()
    }
}

impl Compiler {
    /// `model` is the FlatZinc of the compilation that has given `report`.
    ///
    /// # Errors
    ///
    /// If the two do not fit.
    pub fn names(&self, report: &NameReport, model: &Model) -> Result<Names, Error> {
        if !report.0.contains("fzn2lp_named_end") {
            return Ok(Names { are_unknown: true, ..Names::default() });
        }
        let (mut all, mut names) = (HashMap::new(), Names::default());
        report
            .0
            .lines()
            .filter(|line| !line.starts_with(SWITCH_CALL))
            .for_each(|line| _ = note(line, &mut all));
        let mut declared = Vec::new();
        for (id, kind) in self.declared().enumerate() {
            let mut said = all.remove(&id.to_string()[..]).unwrap_or_default();
            let (Kind::Enum(name) | Kind::Declaration { name, .. }) = kind else { continue };
            if let Kind::Enum(_) = kind {
                let members = std::mem::take(&mut said.members).into();
                names.enums.push(Arc::new(Enum { name: name.clone(), members }));
            }
            said.is_variable |= matches!(kind, Kind::Declaration { is_variable: true, .. });
            declared.push((name, said));
        }
        let declarations = (0..model.declaration_count()).map(|id| model.declaration(id)).collect();
        for (name, said) in declared {
            match said.base {
                Some(base) => {
                    let read = read_name(name, base, &said, &names.enums, &declarations);
                    names.names.push(read.ok_or_else(|| Error::Name(name.clone()))?)
                }
                None => names.left_out.push(name.clone()),
            }
        }
        Ok(names)
    }
}

fn read_name(
    name: &str,
    (base, first_member): (Base, &str),
    said: &Said<'_>,
    enums: &[Arc<Enum>],
    declarations: &HashMap<&[u8], Value<'_>>,
) -> Option<Name> {
    let enumeration =
        |first: &str| enums.iter().find(|own| own.member(1) == Some(unquoted(first))).cloned();
    let axis = |text: &&str| {
        let mut words = text.splitn(3, ' ');
        let (first, length) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        Some(Axis { first, length, enumeration: words.next().and_then(enumeration) })
    };
    let axes: Vec<_> = said.axes.values().map(axis).collect::<Option<_>>()?;
    let values = said.values.map_or(Some(Vec::new()), |text| values(text, declarations))?;
    let is_whole =
        said.values.is_none() || values.len() == axes.iter().map(|axis| axis.length).product();
    is_whole.then(|| Name {
        name: name.to_owned(),
        base,
        is_variable: said.is_variable,
        enumeration: enumeration(first_member),
        axes,
        values,
    })
}
