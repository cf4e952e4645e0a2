//! Writes a workload to a file, spaced in one of several ways or as JSON.

use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

use clap::ValueEnum;

use super::workload::{self, Workload};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Spelling {
    Plain,
    /// A space after each comma
    Spaced,
    Crlf,
    Indented,
    Json,
}

impl Spelling {
    pub fn name(self) -> String {
        self.to_possible_value().expect("none is hidden").get_name().to_owned()
    }

    pub fn write(self, workload: Workload, megabytes: f64, out: &mut dyn Write) -> io::Result<()> {
        if self == Self::Plain {
            return workload.write(megabytes, out);
        }
        let mut text = Vec::new();
        workload.write(megabytes, &mut text)?;
        let text = String::from_utf8(text).map_err(io::Error::other)?;
        match self {
            Self::Spaced => out.write_all(text.replace(',', ", ").as_bytes()),
            Self::Crlf => out.write_all(text.replace('\n', "\r\n").as_bytes()),
            Self::Indented => out.write_all(text.replace('\n', "\n    ").as_bytes()),
            _ => workload::write_as_json(&text, out),
        }
    }
}

pub fn generate(
    workload: Workload,
    spelling: Spelling,
    megabytes: f64,
    path: PathBuf,
) -> io::Result<PathBuf> {
    let kind = workload.to_possible_value().expect("none is hidden");
    let words = ["write", kind.get_name(), &megabytes.to_string(), &spelling.name()];
    written(Command::new(env::current_exe()?).args(words), path)
}

/// In a process of its own: on Linux, a child's peak memory starts from its parent's.
pub fn written(command: &mut Command, path: PathBuf) -> io::Result<PathBuf> {
    let file = File::create(&path)?;
    assert!(command.stdout(file.try_clone()?).status()?.success(), "cannot write {path:?}");
    file.sync_all().map(|()| path)
}
