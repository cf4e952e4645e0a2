//! Writes a model as the variable-free logic program that clasp solves, so that no grounder runs.
//!
//! ```
//! use fzn2lp::ground::{Options, ground};
//! use fzn2lp::resolved::Model;
//!
//! let model = Model::read("var 1..3: x :: output_var; constraint int_ne(x,2); solve satisfy;".as_bytes())?;
//! let mut program = Vec::new();
//! let summary = ground(&model, &mut program, &Options::default())?;
//!
//! assert!(program.starts_with(b"asp 1 0 0\n") && program.ends_with(b"\n0\n"));
//! assert_eq!(summary.atoms, 2);
//! # Ok::<(), fzn2lp::Error>(())
//! ```

mod aspif;
mod bounds;
#[cfg(test)]
mod brute_force;
mod constraints;
mod cost;
mod domain;
mod encoder;
mod integer;
mod limits;
mod logic;
mod objective;
mod overlaps;
mod plan;
mod problem;
mod search;
mod show;
mod subproblem;
mod translate;
mod weights;

use std::fmt;
use std::io::Write;

use crate::base::fault::Fault;
use crate::resolved::Model;
use crate::{Diagnostic, DiagnosticKind, Error, Location, Severity};
use aspif::Writer;
use bounds::Assumed;
use encoder::Encoder;
use limits::Ledger;
use logic::Logic;
use plan::{Choice, Plan};
use problem::{Problem, Term};
#[doc(hidden)]
pub use subproblem::Subproblem;

/// How integer variables become literals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Whichever suits each variable and its uses.
    #[default]
    ByCost,
    /// A literal for each `x ≥ v`, up to 131,072 values.
    Order,
    /// Binary digits, from three values on.
    Digits,
}

/// The options of [`ground`]. Start from the default and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How integer variables become literals.
    pub encoding: Encoding,
    /// The most literals that the program may have in all. The default is 50 million.
    pub max_size: u64,
    /// An output with more values than this shows `addend` atoms, not `value`. The default is 1,000.
    pub most_listed_values: u64,
    /// Write the search annotations as heuristic statements, for clasp's `--heuristic=Domain`.
    pub heuristics: bool,
    /// Fail, without the closing line, if there are warnings.
    pub deny_warnings: bool,
    /// For `fzn-clingo`; not part of the stable API.
    #[doc(hidden)]
    pub subproblem: Subproblem,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            max_size: 50_000_000,
            most_listed_values: 1000,
            heuristics: false,
            deny_warnings: false,
            subproblem: Subproblem::default(),
        }
    }
}

/// What a successful [`ground`] has written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The atoms.
    pub atoms: u64,
    /// The rules.
    pub rules: u64,
    /// The literals in all statements, which [`Options::max_size`] limits.
    pub size: u64,
    /// The bytes.
    pub bytes: u64,
    /// What the parts of the model have cost, the costliest first.
    pub costs: Vec<Cost>,
    /// One warning for each cause. After one of the kind [`DiagnosticKind::Assumption`], a verdict
    /// of "unsatisfiable" or "optimal" holds only under that assumption.
    pub warnings: Vec<Diagnostic>,
}

/// What all constraints of one name have cost, or all variables, or the outputs, or the objective.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The name of the constraints, or what else it is, in parentheses.
    pub name: String,
    /// How many there are.
    pub count: u64,
    /// Their literals.
    pub size: u64,
    /// Where the costliest one stands.
    pub location: Location,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, count, size, location } = self;
        write!(f, "{size} literals for {count} {name}, the most at {location}")
    }
}

/// Writes `model` in aspif. Each answer set is one assignment of its variables.
///
/// # Errors
///
/// At a float, an unknown constraint or a program past its size, or if writing fails. What has been
/// written by then lacks the closing line, so clasp solves none of it.
pub fn ground(model: &Model, mut output: impl Write, options: &Options) -> Result<Summary, Error> {
    ground_dyn(model, &mut output, options)
}

fn ground_dyn(model: &Model, output: &mut dyn Write, options: &Options) -> Result<Summary, Error> {
    let mut warnings = Warnings::default();
    let mut problem = translate::translate(model, &mut warnings)?;
    options.subproblem.restrict(&mut problem);
    let mut assumed = Vec::new();
    let is_satisfiable = bounds::narrow(&mut problem, &mut assumed).is_ok();
    warnings.note_assumed_bounds(model, &assumed);
    let warnings = warnings.into_diagnostics(model, options)?;

    let mut logic = Logic::new(Writer::new(output), options.max_size);
    let mut ledger = Ledger::default();
    if is_satisfiable {
        limits::check_width(&problem)?;
        limits::check_sets(model, &problem, options.max_size)?;
        let listed = show::listed_variables(model, &problem, options.most_listed_values)?;
        let plan = plan::plan(&problem, &listed, options.encoding);
        let encoder = Encoder::new(logic, &problem, options.encoding, plan.sum_budget);
        let mut run = Run { model, problem: &problem, options, encoder, ledger };
        run.encode(&plan)?;
        (logic, ledger) = (run.encoder.logic, run.ledger);
    } else {
        logic.clause([]);
    }
    let mut writer = logic.writer;
    writer.finish().map_err(Error::Write)?;
    let Writer { atoms, rules, literals: size, bytes, .. } = writer;
    Ok(Summary { atoms: atoms.into(), rules, size, bytes, costs: ledger.costliest(), warnings })
}

