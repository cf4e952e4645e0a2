//! Rewrites a model's constraints, so that they can be left out or switched.
//!
//! The compiler turns constraints into domains, merges variables and shares expressions, so the FlatZinc
//! cannot say which item a conclusion rests on. Under `switch -> (…)` in the source, it keeps them apart itself.

use std::ops::Range;

use super::items::{Item, Kind, filler_length, token_length};
use super::sources::SourceFile;

/// The FlatZinc gets a call for each switch.
pub(crate) const SWITCH_CALL: &str = "constraint fzn2lp_named_switch(";
pub(crate) const SWITCHES: &str = "
predicate fzn2lp_named_switch(int: id, string: instance, var bool: switch);
function var bool: fzn2lp_switch(int: id, string: instance) :: promise_total =
    let { var bool: switch; constraint fzn2lp_named_switch(id, instance, switch); } in switch;
";

/// What becomes of a part of the model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum State {
    /// A constraint is left out. A variable loses its domain.
    Off,
    On,
    Switched,
    /// Each instance of its loop has a switch of its own.
    SwitchedInstances,
    /// Only these instances stay, each as a string literal.
    Instances(Vec<String>),
}

/// A constraint item, or the declaration of a variable with a domain.
pub(crate) struct Part<'s> {
    pub file: &'s SourceFile,
    /// The constraint's expression, or the whole declaration.
    pub shown: Range<usize>,
    /// A constraint's name, without its quotes.
    pub name: Option<&'s str>,
    /// A declaration's domain.
    domain: Option<Range<usize>>,
    /// If the constraint is nested `forall`s, the innermost body and their variables.
    looped: Option<(Range<usize>, Vec<&'s str>)>,
}

#[derive(Clone, Copy)]
struct Token<'s> {
    text: &'s str,
    start: usize,
    /// How many brackets are open around it.
    depth: usize,
}

fn tokens<'s>(text: &'s str, span: &Range<usize>) -> Vec<Token<'s>> {
    let (mut tokens, mut start, mut depth) = (Vec::new(), span.start, 0_usize);
    while start < span.end {
        let text_of = &text[start..start + token_length(&text[start..])];
        depth = depth.saturating_sub([")", "]", "}"].contains(&text_of).into());
        tokens.push(Token { text: text_of, start, depth });
        depth += usize::from(["(", "[", "{"].contains(&text_of));
        start += text_of.len();
        start += filler_length(&text[start..]);
    }
    tokens
}

fn span(tokens: &[Token<'_>]) -> Option<Range<usize>> {
    Some(tokens.first()?.start..tokens.last().map(|last| last.start + last.text.len())?)
}

/// What is inside the bracket that `tokens` start with, and what follows it.
fn bracketed<'t, 's>(
    tokens: &'t [Token<'s>],
    open: &str,
) -> Option<(&'t [Token<'s>], &'t [Token<'s>])> {
    let (first, rest) = tokens.split_first().filter(|(first, _)| first.text == open)?;
    let close = rest.iter().position(|token| token.depth == first.depth)?;
    Some((&rest[..close], &rest[close + 1..]))
}

/// The body and the generators of `forall(generators)(body)` or `forall([body | generators])`.
fn forall<'t, 's>(tokens: &'t [Token<'s>]) -> Option<(&'t [Token<'s>], &'t [Token<'s>])> {
    if let Some((inside, [])) = bracketed(tokens, "(") {
        return forall(inside);
    }
    let (_, rest) = tokens.split_first().filter(|(first, _)| first.text == "forall")?;
    let (first, rest) = bracketed(rest, "(")?;
    if let Some((body, [])) = bracketed(rest, "(") {
        return Some((body, first));
    }
    let (list, _) =
        bracketed(first, "[").filter(|(_, after)| after.is_empty() && rest.is_empty())?;
    let bar = list.iter().position(|token| token.text == "|" && token.depth == list[0].depth)?;
    Some((&list[..bar], &list[bar + 1..]))
}

/// The variables of `i, j in S where i < j, k = i + j`.
fn variables<'s>(generators: &[Token<'s>]) -> Vec<&'s str> {
    let is_comma = |token: &Token<'_>| token.text == "," && token.depth == generators[0].depth;
    generators
        .split(is_comma)
        .filter_map(|part| Some(part.first()?.text))
        .filter(|&name| name != "_")
        .collect()
}

