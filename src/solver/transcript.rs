//! Reads what clingo prints. Its words count, not its exit status: PyPI's clingo always gives 0.

use std::io::{BufRead, BufReader, Read};

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Unknown,
    Satisfiable,
    Unsatisfiable,
    Optimal,
}

/// How clingo's output has ended.
#[derive(Default)]
pub struct Ending {
    /// `None` if it has not got as far as a verdict.
    pub verdict: Option<Verdict>,
    /// Whether it has listed every answer set.
    pub is_exhausted: bool,
    /// Whether a signal has stopped it.
    pub was_interrupted: bool,
    pub statistics: Vec<(&'static str, u64)>,
}

/// clasp's names for its counts, and the Handbook's.
const STATISTICS: [(&str, &str); 4] = [
    ("Choices", "nodes"),
    ("Conflicts", "failures"),
    ("Restarts", "restarts"),
    ("Variables", "boolVariables"),
];

/// Gives the atoms of each answer set to `answer`, for as long as that says true.
pub fn read(output: impl Read, is_echoed: bool, mut answer: impl FnMut(String) -> bool) -> Ending {
    let (mut output, mut ending, mut expects_atoms) =
        (BufReader::with_capacity(1 << 16, output), Ending::default(), false);
    let mut bytes = Vec::new();
    // A line without its end may be half a solution.
    while output.read_until(b'\n', &mut bytes).is_ok() && bytes.pop() == Some(b'\n') {
        let line = String::from_utf8_lossy(&bytes).trim_end().to_owned();
        bytes.clear();
        if std::mem::replace(&mut expects_atoms, line.starts_with("Answer:")) {
            if answer(line) {
                continue;
            }
            break;
        }
        if is_echoed {
            eprintln!("% {line}");
        }
        ending.note(&line);
    }
    ending
}

impl Ending {
    fn note(&mut self, line: &str) {
        let (label, figure) = line.split_once(':').unwrap_or((line, ""));
        let figure = figure.split_whitespace().next().unwrap_or_default();
        match label.trim_end() {
            "UNKNOWN" => self.verdict = Some(Verdict::Unknown),
            "SATISFIABLE" => self.verdict = Some(Verdict::Satisfiable),
            "UNSATISFIABLE" => self.verdict = Some(Verdict::Unsatisfiable),
            "OPTIMUM FOUND" => self.verdict = Some(Verdict::Optimal),
            "Models" => self.is_exhausted = figure.parse::<u64>().is_ok(),
            "INTERRUPTED" => self.was_interrupted = true,
            label => {
                let name = STATISTICS.iter().find(|(own, _)| *own == label).map(|&(_, name)| name);
                self.statistics.extend(name.zip(figure.parse().ok()));
            }
        }
    }
}
