//! Where the output goes: a stream, or a file that appears whole or not at all.

mod compress;
mod destination;
mod replace;
mod target;

use std::fs::File;
use std::io::{self, IsTerminal, Write};

use same_file::Handle;

use super::system;
use compress::Encoder;
use destination::Destination;
use replace::Replacement;
use target::Place;
pub use target::Target;

pub struct Output {
    encoder: Encoder,
    replacement: Option<Replacement>,
}

impl Output {
    /// From here on, signals are caught.
    pub fn open(Target { place, packing }: Target, input: Option<&File>) -> io::Result<Self> {
        system::catch_signals()?;
        let (file, replacement) = match place {
            Place::Open(file) => {
                refuse_input(&file, input)?;
                (file, None)
            }
            Place::Named(path) => {
                File::open(&path).iter().try_for_each(|old| refuse_input(old, input))?;
                let (file, replacement) = Replacement::create(path)?;
                (file, Some(replacement))
            }
        };
        Ok(Self { encoder: Encoder::new(packing, Destination::new(file)?)?, replacement })
    }

    pub fn is_terminal(&self) -> bool {
        self.encoder.destination().file.is_terminal()
    }

    /// Whether a program may come to read what a failed run has written.
    pub fn needs_error_line(&self) -> bool {
        self.replacement.is_none() && !self.is_terminal()
    }

    /// A second handle on the output, if a reader at its other end may leave.
    pub fn watcher(&self) -> Option<File> {
        let destination = self.encoder.destination();
        destination.is_stream.then(|| destination.file.try_clone().ok()).flatten()
    }

    /// Ends a successful run.
    pub fn commit(mut self) -> io::Result<()> {
        self.encoder.finish()?;
        let file = &self.encoder.destination().file;
        self.replacement.map_or(Ok(()), |replacement| replacement.commit(file))
    }

    /// Ends a failed run. A file stays as it was.
    pub fn abandon(mut self) {
        // The failure that led here is the one to report.
        let _ = self.encoder.finish();
    }
}

fn refuse_input(output: &File, input: Option<&File>) -> io::Result<()> {
    let identity = |file: &File| {
        let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
        is_regular.then(|| file.try_clone().and_then(Handle::from_file).ok()).flatten()
    };
    if identity(output).is_some_and(|output| Some(output) == input.and_then(identity)) {
        return Err(io::Error::other("it is the input file"));
    }
    Ok(())
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.encoder.writer().write(bytes)
    }

    /// The library flushes often, so this is where a run that reads nothing notices a signal.
    fn flush(&mut self) -> io::Result<()> {
        if system::was_signalled() {
            return Err(system::interruption());
        }
        // Nobody reads a temporary file, and flushing would only make it compress worse.
        if self.replacement.is_some() { Ok(()) } else { self.encoder.writer().flush() }
    }
}
