//! Where the solver's model comes from: a file of FlatZinc, or the compiler.

use std::cell::OnceCell;
use std::path::Path;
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

pub struct Source<'a> {
    file: &'a Path,
    /// If the file is a MiniZinc model.
    pub compiler: Option<Compiler>,
    labels: OnceCell<Labels>,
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

impl<'a> Source<'a> {
    pub fn new(
        file: &'a Path,
        options: &Options,
        user: &UserFiles,
        log: &Log,
        watchdog: &Watchdog,
    ) -> Result<Self, Halt> {
        let mut source = Self { file, compiler: None, labels: OnceCell::new() };
        if !minizinc::needs_compiling(file, &options.minizinc, Purpose::Solutions) {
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
        let (pipe, path) =
            (compilation.as_mut().and_then(|own| own.take_flatzinc()), self.file.to_owned());
        let read = move |is_over: &Over| {
            let file = pipe.map_or_else(|| Patient::open(&path), |pipe| Ok(Patient::new(pipe)));
            let input = &mut is_over.ends(file.map_err(crate::Error::Read)?);
            if !keeps_text {
                let options = crate::Options { stall_limit: None, ..crate::Options::default() };
                return Ok((Model::read_with(input, &options)?, None));
            }
            let text = Arc::<[u8]>::from(input::read_all(input, None).map_err(crate::Error::Read)?);
            Ok((Model::read(is_over.ends(&text[..]))?, Some(text)))
        };
        let read = clock.wait_for(read)?;
        let compiled = compilation.map(|compilation| compilation.finish()).transpose()?.flatten();
        let (model, text) = read.map_err(|error| Error::Model(self.file.into(), error))?;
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
        self.file
    }

    pub fn warn(&self, warning: &Diagnostic, log: &Log) {
        match &self.compiler {
            Some(compiler) => log.line(format_args!(
                "warning: {}",
                compiler.reword(warning, self.labels.get_or_init(Labels::default))
            )),
            None => log.line(format_args!("warning: {}", Located(self.file, warning))),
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
