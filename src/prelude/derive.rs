//! Derives what the rules of `rules/prelude.lp` derive. Its comments explain the atoms.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::facts::{Declaration, Facts, Other};
use crate::base::asp::arguments;
use crate::facts::Out;

const ALL: &str = "range(#inf,#sup)";
const BITS: &str = "range(0,1)";

type Term<'t> = Cow<'t, str>;

/// The kind of the variables of a type, and their domain.
fn kind_and_domain(declared: &str) -> Option<(&'static str, Term<'_>)> {
    let (kind, base) =
        declared.strip_prefix("set_of_").map_or(("int", declared), |base| ("set", base));
    Some(match base {
        "bool" => (if kind == "set" { kind } else { "bool" }, BITS.into()),
        "int" => (kind, ALL.into()),
        _ if base.starts_with("int_in_set(") => (kind, arguments(base).next()?.into()),
        _ => (kind, base.strip_prefix("int_in_")?.into()),
    })
}

fn is_number(term: &str) -> bool {
    term.starts_with(|first: char| first.is_ascii_digit() || first == '-')
}

fn is_set(term: &str) -> bool {
    ["range(", "set(", "domain("].iter().any(|start| term.starts_with(start))
}

fn range(term: &str) -> Option<(&str, &str)> {
    let mut bounds = arguments(term).filter(|_| term.starts_with("range("));
    bounds.next().zip(bounds.next())
}

/// Orders bounds, with `#inf` and `#sup` beyond every number.
fn rank(bound: &str) -> i128 {
    match bound {
        "#inf" => i128::MIN,
        number => number.parse().unwrap_or(i128::MAX),
    }
}

struct Deriver<'t, 'o, 'w> {
    facts: &'t Facts<'t>,
    output: &'o mut Out<'w>,
    /// What the aliases and accesses stand for that have been followed.
    targets: HashMap<&'t str, Option<Term<'t>>>,
    /// The least and the greatest member of each set, or 1 and 0.
    hulls: HashMap<&'t str, (Term<'t>, Term<'t>)>,
}

pub(super) fn write<'t>(facts: &'t Facts<'t>, output: &mut Out<'_>) {
    let mut deriver = Deriver { facts, output, targets: HashMap::new(), hulls: HashMap::new() };
    deriver.write_values();
    deriver.write_declarations();
    deriver.write_domains();
    deriver.write_others();
    facts.extra_atoms.iter().for_each(|atom| deriver.line(&[atom, ".\n"]));
}

impl<'t> Deriver<'t, '_, '_> {
    fn line(&mut self, parts: &[&str]) {
        self.output.put_line(parts);
    }

    fn declaration(&self, name: &str) -> Option<&'t Declaration<'t>> {
        self.facts.positions.get(name).map(|&position| &self.facts.declarations[position])
    }

    /// How many variables an array without a value declares.
    fn fresh_elements(&self, array: &Declaration<'_>) -> usize {
        let has_value = self.facts.aliases.contains_key(array.name)
            || self.facts.elements.contains_key(array.name);
        let length = array.length.filter(|_| array.is_variable && !has_value);
        length.and_then(|length| length.parse().ok()).unwrap_or_default()
    }