impl<'s> Part<'s> {
    pub fn of(file: &'s SourceFile, item: &Item) -> Option<Self> {
        let is_candidate = item.kind == Kind::Constraint
            || matches!(item.kind, Kind::Declaration { is_left_out: false, .. });
        let tokens = is_candidate.then(|| tokens(&file.text, &item.span))?;
        let whole = Self { file, shown: item.span.clone(), name: None, domain: None, looped: None };
        if item.kind != Kind::Constraint {
            let colon = tokens.iter().position(|token| token.text == ":" && token.depth == 0)?;
            let var = tokens[..colon].iter().position(|token| token.text == "var")?;
            let domain = Some(&tokens[var + 1..colon]).filter(|own| {
                own.first().is_some_and(|first| !["int", "bool", "set"].contains(&first.text))
            });
            return Some(Self { domain: Some(span(domain?)?), ..whole });
        }
        let (name, mut body) = match &tokens[1..] {
            [colons, name, rest @ ..] if colons.text == "::" => {
                (Some(name.text.trim_matches('"')), rest)
            }
            rest => (None, rest),
        };
        let (shown, mut names) = (span(body)?, Vec::new());
        while let Some((inner, generators)) = forall(body) {
            let own = variables(generators);
            // An inner variable would hide the outer one from the instance's name.
            if own.iter().any(|name| names.contains(name)) {
                break;
            }
            names.extend(own);
            body = inner;
        }
        let looped = span(body).filter(|_| !names.is_empty()).map(|body| (body, names));
        Some(Self { shown, name, looped, ..whole })
    }

    pub fn is_declaration(&self) -> bool {
        self.domain.is_some()
    }

    pub fn is_loop(&self) -> bool {
        self.looped.is_some()
    }

    /// The bytes to replace, and their replacement.
    fn edit(&self, id: usize, state: &State) -> Option<(Range<usize>, String)> {
        let under = |condition: String, bytes: &Range<usize>| {
            Some((bytes.clone(), format!("{condition} -> ({})", &self.file.text[bytes.clone()])))
        };
        let instance = |names: &[&str]| {
            let parts: Vec<_> = names.iter().map(|name| format!(r"{name} = \({name})")).collect();
            format!("\"{}\"", parts.join(", "))
        };
        match (state, &self.domain, &self.looped) {
            (State::Off, Some(domain), _) => Some((domain.clone(), "int".into())),
            (State::Off, None, _) => Some((self.shown.clone(), "true".into())),
            (State::Switched, None, _) => under(format!("fzn2lp_switch({id}, \"\")"), &self.shown),
            (State::SwitchedInstances, _, Some((body, names))) => {
                under(format!("fzn2lp_switch({id}, {})", instance(names)), body)
            }
            (State::Instances(kept), _, Some((body, names))) => {
                let (kept, own) = (kept.join(", "), instance(names));
                under(format!("exists(fzn2lp_kept in [\"\", {kept}])(fzn2lp_kept = {own})"), body)
            }
            _ => None,
        }
    }
}

/// The text of `file` with its `parts` in these states. It no longer includes the user's other files.
pub(crate) fn rewritten(file: &SourceFile, parts: &[Part<'_>], states: &[State]) -> String {
    let own =
        parts.iter().zip(states).enumerate().filter(|(_, (part, _))| std::ptr::eq(part.file, file));
    let mut edits: Vec<_> = own.filter_map(|(id, (part, state))| part.edit(id, state)).collect();
    edits.extend(file.own_includes.iter().map(|bytes| (bytes.clone(), "constraint true".into())));
    edits.sort_by_key(|edit| edit.0.start);
    let (mut text, mut copied) = (String::new(), 0);
    for (bytes, replacement) in edits {
        text.extend([&file.text[copied..bytes.start], &replacement]);
        copied = bytes.end;
    }
    text + &file.text[copied..]
}

#[cfg(test)]
mod tests {
    use super::super::items::items;
    use super::*;

    #[test]
    fn only_a_whole_loop_gets_a_switch_for_each_instance() {
        let rewrite = |text: &str, state: State| {
            let (path, absolute, own_includes) = Default::default();
            let file =
                SourceFile { path, absolute, own_includes, text: text.into(), items: items(text) };
            rewritten(&file, &[Part::of(&file, &file.items[0]).unwrap()], &[state])
        };
        for (text, expected) in [
            (
                r#"constraint :: "n" (forall(i, j in S where f(i, j))(forall([a[k] | k in {1, 2}])));"#,
                r#"constraint :: "n" (forall(i, j in S where f(i, j))(forall([fzn2lp_switch(0, "i = \(i), j = \(j), k = \(k)") -> (a[k]) | k in {1, 2}])));"#,
            ),
            (r"constraint forall(i in S)(a[i]) \/ b;", r"constraint forall(i in S)(a[i]) \/ b;"),
            ("constraint forall(a);", "constraint forall(a);"),
        ] {
            assert_eq!(rewrite(text, State::SwitchedInstances), expected);
        }
        assert_eq!(
            rewrite("array[1..2] of var 1..n: x;", State::Off),
            "array[1..2] of var int: x;"
        );
    }
}
