//! Types, and the name that follows one.

use std::io::Read;
use std::mem;

use super::expr::SetStart;
use super::{BaseType, Coercion, Domain, Event, Kind, Parser, Shape, Sink, Type};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step};

/// Predicates allow more types than declarations do.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    Item,
    PredicateParameter,
}

/// Where a domain waits for its name.
enum Waiting {
    Nowhere,
    InLowAndHigh,
    InHeld,
}

impl<R: Read> Parser<R> {
    /// `typed-name = ["array" index-sets "of"] ["var"] ["set" "of"] (base | set) ":" name`
    ///
    /// The name stays in `name`. The type that comes back has no domain.
    pub(super) fn typed_name<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        declared: Declared,
    ) -> Step<Type<'static>> {
        let shape = if self.accept(sink, "array")? {
            self.index_sets(sink, declared)?
        } else {
            Shape::Single
        };
        let is_var = self.accept(sink, "var")?;
        let is_set = self.accept(sink, "set")?;
        if is_set && !self.accept(sink, "of")? {
            return self.expected(sink, "`of`");
        }
        let (base, waiting) = match self.base_keyword(sink, declared)? {
            Some(base) => (base, Waiting::Nowhere),
            None => self.domain(sink)?,
        };
        self.expect(sink, b':', "`:`")?;
        // Reading a name goes through `token`, which may hold the upper bound.
        mem::swap(&mut self.name, &mut self.token);
        self.read_name(sink)?;
        mem::swap(&mut self.name, &mut self.token);
        let plain = Type { base, domain: Domain::Any, is_var, is_set, shape };
        let domain = match waiting {
            Waiting::Nowhere => Domain::Any,
            Waiting::InLowAndHigh => Domain::Range(self.low.view(), self.token.view()),
            Waiting::InHeld => Domain::Set(&self.held),
        };
        let full = Type { domain, ..plain };
        sink.event(match declared {
            Declared::Item => Event::Declaration(&full, self.name.view()),
            Declared::PredicateParameter => Event::Parameter(&full, self.name.view()),
        })?;
        Ok(plain)
    }

    fn base_keyword<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        declared: Declared,
    ) -> Step<Option<BaseType>> {
        let bases = [
            BaseType::Int,
            BaseType::Bool,
            BaseType::Float,
            BaseType::String,
            BaseType::Annotation,
        ];
        for base in bases.into_iter().take(if declared == Declared::Item { 3 } else { bases.len() })
        {
            if self.accept(sink, base.keyword())? {
                return Ok(Some(base));
            }
        }
        Ok(None)
    }

    fn domain<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<(BaseType, Waiting)> {
        let base = |has_float| if has_float { BaseType::Float } else { BaseType::Int };
        self.peek(sink)?;
        self.held.restart(self.source.offset());
        let start = self.set_start(sink, "a type", Coercion::ToInt)?;
        if start == SetStart::AfterRange && !self.is_at(sink, "union")? {
            let base = base(self.low.kind == Kind::Float || self.token.kind == Kind::Float);
            self.low.coerce(base.coercion());
            self.token.coerce(base.coercion());
            return Ok((base, Waiting::InLowAndHigh));
        }
        self.set(sink, start, Coercion::ToInt, |parser, _, member| parser.hold_member(member))?;
        Ok((base(self.held.unify_numbers()), Waiting::InHeld))
    }

    /// Reads the range that a set starts with, unless it starts with a brace.
    pub(super) fn set_start<S: Sink + ?Sized>(
        &mut self,
        sink: &mut S,
        expected: &str,
        coercion: Coercion,
    ) -> Step<SetStart> {
        if self.peek(sink)? == Some(b'{') {
            return Ok(SetStart::Here);
        }
        self.set_member(sink, expected, Coercion::None)?;
        if !self.accept(sink, "..")? {
            return self.token_starts_no_range(sink, expected);
        }
        self.token.coerce(coercion);
        self.upper_bound(sink, coercion)?;
        Ok(SetStart::AfterRange)
    }

    /// `index-sets = "[" index-set {"," index-set} [","] "]" "of"`, where only a predicate's
    /// parameter may have more than one.
    fn index_sets<S: Sink + ?Sized>(&mut self, sink: &mut S, declared: Declared) -> Step<Shape> {
        self.expect(sink, b'[', "`[`")?;
        let mut length = self.array_length(sink)?;
        let mut dimensions = 1;
        while self.eat(sink, b',')? && self.peek(sink)? != Some(b']') {
            if declared == Declared::Item {
                return self.second_dimension();
            }
            self.array_length(sink)?;
            (length, dimensions) = (None, dimensions + 1);
        }
        self.expect(sink, b']', "`]`")?;
        if !self.accept(sink, "of")? {
            return self.expected(sink, "`of`");
        }
        Ok(Shape::Array { length, dimensions, at: self.marks.array_length })
    }

    /// `index-set = "int" | "1" ".." integer`
    fn array_length<S: Sink + ?Sized>(&mut self, sink: &mut S) -> Step<Option<u64>> {
        if self.accept(sink, "int")? {
            return Ok(None);
        }
        self.marks.array_length = self.source.offset();
        let first = self.read_integer(sink, "an index set such as `1..5`")?;
        if !self.accept(sink, "..")? {
            return self.expected(sink, "`..`");
        }
        if first != 1 {
            let message =
                format!("FlatZinc arrays start at 1, but this index set starts at {first}");
            return Fault::new(DiagnosticKind::Syntax, self.marks.array_length, message)
                .help("number the elements from 1; `output_array` can give them other indexes")
                .stop();
        }
        self.peek(sink)?;
        self.marks.array_length = self.source.offset();
        Ok(Some(self.read_integer(sink, "an integer as the array's length")?.max(0).unsigned_abs()))
    }
}
