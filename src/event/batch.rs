//! Many events at once, as tokens over the text that they were read from.

use super::{Atom, BaseType, Domain, Event, Kind, Piece, Shape, Sink, Text, Type};
use crate::fault::Step;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Int,
    Bool,
    Name,
    /// The lower bound. The next token is the upper one.
    Range,
    ArrayOpen,
    ArrayClose,
    /// The name of a constraint.
    Constraint,
    /// The name of a `var bool`.
    BoolVariable,
    /// The name of a `var int`.
    IntVariable,
    /// The lower bound of a variable. The next two tokens are its upper bound and its name.
    BoundedVariable,
    /// The name of an annotation, whose arguments follow.
    Annotation,
    AnnotationClose,
    Assign,
    /// It stands after the item.
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub start: u32,
    pub len: u16,
    pub kind: TokenKind,
}

/// One whole item, or a run of an array's elements.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    /// It goes on for [`Self::WINDOW`] bytes after the start of each token that has text.
    pub text: &'a [u8],
    /// The offset of `text`.
    pub at: u64,
    pub tokens: &'a [Token],
}

impl<'a> Batch<'a> {
    /// No token is this long, so a writer can copy any of them as one block.
    pub const WINDOW: usize = 32;

    #[inline]
    pub fn atom(self, token: Token, kind: Kind) -> Atom<'a> {
        let window = &self.text[token.start as usize..][..Self::WINDOW];
        Atom { kind, text: Text::prefix_of(window, usize::from(token.len)), at: self.offset(token) }
    }

    fn offset(self, token: Token) -> u64 {
        self.at + u64::from(token.start)
    }

    /// Each kind of event has a call of its own, so that a sink's choice by kind folds away.
    #[inline]
    pub fn replay<S: Sink + ?Sized>(self, sink: &mut S) -> Step {
        let variable =
            |base, domain| Type { base, domain, is_var: true, is_set: false, shape: Shape::Single };
        let mut tokens = self.tokens.iter().copied();
        while let Some(token) = tokens.next() {
            let atom = |kind| self.atom(token, kind);
            let mut next = |kind| self.atom(tokens.next().unwrap_or(token), kind);
            match token.kind {
                TokenKind::Int => sink.event(Event::Value(Piece::Atom(atom(Kind::Int)))),
                TokenKind::Bool => sink.event(Event::Value(Piece::Atom(atom(Kind::Bool)))),
                TokenKind::Name => sink.event(Event::Value(Piece::Atom(atom(Kind::Name)))),
                TokenKind::Range => {
                    sink.event(Event::Value(Piece::Range(atom(Kind::Int), next(Kind::Int))))
                }
                TokenKind::ArrayOpen => {
                    sink.event(Event::Value(Piece::ArrayOpen(self.offset(token))))
                }
                TokenKind::ArrayClose => sink.event(Event::Value(Piece::ArrayClose)),
                TokenKind::Constraint => sink.event(Event::Constraint(atom(Kind::Name))),
                TokenKind::BoolVariable | TokenKind::IntVariable => {
                    let base = if token.kind == TokenKind::BoolVariable {
                        BaseType::Bool
                    } else {
                        BaseType::Int
                    };
                    sink.event(Event::Declaration(&variable(base, Domain::Any), atom(Kind::Name)))
                }
                TokenKind::BoundedVariable => {
                    let domain = Domain::Range(atom(Kind::Int), next(Kind::Int));
                    sink.event(Event::Declaration(
                        &variable(BaseType::Int, domain),
                        next(Kind::Name),
                    ))
                }
                TokenKind::Annotation => {
                    sink.event(Event::Annotation)?;
                    sink.event(Event::Value(Piece::CallOpen(atom(Kind::Name))))
                }
                TokenKind::AnnotationClose => sink.event(Event::Value(Piece::CallClose)),
                TokenKind::Assign => sink.event(Event::Assign),
                TokenKind::End => sink.event(Event::End(self.offset(token))),
            }?;
        }
        Ok(())
    }
}
