//! Runs MiniZinc on a model, with a solver configuration and a library of our own in a temporary folder.

use std::ffi::OsString;
use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, iter};

use super::compilation::Compilation;
use super::error::{Error, PROGRAM_VARIABLE};
use super::file_kind::is_model_file;
use super::inputs::{Argument, Inputs};
use super::items::Kind;
use super::library;
use super::options::{Learn, Options, OutputMode};
use super::output::{PRINT_EACH, Printer};
use super::rewrite::SWITCHES;
use super::sources::SourceFile;
use crate::base::json;
use crate::language::globals::Offered;
use crate::process::{Guarded, Log, TemporaryFolder, Watchdog, inheritable_path};

const NAMES: &str = include_str!("names.mzn");
/// The files in the temporary folder.
const COMPILING: &str = "compiling.msc";
const SOLVING: &str = "solving.msc";
const OUTPUT_MODEL: &str = "output.ozn";

/// A model that is ready to be compiled. Dropping it removes its temporary files.
pub struct Compiler {
    arguments: Vec<Argument>,
    options: Options,
    pub(crate) sources: Vec<SourceFile>,
    folder: TemporaryFolder,
    watchdog: Watchdog,
    log: Log,
}

fn program() -> OsString {
    env::var_os(PROGRAM_VARIABLE).filter(|named| !named.is_empty()).unwrap_or("minizinc".into())
}

fn piped_command() -> Command {
    let mut command = Command::new(program());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The folder of MiniZinc's standard library. It is only asked for if a model includes a file of its own.
fn standard_library() -> Option<PathBuf> {
    let output = Command::new(program()).arg("--config-dirs").stdin(Stdio::null()).output().ok()?;
    json::string_under(&output.stdout, "mznStdlibDir").map(|folder| Path::new(&folder).join("std"))
}

/// MiniZinc would take a leading dash for an option.
fn as_argument(path: &Path) -> PathBuf {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        Path::new(".").join(path)
    } else {
        path.into()
    }
}

impl Compiler {
    /// MiniZinc's messages will go to `messages`. If this process is killed while the compiler exists,
    /// the watchdog writes [`ERROR_LINE`](crate::ERROR_LINE) to `guarded_output`.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or written, or a global to keep is not offered.
    pub fn new(
        file: &Path,
        options: &Options,
        messages: impl Write + Send + 'static,
        guarded_output: Option<File>,
    ) -> Result<Self, Error> {
        let kept = library::named_globals(&options.keep)?;
        let words = options.watchdog.as_deref().unwrap_or_default();
        let watchdog = Watchdog::start(words, guarded_output).map_err(Error::Io)?;
        Self::keeping(file, options, &kept, Log::new(Box::new(messages)), watchdog)
    }

    pub(crate) fn keeping(
        file: &Path,
        options: &Options,
        kept: &[&Offered],
        log: Log,
        watchdog: Watchdog,
    ) -> Result<Self, Error> {
        let files: Vec<_> =
            iter::once(file.to_owned()).chain(options.more_files.iter().cloned()).collect();
        let library_files = library::files(kept);
        let mut standard = None;
        let is_standard = |name: &str| {
            library_files.iter().any(|own| own.0 == name)
                || standard
                    .get_or_insert_with(standard_library)
                    .as_ref()
                    .is_some_and(|folder| folder.join(name).is_file())
        };
        let folder = TemporaryFolder::create(&watchdog).map_err(Error::Io)?;
        let Inputs { arguments, sources, renaming } =
            Inputs::prepare(&files, &options.include_folders, is_standard, folder.path())?;
        let (options, log) = (options.clone(), renaming.before(log));
        let compiler = Self { arguments, options, sources, folder, watchdog, log };
        fs::create_dir(compiler.path("library")).map_err(Error::Io)?;
        for (name, text) in library_files {
            compiler.write(&format!("library/{name}"), &text)?;
        }
        // MiniZinc 2.10 passes over a solver whose program does not exist, though it never runs this one.
        let executable = json::quoted(&env::current_exe().map_err(Error::Io)?.to_string_lossy());
        compiler.write_configuration(COMPILING, &executable)?;
        Ok(compiler)
    }

