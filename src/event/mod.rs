//! A model as a stream of events, whatever syntax it was written in.
//!
//! ```text
//! item       = [Start] (predicate | declared | constraint | solve | output) End
//! predicate  = Predicate {Parameter annotations [Assign value]} annotations
//! declared   = Declaration annotations [Assign value [WrongLength]]
//! constraint = Constraint {value} annotations
//! solve      = Solve annotations Goal [value]
//! output     = Output value | OutputList {Shown}
//! annotations = {[Annotation value] [OutputVar | OutputArray]}
//! ```
//!
//! An offset in an event can be placed while the sink handles that event. The item's start, its
//! name, its type and the set opened last can be placed until the item ends. To point at anything
//! later than that, a sink takes a [`Bookmark`](crate::input::Bookmark).

mod atom;
mod decimal;
mod draft;
mod elements;
mod members;
mod spill;
mod types;

use std::io::Read;

pub(crate) use atom::{Atom, AtomBuf, Coercion, Kind, Text, is_word_byte};
pub(crate) use draft::{Draft, NoDraft};
pub(crate) use elements::{Elements, Token, TokenKind};
pub(crate) use members::{MemberList, Members, MembersBuf};
pub use types::BaseType;
pub(crate) use types::{Domain, Shape, Type};

use crate::fault::{Fault, Step, counted};
use crate::input::Source;
use crate::{DiagnosticKind, Location};

