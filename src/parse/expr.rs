//! Values: atoms, sets, arrays and calls.

use std::io::Read;
use std::mem;

use super::{Coercion, Event, Kind, Member, Parser, Piece, Sink};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step};

/// The limit on calls inside calls.
const NESTING_LIMIT: usize = 128;

/// What may stand in a place, and what is done to it.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub arrays: bool,
    pub calls: bool,
    pub is_objective: bool,
    pub coercion: Coercion,
}

impl Context {
    pub const ARGUMENT: Self =
        Self { arrays: true, calls: false, is_objective: false, coercion: Coercion::None };
    pub const ANNOTATION: Self = Self { calls: true, ..Self::ARGUMENT };
    pub const OBJECTIVE: Self = Self { arrays: false, is_objective: true, ..Self::ARGUMENT };
}

/// The brackets of a list.
#[derive(Clone, Copy)]
pub(super) enum List {
    Arguments,
    Array,
    MatrixRow,
}

impl List {
    #[inline(always)]
    pub fn closer(self) -> (u8, &'static str) {
        match self {
            Self::Arguments => (b')', "`,` or `)`"),
            Self::Array => (b']', "`,` or `]`"),
            Self::MatrixRow => (b'|', "`,` or `|`"),
        }
    }
}

/// Where the reading of a set begins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SetStart {
    /// At the cursor.
    Here,
    /// After its first range, which is in `low` and `token`.
    AfterRange,
}

fn is_set_member(kind: Kind) -> bool {
    !matches!(kind, Kind::String | Kind::Absent)
}

impl<R: Read> Parser<R> {
    /// `value = (array | set | call | atom) annotations`
    pub(super) fn value<S: Sink + ?Sized>(&mut self, sink: &mut S, context: Context) -> Step {
        self.bare_value(sink, context)?;
        self.value_annotations(sink)
    }

    fn bare_value<S: Sink + ?Sized>(&mut self, sink: &mut S, context: Context) -> Step {
        match self.peek(sink)? {
            Some(b'[') if context.arrays => return self.array(sink, context).map(drop),
            Some(b'{') => return self.set_value(sink, SetStart::Here, context.coercion),
            _ => {}
        }
        self.atom(sink, "a value", context.coercion, |_| true)?;
        if context.calls && self.token.view().is_name() && self.peek(sink)? == Some(b'(') {
            if self.wants.spans && !self.muted {
                self.emit_start(sink, self.token.at)?;
            }
            self.call(sink)?;
            return self.end_part(sink);
        }
        if self.token.view().is_name() && self.peek(sink)? == Some(b'(') {
            return self.call_as_value(context.is_objective).stop();
        }
        if !is_set_member(self.token.kind) || !self.accept(sink, "..")? {
            return self.emit(sink, Event::Value(Piece::Atom(self.token.view())));
        }
        self.upper_bound(sink, context.coercion)?;
        if self.is_at(sink, "union")? {
            return self.set_value(sink, SetStart::AfterRange, context.coercion);
        }
        self.emit(sink, Event::Value(Piece::Range(self.low.view(), self.token.view())))
    }

