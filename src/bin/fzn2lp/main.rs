//! The `fzn2lp` command: flags, files, terminals, signals and exit codes. It uses the public API only.

#[path = "../shared/address_space.rs"]
mod address_space;
mod args;
mod flatzingo;
mod generate;
mod input;
#[path = "../shared/manual.rs"]
mod manual;
#[path = "../shared/model_args.rs"]
mod model_args;
mod output;
mod progress;
mod report;
mod source;
mod system;

use std::cell::{Cell, OnceCell};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::CommandFactory;
use fzn2lp::ground::ground;
use fzn2lp::minizinc::{self, Learn};
use fzn2lp::resolved::Model;
use fzn2lp::{Counts, Diagnostic, ERROR_LINE, Error, Options, Severity, Watchdog, answers};

use args::Args;
use input::{Input, Unreadable};
use output::{Output, Target, guard};
use progress::ProgressBar;
use source::{ModelSource, minizinc_error};

const WRONG_USAGE: u8 = 2;

fn main() -> ExitCode {
    address_space::share_one_arena();
    if model_args::serve_as_watchdog() {
        return ExitCode::SUCCESS;
    }
    let args = Args::from_command_line();
    if args.generate.is_none() && args.file.is_none() && io::stdin().is_terminal() {
        report::say(Args::short_help().trim_end());
        return ExitCode::from(WRONG_USAGE);
    }
    if let (true, Some(file)) = (args.serve, &args.file) {
        let served = args
            .model
            .options()
            .map_err(Into::into)
            .and_then(|own| fzn2lp::serve::serve(file, &own));
        return served.map_err(report::error).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let invocation = Invocation {
        args,
        started: Instant::now(),
        model: OnceCell::new(),
        watchdog: Cell::new(None),
    };
    let outcome = match invocation.args.generate {
        Some(generated) => system::stdout()
            .and_then(|mut out| generated.write(Args::command(), &mut out))
            .map(|()| true)
            .map_err(Error::Write),
        None if invocation.args.check => invocation.check(),
        None if invocation.args.answers.is_some() => invocation.answers(),
        None if invocation.args.ground => invocation.ground(),
        None => invocation.convert(),
    };
    let has_succeeded =
        !system::was_signalled() && outcome.unwrap_or_else(|error| invocation.report(&error));
    // This ends the compiler, and removes its files.
    drop(invocation);
    system::die_if_signalled();
    if has_succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

struct Invocation {
    args: Args,
    started: Instant,
    /// It is set if the input is a MiniZinc model.
    model: OnceCell<ModelSource>,
    /// It guards the output until it is dropped.
    watchdog: Cell<Option<Watchdog>>,
}

fn display_name(path: Option<&Path>, stream: &str) -> String {
    let escape = |character: char| {
        if character.is_control() {
            character.escape_default().collect()
        } else {
            String::from(character)
        }
    };
    path.map_or_else(
        || stream.to_owned(),
        |path| path.to_string_lossy().chars().map(escape).collect(),
    )
}

/// A reader that closes the pipe early, as `head` does, is not an error.
fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::Read(cause) | Error::Write(cause) if cause.kind() == ErrorKind::BrokenPipe)
}

impl Invocation {
    fn input_name(&self) -> String {
        display_name(self.args.input_path(), "<stdin>")
    }

    /// Prints a diagnostic about the model.
    fn show(&self, diagnostic: &Diagnostic) {
        if let Some(model) = self.model.get() {
            return model.show(diagnostic, diagnostic.severity != Severity::Warning);
        }
        let mut diagnostic = diagnostic.clone();
        let file =
            self.args.input_path().filter(|path| self.args.answers.is_some() && path.is_file());
        if let (None, Some(Ok(text))) = (&diagnostic.excerpt, file.map(File::open)) {
            answers::add_excerpt(&mut diagnostic, text);
        }
        report::diagnostic(&diagnostic, &self.input_name());
    }

