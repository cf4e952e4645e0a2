//! What a file is to MiniZinc, which goes by its name.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileKind {
    Model,
    /// A solution checker, which is a model of its own.
    Checker,
    /// What `minizinc --compile-solution-checker` makes of one.
    CompiledChecker,
    Data,
    JsonData,
}

impl FileKind {
    /// The letter case of the extension does not matter.
    pub fn of(file: &Path) -> Option<Self> {
        let name = file.file_name()?.to_string_lossy().to_lowercase();
        let kinds = [Self::Checker, Self::CompiledChecker, Self::Model, Self::Data, Self::JsonData];
        kinds.into_iter().find(|kind| name.ends_with(kind.extension()))
    }

    /// MiniZinc knows only this spelling.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Model => ".mzn",
            Self::Checker => ".mzc.mzn",
            Self::CompiledChecker => ".mzc",
            Self::Data => ".dzn",
            Self::JsonData => ".json",
        }
    }
}

/// Whether the name of `file` says that it is a MiniZinc model.
pub fn is_model_file(file: &Path) -> bool {
    FileKind::of(file) == Some(FileKind::Model)
}
