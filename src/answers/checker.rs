//! Parses the atoms of one answer at a time, and checks them against the model.

use super::decoder::Decoder;
use super::outputs::Outputs;
use crate::base::fault::{Fault, counted};
use crate::evaluate::{Checked, Evaluator};
use crate::resolved::{Goal, Model, Value};
use crate::{Diagnostic, DiagnosticKind, Error, Severity};

pub(crate) struct Solution {
    /// The outputs, one on each line.
    pub text: String,
    /// The value of the objective, if there is one and it is known.
    pub objective: Option<i128>,
    /// Whether every constraint has been checked.
    pub is_certain: bool,
}

pub(crate) struct AnswerChecker<'m> {
    model: &'m Model,
    pub decoder: Decoder<'m>,
    evaluator: Evaluator<'m>,
    outputs: Outputs<'m>,
    /// The answers so far, the current one included.
    pub count: u64,
    /// The result of checking the current answer.
    current: Checked,
    /// The result with the most unchecked constraints, among earlier answers.
    least_certain: Checked,
}

impl<'m> AnswerChecker<'m> {
    pub fn new(model: &'m Model) -> Self {
        let (decoder, evaluator, outputs) =
            (Decoder::new(model), Evaluator::new(model), Outputs::new(model));
        Self {
            model,
            decoder,
            evaluator,
            outputs,
            count: 0,
            current: Checked::default(),
            least_certain: Checked::default(),
        }
    }

    pub fn begin_answer(&mut self) {
        self.least_certain = self.least_certain().clone();
        self.decoder.clear();
        self.count += 1;
    }

    fn least_certain(&self) -> &Checked {
        if self.current.unchecked > self.least_certain.unchecked {
            &self.current
        } else {
            &self.least_certain
        }
    }

    pub fn add_atom(&mut self, atom: &str) -> Result<(), Error> {
        self.decoder.add_atom(atom).map_err(|error| self.in_context(error))
    }

    /// Checks the atoms so far. More may be added afterwards, and checked again.
    pub fn solution(&mut self) -> Result<Solution, Error> {
        self.try_solution().map_err(|error| self.in_context(error))
    }

    fn try_solution(&mut self) -> Result<Solution, Error> {
        self.decoder.finish_atoms()?;
        let assignment = &mut self.decoder.assignment;
        self.outputs.assign_empty_sets(assignment);
        self.current = self.evaluator.check(assignment)?;
        let objective = match self.model.goal() {
            Goal::Minimize(Value::Variable(id)) | Goal::Maximize(Value::Variable(id)) => {
                assignment.int(id)
            }
            Goal::Minimize(constant) | Goal::Maximize(constant) => {
                constant.as_int().map(i128::from)
            }
            Goal::Satisfy => None,
        };
        Ok(Solution {
            text: self.outputs.format(assignment)?,
            objective,
            is_certain: self.current.unchecked == 0,
        })
    }

    fn in_context(&self, mut error: Error) -> Error {
        if let Error::Input(diagnostic) = &mut error {
            diagnostic.message = format!("answer {} is wrong: {}", self.count, diagnostic.message);
            let help: Vec<_> =
                diagnostic.help.take().into_iter().chain(self.stray_atom()).collect();
            diagnostic.help = (!help.is_empty()).then(|| help.join("\n"));
        }
        error
    }

    fn stray_atom(&self) -> Option<String> {
        let atom = self.decoder.stray_atom.as_ref()?;
        Some(format!("`{atom}` fits no declaration, so the answers may be for another model"))
    }

    /// Warnings about what could not be checked in the answers so far.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut warn =
            |fault: Fault, location| warnings.push(fault.placed(location, None, Severity::Warning));
        if let &Checked { unchecked, unsupported, first_unchecked: Some(location) } =
            self.least_certain()
        {
            let message = format!(
                "{} could not be checked, of which this is the first",
                counted(unchecked, "constraint")
            );
            let remedies = [
                (
                    unchecked > unsupported,
                    "show a `value` atom or the `member` atoms of every variable, and make each set an output",
                ),
                (
                    unsupported > 0,
                    "use no floats, and compile with `--solver gecode -G std`, so that there are only builtins",
                ),
            ];
            let remedies: Vec<_> =
                remedies.iter().filter(|remedy| remedy.0).map(|remedy| remedy.1).collect();
            let help = format!("to have them all checked, {}", remedies.join("; and "));
            warn(Fault::new(DiagnosticKind::Unchecked, 0, message).help(help), location);
        }
        if let Some((builtin, location)) =
            self.evaluator.first_nonshifted().filter(|_| self.count > 0)
        {
            warn(builtin.first_index_assumed(0), location);
        }
        if let Some(message) = self.stray_atom() {
            warn(Fault::new(DiagnosticKind::Undeclared, 0, message), self.model.goal_location());
        }
        warnings
    }
}
