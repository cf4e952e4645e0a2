//! Set members that must wait before they can be written, in no more bytes than their source took.

use super::{Atom, AtomBuf, Coercion, Kind, Member, Text};
use crate::DiagnosticKind;
use crate::fault::{Fault, Step};

/// The limit on what one [`MemberList`] holds.
pub(crate) const LIST_LIMIT: usize = 256 << 20;

// Each atom is its text and then one of these bytes, which UTF-8 never has.
const INT: u8 = 0xf8;
const FLOAT: u8 = 0xf9;
const INFINITY: u8 = 0xfa;
const NAME: u8 = 0xfb;
const QUOTED_NAME: u8 = 0xfc;
/// Ends the array's name. The index follows as an `INT`.
const ACCESS: u8 = 0xfd;
/// Stands before the two bounds of a range.
const RANGE: u8 = 0xfe;
const BOOL: u8 = 0xff;

#[derive(Clone, Default)]
pub(crate) struct MemberList {
    bytes: Vec<u8>,
    /// Members are not worth an offset each: they are placed at the start of the set, except
    /// the integer that a warning would point at.
    at: u64,
    first_wide_at: Option<u64>,
    has_float: bool,
}

/// The members of a [`MemberList`], as a type coerces them.
#[derive(Clone, Copy)]
pub(crate) struct Members<'a> {
    list: &'a MemberList,
    coercion: Coercion,
}

/// [`Members`] that outlive their event.
#[derive(Clone)]
pub(crate) struct MembersBuf(MemberList, Coercion);

impl MembersBuf {
    pub fn view(&self) -> Members<'_> {
        self.0.coerced(self.1)
    }
}

impl MemberList {
    #[inline]
    pub fn restart(&mut self, at: u64) {
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        bytes.shrink_to(64 << 10);
        *self = Self { bytes, at, ..Self::default() };
    }

    pub fn coerced(&self, coercion: Coercion) -> Members<'_> {
        Members { list: self, coercion }
    }

    pub fn view(&self) -> Members<'_> {
        self.coerced(Coercion::None)
    }

    pub fn offsets(&self) -> impl Iterator<Item = u64> {
        [self.at].into_iter().chain(self.first_wide_at)
    }

    pub fn is_small(&self) -> bool {
        self.bytes.len() < 64 << 10
    }

    /// The bytes that it holds.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn has_float(&self) -> bool {
        self.has_float
    }

    pub fn push(&mut self, member: Member<Atom<'_>>) -> Step {
        let mut most = 1;
        member.for_each(|atom| {
            most += atom.text.len() + if matches!(atom.kind, Kind::Access(_)) { 22 } else { 1 }
        });
        let needed = self.bytes.len() + most;
        if needed > LIST_LIMIT {
            let message = format!("this set is past the limit of {} MiB", LIST_LIMIT >> 20);
            return Fault::new(DiagnosticKind::Limit, self.at, message)
                .help("a domain, a list of index sets or a set that awaits its constraint must be held")
                .stop();
        }
        if needed > self.bytes.capacity() {
            // Plain doubling could reserve nearly twice the limit.
            self.bytes.reserve_exact(needed.next_power_of_two() - self.bytes.len());
        }
        if let Member::Range(..) = member {
            self.bytes.push(RANGE);
        }
        member.for_each(|atom| self.push_atom(atom));
        Ok(())
    }

    fn push_atom(&mut self, atom: Atom<'_>) {
        if self.first_wide_at.is_none() && atom.wide_integer().is_some() {
            self.first_wide_at = Some(atom.at);
        }
        self.has_float |= atom.kind == Kind::Float;
        self.bytes.extend_from_slice(atom.bytes());
        let tag = match atom.kind {
            Kind::Int => INT,
            Kind::Float => FLOAT,
            Kind::Infinity => INFINITY,
            Kind::Name => NAME,
            Kind::Access(index) => {
                self.bytes.push(ACCESS);
                self.bytes.extend_from_slice(itoa::Buffer::new().format(index).as_bytes());
                INT
            }
            Kind::Bool => BOOL,
            // No set has the last two.
            Kind::QuotedName | Kind::String | Kind::Absent => QUOTED_NAME,
        };
        self.bytes.push(tag);
    }
}

impl Members<'_> {
    pub fn is_empty(self) -> bool {
        self.list.bytes.is_empty()
    }

    pub fn has_wide_integer(self) -> bool {
        self.list.first_wide_at.is_some()
    }

    pub fn to_owned(self) -> MembersBuf {
        MembersBuf(self.list.clone(), self.coercion)
    }

    /// A copy whose members are all placed at `at`.
    pub fn placed_at(self, at: u64) -> MembersBuf {
        let first_wide_at = self.list.first_wide_at.map(|_| at);
        MembersBuf(MemberList { at, first_wide_at, ..self.list.clone() }, self.coercion)
    }

    pub fn for_each(self, mut visit: impl FnMut(Member<Atom<'_>>)) {
        let mut rest = self.list.bytes.as_slice();
        let (mut low, mut high) = (AtomBuf::default(), AtomBuf::default());
        while let Some((&first, after_first)) = rest.split_first() {
            visit(if first == RANGE {
                rest = after_first;
                Member::Range(
                    self.take_atom(&mut rest, &mut low),
                    self.take_atom(&mut rest, &mut high),
                )
            } else {
                Member::One(self.take_atom(&mut rest, &mut low))
            });
        }
    }

    fn take_atom<'a, 'b: 'a>(self, rest: &mut &'b [u8], spare: &'a mut AtomBuf) -> Atom<'a> {
        let (text, tag) = take_text(rest);
        let kind = match tag {
            INT => Kind::Int,
            FLOAT => Kind::Float,
            INFINITY => Kind::Infinity,
            NAME => Kind::Name,
            BOOL => Kind::Bool,
            ACCESS => {
                let index = Atom { kind: Kind::Int, text: take_text(rest).0, at: self.list.at };
                Kind::Access(index.integer().unwrap_or_default())
            }
            _ => Kind::QuotedName,
        };
        let mut atom = Atom { kind, text, at: self.list.at };
        if let (Some(at), Some(_)) = (self.list.first_wide_at, atom.wide_integer()) {
            atom.at = at;
        }
        spare.coerced(atom, self.coercion)
    }
}

fn take_text<'a>(rest: &mut &'a [u8]) -> (Text<'a>, u8) {
    let window = *rest;
    let len = window.iter().take_while(|&&byte| byte < INT).count();
    *rest = &window[len + 1..];
    (Text::prefix_of(window, len), window[len])
}
