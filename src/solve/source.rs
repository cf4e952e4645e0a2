//! Where the solver's model comes from: a file of FlatZinc, or the compiler.

use std::cell::{OnceCell, RefCell};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::clock::{Clock, Over};
use super::error::{Error, Halt, Located};
use super::options::Options;
use super::own_rules::UserFiles;
use crate::language::globals::GLOBALS;
use crate::minizinc::{self, Compiler, Labels, Learn, Names, Purpose, Renderer, library};
use crate::process::{Log, Patient, Watchdog};
use crate::resolved::Model;
use crate::{Diagnostic, input};

/// The model to solve.
#[non_exhaustive]
pub enum ModelInput {
    /// A MiniZinc model, whose other files and data are in the options, or FlatZinc.
    File(PathBuf),
    /// FlatZinc. A search cannot end while this blocks.
    Reader(Box<dyn Read + Send>),
}

/// A pipe from the compiler, which does not keep a search from ending.
pub fn from_pipe(pipe: File) -> ModelInput {
    ModelInput::Reader(Box::new(Patient::new(pipe)))
}

pub struct Source {
    file: PathBuf,
    /// Until it is read.
    input: RefCell<Option<ModelInput>>,
    /// If the file is a MiniZinc model.
    pub compiler: Option<Compiler>,
    labels: OnceCell<Labels>,
}

type WithText = (Model, Option<Arc<[u8]>>);

/// Reads FlatZinc on a thread of its own, so that the time limit holds.
pub fn read_model(
    input: Option<ModelInput>,
    keeps_text: bool,
    clock: &Clock,
) -> Result<Result<WithText, crate::Error>, Halt> {
    clock.wait_for(move |is_over: &Over| {
        let input = &mut is_over.ends(match input.expect("a model is read once") {
            ModelInput::File(path) => Box::new(Patient::open(&path).map_err(crate::Error::Read)?),
            ModelInput::Reader(reader) => reader,
        });
        if !keeps_text {
            let options = crate::Options { stall_limit: None, ..crate::Options::default() };
            return Ok((Model::read_with(input, &options)?, None));
        }
        let text = Arc::<[u8]>::from(input::read_all(input, None).map_err(crate::Error::Read)?);
        Ok((Model::read(is_over.ends(&text[..]))?, Some(text)))
    })
}

/// A model that has been read.
pub struct Loaded {
    pub model: Arc<Model>,
    /// Its FlatZinc, if that was asked for.
    pub text: Option<Arc<[u8]>>,
    /// If it is a MiniZinc model.
    pub names: Option<Names>,
    pub renderer: Option<Renderer>,
}

impl Source {
    pub fn new(
        input: ModelInput,
        options: &Options,
        user: &UserFiles,
        log: &Log,
        watchdog: &Watchdog,
    ) -> Result<Self, Halt> {
        let path = if let ModelInput::File(path) = &input { Some(path.clone()) } else { None };
        let file = &path.clone().unwrap_or("<input>".into());
        let mut source = Self {
            file: file.clone(),
            input: Some(input).into(),
            compiler: None,
            labels: OnceCell::new(),
        };
        if !path.is_some_and(|own| {
            minizinc::needs_compiling(&own, &options.minizinc, Purpose::Solutions)
        }) {
            user.refuse_names()?;
            return Ok(source);
        }
        let mut kept = library::named_globals(&options.minizinc.keep)?;
        let takes_own = options.encoding.is_none() && kept.is_empty();
        kept.extend(GLOBALS.iter().filter(|row| {
            user.names_constraint(row.name()) || (takes_own && row.is_kept_by_solver)
        }));
        source.compiler =
            Some(Compiler::keeping(file, &options.minizinc, &kept, log.clone(), watchdog.clone())?);
        Ok(source)
    }

    pub fn load(&self, keeps_text: bool, learn: Learn, clock: &Clock) -> Result<Loaded, Halt> {
        let mut compilation = self
            .compiler
            .as_ref()
            .map(|compiler| compiler.compile_for_solutions(learn))
            .transpose()?;
        let pipe = compilation.as_mut().and_then(|own| own.take_flatzinc());
        let read = read_model(pipe.map(from_pipe).or(self.input.take()), keeps_text, clock)?;
        let compiled = compilation.map(|compilation| compilation.finish()).transpose()?.flatten();
        let (model, text) = read.map_err(|error| Error::Model(self.file.clone(), error))?;
        let names = self.compiler.as_ref().zip(compiled.as_ref());
        let names = names.map(|(compiler, compiled)| compiler.names(&compiled.names, &model));
        let names = names.transpose()?;
        self.labels.get_or_init(|| {
            names.as_ref().map(|names| Labels::new(names, &model)).unwrap_or_default()
        });
        Ok(Loaded {
            model: Arc::new(model),
            text,
            names,
            renderer: compiled.and_then(|own| own.renderer),
        })
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn warn(&self, warning: &Diagnostic, log: &Log) {
        match &self.compiler {
            Some(compiler) => log.line(format_args!(
                "warning: {}",
                compiler.reword(warning, self.labels.get_or_init(Labels::default))
            )),
            None => log.line(format_args!("warning: {}", Located(&self.file, warning))),
        }
    }

    /// Puts an error about the FlatZinc of a MiniZinc model into that model's terms.
    pub fn locate(&self, error: Error, clock: &Clock) -> Error {
        match (&self.compiler, error) {
            (Some(compiler), Error::Model(_, crate::Error::Input(diagnostic))) => {
                let labels = self.labels.get_or_init(Labels::default);
                Error::MiniZincModel(Box::new(
                    compiler.locate(&diagnostic, labels, &|| clock.check().is_err()),
                ))
            }
            (_, error) => error,
        }
    }
}