    /// Reports the error, and returns whether the run still counts as a success.
    fn report(&self, error: &Error) -> bool {
        if let Some(cause) = minizinc_error(error) {
            report::error(cause);
            return false;
        }
        match error {
            _ if is_closed_pipe(error) => return true,
            Error::Input(diagnostic) => self.show(diagnostic),
            Error::SolverOutput(diagnostic) => {
                report::diagnostic(diagnostic, &display_name(self.args.answers_path(), "<stdin>"))
            }
            Error::Read(cause) => {
                report::error(format_args!("cannot read {}: {cause}", self.input_name()))
            }
            Error::Write(cause) => {
                report::error(format_args!(
                    "cannot write {}: {cause}",
                    display_name(self.args.output_path(), "to standard output")
                ));
            }
            Error::DeniedWarnings(warnings) => {
                warnings.iter().for_each(|warning| self.show(warning));
                report::say("--deny-warnings makes these warnings errors");
            }
            other => report::error(other),
        }
        false
    }

    fn progress(&self, input: &Input) -> Option<ProgressBar> {
        ProgressBar::new(input.size).filter(|_| !self.args.quiet)
    }

    fn print_stats(&self, counts: &Counts) {
        if self.args.stats {
            report::stats(counts, self.started.elapsed());
        }
    }

    /// If this process is killed or runs out of memory, `output` gets the error line.
    fn open_guarded_input(&self, mut output: Option<File>) -> io::Result<Input> {
        if guard::is_needed_at_once(&self.args) {
            self.guard(output.take())?;
        }
        let input = self.open_input(&mut output)?;
        if output.is_some() && guard::is_needed_for(&input) {
            self.guard(output)?;
        }
        Ok(input)
    }

    fn guard(&self, output: Option<File>) -> io::Result<()> {
        guard::start(&self.args, output).map(|watchdog| self.watchdog.set(watchdog))
    }

    fn open_input(&self, unguarded_output: &mut Option<File>) -> io::Result<Input> {
        let Some(model) = ModelSource::open(&self.args, unguarded_output)? else {
            return Input::open(self.args.input_path());
        };
        let learn = match (self.args.is_resolved(), self.args.answers.is_some() || self.args.ground)
        {
            (true, _) => Learn::Everything,
            (false, true) => Learn::Variables,
            (false, false) => Learn::Nothing,
        };
        self.model.get_or_init(|| model).start(learn, self.args.answers.is_some())
    }

    /// `result`, unless the compiler has failed, which is then its cause.
    fn after_compiling<T>(&self, result: Result<T, Error>) -> Result<T, Error> {
        self.model.get().map_or(Ok(None), ModelSource::finish).and(result)
    }

    fn read_model(&self, input: impl Read, options: &Options) -> Result<Model, Error> {
        let model = Model::read_with(input, options)?;
        self.model.get().map(|source| source.names(&model)).transpose().map(|_| model)
    }

    /// True means that the model has passed.
    fn check(&self) -> Result<bool, Error> {
        let mut input = self.open_input(&mut None).map_err(Error::Read)?;
        input.progress = self.progress(&input);
        let mut found =
            self.after_compiling(fzn2lp::check_with(input, &self.args.options(None)))?;
        if self.args.quiet && !self.args.deny_warnings {
            found.diagnostics.retain(|diagnostic| diagnostic.severity != Severity::Warning);
            found.warnings = 0;
        }
        let file = self.input_name();
        found.diagnostics.iter().for_each(|diagnostic| self.show(diagnostic));
        if !found.diagnostics.is_empty() {
            report::totals(found.errors, found.warnings, found.diagnostics.len(), &file);
        }
        self.print_stats(&found.counts);
        Ok(found.is_sound() && !(self.args.deny_warnings && found.warnings > 0))
    }

