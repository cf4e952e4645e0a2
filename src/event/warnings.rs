//! The warnings of plain conversion, which the checker reports too.

use super::{Atom, Domain, Event, Members, Piece, Shape, Type};
use crate::DiagnosticKind;
use crate::base::bookmark::Bookmarks;
use crate::base::fault::Fault;
use crate::base::tally::Tally;

/// The first warning of each kind, with a count.
pub(crate) struct Warnings {
    firsts: Tally<DiagnosticKind>,
    bookmarks: Bookmarks,
}

impl Warnings {
    pub fn new(bookmarks: &Bookmarks) -> Self {
        Self { firsts: Tally::default(), bookmarks: bookmarks.clone() }
    }

    pub fn bookmarks(&self) -> &Bookmarks {
        &self.bookmarks
    }

    pub fn note(&mut self, kind: DiagnosticKind, first: impl FnOnce() -> Fault) {
        self.firsts.note(kind, (), || first().kept(&self.bookmarks));
    }

    /// Records any warning about an event that is written as facts.
    #[inline(always)]
    pub fn observe(&mut self, event: Event<'_>) {
        match event {
            Event::Value(Piece::Atom(atom)) => self.atom(atom),
            Event::Value(piece) => piece.for_each(|atom| self.atom(atom)),
            Event::Declaration(declared, _) | Event::Parameter(declared, _) => {
                self.declared(declared)
            }
            Event::Warning(fault) => self.note(fault.kind, || fault.clone()),
            Event::OutputArray { axes, .. } | Event::Shown(_, Some(axes)) => self.members(axes),
            Event::WrongLength(length) => self.note(DiagnosticKind::ArrayLength, || {
                length.fault().help("the facts keep the declared length and every element")
            }),
            _ => {}
        }
    }

    #[inline(always)]
    fn declared(&mut self, declared: &Type<'_>) {
        if let Shape::Array { length: Some(length), at, .. } = declared.shape
            && i32::try_from(length).is_err()
        {
            self.wide(length.into(), at);
        }
        match declared.domain {
            Domain::Any => {}
            Domain::Range(low, high) => {
                self.atom(low);
                self.atom(high);
            }
            Domain::Set(members) => self.members(members),
        }
    }

    fn members(&mut self, members: Members<'_>) {
        if members.has_wide_integer() {
            members.for_each(|member| member.for_each(|atom| self.atom(atom)));
        }
    }

    #[inline]
    fn atom(&mut self, atom: Atom<'_>) {
        if let Some(value) = atom.wide_integer() {
            self.wide(value.into(), atom.at);
        }
    }

    #[cold]
    fn wide(&mut self, value: i128, at: u64) {
        self.note(DiagnosticKind::WideInteger, || {
            Fault::new(DiagnosticKind::WideInteger, at, format!("{value} is beyond 32 bits"))
                .help("it is written exactly, but clingo would wrap it without a word")
        });
    }

    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.firsts.0.iter().map(|(.., fault)| fault)
    }

    /// Adds the counts from a later chunk. It fails if that chunk has the first warning of a kind.
    pub fn try_add(&mut self, later: &Self) -> bool {
        let covered = later.faults().all(|new| self.faults().any(|own| own.kind == new.kind));
        for (.., own) in self.firsts.0.iter_mut().filter(|_| covered) {
            own.count += later.faults().find(|new| new.kind == own.kind).map_or(0, |new| new.count);
        }
        covered
    }
}
