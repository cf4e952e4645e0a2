//! Finds the statements of a file of rules, and the atoms in each.

use super::token::{Token, tokens};

pub struct Statement<'t> {
    pub line: usize,
    /// Without the closing dot.
    pub tokens: Vec<Token<'t>>,
}

pub struct Atom<'s, 't> {
    pub name: &'t str,
    /// The tokens of each argument. A pool, `p(1,2; 3,4)`, is one atom for each part.
    pub arguments: Vec<&'s [Token<'t>]>,
    /// Whether its statement can make it true.
    pub is_derived: bool,
}

/// These end with `[…]` after their dot.
const WITH_BRACKETS: [Token<'_>; 4] =
    [Token::Sign(":~"), Token::Word("#heuristic"), Token::Word("#external"), Token::Word("#const")];
const AGGREGATES: [&str; 4] = ["#count", "#sum", "#min", "#max"];

fn until<'t>(tokens: impl Iterator<Item = (Token<'t>, usize)>, end: &str) -> Vec<Token<'t>> {
    tokens.map(|(token, _)| token).take_while(|&token| token != Token::Sign(end)).collect()
}

pub fn statements(text: &str) -> Vec<Statement<'_>> {
    let (mut statements, mut tokens) = (Vec::new(), tokens(text).into_iter().peekable());
    while let Some(&(first, line)) = tokens.peek() {
        let mut own = until(&mut tokens, ".");
        if WITH_BRACKETS.contains(&first)
            && tokens.peek().is_some_and(|next| next.0 == Token::Sign("["))
        {
            own.extend(until(&mut tokens, "]"));
        }
        statements.push(Statement { line, tokens: own });
    }
    statements
}

/// What stands before the parenthesis that closes `tokens`, cut at each outermost `separator`.
fn parts<'s, 't>(tokens: &'s [Token<'t>], separator: &str) -> (Vec<&'s [Token<'t>]>, usize) {
    let (mut parts, mut start, mut depth, mut end) = (Vec::new(), 0, 0, tokens.len());
    for (position, &token) in tokens.iter().enumerate() {
        match token {
            Token::Sign("(") => depth += 1,
            Token::Sign(")") if depth == 0 => {
                end = position;
                break;
            }
            Token::Sign(")") => depth -= 1,
            Token::Sign(sign) if depth == 0 && sign == separator => {
                parts.push(&tokens[start..position]);
                start = position + 1;
            }
            _ => {}
        }
    }
    parts.push(&tokens[start..end]);
    (parts, end)
}

impl<'t> Statement<'t> {
    /// Its first word, if that starts with `#` and is no aggregate's.
    pub fn directive(&self) -> Option<&'t str> {
        let Some(&Token::Word(word)) = self.tokens.first() else { return None };
        let is_term =
            AGGREGATES.contains(&word) || ["#inf", "#sup", "#true", "#false"].contains(&word);
        (word.starts_with('#') && !is_term).then_some(word)
    }

    /// All that looks like an atom with arguments. A function term outside any atom counts as one.
    pub fn atoms(&self) -> Vec<Atom<'_, 't>> {
        let mut is_in_head = matches!(self.directive(), None | Some("#external"));
        // An element of the head is `atom : condition`, or in an aggregate `terms : atom : condition`.
        let (mut colons, mut colons_before_atom) = (0, 0);
        let (mut atoms, mut rest, mut previous) = (Vec::new(), &self.tokens[..], None);
        while let [token, after @ ..] = rest {
            rest = after;
            match (*token, after) {
                (Token::Sign(":-" | ":~"), _) => is_in_head = false,
                (Token::Sign(":"), _) => colons += 1,
                (Token::Sign(";" | "|"), _) => colons = 0,
                (Token::Word(word), _) if AGGREGATES.contains(&word) => colons_before_atom = 1,
                (Token::Word(name), [Token::Sign("("), inside @ ..]) if name != "not" => {
                    let is_derived = is_in_head
                        && colons == colons_before_atom
                        && previous != Some(Token::Word("not"));
                    let (pool, length) = parts(inside, ";");
                    atoms.extend(pool.into_iter().map(|part| Atom {
                        name,
                        arguments: parts(part, ",").0,
                        is_derived,
                    }));
                    rest = &inside[length..];
                }
                _ => {}
            }
            previous = Some(*token);
        }
        atoms
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The atoms as `name/arity`, with `!` after those that are derived.
    fn outline(text: &str) -> String {
        let name = |atom: Atom<'_, '_>| {
            format!(
                "{}/{}{}",
                atom.name,
                atom.arguments.len(),
                if atom.is_derived { "!" } else { "" }
            )
        };
        let names =
            |statement: &Statement<'_>| statement.atoms().into_iter().map(name).collect::<Vec<_>>();
        statements(text).iter().flat_map(names).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn heads_are_told_from_bodies_and_conditions() {
        for (text, expected) in [
            ("a(1..2,f(x,y)) :- b(X), not c(X). d(1).", "a/2! b/1 c/1 d/1!"),
            ("1 { a(X) : b(X), c(X); d(X) } 1 :- e(X).", "a/1! b/1 c/1 d/1! e/1"),
            ("a(X) : b(X) | c(X); not d(X).", "a/1! b/1 c/1! d/1"),
            ("#sum { 1,X : a(X) : b(X); 2 : c(2) } > 1.", "a/1! b/1 c/1!"),
            ("a(1,2; 3). :- #count { X : b(X) } > 1.", "a/2! a/1! b/1"),
            (":~ a(X). [X@1] b(1). #external c(X) : d(X). [true] e(1).", "a/1 b/1! c/1! d/1 e/1!"),
            ("#show a(X) : b(X). #minimize { X : c(X) }.", "a/1 b/1 c/1"),
            ("% a(1).\n%* b(1). %* é *% c(1). *% d(\"% :- \\\" .\"). e(1).", "d/1! e/1!"),
            ("%* % *%\n a(1). *% b(1). é(", "b/1!"),
        ] {
            assert_eq!(outline(text), expected, "{text}");
        }
    }
}
