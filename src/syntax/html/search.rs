//! Finds the JSON-LD `script` elements of a page, its base and its encoding, with the tokenizer of html5ever.
//!
//! A tree would know no lines, and takes quadratic time to build if the page nests deep.

use super::script::Script;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};
use std::cell::RefCell;

/// How much of the page the tokenizer gets at a time. Its strings cannot be longer than 4 GiB.
const PIECE_BYTES: usize = 1 << 20;

/// What was found in a page.
#[derive(Default)]
pub struct Found {
    pub scripts: Vec<Script>,
    /// The `href` of the first `base` element that has one.
    pub base: Option<String>,
    /// The name of the encoding that the first such `meta` element declares.
    pub charset: Option<String>,
    /// Whether the text that comes next belongs to the last of the scripts.
    is_in_script: bool,
}

pub fn find(mut page: &str) -> Found {
    let tokenizer = Tokenizer::new(Sink::default(), TokenizerOpts::default());
    let queue = BufferQueue::default();
    while !page.is_empty() {
        let (piece, rest) = page.split_at(page.floor_char_boundary(PIECE_BYTES));
        queue.push_back(StrTendril::from_slice(piece));
        // It would stop early only if the sink asked to run a script.
        let _ = tokenizer.feed(&queue);
        page = rest;
    }
    tokenizer.end();
    tokenizer.sink.0.take()
}

#[derive(Default)]
struct Sink(RefCell<Found>);

impl TokenSink for Sink {
    type Handle = ();

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<()> {
        let mut found = self.0.borrow_mut();
        match token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                found.start(&tag, line);
                return how_to_go_on(&tag);
            }
            Token::TagToken(_) => found.is_in_script = false,
            Token::CharacterTokens(text) if found.is_in_script => {
                if let Some(script) = found.scripts.last_mut() {
                    script.text += &text;
                }
            }
            _ => {}
        }
        TokenSinkResult::Continue
    }
}

impl Found {
    fn start(&mut self, tag: &Tag, line: u64) {
        self.is_in_script = &*tag.name == "script"
            && !tag.self_closing
            && attribute(tag, "type").is_some_and(is_json_ld);
        if self.is_in_script {
            let text = String::new();
            self.scripts.push(Script { line, text });
        } else if &*tag.name == "base" && self.base.is_none() {
            self.base = attribute(tag, "href").map(|href| href.trim().into());
        } else if &*tag.name == "meta" && self.charset.is_none() {
            self.charset = charset(tag).map(String::from);
        }
    }
}

/// In some elements a `<` opens no tag. XHTML writes `<script src="a.js"/>`, which has no content.
fn how_to_go_on(tag: &Tag) -> TokenSinkResult<()> {
    match &*tag.name {
        _ if tag.self_closing => TokenSinkResult::Continue,
        "script" => TokenSinkResult::RawData(RawKind::ScriptData),
        "title" | "textarea" => TokenSinkResult::RawData(RawKind::Rcdata),
        "style" | "xmp" | "iframe" | "noembed" | "noframes" => {
            TokenSinkResult::RawData(RawKind::Rawtext)
        }
        "plaintext" => TokenSinkResult::Plaintext,
        _ => TokenSinkResult::Continue,
    }
}

fn attribute<'a>(tag: &'a Tag, name: &str) -> Option<&'a str> {
    let found = tag.attrs.iter().find(|each| &*each.name.local == name)?;
    Some(&found.value)
}

/// The `name` in `<meta charset="name">`, or in the older `<meta content="text/html; charset=name">`.
fn charset(meta: &Tag) -> Option<&str> {
    if let Some(name) = attribute(meta, "charset") {
        return Some(name);
    }
    let (key, name) = attribute(meta, "content")?.rsplit_once('=')?;
    let is_charset = key.trim_end().to_ascii_lowercase().ends_with("charset");
    is_charset.then(|| name.trim_matches([' ', '"', '\'', ';']))
}

/// A media type may have parameters, as in `application/ld+json;profile=…`.
fn is_json_ld(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default();
    essence.trim().eq_ignore_ascii_case("application/ld+json")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_scripts_of_the_right_type_count() {
        let page = "<!-- <script type=application/ld+json>1</script> -->\r\n\
                    <textarea><script type=application/ld+json>2</script></textarea>\r\n\
                    <script>'<script type=application/ld+json>3'</script>\r\n\
                    <SCRIPT TYPE='Application/LD+JSON; x=y'>\"<b>&amp;\"</SCRIPT>";
        let scripts = find(page).scripts;
        let found: Vec<_> = scripts
            .iter()
            .map(|each| (each.line, &*each.text))
            .collect();
        assert_eq!(found, [(4, "\"<b>&amp;\"")]);
    }
}
