//! Cuts clingo's language into tokens, as far as it takes to find the atoms. clingo judges the syntax.

use crate::string::string_end;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    /// A name, a variable, a number, or a directive with its `#`.
    Word(&'t str),
    /// The inside of a string, with its escapes.
    Text(&'t str),
    Sign(&'t str),
}

const LONG_SIGNS: [&str; 3] = [":-", ":~", ".."];

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Block comments nest, and a line comment inside one hides its end.
fn comment_length(text: &str) -> usize {
    let (mut length, mut depth) = (0, 0);
    while let Some(next) = text[length..].chars().next() {
        let rest = &text[length..];
        let (step, change) = match next {
            '%' if rest.starts_with("%*") => (2, 1),
            '*' if rest.starts_with("*%") => (2, -1),
            '%' => (line_length(rest), 0),
            _ => (next.len_utf8(), 0),
        };
        (length, depth) = (length + step, depth + change);
        if depth == 0 {
            break;
        }
    }
    length
}

/// Each token with its line.
pub fn tokens(mut text: &str) -> Vec<(Token<'_>, usize)> {
    let (mut tokens, mut line) = (Vec::new(), 1);
    while let Some(first) = text.chars().next() {
        let (length, token) = if first.is_whitespace() {
            (first.len_utf8(), None)
        } else if first == '%' {
            (comment_length(text), None)
        } else if text.starts_with("#!") {
            (line_length(text), None)
        } else if let ('"', Some(end)) = (first, text.strip_prefix('"').and_then(string_end)) {
            (end + 2, Some(Token::Text(&text[1..=end])))
        } else if first == '#' || is_in_word(first) {
            let length = text[1..].find(|next| !is_in_word(next)).map_or(text.len(), |end| end + 1);
            (length, Some(Token::Word(&text[..length])))
        } else {
            let is_long = LONG_SIGNS.iter().any(|sign| text.starts_with(sign));
            let length = if is_long { 2 } else { first.len_utf8() };
            (length, Some(Token::Sign(&text[..length])))
        };
        tokens.extend(token.map(|token| (token, line)));
        line += text[..length].matches('\n').count();
        text = &text[length..];
    }
    tokens
}
