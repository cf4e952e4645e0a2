//! Where the FlatZinc comes from: a file, standard input, or the compiler.

use std::cell::RefCell;
use std::fs::File;
use std::io;

use fzn2lp::minizinc::{
    self, Compilation, Compiled, Compiler, Labels, Learn, Names, Purpose, Renderer,
};
use fzn2lp::resolved::Model;
use fzn2lp::{Diagnostic, Error};

use crate::args::Args;
use crate::input::Input;
use crate::{report, system};

/// A MiniZinc model as the command's input.
pub struct ModelSource {
    pub compiler: Compiler,
    compilation: RefCell<Option<Compilation>>,
    labels: RefCell<Labels>,
    /// It is there once the names are.
    pub renderer: RefCell<Option<Renderer>>,
}

/// The library's functions know MiniZinc's errors only as those of their input.
fn as_read_error(error: minizinc::Error) -> Error {
    Error::Read(io::Error::other(error))
}

/// The error of MiniZinc that has caused `error`, if one has.
pub fn minizinc_error(error: &Error) -> Option<&minizinc::Error> {
    let (Error::Read(cause) | Error::Write(cause)) = error else { return None };
    cause.get_ref()?.downcast_ref()
}

impl ModelSource {
    /// `None` if the input is FlatZinc. Otherwise the compiler's watchdog takes `unguarded_output`.
    pub fn open(args: &Args, unguarded_output: &mut Option<File>) -> io::Result<Option<Self>> {
        let purpose =
            if args.needs_names() || args.ground { Purpose::Solutions } else { Purpose::Facts };
        let is_model = |file: &&std::path::Path| {
            minizinc::needs_compiling(file, &args.model.without_watchdog(), purpose)
        };
        let Some(file) = args.input_path().filter(is_model) else { return Ok(None) };
        let compiler =
            Compiler::new(file, &args.model.options()?, io::stderr(), unguarded_output.take());
        let compiler = compiler.map_err(io::Error::other)?;
        Ok(Some(Self {
            compiler,
            compilation: RefCell::default(),
            labels: RefCell::default(),
            renderer: RefCell::default(),
        }))
    }

    pub fn start(&self, learn: Learn, prints_solutions: bool) -> io::Result<Input> {
        let compile =
            if prints_solutions { Compiler::compile_for_solutions } else { Compiler::compile };
        let mut compilation = compile(&self.compiler, learn).map_err(io::Error::other)?;
        let flatzinc = compilation.take_flatzinc().expect("it has just been started");
        self.compilation.replace(Some(compilation));
        Input::from_file(flatzinc)
    }

    /// Ends the compiler. If it has failed, that is the cause of whatever its FlatZinc has led to.
    pub fn finish(&self) -> Result<Option<Compiled>, Error> {
        self.compilation
            .take()
            .map_or(Ok(None), |compilation| compilation.finish().map_err(as_read_error))
    }

    /// For the `model` that has just been read. Later messages use them.
    pub fn names(&self, model: &Model) -> Result<Names, Error> {
        let compiled = self.finish()?.expect("the FlatZinc has been read to its end");
        let names = self.compiler.names(&compiled.names, model).map_err(as_read_error)?;
        self.renderer.replace(compiled.renderer);
        self.labels.replace(Labels::new(&names, model));
        Ok(names)
    }

    /// Finding a line takes another compilation, which a mere warning is not worth.
    pub fn show(&self, diagnostic: &Diagnostic, needs_line: bool) {
        let labels = &self.labels.borrow();
        let message = if needs_line {
            self.compiler.locate(diagnostic, labels, &system::was_signalled)
        } else {
            self.compiler.reword(diagnostic, labels)
        };
        report::diagnostic_in(
            &message.diagnostic,
            &message.file.to_string_lossy(),
            message.is_placed,
        );
    }
}
