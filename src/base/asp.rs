//! Strings as ASP spells them.

/// Hands `put` the string term for `text`, piece by piece.
pub(crate) fn quote(mut text: &[u8], mut put: impl FnMut(&[u8])) {
    put(b"\"");
    while let Some(special) = memchr::memchr3(b'\\', b'"', b'\n', text) {
        put(&text[..special]);
        put(&[b'\\', if text[special] == b'\n' { b'n' } else { text[special] }]);
        text = &text[special + 1..];
    }
    put(text);
    put(b"\"");
}

pub(crate) fn quoted(text: &str) -> String {
    let mut term = Vec::new();
    quote(text.as_bytes(), |piece| term.extend_from_slice(piece));
    String::from_utf8(term).expect("only ASCII has been added")
}
