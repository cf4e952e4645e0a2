//! The suspects of a model, and its variants without some of them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Location;
use crate::ground::request::{Request, Variation};
use crate::input::text::printable;
use crate::minizinc::rewrite::{Part, State, rewritten};
use crate::minizinc::{Compiler, Learn};
use crate::resolved::{Domain, Model, Scalar};
use crate::solve::clock::Clock;
use crate::solve::error::{Error, Halt};
use crate::solve::explanation::{Cause, CauseKind};
use crate::solve::own_rules::UserFiles;
use crate::solve::source::{Source, from_pipe, read_model};

/// A longer constraint is shortened.
const SHOWN_CHARACTERS: usize = 120;

pub struct Switch {
    pub suspect: usize,
    /// A string literal that names the instance of a loop.
    pub instance: String,
    /// Its variable in the encoder's problem. It has none if the compiler has found that it cannot be on.
    pub variable: Option<usize>,
}

pub struct Variant {
    pub model: Arc<Model>,
    pub request: Request,
    pub switches: Vec<Switch>,
    pub rules: Vec<PathBuf>,
}

enum Parts<'a> {
    MiniZinc(&'a Compiler, Vec<Part<'a>>),
    /// A suspect is a constraint of the resolved model. Those after the model's own enforce domains.
    FlatZinc(Arc<Model>),
}

pub struct Subject<'a> {
    parts: Parts<'a>,
    /// The parts, and then the files of own rules.
    pub suspects: Vec<Cause>,
    user: &'a UserFiles,
    clock: &'a Clock,
}

fn one_line(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().take(SHOWN_CHARACTERS).collect();
    let line = printable(words.join(" ").as_bytes());
    line.char_indices()
        .nth(SHOWN_CHARACTERS)
        .map_or(line.clone(), |(end, _)| format!("{}...", &line[..end]))
}

fn cause(kind: CauseKind, file: &Path, (line, column): (u64, u64), text: &str) -> Cause {
    Cause {
        kind,
        file: file.into(),
        line,
        column,
        name: None,
        text: one_line(text),
        instances: Vec::new(),
    }
}

fn flatzinc_cause(kind: CauseKind, file: &Path, text: &[u8], at: Location) -> Cause {
    let rest = text.get(at.offset as usize..).unwrap_or_default();
    let item =
        rest[..rest.len().min(4 * SHOWN_CHARACTERS)].split(|byte| b";\n".contains(byte)).next();
    cause(kind, file, (at.line, at.column), &String::from_utf8_lossy(item.unwrap_or_default()))
}

/// The first variable of FlatZinc that has no value left.
pub fn empty_domain(model: &Model, file: &Path, text: &[u8]) -> Option<Cause> {
    let is_empty = |domain| matches!(domain, Domain::Int(Some(set)) if set.ranges().is_empty());
    let variable = model.variables().find(|variable| is_empty(variable.domain))?;
    Some(flatzinc_cause(CauseKind::Declaration, file, text, variable.location))
}

impl<'a> Subject<'a> {
    /// `text` is the FlatZinc of `model`.
    pub fn new(
        (source, user, clock): (&'a Source, &'a UserFiles, &'a Clock),
        model: &Arc<Model>,
        text: &[u8],
        rules: &[PathBuf],
    ) -> Self {
        let kind = |is_declaration| {
            if is_declaration { CauseKind::Declaration } else { CauseKind::Constraint }
        };
        let (parts, mut suspects): (_, Vec<_>) = if let Some(compiler) = &source.compiler {
            let items = compiler
                .sources
                .iter()
                .flat_map(|file| file.items.iter().map(move |item| (file, item)));
            let parts: Vec<_> = items.filter_map(|(file, item)| Part::of(file, item)).collect();
            let describe = |part: &Part<'_>| {
                let (file, shown) = (part.file, part.shown.clone());
                let place = file.position(shown.start);
                let unnamed =
                    cause(kind(part.is_declaration()), &file.path, place, &file.text[shown]);
                Cause { name: part.name.map(one_line), ..unnamed }
            };
            let suspects = parts.iter().map(describe).collect();
            (Parts::MiniZinc(compiler, parts), suspects)
        } else {
            let describe = |(number, own): (u64, crate::resolved::Constraint<'_>)| {
                flatzinc_cause(
                    kind(number > model.counts().constraints),
                    source.file(),
                    text,
                    own.location,
                )
            };
            (
                Parts::FlatZinc(Arc::clone(model)),
                (1..).zip(model.constraints()).map(describe).collect(),
            )
        };
        suspects.extend(
            rules
                .iter()
                .map(|file| cause(CauseKind::Rules, file, (1, 1), "the rules of this file")),
        );
        Self { parts, suspects, user, clock }
    }