struct Run<'a> {
    model: &'a Model,
    problem: &'a Problem<'a>,
    options: &'a Options,
    encoder: Encoder<'a>,
    ledger: Ledger<'a>,
}

impl<'a> Run<'a> {
    /// Books what has just been written, and stops the run if that was too much.
    fn book(&mut self, name: &'a str, location: Location) -> Result<(), Error> {
        let logic = &mut self.encoder.logic;
        self.ledger.book(name, location, logic.writer.literals);
        logic.writer.take_failure().map_err(Error::Write)?;
        if logic.must_stop() { Err(self.ledger.too_large(self.options.max_size)) } else { Ok(()) }
    }

    fn encode(&mut self, plan: &Plan) -> Result<(), Error> {
        let (model, problem) = (self.model, self.problem);
        for (variable, &choice) in model.variables().zip(&plan.choices) {
            if !matches!(choice, Choice::Defined(_)) {
                self.encoder.declare(variable.id.index(), choice);
                self.book("(variables)", variable.location)?;
            }
        }
        let mut is_encoded = vec![false; problem.constraints.len()];
        for &(variable, index) in &plan.definitions {
            let constraint = &problem.constraints[index];
            self.encoder.define(variable, constraint);
            is_encoded[index] = true;
            self.book(constraint.name, constraint.location)?;
        }
        for (constraint, _) in
            problem.constraints.iter().zip(is_encoded).filter(|(_, is_encoded)| !is_encoded)
        {
            self.encoder.post(constraint);
            self.book(constraint.name, constraint.location)?;
        }
        if let Some((sign, term)) = problem.objective {
            self.encoder.minimize(&(self.encoder.sum(term) * sign));
            self.book("(objective)", model.goal_location())?;
        }
        if self.options.heuristics {
            self.encoder.follow_search(model.search());
        }
        for (position, variable) in self.options.subproblem.watched.iter().enumerate() {
            let term = Term::Variable(variable.index() as u32);
            self.encoder.show_integer(
                "fzn2lp_",
                &format!("\"\",{position}"),
                term,
                self.options.most_listed_values,
            );
            self.book("(outputs)", model.goal_location())?;
        }
        show::for_each_shown(model, &problem.is_set, &mut |subject, location, shown| {
            self.encoder.show(&subject(), shown, self.options.most_listed_values);
            self.book("(outputs)", location)
        })
    }
}

fn refusal(location: Location, what: String, remedy: &str) -> Error {
    Fault::new(DiagnosticKind::Unsupported, 0, format!("a ground program cannot hold {what}"))
        .help(remedy)
        .at_item(location)
}

const ASSUMED_BOUND_HELP: &str = "a solution beyond that is not found; give it a domain to be sure";

/// The first warning of each cause, with a count.
#[derive(Default)]
struct Warnings(Vec<(&'static str, Location, Fault)>);

impl Warnings {
    fn note(&mut self, cause: &'static str, location: Location, first: impl FnOnce() -> Fault) {
        match self.0.iter_mut().find(|(own, ..)| *own == cause) {
            Some((.., fault)) => fault.count += 1,
            None => self.0.push((cause, location, first())),
        }
    }

    fn note_assumed_bounds(&mut self, model: &Model, assumed: &[Assumed]) {
        for variable in model.variables() {
            let Ok(found) = assumed.binary_search_by_key(&variable.id.index(), |own| own.variable)
            else {
                continue;
            };
            self.note("bounds", variable.location, || {
                let guess = match (assumed[found].low, assumed[found].high) {
                    (Some(low), Some(high)) => {
                        format!("no bounds, so it is taken to lie in {low}..{high}")
                    }
                    (Some(low), None) => {
                        format!("no lower bound, so it is taken to be at least {low}")
                    }
                    (None, high) => format!(
                        "no upper bound, so it is taken to be at most {}",
                        high.unwrap_or_default()
                    ),
                };
                Fault::new(
                    DiagnosticKind::Assumption,
                    0,
                    format!("`{}` has {guess}", variable.name),
                )
                .help(ASSUMED_BOUND_HELP)
            });
        }
    }

    fn into_diagnostics(self, model: &Model, options: &Options) -> Result<Vec<Diagnostic>, Error> {
        let severity = if options.deny_warnings { Severity::Error } else { Severity::Warning };
        // The checker's other warnings are about facts, or about what has been refused or solved by now.
        let skipped =
            model.warnings().iter().filter(|warning| warning.kind == DiagnosticKind::UnknownKey);
        let mut all: Vec<_> =
            skipped.map(|warning| Diagnostic { severity, ..warning.clone() }).collect();
        all.extend(
            self.0.into_iter().map(|(_, location, fault)| fault.placed(location, None, severity)),
        );
        all.sort_by_key(|warning| warning.location.offset);
        if options.deny_warnings && !all.is_empty() {
            Err(Error::DeniedWarnings(all))
        } else {
            Ok(all)
        }
    }
}
