//! Follows the text that clingo prints, line by line, at any verbosity.
//!
//! The exit status is not used, since PyPI's clingo always exits with 0. What clingo has proved is read
//! from its summary alone: the result line, and the first `Models` line after that. The statistics
//! further down have lines of the same name, which say nothing about the search.

use crate::input::text::abridged;

/// What a run of clingo has shown about its program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    /// It has stopped at a limit, with or without answers.
    Nothing,
    /// It has printed every answer set.
    Exhausted,
    Optimal,
    Unsatisfiable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Line {
    /// The atoms of a new answer.
    Atoms,
    /// The heading before [`Line::Assignment`].
    AssignmentHeading,
    /// More values for the same answer, from clingcon or clingo-dl.
    Assignment,
    Other,
}

/// Why the text cannot be read, and what to do about it.
pub(crate) struct Unreadable(pub String, pub &'static str);

const PLAIN_TEXT: &str =
    "run the solver without `--outf` and `--enum-mode`, so that it prints its answers as text";
const RESULTS: [(&str, Finding); 4] = [
    ("UNKNOWN", Finding::Nothing),
    ("SATISFIABLE", Finding::Exhausted),
    ("UNSATISFIABLE", Finding::Unsatisfiable),
    ("OPTIMUM FOUND", Finding::Optimal),
];

#[derive(Default)]
pub(crate) struct Transcript {
    has_lines: bool,
    /// Whether it has headings and a summary, as it does unless it runs with `-V0`.
    is_verbose: bool,
    /// Whether the first line names a solver that prints no `Assignment:`.
    is_plain_clingo: bool,
    has_begun_solving: bool,
    /// Whether a diagnostic from standard error is being skipped.
    is_in_message: bool,
    /// What kind of line must come next.
    next: Option<Line>,
    answers: u64,
    result: Option<Finding>,
    /// The count on the `Models` line, and whether it is final, without `+`.
    models: Option<(u64, bool)>,
    has_reached_limit: bool,
    /// Whether a signal has stopped it.
    pub was_interrupted: bool,
}

pub(crate) fn is_result(line: &str) -> bool {
    RESULTS.iter().any(|result| result.0 == line)
}

impl Transcript {
    /// For a solver that is known to print headings and a summary.
    pub fn verbose() -> Self {
        Self { is_verbose: true, ..Self::default() }
    }

    /// `line` has no line end.
    pub fn classify(&mut self, line: &str) -> Result<Line, Unreadable> {
        if !std::mem::replace(&mut self.has_lines, true) && self.read_first_line(line)? {
            return Ok(Line::Other);
        }
        let kind = match self.next.take() {
            Some(announced) => announced,
            None => self.classify_unannounced(line)?,
        };
        self.answers += u64::from(kind == Line::Atoms);
        Ok(kind)
    }

    /// Returns whether it is a banner, such as `clingo version 5.8.0`.
    fn read_first_line(&mut self, line: &str) -> Result<bool, Unreadable> {
        let forms = [
            ("{", "JSON, from `--outf=2`"),
            ("%", "the competition format, from `--outf=1`"),
            ("asp ", "a ground program"),
        ];
        if let Some((_, form)) = forms.iter().find(|form| line.starts_with(form.0)) {
            return Err(Unreadable(
                format!("this is {form}, and not clingo's usual output"),
                PLAIN_TEXT,
            ));
        }
        let mut words = line.split(' ');
        let (program, second, third) = (words.next(), words.next(), words.next());
        let is_banner =
            second == Some("version") && third.is_some_and(|version| version.contains('.'));
        self.is_verbose |= is_banner;
        self.is_plain_clingo =
            is_banner && matches!(program, Some("clingo" | "pyclingo" | "clasp"));
        Ok(is_banner)
    }

    fn classify_unannounced(&mut self, line: &str) -> Result<Line, Unreadable> {
        let (label, figure) = line.split_once(':').unwrap_or((line, ""));
        // With `2>&1`, messages such as `mine.lp:3:1-5: info: …` are mixed with the other lines.
        let is_message = |severity: &str| !label.contains('"') && figure.contains(severity);
        if line.starts_with("*** ERROR")
            || line.starts_with("Traceback (")
            || is_message(": error: ")
        {
            let message =
                format!("the solver has reported an error: {}", abridged(line.as_bytes()));
            return Err(Unreadable(message, "correct that, and run the solver again"));
        }
        let was_in_message = self.is_in_message;
        self.is_in_message = (was_in_message && !line.is_empty())
            || is_message(": info: ")
            || is_message(": warning: ");
        match label.trim_end() {
            "Answer" if self.result.is_some() => {
                return Err(Unreadable(
                    "an answer follows the result".into(),
                    "give the output of one run only",
                ));
            }
            "Answer" => {
                (self.is_verbose, self.has_begun_solving, self.next) =
                    (true, true, Some(Line::Atoms))
            }
            "Assignment" if self.answers > 0 => {
                self.next = Some(Line::Assignment);
                return Ok(Line::AssignmentHeading);
            }
            "Consequences" | "ANSWER" => {
                return Err(Unreadable(
                    format!("`{}` belongs to no plain answer set", abridged(line.as_bytes())),
                    PLAIN_TEXT,
                ));
            }
            "Solving..." => (self.is_verbose, self.has_begun_solving) = (true, true),
            "TIME LIMIT" => self.has_reached_limit = true,
            "INTERRUPTED" => self.was_interrupted = true,
            "Models" if self.result.is_some() && self.models.is_none() => {
                let count = figure.split_whitespace().next().unwrap_or_default();
                self.models = count
                    .trim_end_matches('+')
                    .parse()
                    .ok()
                    .map(|number| (number, !count.ends_with('+')));
            }
            _ if is_result(line) => {
                self.result = RESULTS.iter().find(|result| result.0 == line).map(|result| result.1)
            }
            // Without headings, any line that could be atoms is an answer.
            _ if self.is_verbose
                || self.result.is_some()
                || was_in_message
                || self.is_in_message => {}
            _ if !line.starts_with(|first: char| first.is_ascii_uppercase() || first == '*') => {
                return Ok(Line::Atoms);
            }
            _ => {}
        }
        Ok(Line::Other)
    }

    /// Forgets the answers and the summary of one step of an incremental run.
    pub fn begin_next_step(&mut self) {
        (self.answers, self.result, self.models) = (0, None, None);
    }

    /// Whether the answer that has just begun may get more values on a later line.
    pub fn may_have_assignment(&self) -> bool {
        !self.is_plain_clingo
    }

    /// Whether it has given up before the search, and not because of a limit.
    pub fn has_failed(&self) -> bool {
        self.is_verbose
            && self.result == Some(Finding::Nothing)
            && !(self.has_begun_solving || self.has_reached_limit || self.was_interrupted)
    }

    /// `None` until the summary has arrived.
    pub fn finding(&self) -> Option<Finding> {
        let result = self.result.filter(|_| self.models.is_some() || !self.is_verbose)?;
        let is_final = self.models.is_none_or(|(_, is_final)| is_final);
        let is_borne_out = match result {
            Finding::Nothing => true,
            Finding::Exhausted => self.answers > 0 && self.models == Some((self.answers, true)),
            Finding::Optimal => self.answers > 0 && is_final,
            Finding::Unsatisfiable => self.answers == 0 && is_final,
        };
        let was_stopped = self.has_reached_limit || self.was_interrupted;
        Some(if is_borne_out && !was_stopped { result } else { Finding::Nothing })
    }
}