    /// Without recursion, since aliases may form a chain of any length.
    fn stands_for(&mut self, mut term: &'t str) -> Option<Term<'t>> {
        let mut chain = Vec::new();
        let target = loop {
            let next = match term {
                "false" => break Some("0".into()),
                "true" => break Some("1".into()),
                _ if is_number(term) || is_set(term) || term.starts_with('#') => {
                    break Some(term.into());
                }
                _ if self.targets.contains_key(term) => break self.targets[term].clone(),
                _ if term.starts_with("element(") => self.accessed(term),
                _ => match (self.facts.aliases.get(term), self.declaration(term)) {
                    (Some(&value), _) => Ok(value),
                    (None, Some(own)) if own.length.is_some() => {
                        Err(Some(format!("array({term})").into()))
                    }
                    (None, own) => Err(own.map(|_| term.into())),
                },
            };
            match next {
                Ok(next) => chain.push(std::mem::replace(&mut term, next)),
                Err(end) => break end,
            }
        };
        self.targets.extend(chain.into_iter().map(|link| (link, target.clone())));
        target
    }

    /// The element that `element(A,P)` names, or else what it stands for at once.
    fn accessed(&mut self, access: &'t str) -> Result<&'t str, Option<Term<'t>>> {
        let mut parts = arguments(access);
        let (array, position) = parts.next().zip(parts.next()).ok_or(None)?;
        let array = self
            .stands_for(array)
            .and_then(|own| self.declaration(arguments(&own).next()?))
            .ok_or(None)?;
        let elements = self
            .facts
            .elements
            .get(array.name)
            .ok_or_else(|| Some(format!("element({},{position})", array.name).into()))?;
        position
            .parse()
            .ok()
            .and_then(|position: usize| elements.get(position))
            .copied()
            .ok_or(None)
    }

    fn write_stands_for(&mut self, term: &'t str) {
        if let Some(target) = self.stands_for(term) {
            self.line(&["stands_for(", term, ",", &target, ").\n"]);
        }
    }

    /// The numbers, the sets and the accesses.
    fn write_values(&mut self) {
        let facts = self.facts;
        let domains = facts.declarations.iter().filter_map(|own| {
            match kind_and_domain(own.element_type)?.1 {
                Cow::Borrowed(domain) => Some(domain),
                Cow::Owned(_) => None,
            }
        });
        let always = ["false", "true", BITS, ALL];
        let values = always.into_iter().chain(domains).chain(facts.mentioned.iter().copied());
        let with_bounds = values.flat_map(|value| {
            [Some(value), range(value).map(|own| own.0), range(value).map(|own| own.1)]
        });
        let mut seen = HashSet::new();
        for value in
            with_bounds.flatten().filter(|value| !value.starts_with('"') && seen.insert(*value))
        {
            self.write_stands_for(value);
            if is_number(value) {
                self.line(&["number(", value, ").\n"]);
            } else if is_set(value) {
                self.write_spans(value);
            }
        }
    }

    fn write_spans(&mut self, set: &'t str) {
        let members = if range(set).is_some() {
            &[set][..]
        } else {
            self.facts.members.get(set).map_or(&[][..], Vec::as_slice)
        };
        let mut hull: Option<(Term<'t>, Term<'t>)> = None;
        for &member in members {
            let (low, high) = range(member).unwrap_or((member, member));
            let Some((low, high)) = self.stands_for(low).zip(self.stands_for(high)) else {
                continue;
            };
            if rank(&low) <= rank(&high) {
                self.line(&["span(", set, ",", &low, ",", &high, ").\n"]);
                let (least, greatest) = hull.unwrap_or((low.clone(), high.clone()));
                hull = Some((lower(least, low), higher(greatest, high)));
            }
        }
        self.hulls.insert(set, hull.unwrap_or(("1".into(), "0".into())));
    }

    fn write_declarations(&mut self) {
        for own in &self.facts.declarations {
            self.write_stands_for(own.name);
            let is_fresh = self.fresh_elements(own) > 0;
            for (position, value) in self.elements(own) {
                let position = itoa::Buffer::new().format(position).to_owned();
                self.line(&["element(array(", own.name, "),", &position, ",", &value, ").\n"]);
                if is_fresh {
                    self.line(&["stands_for(", &value, ",", &value, ").\n"]);
                }
            }
        }
    }

    /// The positions and the values of an array that is no alias.
    fn elements(&mut self, array: &'t Declaration<'t>) -> Vec<(usize, Term<'t>)> {
        let fresh = (0..self.fresh_elements(array))
            .map(|position| (position, format!("element({},{position})", array.name).into()));
        let written = self.facts.elements.get(array.name).into_iter().flatten().enumerate();
        fresh
            .chain(
                written.filter_map(|(position, value)| Some((position, self.stands_for(value)?))),
            )
            .collect()
    }

    fn write_domains(&mut self) {
        let (mut variables, mut bounds) =
            (Vec::new(), HashMap::<Term<'t>, (Term<'t>, Term<'t>)>::new());
        let (mut domains, mut arrays) = (HashSet::new(), HashSet::new());
        for own in &self.facts.declarations {
            let Some(((kind, domain), target)) =
                kind_and_domain(own.element_type).zip(self.stands_for(own.name))
            else {
                continue;
            };
            let is_fresh = own
                .length
                .map_or(own.is_variable && target == own.name, |_| self.fresh_elements(own) > 0);
            let limited = match own
                .length
                .and_then(|_| self.declaration(arguments(&target).next()?))
            {
                _ if !is_fresh && (kind == "bool" || domain == ALL) => continue,
                Some(array) if !arrays.insert((array.name, domain.clone())) && !is_fresh => {
                    continue;
                }
                Some(array) => self.elements(array).into_iter().map(|element| element.1).collect(),
                None => vec![target],
            };
            for value in limited {
                variables.extend(is_fresh.then(|| (value.clone(), kind)));
                if domains.insert((value.clone(), domain.clone())) {
                    self.line(&["domain(", &value, ",", &domain, ").\n"]);
                    let (low, high) = self.hulls[&*domain].clone();
                    let tightest = bounds.entry(value).or_insert(("#inf".into(), "#sup".into()));
                    *tightest = (higher(low, tightest.0.clone()), lower(high, tightest.1.clone()));
                }
            }
        }
        variables.into_iter().for_each(|(variable, kind)| {
            let (low, high) = &bounds[&variable];
            self.line(&["var(", &variable, ",", kind, ").\n"]);
            self.line(&["bounds(", &variable, ",", low, ",", high, ").\n"])
        })
    }

    fn write_others(&mut self) {
        for other in self.facts.others() {
            match other {
                Other::Line(line) => self.line(&[line, "\n"]),
                Other::Argument { constraint, position, value: "array" } => self.line(&[
                    "argument(",
                    constraint,
                    ",",
                    position,
                    ",array(",
                    constraint,
                    ",",
                    position,
                    ")).\n",
                ]),
                Other::Argument { constraint, position, value } => {
                    self.write_resolved(&["argument(", constraint, ",", position], value)
                }
                Other::Element { constraint, position, index, value } => self.write_resolved(
                    &["element(array(", constraint, ",", position, "),", index],
                    value,
                ),
                Other::Objective { goal, value } => {
                    self.write_resolved(&["objective(", goal], value)
                }
            }
        }
    }

    /// A fact whose last argument is what `value` stands for. Floats and strings get none.
    fn write_resolved(&mut self, start: &[&str], value: &'t str) {
        if let Some(target) = self.stands_for(value) {
            self.line(&[start, &[",", &target, ").\n"]].concat());
        }
    }
}

fn lower<'t>(left: Term<'t>, right: Term<'t>) -> Term<'t> {
    if rank(&right) < rank(&left) { right } else { left }
}

fn higher<'t>(left: Term<'t>, right: Term<'t>) -> Term<'t> {
    if rank(&right) > rank(&left) { right } else { left }
}