    fn write_configuration(&self, name: &str, executable: &str) -> Result<PathBuf, Error> {
        let fields = r#""id": "fzn2lp.compiler", "name": "fzn2lp", "version": "1", "mznlib": "./library",
            "supportsFzn": true, "needsSolns2Out": true, "stdFlags": ["-a"]"#;
        self.write(name, &format!(r#"{{{fields}, "executable": {executable}}}"#))
    }

    /// The first file of the model.
    pub fn file(&self) -> &Path {
        &self.arguments[0].named
    }

    /// The files that have been named, and those that they include.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let named = self.arguments.iter().map(|argument| &argument.named);
        named.chain(self.sources.iter().map(|source| &source.path)).map(PathBuf::as_path)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> Result<PathBuf, Error> {
        fs::write(self.path(name), text).map(|()| self.path(name)).map_err(Error::Io)
    }

    /// The kinds of the items that declare names. Their positions are the numbers in `names.mzn`.
    pub(super) fn declared(&self) -> impl Iterator<Item = &Kind> {
        let kinds = self.sources.iter().flat_map(|source| &source.items).map(|item| &item.kind);
        kinds.filter(|kind| matches!(kind, Kind::Enum(_) | Kind::Declaration { .. }))
    }

    fn names_model(&self, learn: Learn) -> String {
        let (types, values) = (learn >= Learn::Variables, learn >= Learn::Everything);
        let is_wanted =
            |kind: &Kind| values || matches!(kind, Kind::Declaration { is_variable: true, .. });
        let wanted = self.declared().enumerate().filter(|(_, kind)| is_wanted(kind));
        let wanted: Vec<_> = wanted.map(|(id, _)| id.to_string()).collect();
        let mut text = format!(
            "{NAMES}bool: fzn2lp_says_types = {types};\nset of int: fzn2lp_says_values = {{{}}};\n",
            wanted.join(",")
        );
        for (id, kind) in self.declared().enumerate() {
            // Writing to a `String` cannot fail.
            let _ = match kind {
                Kind::Enum(name) => {
                    writeln!(
                        text,
                        "constraint fzn2lp_enum({id}, '{name}') /\\ fzn2lp_name({id}, '{name}');"
                    )
                }
                Kind::Declaration { name, is_left_out: false, .. } => {
                    writeln!(text, "constraint fzn2lp_name({id}, '{name}');")
                }
                _ => Ok(()),
            };
        }
        text + "constraint fzn2lp_named_end(0);\n"
    }

    /// Starts compiling.
    ///
    /// # Errors
    ///
    /// If MiniZinc cannot be started.
    pub fn compile(&self, learn: Learn) -> Result<Compilation, Error> {
        let mut command = self.command(self.files_with_names(learn)?);
        self.start(command.arg("--no-output-ozn"), learn, self.log.clone(), None)
    }

    /// The same FlatZinc, and after it a [`Renderer`](super::Renderer) for the model's output.
    ///
    /// # Errors
    ///
    /// If MiniZinc cannot be started.
    pub fn compile_for_solutions(&self, learn: Learn) -> Result<Compilation, Error> {
        let (files, (reader, solutions)) =
            (self.files_with_names(learn)?, io::pipe().map_err(Error::Io)?);
        let Some(path) = inheritable_path(&reader).map_err(Error::Io)? else {
            let (mut command, mut printer) = (self.command(files), piped_command());
            command.arg("--ozn").arg(self.path(OUTPUT_MODEL));
            printer.arg("--ozn-file").arg(self.path(OUTPUT_MODEL)).args(PRINT_EACH).stdin(reader);
            let printer = Printer::OutputModel(
                solutions,
                printer.into(),
                self.watchdog.clone(),
                self.log.clone(),
            );
            return self.start(&mut command, learn, self.log.clone(), Some(printer));
        };
        // This solver only repeats our solutions. It ends with the pipe, however this process ends.
        let solver = format!(r#"["/bin/sh", "-c", "exec cat {path}", "sh"]"#);
        let mut command = self.command_for(&self.write_configuration(SOLVING, &solver)?, files);
        command.arg("-a").args(PRINT_EACH).env("TMPDIR", self.folder.path());
        self.start(&mut command, learn, self.log.clone(), Some(Printer::Compiler(solutions)))
    }

    /// The same FlatZinc with a path annotation on each item, and without the messages.
    pub(super) fn compile_with_paths(&self) -> Result<Compilation, Error> {
        let mut command = self.command(self.files_with_names(Learn::Nothing)?);
        command.args(["--keep-paths", "--no-output-ozn", "--output-paths-to-file"]);
        self.start(command.arg(self.path("paths")), Learn::Nothing, Log::silent(), None)
    }

    /// Compiles these texts in place of the sources, and without the messages.
    pub(crate) fn compile_rewritten(
        &self,
        texts: impl Iterator<Item = String>,
        learn: Learn,
    ) -> Result<Compilation, Error> {
        let mut files = self.files_with_names(learn)?;
        let names = files.pop();
        files.retain(|file| !is_model_file(file));
        files.extend(names);
        for (number, text) in texts.chain([SWITCHES.into()]).enumerate() {
            files.push(self.write(&format!("fzn2lp_part_{number}.mzn"), &text)?);
        }
        self.start(self.command(files).arg("--no-output-ozn"), learn, Log::silent(), None)
    }

    fn files_with_names(&self, learn: Learn) -> Result<Vec<PathBuf>, Error> {
        let names = self.write("fzn2lp_names.mzn", &self.names_model(learn))?;
        Ok(self.arguments.iter().map(|it| it.given().to_owned()).chain([names]).collect())
    }

    /// It compiles `files`, with the options' data and folders, to its standard output.
    fn command(&self, files: Vec<PathBuf>) -> Command {
        let mut command = self.command_for(&self.path(COMPILING), files);
        command.arg("--compile");
        command
    }

    fn command_for(&self, configuration: &Path, files: Vec<PathBuf>) -> Command {
        let mut command = piped_command();
        command.args(["--output-fzn-to-stdout", "--solver"]).arg(configuration);
        let mode = match self.options.output_mode {
            OutputMode::Item => "item",
            OutputMode::Dzn => "dzn",
            OutputMode::Json => "json",
        };
        command
            .args(["--output-mode", mode])
            .args(self.options.output_objective.then_some("--output-objective"));
        for data in &self.options.data {
            command.arg("-D").arg(data);
        }
        for folder in &self.options.include_folders {
            command.arg("-I").arg(as_argument(folder));
        }
        command.args(files.iter().map(|file| as_argument(file))).stdin(Stdio::null());
        command
    }

    fn start(
        &self,
        command: &mut Command,
        learn: Learn,
        log: Log,
        printer: Option<Printer>,
    ) -> Result<Compilation, Error> {
        let process = Guarded::spawn_in_watchdogs_group(command, &self.watchdog)
            .map_err(|cause| Error::Start(program(), cause))?;
        Compilation::follow(process, learn, log, printer).map_err(Error::Io)
    }
}
