//! From events to facts. A [`Writer`] knows one format; [`Facts`] does what all formats share.

mod buffer;
mod draft;
mod layout;
mod line;
mod potassco;
mod quoted;
mod row;
mod term;

pub(crate) use buffer::Out;
pub(crate) use potassco::Potassco;

use std::marker::PhantomData;

use buffer::{Buffer, Put};
use draft::{ConstraintId, FactDraft, PlainFacts};

use crate::Counts;
use crate::event::{Atom, Draft, Elements, Event, Kind, Sink, Text, Wants};
use crate::fault::Step;
use crate::input::Bookmarks;

use crate::warnings::Warnings;

pub(crate) type Quoted = quoted::Quoted<term::Strings>;
pub(crate) type Prefixed = quoted::Quoted<term::Constants>;

pub(crate) trait Writer: PlainFacts + Clone + Default + Send + Sync + 'static {
    const WRITES_PARAMETER_TYPES: bool;

    /// Starts the constraint whose id is the term `id`.
    fn constraint(&mut self, out: &mut Out<'_>, id: Text<'_>, name: Atom<'_>);

    fn domain_constraint_id(id: &mut Buffer, owner: Atom<'_>, position: Option<u64>);

    /// Elements of the open array.
    fn elements(&mut self, out: &mut Out<'_>, elements: Elements<'_>);

    /// Moves past elements of the open array that have been written elsewhere.
    fn skip_elements(&mut self, count: u64);

    /// Any event but a constraint's start or a comment.
    fn event(&mut self, out: &mut Out<'_>, event: Event<'_>) -> Step;
}

/// All that a conversion has produced so far, whatever its format.
pub(crate) struct Production<'w> {
    pub out: Out<'w>,
    pub warnings: Warnings,
    counts: Counts,
    /// `c7`, when six constraints are counted.
    next_id: ConstraintId,
}

impl<'w> Production<'w> {
    pub fn new(out: Out<'w>, constraints_before: u64, bookmarks: &Bookmarks) -> Self {
        let mut production = Self {
            out,
            warnings: Warnings::new(bookmarks),
            counts: Counts::default(),
            next_id: ConstraintId::new(1),
        };
        production.add(Counts { constraints: constraints_before, ..Counts::default() });
        production
    }

    pub fn counts(&self) -> Counts {
        Counts { facts: self.out.facts, bytes_out: self.out.written, ..self.counts }
    }

    /// Counts items and facts that were converted elsewhere.
    pub fn add(&mut self, more: Counts) {
        self.counts.add_items(more);
        self.out.facts += more.facts;
        self.next_id = ConstraintId::new(self.counts.constraints + 1);
    }
}

pub(crate) struct Facts<'w, W> {
    pub production: Production<'w>,
    pub writer: W,
    writer_aside: W,
    wants: Wants,
    comment_is_open: bool,
}

impl<'w, W: Writer> Facts<'w, W> {
    pub fn new(production: Production<'w>, wants: Wants) -> Self {
        Self {
            production,
            writer: W::default(),
            writer_aside: W::default(),
            wants,
            comment_is_open: false,
        }
    }

    /// Puts the open item aside, so that others can be written in the middle of it, or takes it up again.
    pub fn switch_item(&mut self) {
        std::mem::swap(&mut self.writer, &mut self.writer_aside);
    }

    /// The space after `%` keeps a comment from opening a block comment, `%*`.
    fn comment(&mut self, mut text: &str, ends_line: bool) {
        let out = &mut self.production.out;
        if !std::mem::replace(&mut self.comment_is_open, !ends_line) {
            out.put(b"% ");
            text = text.strip_prefix(' ').unwrap_or(text);
        }
        text.split(|character: char| character.is_control() && character != '\t')
            .for_each(|part| out.put_str(part));
        if ends_line {
            out.put(b"\n");
        }
    }
}

impl<W: Writer> Sink for Facts<'_, W> {
    fn wants(&self) -> Wants {
        self.wants
    }

    // Inlined without optimisation, it would make the frames of nested annotations overflow the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&mut self, event: Event<'_>) -> Step {
        let Production { out, warnings, counts, next_id } = &mut self.production;
        counts.count(event);
        match event {
            Event::Constraint(name) => {
                self.writer.constraint(out, next_id.text(), name);
                next_id.advance_to(counts.constraints + 1);
            }
            Event::DomainConstraint { name, owner, position } => {
                let mut id = Buffer::default();
                W::domain_constraint_id(&mut id, owner, position);
                self.writer.constraint(
                    out,
                    id.text(),
                    Atom::new(Kind::Name, name.as_bytes(), owner.at),
                );
            }
            Event::Comment { text, ends_line } => self.comment(text, ends_line),
            Event::Declaration(declared, _) if !declared.is_var && !W::WRITES_PARAMETER_TYPES => {
                return self.writer.event(out, event);
            }
            _ => {
                warnings.observe(event);
                return self.writer.event(out, event);
            }
        }
        Ok(())
    }

    fn elements(&mut self, elements: Elements<'_>) -> Step {
        if elements.has_long_integer {
            return self.each_element(elements);
        }
        self.writer.elements(&mut self.production.out, elements);
        Ok(())
    }

    #[inline(always)]
    fn draft(&mut self) -> Option<impl Draft> {
        let Production { out, counts, next_id, .. } = &mut self.production;
        let (bytes, kept_len, kept_facts) = out.parts();
        let (len, facts, format) = (*kept_len, *kept_facts, PhantomData::<W>);
        let draft = FactDraft {
            bytes,
            kept_len,
            kept_facts,
            counts,
            next_id,
            len,
            facts,
            is_constraint: false,
            format,
        };
        (!self.wants.annotations).then_some(draft)
    }

    fn release(&mut self) {
        self.writer = W::default();
    }

    fn pause(&mut self) -> Step {
        self.production.out.flush()
    }
}
