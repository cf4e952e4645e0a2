//! Finds a minimal set of a model's constraints that cannot all hold, and the instances of their loops.
//!
//! Where it can, one clasp gets the model with a switch on each constraint, and is asked under assumptions.
//! Otherwise, and if that leaves it open, a question is a variant of its own, which is compiled and solved anew.

mod checker;
mod shrink;
mod subject;

use std::sync::Arc;

use self::checker::Checker;
use self::shrink::{Answer, Limits, Shrinking};
use self::subject::{Subject, empty_domain};
use super::error::Halt;
use super::explanation::{CauseKind, Explanation};
use super::own_rules::UserFiles;
use super::search::Launcher;
use crate::base::asp::unescaped;
use crate::minizinc::rewrite::State;
use crate::resolved::Model;

/// A loop stays whole if more of its instances matter than anyone would read, or if they are hard to tell.
const LOOP_LIMITS: Limits = Limits { most_needed: 12, most_effort: 4 };

/// `model` has been proved to have no solution, and `text` is its FlatZinc.
pub fn explain(
    launcher: &Launcher<'_>,
    user: &UserFiles,
    model: &Arc<Model>,
    text: &[u8],
) -> Result<Explanation, Halt> {
    let source = launcher.source;
    if source.compiler.is_none()
        && let Some(cause) = empty_domain(model, source.file(), text)
    {
        return Ok(Explanation { causes: vec![cause], is_minimal: true });
    }
    let subject =
        Subject::new((source, user, launcher.clock), model, text, &launcher.options.rules);
    let mut search = Search {
        launcher,
        states: vec![State::On; subject.suspects.len()],
        shrinking: Shrinking::new(Vec::new()),
        subject,
    };
    match search.run() {
        Ok(()) | Err(Halt::Enough) => Ok(search.explanation()),
        Err(failure) => Err(failure),
    }
}

struct Search<'a> {
    launcher: &'a Launcher<'a>,
    subject: Subject<'a>,
    /// The model has no solution with its suspects in these states.
    states: Vec<State>,
    shrinking: Shrinking,
}

impl<'a> Search<'a> {
    fn run(&mut self) -> Result<(), Halt> {
        self.shrink(|kind| kind != CauseKind::Declaration)?;
        if self.shrinking.kept.is_empty() {
            return self.shrink(|kind| kind == CauseKind::Declaration);
        }
        for suspect in self.shrinking.kept.clone() {
            if self.subject.is_loop(suspect) {
                self.narrow_loop(suspect)?;
            }
        }
        Ok(())
    }

    fn states_with(&self, suspects: &[usize], state: &State) -> Vec<State> {
        let mut states = self.states.clone();
        suspects.iter().for_each(|&suspect| states[suspect] = state.clone());
        states
    }

    fn solve_anew(&self, states: &[State], effort: u64) -> Result<Answer, Halt> {
        let Some(variant) = self.subject.variant(states)? else { return Ok(Answer::Undecidable) };
        Checker::start(self.launcher, variant, Some(effort))?.answer()
    }

    /// A clasp for assumptions on these switches, if it has a solution without any, and can be trusted.
    fn switched(&self, states: &[State]) -> Result<Option<Checker<'a>>, Halt> {
        // clingo takes no steps beside rules.
        let variant = self.launcher.options.rules.is_empty().then(|| self.subject.variant(states));
        let Some(variant) = variant.transpose()?.flatten() else { return Ok(None) };
        let mut checker = Checker::start(self.launcher, variant, None)?;
        let is_running = matches!(checker.answer()?, Answer::Holds | Answer::Open);
        Ok((is_running && checker.is_faithful).then_some(checker))
    }

    fn shrink(&mut self, is_suspected: fn(CauseKind) -> bool) -> Result<(), Halt> {
        let all: Vec<_> = (0..self.states.len())
            .filter(|&own| is_suspected(self.subject.suspects[own].kind))
            .collect();
        self.shrinking = Shrinking::new(all.clone());
        let mut checker = if is_suspected(CauseKind::Constraint) {
            self.switched(&self.states_with(&all, &State::Switched))?
        } else {
            None
        };
        let (mut shrinking, without_all) =
            (Shrinking::new(all.clone()), self.states_with(&all, &State::Off));
        let states_of = |subset: &[usize]| {
            let mut states = without_all.clone();
            subset.iter().for_each(|&suspect| states[suspect] = State::On);
            states
        };
        let result = shrinking.run(Limits::NONE, &mut |so_far, subset, effort| {
            self.launcher
                .options
                .on_progress
                .inspect(|show| show(so_far.needed, so_far.kept.len()));
            // Without switches the encoding is stronger, which a hard question repays.
            let is_anew = checker.is_none() || effort > 1;
            let anew = is_anew.then(|| self.solve_anew(&states_of(subset), effort)).transpose()?;
            match (anew, &mut checker) {
                (None | Some(Answer::Undecidable), Some(checker)) => checker
                    .assume(|_, switch| subset.binary_search(&switch.suspect).is_ok(), effort),
                (answer, _) => Ok(answer.unwrap_or(Answer::Undecidable)),
            }
        });
        (self.states, self.shrinking) = (states_of(&shrinking.kept), shrinking);
        result
    }

    fn narrow_loop(&mut self, suspect: usize) -> Result<(), Halt> {
        let states = self.states_with(&[suspect], &State::SwitchedInstances);
        let mut checker = self.switched(&states)?;
        let variant = if checker.is_none() { self.subject.variant(&states)? } else { None };
        let switches =
            checker.as_ref().map(|own| &own.switches).or(variant.as_ref().map(|own| &own.switches));
        let instances: Vec<_> =
            switches.into_iter().flatten().map(|switch| switch.instance.clone()).collect();
        // A loop over variables names its instances anew in each compilation.
        if instances.is_empty() || instances.iter().any(|own| own.contains("X_INTRODUCED_")) {
            return Ok(());
        }
        let states_of = |subset: &[usize]| {
            let kept = subset.iter().map(|&position| instances[position].clone()).collect();
            self.states_with(&[suspect], &State::Instances(kept))
        };
        let mut shrinking = Shrinking::new((0..instances.len()).collect());
        shrinking.run(LOOP_LIMITS, &mut |_, subset, effort| match &mut checker {
            Some(checker) => {
                checker.assume(|position, _| subset.binary_search(&position).is_ok(), effort)
            }
            None => self.solve_anew(&states_of(subset), effort),
        })?;
        // The instances count only as they are named, so the model is solved once more with just those.
        let states = states_of(&shrinking.kept);
        if shrinking.is_minimal()
            && shrinking.needed <= LOOP_LIMITS.most_needed
            && self.solve_anew(&states, LOOP_LIMITS.most_effort)? == Answer::CannotHold
        {
            self.states = states;
        }
        Ok(())
    }

    fn explanation(&self) -> Explanation {
        let cause = |&suspect: &usize| {
            let mut cause = self.subject.suspects[suspect].clone();
            if let State::Instances(literals) = &self.states[suspect] {
                cause.instances = literals
                    .iter()
                    .map(|own| unescaped(&own[1..own.len() - 1]).into_owned())
                    .collect();
            }
            cause
        };
        let causes: Vec<_> = self.shrinking.kept.iter().map(cause).collect();
        Explanation { is_minimal: self.shrinking.is_minimal() && !causes.is_empty(), causes }
    }
}
