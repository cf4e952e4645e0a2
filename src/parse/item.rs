//! Items.

use std::io::Read;

use super::annotation::Owner;
use super::expr::{Context, List};
use super::types::Declared;
use super::{Event, Goal, Parser, Sink, Type, WrongLength};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step};

/// DOS ends a text file with it.
const CTRL_Z: u8 = 0x1a;

impl<R: Read> Parser<R> {
    /// `item = (predicate | declaration | constraint | solve | output) ";"`
    ///
    /// False means that the input has ended.
    pub(crate) fn item<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<bool> {
        let first = self.peek_between_items(sink)?;
        self.marks.item = self.source.offset();
        match first {
            None => return Ok(false),
            Some(CTRL_Z) => return self.closing_ctrl_z(sink),
            Some(_) if self.wants.item_starts => self.emit_start(sink, self.source.offset())?,
            Some(_) => {}
        }
        if self.fast_constraint_head(sink)? {
            self.constraint_arguments(sink)?;
        } else if let Some(declared) = self.fast_variable_head(sink)? {
            self.declaration_tail(sink, &declared)?;
        } else {
            self.any_item(sink)?;
        }
        self.expect(sink, b';', "`;`")?;
        self.seen.any_item = true;
        sink.event(Event::End(self.source.offset()))?;
        Ok(true)
    }

    #[inline(never)]
    fn any_item<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        if self.accept(sink, "constraint")? {
            self.read_name(sink)?;
            self.expect(sink, b'(', "`(`")?;
            sink.event(Event::Constraint(self.token.view()))?;
            self.constraint_arguments(sink)
        } else if self.accept(sink, "predicate")? {
            self.predicate(sink)
        } else if self.accept(sink, "solve")? {
            self.solve(sink)
        } else if self.accept(sink, "output")? {
            self.seen.output = true;
            sink.event(Event::Output)?;
            self.heard_if(self.wants.extras, |parser| parser.value(sink, Context::ANNOTATION))
        } else {
            let declared = self.typed_name(sink, Declared::Item)?;
            self.declaration_tail(sink, &declared)
        }
    }

    /// `constraint = "constraint" name "(" list ")" annotations`, from the list on.
    #[inline(never)]
    fn constraint_arguments<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        self.list(sink, List::Arguments, Context::ARGUMENT)?;
        self.annotations(sink, Owner::ConstraintOrSolve)
    }

    /// `declaration = typed-name annotations ["=" value]`, from the annotations on.
    #[inline(always)]
    fn declaration_tail<S: Sink + ?Sized>(&mut self, sink: &mut S, declared: &Type<'_>) -> Step {
        self.annotations(sink, Owner::Declaration)?;
        match self.peek(sink)? {
            Some(b'=') => self.declared_value(sink, declared),
            _ if declared.is_var => Ok(()),
            Some(b';') => self.parameter_without_value().stop(),
            _ => self.expected(sink, "`=`"),
        }
    }

    fn declared_value<S: Sink + ?Sized>(&mut self, sink: &mut S, declared: &Type<'_>) -> Step {
        self.source.consume(1);
        sink.event(Event::Assign)?;
        let context = Context { coercion: declared.base.coercion(), ..Context::ARGUMENT };
        if self.peek(sink)? != Some(b'[') {
            return self.value(sink, context);
        }
        let found = self.array(sink, context)?;
        self.value_annotations(sink)?;
        match declared.shape.length() {
            Some(declared) if declared != found => sink.event(Event::WrongLength(&WrongLength {
                name: self.name.view(),
                declared,
                found,
            })),
            _ => Ok(()),
        }
    }

    /// `predicate = "predicate" name "(" [parameter {"," parameter} [","]] ")" annotations`,
    /// where `parameter = typed-name annotations ["=" value]`
    fn predicate<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        self.read_name(sink)?;
        sink.event(Event::Predicate(self.token.view()))?;
        self.expect(sink, b'(', "`(`")?;
        while self.peek(sink)? != Some(b')') {
            self.start_part(sink)?;
            let declared = self.typed_name(sink, Declared::PredicateParameter)?;
            self.annotations(sink, Owner::PredicateOrParameter)?;
            if self.eat(sink, b'=')? {
                let context = Context { coercion: declared.base.coercion(), ..Context::ANNOTATION };
                self.heard_if(self.wants.extras, |parser| {
                    parser.emit(sink, Event::Assign)?;
                    parser.value(sink, context)
                })?;
            }
            self.end_part(sink)?;
            if !self.eat(sink, b',')? {
                break;
            }
        }
        self.expect(sink, b')', "`,` or `)`")?;
        self.annotations(sink, Owner::PredicateOrParameter)?;
        if self.peek(sink)? == Some(b'=') { self.predicate_body().stop() } else { Ok(()) }
    }

    /// `solve = "solve" annotations ("satisfy" | ("minimize" | "maximize") value)`
    fn solve<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        if std::mem::replace(&mut self.seen.solve, true) {
            return Fault::new(
                DiagnosticKind::SolveCount,
                self.marks.item,
                "this is a second solve item",
            )
            .help("a model has exactly one; were two files joined?")
            .stop();
        }
        sink.event(Event::Solve)?;
        self.annotations(sink, Owner::ConstraintOrSolve)?;
        for goal in [Goal::Satisfy, Goal::Minimize, Goal::Maximize] {
            if self.accept(sink, goal.keyword())? {
                sink.event(Event::Goal(goal))?;
                return if goal == Goal::Satisfy {
                    Ok(())
                } else {
                    self.value(sink, Context::OBJECTIVE)
                };
            }
        }
        self.expected(sink, "`satisfy`, `minimize` or `maximize`")
    }

    /// Whatever follows a Ctrl-Z must not be dropped in silence.
    fn closing_ctrl_z<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<bool> {
        while self.eat(sink, CTRL_Z)? {}
        if self.peek(sink)?.is_none() {
            Ok(false)
        } else {
            self.expected(sink, "the end of the input after Ctrl-Z")
        }
    }

    pub(super) fn emit_start<S: Sink + ?Sized>(&mut self, sink: &mut S, at: u64) -> Step {
        sink.event(Event::Start(self.source.location(at)))
    }

    /// Opens the span of a predicate's parameter or an annotation.
    pub(super) fn start_part<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        if self.wants.spans && !self.muted {
            self.peek(sink)?;
            self.emit_start(sink, self.source.offset())?;
        }
        Ok(())
    }

    pub(super) fn end_part<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        if self.wants.spans && !self.muted {
            sink.event(Event::PartEnd(self.last_token_end()))
        } else {
            Ok(())
        }
    }
}
