//! Takes a model through the passes, and writes all that is not a constraint.

mod calls;
mod declarations;
mod diagnostics;
mod limits;
mod objective;
mod outputs;
mod search;
mod shown;
mod summary;
mod translate;

use std::io::Write;

use self::calls::Call;
use self::declarations::{DECLARATIONS, demand_declarations};
use self::diagnostics::Warnings;
use self::limits::{check_sets, check_width};
use self::objective::minimize;
use self::outputs::{Output, outputs};
use self::search::follow_search;
use self::summary::Ledger;
use self::translate::{Globals, Translation, translate};
use crate::ground::bounds::narrow_domains;
use crate::ground::constraints::{define, post};
use crate::ground::integer::Integers;
use crate::ground::options::Options;
use crate::ground::plan::{Choice, Plan, plan};
use crate::ground::problem::Problem;
use crate::ground::program::{Program, Totals};
use crate::resolved::Model;
use crate::{Error, Location};

pub use summary::{Cost, Summary};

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
    let Translation { mut problem, globals, left } = translate(model, options, &mut warnings)?;
    warnings.note_unused_names(model, &options.leave);
    warnings.note_goal_hierarchy(model);
    let has_own_rules = options.own_rules || !left.is_empty();
    options.subproblem.restrict(&mut problem);
    let mut assumed = Vec::new();
    let is_satisfiable = narrow_domains(&mut problem, &mut assumed).is_ok();
    warnings.note_assumed_bounds(model, &assumed);
    let warnings = warnings.into_diagnostics(model, options)?;

    let mut program = Program::new(output, options.max_size);
    let mut ledger = Ledger::default();
    if is_satisfiable {
        check_width(&problem)?;
        check_sets(model, &problem, options.max_size)?;
        let outputs = outputs(model, &problem, options)?;
        let calls = left.into_iter().map(|left| Call::new(model, &problem, left));
        let calls = calls.collect::<Result<Vec<_>, _>>()?;
        let listed = outputs.iter().filter_map(|output| output.listed_variable(&problem, options));
        let listed: Vec<_> =
            listed.chain(calls.iter().flat_map(|call| call.listed_variables(&problem))).collect();
        let choices = plan(&problem, &listed, options);
        let integers = Integers::new(program, &problem, options.encoding, choices.sum_budget);
        let mut run = Run { model, problem: &problem, options, has_own_rules, integers, ledger };
        run.encode(&choices, &globals)?;
        run.show(&calls, &outputs)?;
        (program, ledger) = (run.integers.program, run.ledger);
    } else {
        program.clause([]);
    }
    if has_own_rules {
        demand_declarations(&mut program);
    }
    let text = if has_own_rules { DECLARATIONS } else { "" };
    let Totals { atoms, rules, literals: size, bytes } =
        program.finish(text).map_err(Error::Write)?;
    Ok(Summary { atoms: atoms.into(), rules, size, bytes, costs: ledger.costliest(), warnings })
}

struct Run<'a> {
    model: &'a Model,
    problem: &'a Problem<'a>,
    options: &'a Options,
    /// Whether clingo is known to read the program beside rules.
    has_own_rules: bool,
    integers: Integers<'a>,
    ledger: Ledger<'a>,
}

impl<'a> Run<'a> {
    /// Books what has just been written, and stops the run if that was too much.
    fn book(&mut self, name: &'a str, location: Location) -> Result<(), Error> {
        let program = &mut self.integers.program;
        self.ledger.book(name, location, program.totals().literals);
        program.take_failure().map_err(Error::Write)?;
        if program.must_stop() { Err(self.ledger.too_large(self.options.max_size)) } else { Ok(()) }
    }

    fn encode(&mut self, plan: &Plan, globals: &Globals) -> Result<(), Error> {
        let (model, problem) = (self.model, self.problem);
        for (variable, &choice) in model.variables().zip(&plan.choices) {
            if !matches!(choice, Choice::Defined(_)) {
                self.integers.declare(variable.id.index(), choice);
                self.book("(variables)", variable.location)?;
            }
        }
        let mut is_encoded = vec![false; problem.constraints.len()];
        for &(variable, index) in &plan.definitions {
            let constraint = &problem.constraints[index];
            define(&mut self.integers, variable, constraint);
            is_encoded[index] = true;
            self.book(constraint.name, constraint.location)?;
        }
        for (index, constraint) in problem.constraints.iter().enumerate() {
            match globals.get(&index) {
                _ if is_encoded[index] => continue,
                Some(global) => global.encode(&mut self.integers),
                None => post(&mut self.integers, constraint),
            }
            self.book(constraint.name, constraint.location)?;
        }
        if let Some((sign, term)) = problem.objective {
            let objective = self.integers.sum(term) * sign;
            minimize(
                &mut self.integers,
                &objective,
                self.has_own_rules,
                self.options.subproblem.has_cost_levels,
            );
            self.book("(objective)", model.goal_location())?;
        }
        let annotations = self.options.heuristics.then(|| model.search());
        follow_search(
            &mut self.integers,
            &problem.is_set,
            annotations,
            &self.options.subproblem.hints,
        );
        Ok(())
    }

    fn show(&mut self, calls: &[Call<'a>], outputs: &[Output<'_>]) -> Result<(), Error> {
        for call in calls {
            call.show(&mut self.integers);
            self.book(call.name, call.location)?;
        }
        for output in outputs {
            output.show(&mut self.integers, self.options, self.has_own_rules)?;
            self.book("(outputs)", output.location)?;
        }
        Ok(())
    }
}
