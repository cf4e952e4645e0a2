//! Prints a search as MiniZinc reads it.

use std::io::Write;

use super::error::Error;
use super::options::Options;
use super::outcome::Outcome;
use super::report::Event;
use super::session;
use super::source::ModelInput;
use crate::answers::verdict::{SOLUTION_END, Verdict};
use crate::process::Log;

pub fn print(
    input: ModelInput,
    options: &Options,
    output: &mut dyn Write,
    log: &Log,
) -> Result<Outcome, Error> {
    let mut print = |text: &str| {
        output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(Error::Write)
    };
    let mut has_verdict = false;
    let (outcome, result) = session::run(input, options, false, log, &mut |event| match event {
        Event::Solution(solution) => Ok(print(&[&solution.text, SOLUTION_END].concat())?),
        Event::Unsatisfiable => {
            has_verdict = true;
            Ok(print(&format!("{}\n", Verdict::Unsatisfiable))?)
        }
    });
    let verdict = match result {
        Err(_) if outcome.solutions == 0 => Some(Verdict::Error),
        _ => outcome.status.verdict(),
    };
    let mut rest: String =
        verdict.iter().filter(|_| !has_verdict).map(|own| format!("{own}\n")).collect();
    rest.extend(outcome.explanation.iter().map(|explanation| format!("{explanation}\n")));
    if options.statistics {
        rest.extend(
            outcome.statistics.iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n")),
        );
        rest += "%%%mzn-stat-end\n";
    }
    result.and(print(&rest)).map(|()| outcome)
}
