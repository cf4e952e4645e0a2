//! clingo's strings.

use std::borrow::Cow;

/// What the inside of an ASP string stands for.
pub fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let parts = text.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\\"", "\""));
    parts.collect::<Vec<_>>().join("\\").into()
}

/// The position of the quote that closes the string whose text `text` starts with.
pub fn string_end(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    })
}
