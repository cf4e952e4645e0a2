//! The solver that MiniZinc starts when it is to print our solutions. It tells us where the FlatZinc is, and then
//! only repeats what we send.
//!
//! MiniZinc could also print solutions from an output model, `.ozn`, but that shows members of enums as numbers.

use std::ffi::OsString;
use std::io::{self, PipeReader, PipeWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs, thread};

use super::error::Error;
use super::marker::Marker;
use crate::process::{self, inheritable_path};

/// If this is set, Unix takes the route of Windows, so that the tests can cover it.
const FILES_VARIABLE: &str = "FZN2LP_EXCHANGE_BY_FILES";
/// It tells the watchdog's command that it is to be the solver, and names the file that solutions appear in.
const MAILBOX_VARIABLE: &str = "FZN2LP_MAILBOX";

const SHORTEST_PAUSE: Duration = Duration::from_micros(100);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// Whether MiniZinc and its solver can open a pipe of ours by a path. Otherwise they get files.
pub(super) fn pipes_have_paths() -> bool {
    cfg!(unix) && env::var_os(FILES_VARIABLE).is_none()
}

/// Our end of the way to the solver.
pub(super) enum Relay {
    /// The solver is `cat`. It ends with the pipe, however this process ends.
    Pipe { solutions: PipeWriter, inherited: Option<PipeReader> },
    /// The solver is the watchdog's command, which waits for this file, prints it and removes it.
    Mailbox(PathBuf),
}

impl Relay {
    /// Also returns the solver's command. `helper` is [`Options::watchdog`](super::Options::watchdog).
    pub fn new(
        minizinc: &mut Command,
        folder: &Path,
        helper: Option<&[OsString]>,
    ) -> Result<(Self, Vec<OsString>), Error> {
        if !pipes_have_paths() {
            let mailbox = folder.join("solution");
            minizinc.env(MAILBOX_VARIABLE, &mailbox);
            return Ok((Self::Mailbox(mailbox), helper.ok_or(Error::NoWatchdog)?.to_vec()));
        }
        let (reader, solutions) = io::pipe().map_err(Error::Io)?;
        let (path, marker) = (inheritable_path(&reader).map_err(Error::Io)?, Marker::of(folder));
        // MiniZinc passes the FlatZinc as the last argument.
        let script = format!(
            r#"for last; do :; done; printf '%s%s\n' '{}' "$last"; exec cat {path}"#,
            marker.before_flatzinc()
        );
        let solver = ["/bin/sh", "-c", &script, "sh"].map(OsString::from).into();
        Ok((Self::Pipe { solutions, inherited: Some(reader) }, solver))
    }

    /// MiniZinc has been started, so a write must fail from now on if its solver is gone.
    pub fn release_inherited_end(&mut self) {
        if let Self::Pipe { inherited, .. } = self {
            *inherited = None;
        }
    }

    /// The solver must have printed the previous text.
    pub fn send(&mut self, text: &str) -> io::Result<()> {
        match self {
            Self::Pipe { solutions, .. } => solutions.write_all(text.as_bytes()),
            Self::Mailbox(mailbox) => {
                // The solver must never see half a file.
                let draft = mailbox.with_extension("draft");
                fs::write(&draft, text).and_then(|()| fs::rename(draft, mailbox))
            }
        }
    }
}

/// It ends when the compiler's folder is gone.
fn repeat_solutions(mailbox: &Path) -> io::Result<()> {
    let (folder, mut output) = (mailbox.parent().unwrap_or(mailbox), io::stdout());
    let flatzinc = env::args_os().next_back().unwrap_or_default();
    writeln!(output, "{}{}", Marker::of(folder).before_flatzinc(), flatzinc.display())?;
    let mut pause = SHORTEST_PAUSE;
    while folder.exists() {
        if let Ok(text) = fs::read(mailbox) {
            fs::remove_file(mailbox)?;
            output.write_all(&text).and_then(|()| output.flush())?;
            pause = SHORTEST_PAUSE;
        }
        thread::sleep(pause);
        pause = LONGEST_PAUSE.min(pause * 2);
    }
    Ok(())
}

/// The main function of the command that [`Options::watchdog`](super::Options::watchdog) names.
///
/// On Unix it kills the programs that its parent has left running, and removes the temporary files. On Windows
/// it passes solutions on to MiniZinc.
pub fn watchdog() {
    match env::var_os(MAILBOX_VARIABLE) {
        // If this fails, MiniZinc ends without the solution, and that is reported.
        Some(mailbox) => _ = repeat_solutions(mailbox.as_ref()),
        None => process::watchdog(),
    }
}
