//! Shortcuts for what the MiniZinc compiler writes most, straight from the buffer.
//!
//! Each scans an item, a run of elements or an atom without telling anyone. Only if all of that is
//! of the plainest kind does it pass on the events that the grammar would, as one [`Batch`].
//! Otherwise it consumes nothing. So the grammar alone is the whole language, and the property
//! tests hold the two equal by switching the shortcuts off.

mod scanner;
#[cfg(test)]
mod tests;
mod text;

use std::io::Read;

use crate::event::Batch;
use crate::fault::Step;
use crate::input::Source;
use scanner::{Scanner, TokenBuffer};

#[derive(Default)]
pub(super) struct Shortcuts {
    pub are_off: bool,
    tokens: TokenBuffer,
}

impl Shortcuts {
    /// If `scan` succeeds, gives its tokens to `pass_on` and consumes their text.
    #[inline]
    fn take(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        scan: impl FnOnce(&mut Scanner<'_>) -> Option<()>,
        pass_on: impl FnOnce(Batch<'_>) -> Step,
    ) -> Step<bool> {
        let text = source.rest();
        let mut scanner = Scanner::new(text, &mut self.tokens);
        if self.are_off || scan(&mut scanner).is_none() {
            return Ok(false);
        }
        let (tokens, len) = scanner.finish();
        pass_on(Batch { text, at: source.offset(), tokens })?;
        source.consume(len);
        Ok(true)
    }
}
