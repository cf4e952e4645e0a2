//! Text that is UTF-8 where it can be, and Windows-1252 where it cannot.

use std::borrow::Cow;

use bstr::ByteSlice;
use encoding_rs::WINDOWS_1252;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A whole name or string, which is in one encoding throughout. Deciding once keeps `ß”` in
/// Windows-1252 from being taken for the UTF-8 character that has the same two bytes.
pub(crate) fn decode_token(bytes: &[u8]) -> Cow<'_, str> {
    bytes.to_str().map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Any piece of text. It decides for each character, so it does not matter where pieces end.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = bytes.to_str() {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in ByteSlice::utf8_chunks(bytes) {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Cow::Owned(text)
}

/// `bytes` less a last character that more bytes could complete.
pub(crate) fn whole_characters(bytes: &[u8]) -> &[u8] {
    match ByteSlice::utf8_chunks(&bytes[bytes.len().saturating_sub(3)..]).last() {
        Some(chunk) if chunk.incomplete() => &bytes[..bytes.len() - chunk.invalid().len()],
        _ => bytes,
    }
}

/// Text that is safe to show on a terminal.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for character in decode(bytes).chars() {
        match character {
            '\t' => shown.push(character),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}

/// How much of a name or literal a message shows.
pub(crate) const SHOWN_BYTES: usize = 60;

/// A name or literal for a message: printable, and clipped if long.
pub(crate) fn abridged(bytes: &[u8]) -> String {
    match bytes.get(..SHOWN_BYTES) {
        Some(start) if bytes.len() > SHOWN_BYTES => printable(whole_characters(start)) + "...",
        _ => printable(bytes),
    }
}
