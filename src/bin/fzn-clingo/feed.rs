//! Reads the model, and writes clingo's input: the ground program, or facts for the user's encoding.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use fzn2lp::ground::{self, Subproblem};
use fzn2lp::resolved::Model;
use fzn2lp::{Diagnostic, DiagnosticKind, Error};

use super::args::Args;
use super::own_rules::OwnRules;

/// A variable with more values shows the literals that it has anyway, and needs no more for that.
const MOST_LISTED_VALUES: u64 = 64;

#[derive(Clone)]
pub struct Feed {
    pub file: PathBuf,
    encoding: Option<PathBuf>,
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
        Self { file: file.to_owned(), encoding: args.encoding().map(Path::to_owned), options }
    }

    /// From here on, the program is written for these rules to stand beside it.
    pub fn make_room_for(&mut self, rules: &OwnRules, model: &Model) -> Result<(), String> {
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

    fn open(&self) -> Result<File, Error> {
        File::open(&self.file).map_err(Error::Read)
    }

    pub fn read(&self) -> Result<Model, String> {
        let model = self.open().and_then(Model::read).map_err(|error| self.explain(&error))?;
        self.encoding.as_deref().map_or(Ok(()), |encoding| check_encoding(&model, encoding))?;
        Ok(model)
    }

    pub fn write(
        &self,
        model: &Model,
        mut subproblem: Subproblem,
        clingo: impl Write,
    ) -> Result<Written, WriteFailure> {
        let written = if self.encoding.is_some() {
            let summary = self
                .open()
                .and_then(|file| fzn2lp::convert(file, clingo, &fzn2lp::Options::default()));
            summary.map(|summary| Written {
                statistics: vec![("facts", summary.counts.facts)],
                warnings: summary.warnings,
            })
        } else {
            let mut options = self.options.clone();
            subproblem.read_outputs = options.subproblem.read_outputs;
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
fn check_encoding(model: &Model, encoding: &Path) -> Result<(), String> {
    let text = fs::read(encoding).map_err(|cause| format!("{}: {cause}", encoding.display()))?;
    let text = String::from_utf8_lossy(&text);
    let mut names: Vec<_> = model
        .constraints()
        .map(|constraint| constraint.name)
        .filter(|name| super::install::is_in_library(name))
        .collect();
    names.sort_unstable();
    names.dedup();
    match names
        .into_iter()
        .find(|name| !text.contains(&format!("\"{name}\"")) && !text.contains("#include"))
    {
        Some(name) => Err(format!(
            "the model has the constraint `{name}`, which {} never names\n\
             help: pass `-G std` to minizinc, so that it writes the standard builtins only",
            encoding.display()
        )),
        None => Ok(()),
    }
}
