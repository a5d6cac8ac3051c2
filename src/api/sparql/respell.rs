//! Respells the few valid forms that spargebra misreads, refuses, or takes exponential time on.
//!
//! | Written | Given to spargebra | Or else it |
//! |---|---|---|
//! | `-1.50` as an operand, `:p +1` | `"-1.50"^^xsd:decimal` | loses the spelling, or reads the path `:p+` |
//! | `:a.b.c` | `:a\.b\.c` | ends the name at its second dot |
//! | `TRUE` | `true` | refuses it |
//! | `CONCAT (`, `COALESCE (`, `BNODE (` | no space | refuses it |
//! | `(?a AS ?b)` | `(COALESCE(?a) AS ?b)` | forgets `?b` in GROUP BY |
//! | REGEX or REPLACE without flags | empty flags | parses the arguments twice at each depth |
//!
//! No line is added or removed, and [`Respelled::column`] undoes the shifts within one.

use crate::model::terms::vocab::XSD;
use crate::syntax::tokens::{Token, TokenKind, tokens as turtle_tokens};
use std::ops::Range;

/// The tokens of a query. Unlike Turtle, it has variables, and a `<` that starts no IRI.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut found = Vec::new();
    let mut position = 0;
    while let Some(mut token) = turtle_tokens(&text[position..]).next() {
        token.start += position;
        let rest = &text[token.start..];
        let name_len = |name: &str| name.find(|c| !is_in_variable(c)).unwrap_or(name.len());
        let is_comparison = token.text.starts_with('<')
            && token.kind != TokenKind::Open
            && (token.kind == TokenKind::Unclosed || token.text[1..].contains(is_never_in_iri));
        if is_comparison {
            (token.kind, token.text) = (TokenKind::Punctuation, &rest[..1]);
        } else if rest.starts_with(['?', '$']) {
            token.text = &rest[..1 + name_len(&rest[1..])];
        } else if token.kind == TokenKind::At {
            token.text = token.text.split(['/', '+', '=']).next().unwrap_or("@");
        }
        position = token.end();
        found.push(token);
    }
    found
}

fn is_in_variable(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

fn is_never_in_iri(c: char) -> bool {
    c <= ' ' || "<\"{}|^`".contains(c)
}

pub fn is_variable(token: &Token<'_>) -> bool {
    token.text.len() > 1 && token.text.starts_with(['?', '$'])
}

pub fn is_keyword(token: &Token<'_>, keyword: &str) -> bool {
    token.text.eq_ignore_ascii_case(keyword)
}

pub struct Respelled<'a> {
    pub original: &'a str,
    pub text: String,
    /// In order: what is replaced, and by what.
    edits: Vec<(Range<usize>, String)>,
}

/// A bracket that has not been closed yet.
struct Bracket {
    /// Whether it holds expressions, in which a sign after an operand is an operator.
    holds_expressions: bool,
    /// For REGEX and REPLACE, how many more commas the call with flags has.
    commas_before_flags: Option<usize>,
    /// For a brace, whether a SELECT has been read in it.
    is_subquery: bool,
}

impl<'a> Respelled<'a> {
    pub fn new(original: &'a str) -> Self {
        let tokens = tokens(original);
        let mut edits = Vec::new();
        let mut open = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..position], &tokens[position + 1..]);
            let is_in_expression = open.last().is_some_and(|b: &Bracket| b.holds_expressions);
            let mut end = token.end();
            let mut replacement = respelled(token, before, after, is_in_expression);
            if let [next, ..] = after
                && ["concat", "coalesce", "bnode"]
                    .iter()
                    .any(|name| is_keyword(token, name))
                && next.text == "("
            {
                end = next.end();
                replacement = Some(format!(
                    "{}({}",
                    token.text,
                    &original[token.end()..next.start]
                ));
            }
            if track_brackets(token, before, &mut open) {
                replacement = Some(",'')".into());
            }
            edits.extend(replacement.map(|replacement| (token.start..end, replacement)));
        }

        let mut text = String::new();
        let mut copied_up_to = 0;
        for (replaced, replacement) in &edits {
            text.extend([&original[copied_up_to..replaced.start], replacement]);
            copied_up_to = replaced.end;
        }
        text += &original[copied_up_to..];
        Self {
            original,
            text,
            edits,
        }
    }

    /// The column as it was written, for a place in the respelled text. Both count from 1.
    pub fn column(&self, line: usize, column: usize) -> usize {
        let earlier_lines = self.original.split_inclusive('\n').take(line - 1);
        let line_start: usize = earlier_lines.map(str::len).sum();
        let mut written = column;
        for (replaced, replacement) in self.edits.iter().filter(|e| e.0.start >= line_start) {
            let start = 1 + self.original[line_start..replaced.start].chars().count();
            if written <= start {
                break;
            }
            let old_len = self.original[replaced.clone()].chars().count();
            written = (written + old_len)
                .saturating_sub(replacement.chars().count())
                .max(start);
        }
        written
    }
}

