//! Reads a solver's output line by line, in any encoding that a model may have.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, ErrorKind, Read};
use std::time::Duration;

use crate::base::fault::Fault;
use crate::input::text::{BYTE_ORDER_MARK, decode};
use crate::input::{self, Decoded};
use crate::{DiagnosticKind, Error, Location, Severity};

const BUFFER: usize = 64 << 10;

pub(super) struct Lines<'r> {
    reader: BufReader<Decoded<&'r mut dyn Read>>,
    line: Vec<u8>,
    /// Where the current line starts.
    location: Location,
}

impl<'r> Lines<'r> {
    pub fn new(reader: &'r mut dyn Read, stall_limit: Option<Duration>) -> Self {
        let reader = BufReader::with_capacity(BUFFER, input::decode(reader, stall_limit));
        Self { reader, line: Vec::new(), location: Location::default() }
    }

    /// Moves to the next line. It returns false at the end.
    pub fn advance(&mut self) -> Result<bool, Error> {
        self.location.line += u64::from(self.is_whole());
        self.location.offset += self.line.len() as u64;
        self.line.clear();
        loop {
            match self.reader.read_until(b'\n', &mut self.line) {
                Err(cause) if cause.kind() == ErrorKind::WouldBlock => {}
                result => return result.map(|_| !self.line.is_empty()).map_err(Error::Read),
            }
        }
    }

    /// Whether the current line has its line end.
    pub fn is_whole(&self) -> bool {
        self.line.ends_with(b"\n")
    }

    pub fn is_at_start(&self) -> bool {
        self.location.offset == 0
    }

    pub fn text(&self) -> Cow<'_, str> {
        decode(self.line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.line).trim_ascii_end())
    }

    /// An error at the current line.
    pub fn refuse(&self, kind: DiagnosticKind, message: impl Into<String>, help: &str) -> Error {
        let fault = Fault::new(kind, 0, message).help(help);
        Error::SolverOutput(Box::new(fault.placed(self.location, None, Severity::Error)))
    }
}
