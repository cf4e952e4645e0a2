//! Annotations, and the two that say what a solution shows.

use std::io::Read;

use super::expr::SetStart;
use super::{Atom, Coercion, Event, Kind, Member, Parser, Piece, Sink};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step};

/// What is annotated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Declaration,
    ConstraintOrSolve,
    PredicateOrParameter,
}

impl<R: Read> Parser<R> {
    /// `annotations = {"::" (string | call)}`
    #[inline(always)]
    pub(super) fn annotations<S: Sink + ?Sized>(&mut self, sink: &mut S, owner: Owner) -> Step {
        let wanted = if owner == Owner::PredicateOrParameter {
            self.wants.extras
        } else {
            self.wants.annotations
        };
        loop {
            if (!wanted && self.fast_skip_annotations()) || !self.accept(sink, "::")? {
                return Ok(());
            }
            self.annotation(sink, owner, wanted)?;
        }
    }

    /// Annotations on a value say nothing that a sink could use.
    pub(super) fn value_annotations<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        while self.accept(sink, "::")? {
            self.heard_if(false, |parser| {
                parser.annotation(sink, Owner::ConstraintOrSolve, false)
            })?;
        }
        Ok(())
    }

    fn annotation<S: Sink + ?Sized>(&mut self, sink: &mut S, owner: Owner, wanted: bool) -> Step {
        self.start_part(sink)?;
        self.read_token(sink, "an annotation", |kind| {
            matches!(kind, Kind::Name | Kind::QuotedName | Kind::String)
        })?;
        let (at, is_string) = (self.token.at, self.token.kind == Kind::String);
        self.marks.annotation = at;
        let is_output =
            |name: &[u8]| owner == Owner::Declaration && !is_string && self.token.text == name;
        let (is_output_var, is_output_array) =
            (is_output(b"output_var"), is_output(b"output_array"));
        self.heard_if(wanted, |parser| {
            parser.emit(sink, Event::Annotation)?;
            if is_string {
                parser.emit(sink, Event::Value(Piece::Atom(parser.token.view())))
            } else if is_output_array {
                parser.output_array(sink)
            } else {
                parser.call(sink)
            }
        })?;
        self.end_part(sink)?;
        if is_output_var {
            sink.event(Event::OutputVar)?;
        } else if is_output_array {
            sink.event(Event::OutputArray { axes: &self.held, at })?;
        }
        Ok(())
    }

    /// `output_array = "output_array" "(" "[" [set {"," set} [","]] "]" [","] ")"`
    fn output_array<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        self.held.restart(self.token.at);
        self.emit(sink, Event::Value(Piece::CallOpen(self.token.view())))?;
        self.expect(sink, b'(', "`(` and the index sets of `output_array`")?;
        self.expect(sink, b'[', "`[` and the index sets of `output_array`")?;
        self.emit(sink, Event::Value(Piece::ArrayOpen(self.source.offset() - 1)))?;
        while self.peek(sink)? != Some(b']') {
            self.index_set(sink)?;
            if !self.eat(sink, b',')? {
                break;
            }
        }
        self.expect(sink, b']', "`,` or `]`")?;
        self.emit(sink, Event::Value(Piece::ArrayClose))?;
        self.eat(sink, b',')?;
        self.expect(sink, b')', "`)`")?;
        self.emit(sink, Event::Value(Piece::CallClose))
    }

    /// Holds a range as it is, and any other set as the range from its least to its greatest member.
    fn index_set<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        let start = self.set_start(sink, "an index set", Coercion::None)?;
        if start == SetStart::AfterRange && !self.is_at(sink, "union")? {
            self.emit(sink, Event::Value(Piece::Range(self.low.view(), self.token.view())))?;
            self.low.coerce(Coercion::ToInt);
            self.token.coerce(Coercion::ToInt);
            return self.hold_member(Member::Range((), ()));
        }
        self.emit(sink, Event::Value(Piece::SetOpen(self.held.at())))?;
        let mut hull: Option<(i64, i64)> = None;
        self.set(sink, start, Coercion::None, |parser, sink, member| {
            let (low, high) = member.of(parser.low.view(), parser.token.view()).bounds();
            let (low, high) = (index_bound(low)?, index_bound(high)?);
            if low <= high {
                hull =
                    Some(hull.map_or((low, high), |(least, greatest)| {
                        (least.min(low), greatest.max(high))
                    }));
            }
            parser.emit_member(sink, member)
        })?;
        let (least, greatest) = hull.unwrap_or((1, 0));
        for (bound, value) in [(&mut self.low, least), (&mut self.token, greatest)] {
            bound.set(Kind::Int, itoa::Buffer::new().format(value).as_bytes());
            bound.at = self.held.at();
        }
        self.hold_member(Member::Range((), ()))?;
        self.emit(sink, Event::Value(Piece::SetClose))
    }
}

fn index_bound(atom: Atom<'_>) -> Step<i64> {
    atom.integer().ok_or_else(|| {
        let message =
            format!("expected an integer in this index set of `output_array`, found `{atom}`");
        Fault::new(DiagnosticKind::Syntax, atom.at, message).into()
    })
}