/// The replacement for one token, if it needs any.
fn respelled(
    token: &Token<'_>,
    before: &[Token<'_>],
    after: &[Token<'_>],
    is_in_expression: bool,
) -> Option<String> {
    let text = token.text;
    match token.kind {
        TokenKind::Number if text.len() > 1 && text.starts_with(['+', '-']) => {
            let is_operator = is_in_expression && before.last().is_some_and(ends_operand);
            (!is_operator).then(|| typed_number(text))
        }
        TokenKind::Word if is_keyword(token, "true") || is_keyword(token, "false") => {
            Some(text.to_ascii_lowercase())
        }
        TokenKind::Word => {
            let (prefix, local) = text.split_once(':')?;
            let escaped = || local.replace(r"\.", ".").replace('.', r"\.");
            local
                .contains('.')
                .then(|| format!("{prefix}:{}", escaped()))
        }
        _ => match (before, after) {
            ([.., function, bracket], [next, ..])
                if is_variable(token)
                    && bracket.text == "("
                    && is_keyword(next, "as")
                    && !is_keyword(function, "bind")
                    && is_in_group_by(before) =>
            {
                Some(format!("COALESCE({text})"))
            }
            _ => None,
        },
    }
}

fn is_in_group_by(before: &[Token<'_>]) -> bool {
    let mut latest_first = before.iter().rev();
    let clause = latest_first.find(|t| is_keyword(t, "group") || is_keyword(t, "select"));
    clause.is_some_and(|keyword| is_keyword(keyword, "group"))
}

fn ends_operand(token: &Token<'_>) -> bool {
    match token.kind {
        TokenKind::Open => false,
        TokenKind::Punctuation => is_variable(token) || token.text == "}",
        TokenKind::Number => !matches!(token.text, "+" | "-"),
        _ => !is_keyword(token, "distinct"),
    }
}

fn typed_number(form: &str) -> String {
    let datatype = if form.contains(['e', 'E']) {
        "double"
    } else if form.contains('.') {
        "decimal"
    } else {
        "integer"
    };
    format!(" \"{form}\"^^<{XSD}{datatype}>")
}

/// Keeps `open` up to date, and says whether `token` ends a call that lacks its flags.
fn track_brackets(token: &Token<'_>, before: &[Token<'_>], open: &mut Vec<Bracket>) -> bool {
    let follows = |keyword| before.last().is_some_and(|last| is_keyword(last, keyword));
    if token.kind == TokenKind::Open || token.text == "{" {
        // In a group, a bracket may also start a list or a path. FILTER may call a function.
        let is_in_clause = open
            .last()
            .is_none_or(|b| b.holds_expressions || b.is_subquery);
        let is_constraint = before.iter().rev().take(2).any(|t| is_keyword(t, "filter"));
        open.push(Bracket {
            holds_expressions: token.text == "("
                && (is_in_clause || is_constraint || follows("bind")),
            commas_before_flags: (follows("regex").then_some(2))
                .or(follows("replace").then_some(3)),
            is_subquery: false,
        });
    } else if token.kind == TokenKind::Close || token.text == "}" {
        let closed = open.pop();
        return token.text == ")" && closed.is_some_and(|b| b.commas_before_flags == Some(1));
    } else if let Some(innermost) = open.last_mut() {
        innermost.is_subquery |= is_keyword(token, "select");
        if token.text == "," {
            innermost.commas_before_flags =
                innermost.commas_before_flags.and_then(|n| n.checked_sub(1));
        }
    }
    false
}
