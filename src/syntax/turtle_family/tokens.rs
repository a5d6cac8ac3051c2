//! Where the tokens of Turtle start and end. Whether they are valid is for oxttl to say.
//!
//! Any text can be split, so this also serves malformed statements, and the languages that borrow
//! Turtle's terms: N3 and SPARQL.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An IRI with its angle brackets.
    Iri,
    /// A string with its quotes.
    String,
    /// `@` and what follows: a language tag or a directive.
    At,
    /// `_:` and a label.
    BlankLabel,
    Number,
    /// A prefixed name or a keyword.
    Word,
    /// Starts a level of nesting: `[`, `(`, `<<`, `<<(` or `{|`.
    Open,
    /// Ends a level of nesting.
    Close,
    /// An IRI or string without its end.
    Unclosed,
    /// Anything else, such as `.`, `^^` or the brace of a graph.
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
}

impl<'a> Token<'a> {
    /// The offset after its last byte.
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Whether a statement that starts with this token is a directive.
    pub fn is_directive(&self) -> bool {
        self.kind == TokenKind::At || self.is_undotted_directive()
    }

    /// Whether it starts a directive in SPARQL's spelling, which ends without a dot.
    pub fn is_undotted_directive(&self) -> bool {
        ["prefix", "base", "version"]
            .iter()
            .any(|keyword| self.text.eq_ignore_ascii_case(keyword))
    }

    /// Whether N-Triples and N-Quads have no such token.
    pub fn is_turtle_only(&self) -> bool {
        match self.kind {
            TokenKind::Iri | TokenKind::BlankLabel | TokenKind::Unclosed => false,
            TokenKind::String => self.text.starts_with('\'') || self.text.starts_with("\"\"\""),
            TokenKind::At => matches!(self.text, "@prefix" | "@base"),
            _ => !matches!(self.text, "." | "^^" | "<<(" | ")>>"),
        }
    }

    /// Whether it is an IRI that holds a second `<`, as in `<a <b>`. Most likely a `>` is missing.
    pub fn is_runaway_iri(&self) -> bool {
        self.kind == TokenKind::Iri && self.text[1..].contains('<')
    }

    pub fn as_prefixed_name(&self) -> Option<PrefixedName<'a>> {
        if self.kind != TokenKind::Word {
            return None;
        }
        let (prefix, local) = self.text.split_once(':')?;
        Some(PrefixedName { prefix, local })
    }
}

/// The two sides of the colon in `prefix:local`.
pub struct PrefixedName<'a> {
    pub prefix: &'a str,
    pub local: &'a str,
}

/// The tokens of `text`, without white space and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip_space(text.as_bytes(), end);
        if start == text.len() {
            return None;
        }
        let (kind, len) = scan_token(&text.as_bytes()[start..]);
        end = text.ceil_char_boundary(start + len);
        Some(Token {
            kind,
            text: &text[start..end],
            start,
        })
    })
}

pub fn starts_with_directive(text: &str) -> bool {
    tokens(text)
        .next()
        .is_some_and(|first| first.is_directive())
}

/// Whether `text` has only white space and comments.
pub fn has_no_token(text: &str) -> bool {
    skip_space(text.as_bytes(), 0) == text.len()
}

/// The first offset from `at` on that is not white space and not in a comment.
fn skip_space(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => at += line_len(&text[at..]),
            _ => return at,
        }
    }
}

/// The length of the first line of `text`, without its line end.
pub fn line_len(text: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())
}

/// The offset at which the last line of `text` starts.
pub fn last_line_start(text: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b'\r', text).map_or(0, |line_end| line_end + 1)
}

