//! One run of the compiler. A thread passes its FlatZinc on through a pipe.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::process::ChildStdout;
use std::sync::{Arc, Mutex};
use std::thread;

use super::error::Error;
use super::options::Learn;
use super::output::{Printer, Renderer};
use super::running::{Running, lock};
use super::stream::{self, End};
use crate::ERROR_LINE;
use crate::process::{Guarded, Log, into_file};

const BUFFER: usize = 128 << 10;

/// What the compiler has said about the model's names.
pub struct NameReport(pub(super) String);

/// What a compilation leaves beside its FlatZinc.
#[non_exhaustive]
pub struct Compiled {
    /// For [`Compiler::names`](super::Compiler::names).
    pub names: NameReport,
    /// It is there after [`Compiler::compile_for_solutions`](super::Compiler::compile_for_solutions).
    pub renderer: Option<Renderer>,
}

/// The report, and the rest of the compiler's output.
type Outcome = Result<(NameReport, BufReader<ChildStdout>), Error>;

/// A running compiler. Dropping it kills that.
pub struct Compilation {
    /// It is there unless a renderer has taken it over.
    running: Option<Arc<Running>>,
    flatzinc: Option<File>,
    /// It is there before the pipe ends.
    outcome: Arc<Mutex<Option<Outcome>>>,
    printer: Option<Printer>,
}

impl Compilation {
    pub(super) fn follow(
        process: Guarded,
        learn: Learn,
        mut log: Log,
        printer: Option<Printer>,
    ) -> io::Result<Self> {
        let (running, output) = Running::new(process, &log);
        let (running, outcome) = (Arc::new(running), Arc::<Mutex<Option<Outcome>>>::default());
        let (reader, writer) = io::pipe()?;
        let stays = printer.as_ref().is_some_and(Printer::is_the_compiler);
        let compilation = Self {
            running: Some(Arc::clone(&running)),
            flatzinc: Some(into_file(reader)),
            outcome: Arc::clone(&outcome),
            printer,
        };
        thread::spawn(move || {
            let mut output = BufReader::with_capacity(BUFFER, output);
            let mut flatzinc = BufWriter::with_capacity(BUFFER, writer);
            let (mut names, mut sink) = (Vec::new(), io::sink());
            let kept: &mut dyn Write = if learn == Learn::Nothing { &mut sink } else { &mut names };
            let end = if stays { End::SolveItem } else { End::Output };
            let result = match stream::split(&mut output, end, &mut flatzinc, kept, &mut log) {
                Err(cause) => Err(Error::Io(cause)),
                Ok(End::SolveItem) => Ok(()),
                Ok(End::Output) => running.wait().and_then(|status| {
                    if status.success() { Ok(()) } else { Err(Error::Failed(status)) }
                }),
            };
            drop(running);
            let (has_failed, names) = (result.is_err(), String::from_utf8_lossy(&names).into());
            *lock(&outcome) = Some(result.map(|()| (NameReport(names), output)));
            if has_failed {
                // What a failed compiler has written may look whole, and must not be read as that.
                let _ = writeln!(flatzinc, "\n{ERROR_LINE}");
            }
        });
        Ok(compilation)
    }

    /// The pipe with the FlatZinc, the first time. If MiniZinc fails, what comes through is no whole model.
    pub fn take_flatzinc(&mut self) -> Option<File> {
        self.flatzinc.take()
    }

    /// Call it when reading the FlatZinc has ended, well or not. An error here is the cause of any there.
    /// It is `None` if the compiler had not finished.
    ///
    /// # Errors
    ///
    /// If MiniZinc has failed.
    pub fn finish(mut self) -> Result<Option<Compiled>, Error> {
        let outcome = lock(&self.outcome).take();
        let (names, output) = match outcome {
            None => return Ok(None),
            Some(Err(Error::Io(cause))) if cause.kind() == io::ErrorKind::BrokenPipe => {
                return Ok(None);
            }
            Some(outcome) => outcome?,
        };
        let printer = self.printer.take().zip(self.running.take());
        let renderer = printer.map(|(printer, running)| printer.start(running, output));
        Ok(Some(Compiled { names, renderer: renderer.transpose()? }))
    }
}

impl Drop for Compilation {
    fn drop(&mut self) {
        self.running.iter().for_each(|running| running.kill());
    }
}
