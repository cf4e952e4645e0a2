//! The little JSON that is written and read outside FlatZinc.

use std::fmt::Write;

use json_event_parser::{JsonEvent, SliceJsonParser};

pub(crate) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        // Writing to a `String` cannot fail.
        let _ = match character {
            '"' | '\\' => write!(quoted, "\\{character}"),
            ..' ' => write!(quoted, "\\u{:04x}", u32::from(character)),
            _ => write!(quoted, "{character}"),
        };
    }
    quoted + "\""
}

/// The string after the first `key` in `text`.
pub(crate) fn string_under(text: &[u8], key: &str) -> Option<String> {
    let mut parser = SliceJsonParser::new(text);
    while !matches!(parser.next()?.ok()?, JsonEvent::ObjectKey(own) if own == key) {}
    if let JsonEvent::String(value) = parser.next()?.ok()? {
        Some(value.into_owned())
    } else {
        None
    }
}
