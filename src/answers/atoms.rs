//! Splits a line of an answer into atoms, and parses those that give a value.

use std::borrow::Cow;

use crate::base::asp::{string_end, unescaped};

/// What an atom says about its subject.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Predicate {
    Value,
    Member,
    /// One addend of the value. Addends are numbered, so one that is printed twice counts once.
    Addend(usize),
}

#[derive(Debug, PartialEq)]
pub(super) struct Statement<'t> {
    pub predicate: Predicate,
    pub name: Cow<'t, str>,
    /// For an element of an array.
    pub position: Option<usize>,
    /// The last argument, as it is written.
    pub value: &'t str,
}

/// A string or a parenthesis is not closed, or was never opened.
#[derive(Debug, PartialEq)]
pub(crate) struct Malformed;

/// The position of the first `separator` outside strings and parentheses, or else the length.
fn find_outermost(text: &str, separator: u8) -> Result<usize, Malformed> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            _ if byte == separator && depth == 0 => return Ok(at),
            b'"' => at += 1 + string_end(&text[at + 1..]).ok_or(Malformed)?,
            b'(' => depth += 1,
            b')' => depth = depth.checked_sub(1).ok_or(Malformed)?,
            _ => {}
        }
        at += 1;
    }
    if depth == 0 { Ok(at) } else { Err(Malformed) }
}

/// The atoms of a line. It ends after the first error.
pub(crate) fn split(mut line: &str) -> impl Iterator<Item = Result<&str, Malformed>> {
    std::iter::from_fn(move || {
        let rest = std::mem::take(&mut line).trim_start_matches(' ');
        (!rest.is_empty()).then(|| {
            let (atom, after) = rest.split_at(find_outermost(rest, b' ')?);
            line = after;
            Ok(atom)
        })
    })
}

/// A name as the `quoted` or the `prefixed` format spells it, and the text after it.
fn name(text: &str) -> Option<(Cow<'_, str>, &str)> {
    if let Some(word) = text.strip_prefix("id_") {
        let end = word
            .find(|next: char| !next.is_ascii_alphanumeric() && next != '_')
            .unwrap_or(word.len());
        return Some((word[..end].into(), &word[end..]));
    }
    let (inside, closing) = match text.strip_prefix('"') {
        Some(inside) => (inside, "\""),
        None => (text.strip_prefix("id(\"")?, "\")"),
    };
    let (name, rest) = inside.split_at(string_end(inside)?);
    Some((unescaped(name), rest.strip_prefix(closing)?))
}

/// A name or `element(name,position)`, and the text after it.
fn subject(text: &str) -> Option<(Cow<'_, str>, Option<usize>, &str)> {
    let Some(inside) = text.strip_prefix("element(") else {
        return name(text).map(|(name, rest)| (name, None, rest));
    };
    let (name, rest) = name(inside)?;
    let (position, rest) = rest.strip_prefix(',')?.split_once(')')?;
    Some((name, Some(position.parse().ok()?), rest))
}

/// `None` for an atom that is not about a name.
pub(super) fn parse(atom: &str) -> Option<Statement<'_>> {
    let forms = [
        ("value(", Predicate::Value),
        ("member(", Predicate::Member),
        ("addend(", Predicate::Addend(0)),
        ("dl(", Predicate::Value),
    ];
    let Some((inside, mut predicate)) =
        forms.iter().find_map(|&(start, predicate)| Some((atom.strip_prefix(start)?, predicate)))
    else {
        // clingcon and clingo-dl print `name=value`.
        let (name, position, rest) = subject(atom)?;
        return Some(Statement {
            predicate: Predicate::Value,
            name,
            position,
            value: rest.strip_prefix('=')?,
        });
    };
    let (name, mut position, rest) = subject(inside.strip_suffix(')')?)?;
    let (mut rest, mut numbers, mut count) = (rest.strip_prefix(',')?, [0; 2], 0_usize);
    while let Some(comma) = find_outermost(rest, b',').ok().filter(|&comma| comma < rest.len()) {
        *numbers.get_mut(count)? = rest[..comma].parse().ok()?;
        (rest, count) = (&rest[comma + 1..], count + 1);
    }
    if let Predicate::Addend(number) = &mut predicate {
        count = count.checked_sub(1)?;
        *number = numbers[count];
    }
    match count {
        0 => {}
        1 if position.is_none() => position = Some(numbers[0]),
        _ => return None,
    }
    Some(Statement { predicate, name, position, value: rest })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_name_is_read() {
        for (atom, name, position) in [
            (r#"value("a \"b\",\\",-3)"#, r#"a "b",\"#, None),
            ("value(id_x,2,-3)", "x", Some(2)),
            (r#"dl(element(id("a b"),4),-3)"#, "a b", Some(4)),
            (r#"addend("x",7,-3)"#, "x", None),
            (r#"addend("x",1,7,-3)"#, "x", Some(1)),
            (r#"element("a",0)=-3"#, "a", Some(0)),
            ("id_x=-3", "x", None),
        ] {
            assert_eq!(split(&format!("{atom} b")).collect::<Vec<_>>(), [Ok(atom), Ok("b")]);
            let statement = parse(atom).unwrap();
            assert_eq!(
                (&*statement.name, statement.position, statement.value),
                (name, position, "-3")
            );
        }
        for other in
            ["value(3,3)", r#"value("x")"#, r#"value("x",a,1)"#, r#"values("x",1)"#, r#""x""#]
        {
            assert_eq!(parse(other), None, "{other}");
        }
    }
}
