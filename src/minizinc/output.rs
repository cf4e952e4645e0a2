//! Turns a FlatZinc solver's solutions into the model's own output, with one MiniZinc for all of them.

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, PipeWriter, Write};
use std::process::{ChildStdout, Command};
use std::sync::Arc;

use super::error::Error;
use super::running::Running;
use crate::answers::verdict::{SOLUTION_END, fingerprint};
use crate::process::{Guarded, Log, Watchdog};

/// A model's output may have a line of dashes itself.
const SEPARATOR: &str = "%fzn2lp: end of the solution";
/// MiniZinc repeats a comment. All that it prints before this one belongs to the FlatZinc.
const START: &str = "%fzn2lp: the solutions follow";
pub(super) const PRINT_EACH: [&str; 3] = ["--non-unique", "--soln-sep", SEPARATOR];

/// Who evaluates the model's output, for the solutions that are written to the pipe.
pub(super) enum Printer {
    /// The MiniZinc that has compiled the model takes the pipe for its solver's output. Only it shows the
    /// members of enums by name.
    Compiler(PipeWriter),
    /// This command reads the output model that the compiler has written, and then the pipe.
    OutputModel(PipeWriter, Box<Command>, Watchdog, Log),
}

impl Printer {
    pub fn is_the_compiler(&self) -> bool {
        matches!(self, Self::Compiler(_))
    }

    /// `output` is what follows the FlatZinc.
    pub fn start(
        self,
        compiler: Arc<Running>,
        output: BufReader<ChildStdout>,
    ) -> Result<Renderer, Error> {
        match self {
            Self::Compiler(mut solutions) => {
                // It may have ended already, if the model has no solution.
                let _ = writeln!(solutions, "{START}");
                Ok(Renderer { solutions, running: compiler, output, follows_flatzinc: true })
            }
            Self::OutputModel(solutions, mut command, watchdog, log) => {
                let process = Guarded::spawn_in_watchdogs_group(&mut command, &watchdog)
                    .map_err(|cause| Error::Start(command.get_program().into(), cause))?;
                let (running, output) = Running::new(process, &log);
                let (running, output) = (running.into(), BufReader::new(output));
                Ok(Renderer { solutions, running, output, follows_flatzinc: false })
            }
        }
    }
}

/// Evaluates a model's output. Dropping it ends its MiniZinc.
pub struct Renderer {
    solutions: PipeWriter,
    running: Arc<Running>,
    output: BufReader<ChildStdout>,
    /// Whether [`START`] is still to come.
    follows_flatzinc: bool,
}

impl Renderer {
    /// `solution` has the FlatZinc's outputs, one on each line.
    pub(crate) fn render(&mut self, solution: &str) -> Result<String, Error> {
        let is_sent =
            self.solutions.write_all([solution, SOLUTION_END].concat().as_bytes()).is_ok();
        let mut text = Vec::new();
        while is_sent && self.output.read_until(b'\n', &mut text).map_err(Error::Io)? > 0 {
            if self.follows_flatzinc && text.trim_ascii_end().ends_with(START.as_bytes()) {
                self.follows_flatzinc = false;
                text.clear();
            }
            if let Some(own) = text.trim_ascii_end().strip_suffix(SEPARATOR.as_bytes()) {
                return Ok(String::from_utf8_lossy(own).into_owned());
            }
        }
        Err(Error::Failed(self.running.wait()?))
    }

    /// A writer for a solver's output.
    pub fn writing_to<W: Write>(self, output: W) -> ModelOutput<W> {
        ModelOutput { renderer: self, output, pending: Vec::new(), printed: HashSet::new() }
    }
}

/// Takes what a FlatZinc solver prints, and writes it as MiniZinc would: each solution as the model's
/// output, none twice, and the other lines as they are. A failure of MiniZinc is an I/O error that holds
/// its [`Error`].
pub struct ModelOutput<W> {
    renderer: Renderer,
    output: W,
    /// The lines of the current solution, and any incomplete line.
    pending: Vec<u8>,
    printed: HashSet<[u64; 2]>,
}

impl<W: Write> Write for ModelOutput<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.pending.extend_from_slice(piece);
            if let Some(solution) = self.pending.strip_suffix(SOLUTION_END.as_bytes()) {
                let text = self.renderer.render(&String::from_utf8_lossy(solution));
                self.pending.clear();
                let text = text.map_err(io::Error::other)?;
                if self.printed.insert(fingerprint(&text)) {
                    self.output.write_all((text + SOLUTION_END).as_bytes())?;
                }
            } else if piece.ends_with(b"\n") && matches!(self.pending[0], b'=' | b'%') {
                self.output.write_all(&std::mem::take(&mut self.pending))?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
