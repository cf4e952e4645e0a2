//! Reads the model, and writes clingo's input: the ground program, or facts for the user's encoding.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fzn2lp::ground::{self, Subproblem};
use fzn2lp::resolved::Model;
use fzn2lp::{Diagnostic, DiagnosticKind, Error};

use super::args::Args;
use super::outcome::Stop;
use super::own_rules::{OwnRules, Refusal, strings_in};

/// A variable with more values shows the literals that it has anyway, and needs no more for that.
const MOST_LISTED_VALUES: u64 = 64;

#[derive(Clone)]
pub struct Feed {
    pub file: PathBuf,
    /// The bytes of the model, if facts are made from them. The file may be a pipe, so it is read once.
    text: Option<Arc<[u8]>>,
    writes_facts: bool,
    options: ground::Options,
}

/// What clingo has been given.
pub struct Written {
    pub warnings: Vec<Diagnostic>,
    pub statistics: Vec<(&'static str, u64)>,
}

impl Written {
    /// Whether the program has the model's very solutions. clingo wraps a wide integer in a fact.
    pub fn is_faithful(&self) -> bool {
        let is_doubtful =
            |kind| matches!(kind, DiagnosticKind::Assumption | DiagnosticKind::WideInteger);
        !self.warnings.iter().any(|warning| is_doubtful(warning.kind))
    }
}

pub enum WriteFailure {
    Refused(String),
    /// clingo has stopped reading, and will say why itself.
    PipeClosed,
}

pub fn describe(diagnostic: &Diagnostic, file: &Path) -> String {
    let help = diagnostic.help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    format!("{}:{diagnostic}{help}", file.display())
}

impl Feed {
    pub fn new(args: &Args, file: &Path) -> Self {
        let mut options = ground::Options::default();
        options.most_listed_values = MOST_LISTED_VALUES;
        options.heuristics = !args.free_search;
        options.max_size = args.max_size.unwrap_or(options.max_size);
        Self { file: file.to_owned(), text: None, writes_facts: args.encoding().is_some(), options }
    }

    /// From here on, the program is written for these rules to stand beside it.
    pub fn make_room_for(&mut self, rules: &OwnRules, model: &Model) -> Result<(), Refusal> {
        self.options.own_rules = true;
        self.options.leave = rules.defined.iter().cloned().collect();
        self.options.subproblem.read_outputs = Some(rules.read_outputs(model)?);
        Ok(())
    }

    fn explain(&self, error: &Error) -> String {
        match error {
            Error::Input(diagnostic) => describe(diagnostic, &self.file),
            other => format!("{}: {other}", self.file.display()),
        }
    }

    pub fn read(&mut self) -> Result<Model, String> {
        let model = if self.writes_facts {
            let text = fs::read(&self.file).map_err(Error::Read);
            text.and_then(|text| Model::read(&self.text.insert(text.into())[..]))
        } else {
            File::open(&self.file).map_err(Error::Read).and_then(Model::read)
        };
        model.map_err(|error| self.explain(&error))
    }

    pub fn write(
        &self,
        model: &Model,
        mut subproblem: Subproblem,
        clingo: impl Write,
    ) -> Result<Written, WriteFailure> {
        let written = if let Some(text) = &self.text {
            let summary = fzn2lp::convert(&text[..], clingo, &fzn2lp::Options::default());
            summary.map(|summary| Written {
                statistics: vec![("facts", summary.counts.facts)],
                warnings: summary.warnings,
            })
        } else {
            let mut options = self.options.clone();
            subproblem.read_outputs = options.subproblem.read_outputs;
            subproblem.has_cost_levels = true;
            options.subproblem = subproblem;
            let summary = ground::ground(model, clingo, &options);
            summary.map(|summary| Written {
                statistics: vec![("atoms", summary.atoms), ("rules", summary.rules)],
                warnings: summary.warnings,
            })
        };
        written.map_err(|error| {
            if let Error::Write(_) = error {
                WriteFailure::PipeClosed
            } else {
                WriteFailure::Refused(self.explain(&error))
            }
        })
    }
}

/// This solver's library leaves some constraints whole. An encoding that has never heard of one
/// would pass over its facts, and give wrong answers in silence.
pub fn check_encoding(model: &Model, files: &[PathBuf]) -> Result<(), Stop> {
    let named = strings_in(files)?;
    let mut names = model.constraints().map(|constraint| constraint.name);
    match names.find(|&name| !named.contains(name) && super::install::is_in_library(name)) {
        Some(name) => Err(Stop::Failed(format!(
            "the model has the constraint `{name}`, which {} never names\n\
             help: pass `-G std` to minizinc, so that it writes the standard builtins only",
            files[0].display()
        ))),
        None => Ok(()),
    }
}
