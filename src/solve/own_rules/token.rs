//! Cuts clingo's language into tokens, as far as it takes to find the atoms. clingo judges the syntax.

use crate::base::asp::string_end;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    /// A name, a variable, a number, or a directive with its `#`.
    Word(&'t str),
    /// The inside of a string, with its escapes.
    Text(&'t str),
    Sign(&'t str),
}

const LONG_SIGNS: [&str; 8] = [":-", ":~", "..", "!=", "<=", ">=", "==", "<>"];

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'')
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Block comments nest, and a line comment inside one hides its end. `None` if it is never closed.
fn comment_length(text: &str) -> Option<usize> {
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
            return Some(length);
        }
    }
    None
}

/// A script is in another language, so it is skipped whole.
fn script_length(text: &str) -> usize {
    text.find("#end").map_or(text.len(), |end| end + "#end".len())
}

/// The line on which a `%*` comment starts that is never closed.
#[derive(Debug)]
pub struct OpenComment(pub usize);

/// Each token with its line. An absolute value `|X|` comes as `+(X)`, so any `|` is a disjunction.
pub fn tokens(mut text: &str) -> Result<Vec<(Token<'_>, usize)>, OpenComment> {
    let (mut tokens, mut line) = (Vec::new(), 1);
    while let Some(first) = text.chars().next() {
        let (length, token) = if first.is_whitespace() {
            (first.len_utf8(), None)
        } else if first == '%' {
            (comment_length(text).ok_or(OpenComment(line))?, None)
        } else if text.starts_with("#script") {
            (script_length(text), Some(Token::Word("#script")))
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
    Ok(replace_bars(tokens))
}

fn replace_bars(tokens: Vec<(Token<'_>, usize)>) -> Vec<(Token<'_>, usize)> {
    let (mut replaced, mut open_bars) = (Vec::<(Token<'_>, usize)>::new(), 0);
    for (token, line) in tokens {
        let follows_term = match replaced.last() {
            None | Some((Token::Word("not"), _)) => false,
            Some((Token::Sign(sign), _)) => *sign == ")",
            Some(_) => true,
        };
        match token {
            Token::Sign("|") if !follows_term => {
                open_bars += 1;
                replaced.extend([(Token::Sign("+"), line), (Token::Sign("("), line)]);
            }
            Token::Sign("|") if open_bars > 0 => {
                open_bars -= 1;
                replaced.push((Token::Sign(")"), line));
            }
            Token::Sign(".") => {
                open_bars = 0;
                replaced.push((token, line));
            }
            _ => replaced.push((token, line)),
        }
    }
    replaced
}

/// The positions of the tokens that no bracket encloses. An opening bracket is one of them.
pub fn outermost<'s, 't>(
    tokens: &'s [Token<'t>],
) -> impl Iterator<Item = (usize, Token<'t>)> + use<'s, 't> {
    let mut depth = 0usize;
    tokens.iter().copied().enumerate().filter(move |(_, token)| {
        let is_outermost = depth == 0;
        match token {
            Token::Sign("(" | "{" | "[") => depth += 1,
            Token::Sign(")" | "}" | "]") => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outermost
    })
}

/// Splits at each of the `separators` that no bracket encloses. There is always one part.
pub fn split<'s, 't>(tokens: &'s [Token<'t>], separators: &[&str]) -> Vec<&'s [Token<'t>]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (position, token) in outermost(tokens) {
        if matches!(token, Token::Sign(sign) if separators.contains(&sign)) {
            parts.push(&tokens[start..position]);
            start = position + 1;
        }
    }
    parts.push(&tokens[start..]);
    parts
}

/// What is between the parentheses, if `tokens` is one pair of them and nothing else.
pub fn inside_parentheses<'s, 't>(tokens: &'s [Token<'t>]) -> Option<&'s [Token<'t>]> {
    match tokens {
        [Token::Sign("("), inside @ .., Token::Sign(")")] if outermost(tokens).count() == 1 => {
            Some(inside)
        }
        _ => None,
    }
}
