//! Repairs a statement by editing its text, a token at a time.

use super::fast_terms::without_delimiters;
use super::grammar::{Checks, Grammar, RepairedSpan};
use super::tokens::{Token, TokenKind, tokens};
use crate::model::terms::literal;
use crate::syntax::common::repair::{self, Repair, TagForm};
use std::ops::Range;

/// A part of a statement, and the text that is to stand in its place.
pub struct TextEdit {
    pub span: RepairedSpan,
    replacement: String,
    /// What oxttl is to judge instead, if it would refuse a replacement that we keep.
    stand_in: Option<String>,
}

impl TextEdit {
    fn new(repair: Repair, range: Range<usize>, replacement: String) -> Self {
        let span = RepairedSpan { repair, range };
        Self {
            span,
            replacement,
            stand_in: None,
        }
    }

    pub fn has_stand_in(&self) -> bool {
        self.stand_in.is_some()
    }

    fn text(&self, checks: Checks) -> &str {
        match (&self.stand_in, checks) {
            (Some(stand_in), Checks::All) => stand_in,
            _ => &self.replacement,
        }
    }
}

/// The repairs that the tokens of `text` need, in order.
pub fn find(text: &str, grammar: Grammar<'_>) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    let mut previous = None;
    for token in tokens(text) {
        if let Some(edit) = edit_of(token, previous, grammar) {
            edits.push(edit);
        }
        previous = Some(token);
    }
    edits
}

fn edit_of(
    token: Token<'_>,
    previous: Option<Token<'_>>,
    grammar: Grammar<'_>,
) -> Option<TextEdit> {
    if let Some(previous) = previous
        && previous.text == "^^"
        && iri_of(token, grammar).is_some_and(|iri| repair::needs_language_tag(&iri))
    {
        let datatype = previous.start..token.end();
        return Some(TextEdit::new(
            Repair::UntaggedLangString,
            datatype,
            " ".into(),
        ));
    }
    let range = token.start..token.end();
    match token.kind {
        TokenKind::Iri if !token.is_runaway_iri() => {
            let iri = repair::iri(&iri_of(token, grammar)?)?;
            Some(TextEdit::new(Repair::Iri, range, format!("<{iri}>")))
        }
        TokenKind::At if previous?.kind == TokenKind::String => tag_edit(&token.text[1..], range),
        _ => None,
    }
}

/// The edit for a language tag, which may end in a direction.
fn tag_edit(written: &str, range: Range<usize>) -> Option<TextEdit> {
    let repaired = repair::language_tag(written);
    let tag = repaired.as_deref().unwrap_or(written);
    let (language, direction) = tag.split_at(tag.find("--").unwrap_or(tag.len()));
    let is_irregular = TagForm::of(language) == TagForm::Irregular;
    let repair = match repaired {
        Some(_) => Repair::LanguageTag,
        None if is_irregular => Repair::IrregularTag,
        None => return None,
    };
    let mut edit = TextEdit::new(repair, range, format!("@{tag}"));
    if is_irregular {
        edit.stand_in = Some(format!("@und{direction}"));
    }
    Some(edit)
}

/// The IRI that `token` stands for. It may be relative or malformed.
fn iri_of(token: Token<'_>, grammar: Grammar<'_>) -> Option<String> {
    if token.kind == TokenKind::Iri {
        return Some(unescape_iri(without_delimiters(token.text)));
    }
    let Grammar::Turtle(directives) = grammar else {
        return None;
    };
    let name = token.as_prefixed_name()?;
    let namespace = directives.prefixes.get(name.prefix)?;
    Some([namespace, name.local].concat())
}

/// Resolves `\u` and `\U` escapes. Any other backslash stands for itself.
fn unescape_iri(mut text: &str) -> String {
    let mut iri = String::new();
    while let Some(at) = text.find('\\') {
        let (c, len) = match literal::read_escape(&text[at..]) {
            Some(escape) if text[at + 1..].starts_with(['u', 'U']) => escape,
            _ => ('\\', 1),
        };
        iri.push_str(&text[..at]);
        iri.push(c);
        text = &text[at + len..];
    }
    iri + text
}

/// `text` with the `edits` made, for a parser that makes these `checks`.
pub fn apply(edits: &[TextEdit], text: &str, checks: Checks) -> String {
    let mut edited = String::new();
    let mut copied = 0;
    for edit in edits {
        edited.push_str(&text[copied..edit.span.range.start]);
        edited.push_str(edit.text(checks));
        copied = edit.span.range.end;
    }
    edited + &text[copied..]
}

/// Where `offset` of the judged text was before the `edits`. Within an edit, that is its start.
pub fn original_offset(edits: &[TextEdit], mut offset: usize) -> usize {
    for edit in edits {
        let range = &edit.span.range;
        let len = edit.text(Checks::All).len();
        if offset < range.start + len {
            return offset.min(range.start);
        }
        offset = offset - len + range.len();
    }
    offset
}