    pub fn is_loop(&self, suspect: usize) -> bool {
        matches!(&self.parts, Parts::MiniZinc(_, parts) if parts.get(suspect).is_some_and(Part::is_loop))
    }

    /// `None` if it does not compile, as when a predicate has no reified form.
    pub fn variant(&self, states: &[State]) -> Result<Option<Variant>, Halt> {
        let is_on =
            |(own, state): &(&Cause, &State)| own.kind == CauseKind::Rules && **state != State::Off;
        let rules = self
            .suspects
            .iter()
            .zip(states)
            .filter(is_on)
            .map(|(own, _)| own.file.clone())
            .collect();
        let mut request = Request::default();
        let (model, switches) = match &self.parts {
            Parts::FlatZinc(model) => {
                let having =
                    |state| (0..model.constraints().len()).filter(move |&own| states[own] == state);
                let (omitted, switched): (HashSet<_>, Vec<_>) =
                    (having(State::Off).collect(), having(State::Switched).collect());
                let switch = |(variable, &suspect)| Switch {
                    suspect,
                    instance: String::new(),
                    variable: Some(variable),
                };
                let switches = (model.variables().len()..).zip(&switched).map(switch).collect();
                request.variation = Variation { omitted, switched, ..Variation::default() };
                (Arc::clone(model), switches)
            }
            Parts::MiniZinc(compiler, parts) => {
                match self.compile(compiler, parts, states, &mut request) {
                    Err(Halt::Failed(Error::MiniZinc(_) | Error::Model(..) | Error::Rules(_))) => {
                        return Ok(None);
                    }
                    compiled => compiled?,
                }
            }
        };
        request.variation.ignores_objective = true;
        if self.suspects.last().is_some_and(|own| own.kind == CauseKind::Rules) {
            let Ok(read) = self.user.rules.read_outputs(&model) else { return Ok(None) };
            request.private_atoms.outputs_for_rules = Some(read);
        }
        Ok(Some(Variant { model, request, switches, rules }))
    }

    fn compile(
        &self,
        compiler: &Compiler,
        parts: &[Part<'_>],
        states: &[State],
        request: &mut Request,
    ) -> Result<(Arc<Model>, Vec<Switch>), Halt> {
        let texts = compiler.sources.iter().map(|file| rewritten(file, parts, states));
        let learn = if self.user.read_names() { Learn::Everything } else { Learn::Variables };
        let mut compilation = compiler.compile_rewritten(texts, learn)?;
        let read = read_model(compilation.take_flatzinc().map(from_pipe), false, self.clock)?;
        let compiled = compilation.finish()?;
        let (model, _) = read.map_err(|error| Error::Model(compiler.file().into(), error))?;
        let report = compiled.expect("the FlatZinc has been read to its end").names;
        if self.user.read_names() {
            request.named =
                Arc::new(self.user.rules.read_names(&compiler.names(&report, &model)?)?);
        }
        let switch = |(suspect, instance, value)| {
            let variable = if let Scalar::Variable(id) = value { Some(id.index()) } else { None };
            Switch { suspect, instance, variable }
        };
        let switches = report.switches(&model)?.into_iter().map(switch).collect();
        Ok((Arc::new(model), switches))
    }
}
