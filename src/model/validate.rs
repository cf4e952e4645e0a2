//! Checks a [`Model`] by printing it into the checker, so that the two cannot disagree.

use std::io::{self, Cursor, Read, Write};
use std::slice;

use super::{Item, Model};
use crate::{Counts, Location, Report};

impl Model {
    /// Reports what [`check`](crate::check) does, for the items as they are now.
    ///
    /// A model keeps no source text, so each diagnostic is placed at the start of its item and
    /// has no excerpt.
    ///
    /// ```
    /// let model = fzn2lp::model::Model::read("var bool: b;\nvar bool: b;\nsolve satisfy;".as_bytes())?;
    ///
    /// assert_eq!(model.validate().diagnostics[0].to_string(), "2:1: `b` is declared twice");
    /// # Ok::<(), fzn2lp::Error>(())
    /// ```
    pub fn validate(&self) -> Report {
        // Two empty lines keep the first item from being taken for an archive or for UTF-16.
        let printed = Printed { items: self.items.iter(), line: Cursor::new(b"\n\n".to_vec()) };
        let mut report = crate::check(printed).expect("printing into memory cannot fail");
        let item_start = |printed: Location| {
            let item =
                self.items.get((printed.line as usize).saturating_sub(3)).or(self.items.last());
            item.map(|item| item.span().start).unwrap_or_default()
        };
        for diagnostic in &mut report.diagnostics {
            diagnostic.location = item_start(diagnostic.location);
            diagnostic.declared_at = diagnostic.declared_at.map(item_start);
            diagnostic.excerpt = None;
        }
        Report { counts: Counts { bytes_in: 0, ..report.counts }, ..report }
    }
}

/// The items as text, one a line, printed as they are read.
struct Printed<'a> {
    items: slice::Iter<'a, Item>,
    line: Cursor<Vec<u8>>,
}

impl Read for Printed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = self.line.read(buffer)?;
        while filled < buffer.len()
            && let Some(item) = self.items.next()
        {
            self.line.get_mut().clear();
            writeln!(self.line.get_mut(), "{item}")?;
            self.line.set_position(0);
            filled += self.line.read(&mut buffer[filled..])?;
        }
        Ok(filled)
    }
}