#[derive(Clone, Copy)]
pub(crate) enum Event<'a> {
    /// An item, a predicate's parameter or an annotation starts here. See [`Wants::spans`].
    Start(Location),
    /// The parameter or annotation that started last and is still open ends before this offset.
    PartEnd(u64),
    Predicate(Atom<'a>),
    Parameter(&'a Type<'a>, Atom<'a>),
    Declaration(&'a Type<'a>, Atom<'a>),
    Constraint(Atom<'a>),
    /// A constraint that stands for the domain of `owner`, or of its element at `position`.
    DomainConstraint {
        name: &'static str,
        owner: Atom<'a>,
        position: Option<u64>,
    },
    Solve,
    Goal(Goal),
    Output,
    /// An item that lists outputs apart from their declarations. [`Self::Shown`] follow.
    OutputList,
    /// What an `OutputVar`, or an `OutputArray` with these axes, says of its declaration.
    Shown(Atom<'a>, Option<Members<'a>>),
    /// The syntax gives the order of items no meaning.
    AnyOrder,
    /// Something in the input has been skipped.
    Warning(&'a Fault),
    /// The next value is an annotation: a call, with no arguments if it is a bare name, or a string.
    Annotation,
    OutputVar,
    /// Each member of `axes` is a range. `at` is the place of the annotation.
    OutputArray {
        axes: Members<'a>,
        at: u64,
    },
    Assign,
    Value(Piece<Atom<'a>>),
    WrongLength(&'a WrongLength<'a>),
    /// The item ends before this offset.
    End(u64),
    /// Some UTF-8 text of a comment between items, and whether its line ends here.
    Comment {
        text: &'a str,
        ends_line: bool,
    },
    /// A name that seems to be declared in an item that could not be read.
    UnreadDeclaration(Atom<'a>),
}

/// A piece of a value. The offsets are those of the opening brackets.
#[derive(Clone, Copy)]
pub(crate) enum Piece<A> {
    Atom(A),
    Range(A, A),
    SetOpen(u64),
    Member(Member<A>),
    SetClose,
    ArrayOpen(u64),
    ArrayClose,
    CallOpen(A),
    CallClose,
}

impl<A> Piece<A> {
    #[inline(always)]
    pub fn map<'a, B>(&'a self, mut convert: impl FnMut(&'a A) -> B) -> Piece<B> {
        match self {
            Self::Atom(atom) => Piece::Atom(convert(atom)),
            Self::Range(low, high) => Piece::Range(convert(low), convert(high)),
            Self::SetOpen(at) => Piece::SetOpen(*at),
            Self::Member(member) => Piece::Member(member.map(convert)),
            Self::SetClose => Piece::SetClose,
            Self::ArrayOpen(at) => Piece::ArrayOpen(*at),
            Self::ArrayClose => Piece::ArrayClose,
            Self::CallOpen(name) => Piece::CallOpen(convert(name)),
            Self::CallClose => Piece::CallClose,
        }
    }
}

impl<A: Copy> Piece<A> {
    #[inline]
    pub fn for_each(self, mut visit: impl FnMut(A)) {
        self.map(|atom| visit(*atom));
    }

    pub fn try_for_each(self, mut visit: impl FnMut(A) -> Step) -> Step {
        let mut failure = None;
        self.for_each(|atom| failure = failure.take().or_else(|| visit(atom).err()));
        failure.map_or(Ok(()), Err)
    }
}

/// A member of a set. Only `union` puts ranges there.
#[derive(Clone, Copy)]
pub(crate) enum Member<A> {
    One(A),
    Range(A, A),
}

impl<A> Member<A> {
    #[inline(always)]
    pub fn map<'a, B>(&'a self, mut convert: impl FnMut(&'a A) -> B) -> Member<B> {
        match self {
            Self::One(atom) => Member::One(convert(atom)),
            Self::Range(low, high) => Member::Range(convert(low), convert(high)),
        }
    }
}

impl<A: Copy> Member<A> {
    pub fn for_each(self, mut visit: impl FnMut(A)) {
        self.map(|atom| visit(*atom));
    }

    pub fn bounds(self) -> (A, A) {
        match self {
            Self::One(atom) => (atom, atom),
            Self::Range(low, high) => (low, high),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Satisfy,
    Minimize,
    Maximize,
}

impl Goal {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Satisfy => "satisfy",
            Self::Minimize => "minimize",
            Self::Maximize => "maximize",
        }
    }
}

/// An array has more or fewer elements than its index set.
pub(crate) struct WrongLength<'a> {
    pub name: Atom<'a>,
    pub declared: u64,
    pub found: u64,
}

impl WrongLength<'_> {
    pub fn fault(&self) -> Fault {
        let Self { name, declared, found } = *self;
        let message = format!(
            "`{name}` has {}, but its index set is 1..{declared}",
            counted(found, "element")
        );
        Fault::new(DiagnosticKind::ArrayLength, name.at, message)
    }
}

/// The events that a sink hears only if it asks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wants {
    /// Annotations of declarations, constraints and the solve item.
    pub annotations: bool,
    /// What gives no facts: a predicate's annotations and defaults, and the output item's value.
    pub extras: bool,
    pub comments: bool,
    /// `Start` for items. It costs counting lines as the parser goes.
    pub item_starts: bool,
    /// `Start` and `PartEnd` for parameters and annotations.
    pub spans: bool,
    /// The shortcuts' events go past a sink that rewrites declarations. They leave to the grammar,
    /// from its start, each that has both a domain and a value, or may have index sets.
    pub plain_declarations: bool,
    /// After this many bytes of an array, [`Sink::array_taker`] is asked.
    pub long_arrays: Option<u64>,
}

pub(crate) trait Sink {
    fn wants(&self) -> Wants;

    fn event(&mut self, event: Event<'_>) -> Step;

    /// It means the same as an event for each, and costs one dynamic call.
    fn elements(&mut self, elements: Elements<'_>) -> Step {
        self.each_element(elements)
    }

    fn each_element(&mut self, elements: Elements<'_>) -> Step {
        elements.atoms().try_for_each(|atom| self.event(Event::Value(Piece::Atom(atom))))
    }

    /// A quicker way for plain items, if their annotations and places mean nothing here.
    fn draft(&mut self) -> Option<impl Draft>
    where
        Self: Sized,
    {
        None::<NoDraft>
    }

    /// Someone to read on in the open array from the offset `at`, if there is anyone.
    fn array_taker(&mut self, _at: u64) -> Option<&mut dyn ArrayTaker> {
        None
    }

    /// A very long item has ended, so buffers may be larger than the next needs.
    fn release(&mut self) {}

    /// The front end is about to wait for input.
    fn pause(&mut self) -> Step {
        Ok(())
    }
}

/// Takes a stretch of a long array's text off the front end's hands.
pub(crate) trait ArrayTaker {
    /// Takes whole elements, each with its comma, from a source that has been lent. It takes none that
    /// `coercion` would change, and gives their number.
    fn take(&mut self, source: &mut Source<dyn Read + '_>, coercion: Coercion) -> Step<u64>;
}
