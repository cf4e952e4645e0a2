//! Holds one compiled model for another program, and answers its requests. The Python package is that program,
//! and comes with the same release, so none of this is a stable interface.
//!
//! A request is a line of words between tabs, and its reply is a line of JSON.
//!
//! | Request | Reply |
//! |---|---|
//! | `facts` | The file with the `resolved` facts |
//! | `ground`, and `all` or `only` with names | The file with the ground program, for use beside rules |
//! | `declarations` | The text that must be ground after that program, and before any rule |
//! | `check`, and atoms | The solution, whose output is still the FlatZinc's, or why it is none |
//! | `render`, and the lines of that output | The model's own output |

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::path::Path;
use std::sync::Arc;

use crate::answers::checker::AnswerChecker;
use crate::answers::judge::Caller;
use crate::base::json;
use crate::ground::DECLARATIONS;
use crate::ground::request::{NamedAtoms, Request};
use crate::minizinc::{
    self, Compiler, Learn, LoadError, Loaded, Names, Placing, Purpose, Renderer, Solution, Source,
};
use crate::process::{TemporaryFolder, Watchdog};
use crate::resolved::Model;
use crate::{Diagnostic, DiagnosticKind, Error, ground, prelude};

type Failure = Box<dyn std::error::Error>;

struct Server<'a> {
    source: &'a Source,
    text: &'a [u8],
    model: &'a Model,
    names: Names,
    renderer: Option<Renderer>,
    checker: AnswerChecker<'a>,
    folder: TemporaryFolder,
}

/// Replies once when the model is ready, and then to each line of standard input.
///
/// # Errors
///
/// If the model cannot be compiled or read, or a reply cannot be written.
pub fn serve(file: &Path, options: &minizinc::Options) -> Result<(), Failure> {
    let source = &if minizinc::needs_compiling(file, options, Purpose::Solutions) {
        Source::model(Compiler::new(file, options, io::stderr(), None)?)
    } else {
        Source::flatzinc(file)
    };
    let loaded = source.load(None, (Learn::Everything, true), &|| false);
    let Loaded { ref model, renderer, names, text, .. } = loaded.map_err(|error| match error {
        LoadError::FlatZinc(Error::Input(it)) => {
            source.describe(&it, Placing::Repeatedly).to_string()
        }
        LoadError::FlatZinc(error) => format!("{}: {error}", file.display()),
        error => error.to_string(),
    })?;
    let watchdog = Watchdog::start(options.watchdog.as_deref().unwrap_or_default(), None)?;
    let mut server = Server {
        source,
        text: &text.unwrap_or_default(),
        model,
        names: names.unwrap_or_else(|| Names::of_outputs(model)),
        renderer,
        checker: AnswerChecker::new(model, Caller::Solver),
        folder: TemporaryFolder::create(&watchdog)?,
    };
    let mut output = io::stdout().lock();
    writeln!(output, "{{}}")?;
    for line in io::stdin().lock().lines() {
        let reply = server.reply(&line?.split('\t').collect::<Vec<_>>());
        let reply = reply.unwrap_or_else(|failure| server.refusal(&failure));
        output.write_all((reply + "\n").as_bytes())?;
    }
    Ok(())
}

impl Server<'_> {
    fn reply(&mut self, request: &[&str]) -> Result<String, Failure> {
        match request {
            ["facts"] => {
                let extras = self
                    .source
                    .compiler()
                    .map(|_| self.names.extras(self.model))
                    .unwrap_or_default();
                let options = &crate::Options::default();
                self.write(|file| {
                    Ok(prelude::write_checked(self.text, file, options, &extras)?.warnings)
                })
            }
            ["declarations"] => Ok(format!(r#"{{"text":{}}}"#, json::quoted(DECLARATIONS))),
            ["ground", "all"] => self.ground(None),
            ["ground", "only", names @ ..] => self.ground(Some(names)),
            ["check", atoms @ ..] => {
                let checked = self.checker.check(atoms.iter().copied(), &mut || Ok(()))?;
                let values = self.names.values(self.checker.assignment());
                let solution =
                    Solution { values, objective: checked.objective, text: checked.text };
                Ok(format!(
                    r#"{{"is_certain":{},"solution":{}}}"#,
                    checked.is_certain,
                    solution.to_json()
                ))
            }
            ["render", lines @ ..] => {
                let text = lines.join("\n");
                let rendered = self.renderer.as_mut().map(|own| own.render(&text)).transpose()?;
                Ok(format!(r#"{{"output":{}}}"#, json::quoted(&rendered.unwrap_or(text))))
            }
            _ => Err("this request is unknown".into()),
        }
    }

    fn write(
        &self,
        write: impl FnOnce(&mut File) -> Result<Vec<Diagnostic>, Error>,
    ) -> Result<String, Failure> {
        let path = self.folder.path().join("program.lp");
        let warnings = write(&mut File::create(&path)?)?;
        let warnings: Vec<_> = warnings
            .iter()
            .map(|own| json::quoted(&self.source.describe(own, Placing::Never).to_string()))
            .collect();
        Ok(format!(
            r#"{{"file":{},"warnings":[{}]}}"#,
            json::quoted(&path.to_string_lossy()),
            warnings.join(",")
        ))
    }

    fn ground(&self, only: Option<&[&str]>) -> Result<String, Failure> {
        let is_unknown = |name: &&&str| self.names.find(name).is_none() && !self.names.are_unknown;
        if let Some(name) = only.unwrap_or_default().iter().find(is_unknown) {
            return Err(format!("the model has no name `{name}` that can have atoms").into());
        }
        let wanted = self
            .names
            .names
            .iter()
            .filter(|own| only.is_none_or(|names| names.contains(&&own.name[..])));
        let named = NamedAtoms {
            values: wanted.flat_map(|name| name.named_values()).collect(),
            facts: self.names.enum_atoms().collect(),
            may_be_left_out: true,
        };
        let mut request = Request { named: Arc::new(named), ..Request::default() };
        request.private_atoms.also_public =
            self.checker.outputs().others_among(self.names.flat_variables());
        let options = ground::Options { own_rules: true, ..ground::Options::default() };
        self.write(|file| {
            let summary = ground::ground_request(self.model, file, &options, &request, None)?;
            file.set_len(summary.bytes - DECLARATIONS.len() as u64).map_err(Error::Write)?;
            Ok(summary.warnings)
        })
    }

    fn describe(&self, diagnostic: &Diagnostic) -> String {
        self.source.describe(diagnostic, Placing::Repeatedly).to_string()
    }

    fn refusal(&self, failure: &Failure) -> String {
        let (kind, message) = match failure.downcast_ref() {
            Some(Error::Input(own)) if own.kind == DiagnosticKind::WrongAnswer => {
                ("wrong", self.describe(own).replacen("answer 1 is", "the answer is", 1))
            }
            Some(Error::Input(own)) => ("refused", self.describe(own)),
            _ => ("refused", failure.to_string()),
        };
        format!(r#"{{"{kind}":{}}}"#, json::quoted(&message))
    }
}
