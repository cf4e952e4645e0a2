//! What a format must say.

use super::buffer::{Buffer, Out};
use super::draft::PlainFacts;
use crate::base::fault::Step;
use crate::event::{Atom, Elements, Event, Text};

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