    /// `atom = literal | name | name "[" integer "]"`, read into `token`.
    fn atom<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        expected: &str,
        coercion: Coercion,
        fits: impl Fn(Kind) -> bool,
    ) -> Step {
        self.read_token(sink, expected, fits)?;
        self.token.coerce(coercion);
        if self.token.view().is_name() && self.eat(sink, b'[')? {
            self.token.kind = Kind::Access(self.read_integer(sink, "an integer index")?);
            self.expect(sink, b']', "`]`")?;
        }
        Ok(())
    }

    pub(super) fn set_member<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        expected: &str,
        coercion: Coercion,
    ) -> Step {
        self.atom(sink, expected, coercion, is_set_member)
    }

    /// Moves `token` to `low`, and reads what follows `..` into `token`.
    pub(super) fn upper_bound<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        coercion: Coercion,
    ) -> Step {
        mem::swap(&mut self.low, &mut self.token);
        self.set_member(sink, "an upper bound", coercion)
    }

    /// `array = "[" list "]" | "[|" list {"|" list} "|]"`. It gives the number of elements.
    #[inline(never)]
    pub(super) fn array<S: Sink + ?Sized>(&mut self, sink: &mut S, context: Context) -> Step<u64> {
        self.emit(sink, Event::Value(Piece::ArrayOpen(self.source.offset())))?;
        self.source.consume(1);
        let context = Context { arrays: false, ..context };
        let length = if self.peek(sink)? == Some(b'|') {
            self.matrix_rows(sink, context)?
        } else {
            self.list(sink, List::Array, context)?
        };
        self.emit(sink, Event::Value(Piece::ArrayClose))?;
        Ok(length)
    }

    #[cold]
    fn matrix_rows<S: Sink + ?Sized>(&mut self, sink: &mut S, context: Context) -> Step<u64> {
        self.source.consume(1);
        let mut length = self.list(sink, List::MatrixRow, context)?;
        while !self.eat(sink, b']')? {
            length += self.list(sink, List::MatrixRow, context)?;
        }
        Ok(length)
    }

    /// `list = [value {"," value} [","]]`, and its closing bracket. It gives the number of values.
    #[inline(always)]
    pub(super) fn list<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        list: List,
        context: Context,
    ) -> Step<u64> {
        let (closer, expected) = list.closer();
        let mut length = 0;
        loop {
            if self.fast_values(sink, closer, context.coercion, &mut length)? {
                return Ok(length);
            }
            match self.peek(sink)? {
                Some(byte) if byte == closer => break,
                Some(b'[') if context.arrays => {
                    self.array(sink, context)?;
                    self.value_annotations(sink)?;
                }
                _ => self.value(sink, context)?,
            }
            length += 1;
            if !self.eat(sink, b',')? {
                break;
            }
        }
        self.expect(sink, closer, expected)?;
        Ok(length)
    }

    /// `call = name ["(" list ")"]`, where the name is in `token`.
    pub(super) fn call<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step {
        if self.depth == NESTING_LIMIT {
            let message =
                format!("annotations are nested past the limit of {NESTING_LIMIT} levels");
            return Fault::new(DiagnosticKind::Limit, self.token.at, message).stop();
        }
        self.emit(sink, Event::Value(Piece::CallOpen(self.token.view())))?;
        if self.eat(sink, b'(')? {
            self.depth += 1;
            let arguments = self.list(sink, List::Arguments, Context::ANNOTATION);
            self.depth -= 1;
            arguments?;
        }
        self.emit(sink, Event::Value(Piece::CallClose))
    }

    fn set_value<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        start: SetStart,
        coercion: Coercion,
    ) -> Step {
        let at = if start == SetStart::Here { self.source.offset() } else { self.low.at };
        self.emit(sink, Event::Value(Piece::SetOpen(at)))?;
        self.set(sink, start, coercion, Self::emit_member)?;
        self.emit(sink, Event::Value(Piece::SetClose))
    }

    /// `set = part {"union" part}`, where `part = "{" [atom {"," atom} [","]] "}" | atom ".." atom`
    ///
    /// `visit` finds each member in `token`, or as a range in `low` and `token`.
    pub(super) fn set<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        mut start: SetStart,
        coercion: Coercion,
        mut visit: impl FnMut(&mut Self, &mut S, Member<()>) -> Step,
    ) -> Step {
        loop {
            if start == SetStart::AfterRange {
                visit(self, sink, Member::Range((), ()))?;
            } else if self.eat(sink, b'{')? {
                while self.peek(sink)? != Some(b'}') {
                    self.set_member(sink, "a set member", coercion)?;
                    visit(self, sink, Member::One(()))?;
                    self.value_annotations(sink)?;
                    if !self.eat(sink, b',')? {
                        break;
                    }
                }
                self.expect(sink, b'}', "`,` or `}`")?;
            } else {
                self.set_member(sink, "a set", coercion)?;
                if !self.accept(sink, "..")? {
                    return self.expected(sink, "`..`");
                }
                self.upper_bound(sink, coercion)?;
                visit(self, sink, Member::Range((), ()))?;
            }
            if !self.accept(sink, "union")? {
                return Ok(());
            }
            start = SetStart::Here;
        }
    }

    pub(super) fn emit_member<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        member: Member<()>,
    ) -> Step {
        self.emit(sink, Event::Value(Piece::Member(member.of(self.low.view(), self.token.view()))))
    }

    pub(super) fn hold_member(&mut self, member: Member<()>) -> Step {
        if self.held.push(member.of(self.low.view(), self.token.view())) {
            Ok(())
        } else {
            self.held.past_limit().stop()
        }
    }
}

impl Member<()> {
    pub(super) fn of<A>(self, low: A, last: A) -> Member<A> {
        match self {
            Self::One(()) => Member::One(last),
            Self::Range((), ()) => Member::Range(low, last),
        }
    }
}