    /// Runs `write` from the input to the output, which is kept only if that succeeds.
    fn filter<T>(
        &self,
        other_inputs: &[&File],
        write: impl FnOnce(Box<dyn Read>, &mut Output, &Options) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // The output comes first, so that `/dev/fd/3` cannot name the command's own input. Opening
        // a FIFO may block, so signals are caught only after both are open.
        let target = Target::find(self.args.output_path()).map_err(Error::Write)?;
        let input = self.open_guarded_input(target.stream());
        let mut options = self.args.options(input.as_ref().ok().and_then(Input::text_size));
        let model_files: Vec<_> = self
            .model
            .get()
            .iter()
            .flat_map(|model| model.compiler.files())
            .filter_map(|file| File::open(file).ok())
            .collect();
        let other_inputs =
            &model_files.iter().chain(other_inputs.iter().copied()).collect::<Vec<_>>();
        let mut output = Output::open(
            target,
            input.as_ref().ok().map(|input| &input.file),
            other_inputs,
            options.threads,
        )
        .map_err(Error::Write)?;

        if output.is_compressed() {
            // Compressing is three quarters of the work, and more threads would only take the cores from it.
            options.threads = options.threads.div_ceil(3);
        }
        options.error_line = output.needs_error_line();
        let result = match input {
            Ok(mut input) => {
                input.watched_output = output.watcher();
                input.progress = self.progress(&input).filter(|_| !output.is_terminal());
                write(Box::new(input), &mut output, &options)
            }
            // The `#error` line must be written even if the input file is missing.
            Err(cause) => write(Box::new(Unreadable(Some(cause))), &mut output, &options),
        };
        let result = self.after_compiling(result);
        match result {
            Ok(_) => output.commit().map_err(Error::Write)?,
            Err(_) => output.abandon(),
        }
        result
    }

    fn warn(&self, warnings: &[Diagnostic]) {
        if !self.args.quiet {
            warnings.iter().for_each(|warning| self.show(warning));
        }
    }

    fn convert(&self) -> Result<bool, Error> {
        let summary = self.filter(&[], |input, output, options| {
            match (self.args.is_resolved(), self.model.get()) {
                (false, _) => fzn2lp::convert(input, output, options),
                (true, None) => fzn2lp::convert_resolved(input, output, options),
                (true, Some(source)) => {
                    minizinc::convert_resolved(input, output, options, |model| source.names(model))
                }
            }
        })?;
        self.warn(&summary.warnings);
        self.print_stats(&summary.counts);
        Ok(true)
    }

    fn answers(&self) -> Result<bool, Error> {
        let path = self.args.answers_path();
        let answers_input = Input::open(path);
        let mut has_read_model = false;
        let answers_file =
            answers_input.as_ref().ok().and_then(|input| input.file.try_clone().ok());
        let result = self.filter(answers_file.as_ref().as_slice(), |input, output, options| {
            let model = self.read_model(input, options)?;
            has_read_model = true;
            let mut answers_input = answers_input.map_err(Error::Read)?;
            answers_input.watched_output = output.watcher();
            let summary = match self.model.get().and_then(|source| source.renderer.take()) {
                Some(renderer) => answers::print_solutions(
                    &model,
                    answers_input,
                    renderer.writing_to(output),
                    options,
                ),
                None => answers::print_solutions(&model, answers_input, output, options),
            };
            Ok((model.counts(), summary?))
        });
        let (counts, summary) = match result {
            Err(Error::Read(cause)) if has_read_model && cause.kind() != ErrorKind::BrokenPipe => {
                report::error(format_args!(
                    "cannot read {}: {cause}",
                    display_name(path, "<stdin>")
                ));
                return Ok(false);
            }
            result => result?,
        };
        self.warn(&summary.warnings);
        if self.args.stats {
            report::answer_stats(&counts, summary.solutions, self.started.elapsed());
        }
        Ok(true)
    }

    fn ground(&self) -> Result<bool, Error> {
        let (counts, summary) = self.filter(&[], |input, output, options| {
            let result = self.read_model(input, options).and_then(|model| {
                Ok((model.counts(), ground(&model, &mut *output, &self.args.ground_options())?))
            });
            // Plain clingo would take an empty output for a program with an answer.
            if result.is_err() && options.error_line {
                let _ = writeln!(output, "{ERROR_LINE}");
            }
            result
        })?;
        self.warn(&summary.warnings);
        if self.args.stats {
            report::ground_stats(&counts, &summary, self.started.elapsed());
        }
        Ok(true)
    }
}
