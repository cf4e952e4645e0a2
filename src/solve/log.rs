//! Where warnings and clingo's messages go, from any thread.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::error::Located;
use crate::Diagnostic;

#[derive(Clone)]
pub struct Log(Arc<Mutex<Box<dyn Write + Send>>>);

impl Log {
    pub fn new(writer: Box<dyn Write + Send>) -> Self {
        Self(Arc::new(Mutex::new(writer)))
    }

    /// A message that cannot be written is dropped.
    pub fn line(&self, text: impl Display) {
        let mut writer = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = writer.write_all(format!("{text}\n").as_bytes());
    }

    pub fn warn(&self, warning: &Diagnostic, file: &Path) {
        self.line(format_args!("warning: {}", Located(file, warning)));
    }
}