/// The kind and the length of the token that `text` starts with.
fn scan_token(text: &[u8]) -> (TokenKind, usize) {
    match text {
        [b'<', b'<', b'(', ..] => (TokenKind::Open, 3),
        [b')', b'>', b'>', ..] => (TokenKind::Close, 3),
        [b'<', b'<', ..] | [b'{', b'|', ..] => (TokenKind::Open, 2),
        [b'>', b'>', ..] | [b'|', b'}', ..] => (TokenKind::Close, 2),
        [b'[' | b'(', ..] => (TokenKind::Open, 1),
        [b']' | b')', ..] => (TokenKind::Close, 1),
        [b'^', b'^', ..] | [b'=', b'>', ..] => (TokenKind::Punctuation, 2),
        [b'<', ..] => scan_iri(text),
        [b'"' | b'\'', ..] => scan_string(text),
        [b'@', rest @ ..] => {
            // This takes more than a language tag may hold, so that a bad one is repaired whole.
            let len = count_while(rest, |byte| is_name_byte(byte) || b"/+@=".contains(&byte));
            (TokenKind::At, 1 + len)
        }
        [b'_', b':', label @ ..] => (TokenKind::BlankLabel, 2 + name_len(label)),
        [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => {
            (TokenKind::Number, number_len(text))
        }
        [byte, ..] if is_name_byte(*byte) || *byte == b':' => (TokenKind::Word, word_len(text)),
        _ => (TokenKind::Punctuation, 1),
    }
}

fn scan_iri(text: &[u8]) -> (TokenKind, usize) {
    match memchr::memchr3(b'>', b'\n', b'\r', text) {
        Some(end) if text[end] == b'>' => (TokenKind::Iri, end + 1),
        Some(line_end) => (TokenKind::Unclosed, line_end),
        None => (TokenKind::Unclosed, text.len()),
    }
}

/// `text` starts with a quote. A short string that is not closed ends with its line, and a long
/// one with the text.
fn scan_string(text: &[u8]) -> (TokenKind, usize) {
    let quote = text[0];
    let is_long = text.starts_with(&[quote; 3]);
    let delimiter = if is_long { &text[..3] } else { &text[..1] };
    let mut at = delimiter.len();
    while let Some(rest) = text.get(at..)
        && let Some(found) = memchr::memchr3(quote, b'\\', b'\n', rest)
    {
        if !is_long && let Some(line_end) = memchr::memchr2(b'\n', b'\r', &rest[..=found]) {
            return (TokenKind::Unclosed, at + line_end);
        }
        at += found;
        if text[at..].starts_with(delimiter) {
            return (TokenKind::String, at + delimiter.len());
        }
        let escapes_next = text[at] == b'\\' && !matches!(text.get(at + 1), Some(b'\n' | b'\r'));
        at += if escapes_next { 2 } else { 1 };
    }
    let len = if is_long { text.len() } else { line_len(text) };
    (TokenKind::Unclosed, len)
}

/// The length of the string that `text` starts with, quotes included. `None` if it is not closed.
#[inline]
pub fn string_len(text: &[u8]) -> Option<usize> {
    match scan_string(text) {
        (TokenKind::String, len) => Some(len),
        _ => None,
    }
}

/// The length of the sign, digits, fraction and exponent that `text` starts with, each optional.
pub fn number_len(text: &[u8]) -> usize {
    let skip_digits = |at: usize| at + count_while(&text[at..], |byte| byte.is_ascii_digit());
    let skip_sign = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let mut at = skip_digits(skip_sign(0));
    // Any other dot ends the statement.
    if let [b'.', b'0'..=b'9' | b'e' | b'E', ..] = text[at..] {
        at = skip_digits(at + 1);
    }
    if let [b'e' | b'E', ..] = text[at..] {
        at = skip_digits(skip_sign(at + 1));
    }
    at
}

/// The length of the keyword or prefixed name that `text` starts with.
fn word_len(text: &[u8]) -> usize {
    let prefix_len = count_while(text, |byte| is_name_byte(byte) || byte == b'.');
    match &text[prefix_len..] {
        [b':', local @ ..] => prefix_len + 1 + local_name_len(local),
        _ => len_without_final_dots(&text[..prefix_len]),
    }
}

/// The length of what follows the colon of a prefixed name. It may hold dots, but not end in one.
fn local_name_len(text: &[u8]) -> usize {
    if let [b'.' | b'-', ..] = text {
        return 0;
    }
    let mut at = 0;
    let mut len = 0;
    loop {
        match text[at..] {
            [b'.', ..] => {
                at += 1;
                continue;
            }
            [b'\\', b'!'..=b'~', ..] => at += 2,
            [byte, ..] if is_name_byte(byte) || byte == b':' || byte == b'%' => at += 1,
            _ => return len,
        }
        len = at;
    }
}

/// The length of the name that `text` starts with. It may hold dots, but not end in one.
#[inline]
pub fn name_len(text: &[u8]) -> usize {
    let len = count_while(text, |byte| is_name_byte(byte) || byte == b'.');
    len_without_final_dots(&text[..len])
}

/// Whether `byte` may be part of a name. Every byte outside ASCII passes.
#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-' || !byte.is_ascii()
}

#[inline]
pub fn len_without_final_dots(text: &[u8]) -> usize {
    let last_other = text.iter().rposition(|&byte| byte != b'.');
    last_other.map_or(0, |last| last + 1)
}

/// How many bytes at the start of `text` pass `test`.
#[inline]
pub fn count_while(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| test(byte)).count()
}

/// The labels of the blank nodes in `text`, without `_:`.
pub fn blank_labels(text: &str) -> foldhash::HashSet<&str> {
    tokens(text)
        .filter(|token| token.kind == TokenKind::BlankLabel)
        .map(|token| &token.text["_:".len()..])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<&str> {
        tokens(text).map(|token| token.text).collect()
    }

    #[test]
    fn a_dot_belongs_to_a_name_or_number_only_inside_it() {
        assert_eq!(
            texts(":a.b :p 1.5, 2. # done"),
            [":a.b", ":p", "1.5", ",", "2", "."]
        );
    }

    #[test]
    fn an_unclosed_string_ends_with_its_line() {
        assert_eq!(texts("\"open .\n<next>"), ["\"open .", "<next>"]);
    }
}
