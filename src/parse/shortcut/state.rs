//! What the shortcuts keep between items, and what they report.

use crate::event::{MemberList, Token, TokenKind};

/// A run stays within a core's first cache.
pub(super) const CAPACITY: usize = 1024;

pub(super) struct TokenBuffer(pub Box<[Token; CAPACITY]>);

impl Default for TokenBuffer {
    fn default() -> Self {
        Self(Box::new([Token { start: 0, len: 0, kind: TokenKind::Int, quotes: 0 }; CAPACITY]))
    }
}

#[derive(Default)]
pub(crate) struct Shortcuts {
    pub are_off: bool,
    pub(super) tokens: TokenBuffer,
    pub(super) domain: MemberList,
}

/// How far the shortcut for items has come.
pub(crate) enum Taken {
    /// Whole items, as many as were asked for.
    Items,
    /// Any number of whole items, and then this many events of one that is left to the grammar.
    Events(usize),
}
