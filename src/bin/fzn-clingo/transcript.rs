//! Reads what clingo prints. Its words count, not its exit status: PyPI's clingo always gives 0.
//!
//! What it has found comes from its summary alone: the result line, and the first `Models` line after
//! that. The statistics further down have lines of the same name, which say nothing of the search.

use std::io::{BufRead, BufReader, Read};

use super::solution::split_atom;

/// What one run of clingo has shown about its program.
#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    /// It has stopped at a limit, with or without answers.
    Nothing,
    /// It has printed every answer set.
    Exhausted,
    Optimal,
    Unsatisfiable,
}

/// How clingo's output has ended.
#[derive(Default)]
pub struct Summary {
    /// `None` if it has not got that far.
    pub finding: Option<Finding>,
    /// Whether a signal has stopped it.
    pub was_interrupted: bool,
    pub statistics: Vec<(&'static str, u64)>,
    /// What the result line claims, until the count of models bears it out.
    claim: Option<Finding>,
    answers: u64,
}

/// clasp's names for its counts, and the Handbook's.
const STATISTICS: [(&str, &str); 4] = [
    ("Choices", "nodes"),
    ("Conflicts", "failures"),
    ("Restarts", "restarts"),
    ("Variables", "boolVariables"),
];

/// Gives the atoms of each answer set to `answer`, for as long as that says true.
pub fn read(output: impl Read, is_echoed: bool, mut answer: impl FnMut(String) -> bool) -> Summary {
    let mut output = BufReader::with_capacity(1 << 16, output);
    let (mut summary, mut expects_atoms, mut bytes) = (Summary::default(), false, Vec::new());
    // A line without its end may be half a solution.
    while output.read_until(b'\n', &mut bytes).is_ok() && bytes.pop() == Some(b'\n') {
        let line = String::from_utf8_lossy(&bytes).trim_end().to_owned();
        bytes.clear();
        if std::mem::replace(&mut expects_atoms, line.starts_with("Answer:")) {
            summary.answers += 1;
            if is_echoed {
                eprintln!("% {}", without_private_atoms(&line));
            }
            if answer(line) {
                continue;
            }
            break;
        }
        if is_echoed {
            eprintln!("% {line}");
        }
        summary.note(&line);
    }
    summary
}

/// What helps someone to debug their rules.
fn without_private_atoms(mut atoms: &str) -> String {
    let mut kept = Vec::new();
    while !atoms.is_empty() {
        let (atom, rest) = split_atom(atoms);
        kept.extend((!atom.starts_with("\"fzn2lp_")).then_some(atom));
        atoms = rest;
    }
    kept.join(" ")
}

impl Summary {
    fn note(&mut self, line: &str) {
        let (label, figure) = line.split_once(':').unwrap_or((line, ""));
        // A count with `+` after it is one that may be higher.
        let count = figure.split_whitespace().next().and_then(|figure| figure.parse().ok());
        match label.trim_end() {
            "UNKNOWN" => self.claim = Some(Finding::Nothing),
            "SATISFIABLE" => self.claim = Some(Finding::Exhausted),
            "UNSATISFIABLE" => self.claim = Some(Finding::Unsatisfiable),
            "OPTIMUM FOUND" => self.claim = Some(Finding::Optimal),
            "TIME LIMIT" => self.claim = Some(Finding::Nothing),
            "INTERRUPTED" => self.was_interrupted = true,
            "Models" if self.finding.is_none() => {
                let has_shown_all = count == Some(self.answers);
                self.finding =
                    self.claim.map(|claim| if has_shown_all { claim } else { Finding::Nothing });
            }
            label => {
                // With several threads, each has a section of its own after the totals.
                let is_new = |name: &&str| self.statistics.iter().all(|(known, _)| known != name);
                let name = STATISTICS.iter().find(|(own, _)| *own == label).map(|&(_, name)| name);
                self.statistics.extend(name.filter(is_new).zip(count));
            }
        }
    }
}
