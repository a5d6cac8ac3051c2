//! Parses a pattern of XPath, and writes it in the syntax of fancy-regex.
//!
//! The two syntaxes give many of the same texts different meanings. So nothing is copied: each
//! character is written as its code, and each class as the ranges that it comes to.

use super::classes;
use regex_syntax::hir::ClassUnicode;
use std::iter::Peekable;
use std::str::Chars;

/// How deep groups and subtractions may nest. It is less than fancy-regex allows.
const DEEPEST: usize = 30;
const MOST_TRANSLATED_BYTES: usize = 16 << 20;

const LINE_START: &str = "(?m:^)";
const LINE_END: &str = "(?m:$)";

#[derive(Clone, Copy)]
pub struct Flags {
    dot_matches_all: bool,
    is_multi_line: bool,
    ignores_case: bool,
    ignores_spaces: bool,
    pub is_literal: bool,
}

impl Flags {
    pub fn parse(letters: &str) -> Option<Self> {
        let are_known = letters.chars().all(|letter| "smixq".contains(letter));
        are_known.then(|| Self {
            dot_matches_all: letters.contains('s'),
            is_multi_line: letters.contains('m'),
            ignores_case: letters.contains('i'),
            ignores_spaces: letters.contains('x'),
            is_literal: letters.contains('q'),
        })
    }
}

pub enum Refusal {
    Invalid,
    TooLarge,
}

type Parsed<T> = Result<T, Refusal>;

pub struct Translated {
    pub text: String,
}

impl Translated {
    /// The pattern for a text that ends in a line feed, if it has to be another.
    pub fn for_final_line_feed(&self) -> Option<String> {
        let mut exact = self.text.clone();
        for anchor in [LINE_START, LINE_END] {
            exact = exact.replace(anchor, &format!(r"(?:{anchor}(?!\z))"));
        }
        (exact != self.text).then_some(exact)
    }
}

pub fn translate(pattern: &str, flags: Flags) -> Parsed<Translated> {
    let pattern = if flags.ignores_spaces && !flags.is_literal {
        &without_spaces(pattern)
    } else {
        pattern
    };
    let mut parser = Parser {
        chars: pattern.chars().peekable(),
        flags,
        is_closed: Vec::new(),
    };
    let mut text = String::from(if flags.ignores_case { "(?i)" } else { "" });
    if flags.is_literal {
        text.extend(parser.chars.by_ref().map(char_text));
    } else {
        text += &parser.alternatives(0)?;
    }
    match parser.chars.next() {
        Some(_) => Err(Refusal::Invalid),
        None => Ok(Translated { text }),
    }
}

/// The flag `x` drops white space, but for that in classes.
fn without_spaces(pattern: &str) -> String {
    let mut kept = String::new();
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    for c in pattern.chars() {
        if open_classes == 0 && matches!(c, ' ' | '\t' | '\n' | '\r') {
            continue;
        }
        match c {
            '[' if !is_escaped => open_classes += 1,
            ']' if !is_escaped => open_classes = open_classes.saturating_sub(1),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        kept.push(c);
    }
    kept
}

struct Parser<'a> {
    chars: Peekable<Chars<'a>>,
    flags: Flags,
    /// For each capturing group that has been opened, whether its end has been read.
    is_closed: Vec<bool>,
}

/// What a backslash starts, other than a back-reference.
enum Escape {
    Char(char),
    Class(ClassUnicode),
}

impl Parser<'_> {
    fn next(&mut self) -> Parsed<char> {
        self.chars.next().ok_or(Refusal::Invalid)
    }

    fn accept(&mut self, wanted: char) -> bool {
        self.chars.next_if_eq(&wanted).is_some()
    }

    fn expect(&mut self, wanted: char) -> Parsed<()> {
        self.accept(wanted).then_some(()).ok_or(Refusal::Invalid)
    }

    /// Reads up to the end of the pattern or of the group.
    fn alternatives(&mut self, depth: usize) -> Parsed<String> {
        let mut text = String::new();
        while let Some(c) = self.chars.next_if(|&c| c != ')') {
            if depth > DEEPEST || text.len() > MOST_TRANSLATED_BYTES {
                return Err(Refusal::TooLarge);
            }
            if c == '|' {
                text.push('|');
                continue;
            }
            let atom = self.atom(c, depth)?;
            match self.quantifier()? {
                // fancy-regex refuses to repeat what is only an anchor or empty.
                Some(quantifier) if c == '^' || c == '$' || atom.starts_with("(?:") => {
                    text += &format!(r"(?:{atom}|[^\s\S]){quantifier}");
                }
                Some(quantifier) => text.extend([atom, quantifier]),
                None => text += &atom,
            }
        }
        Ok(text)
    }

    fn atom(&mut self, first: char, depth: usize) -> Parsed<String> {
        Ok(match first {
            '(' => self.group(depth + 1)?,
            '[' => class_text(&self.class(depth + 1)?),
            '.' if self.flags.dot_matches_all => "(?s:.)".into(),
            '.' => r"[^\n\r]".into(),
            '^' if self.flags.is_multi_line => LINE_START.into(),
            '$' if self.flags.is_multi_line => LINE_END.into(),
            '^' | '$' => first.into(),
            '\\' if matches!(self.chars.peek(), Some('1'..='9')) => self.back_reference()?,
            '\\' => match self.escape()? {
                Escape::Char(c) => char_text(c),
                Escape::Class(class) => class_text(&class),
            },
            '?' | '*' | '+' | '{' | '}' | ']' => return Err(Refusal::Invalid),
            _ => char_text(first),
        })
    }

    fn group(&mut self, depth: usize) -> Parsed<String> {
        if self.accept('?') {
            self.expect(':')?;
            let inside = self.alternatives(depth)?;
            self.expect(')')?;
            return Ok(format!("(?:{inside})"));
        }
        let index = self.is_closed.len();
        self.is_closed.push(false);
        let inside = self.alternatives(depth)?;
        self.expect(')')?;
        self.is_closed[index] = true;
        Ok(format!("({inside})"))
    }

    /// It takes as many digits as name a group. A group that took no part counts as empty.
    fn back_reference(&mut self) -> Parsed<String> {
        let mut number = 0;
        while let Some(digit) = self.chars.peek().and_then(|c| c.to_digit(10))
            && number * 10 + digit as usize <= self.is_closed.len()
        {
            number = number * 10 + digit as usize;
            self.chars.next();
        }
        if number == 0 || !self.is_closed[number - 1] {
            return Err(Refusal::Invalid);
        }
        Ok(format!(r"(?:(?({number})\k<{number}>|))"))
    }

    fn quantifier(&mut self) -> Parsed<Option<String>> {
        let mut text = match self.chars.next_if(|c| "?*+{".contains(*c)) {
            None => return Ok(None),
            Some('{') => self.counts()?,
            Some(sign) => sign.into(),
        };
        if self.accept('?') {
            text.push('?');
        }
        Ok(Some(text))
    }

    /// The rest of `{2}`, `{2,}` or `{2,5}`.
    fn counts(&mut self) -> Parsed<String> {
        let least = self.count()?.ok_or(Refusal::Invalid)?;
        let most = if self.accept(',') {
            self.count()?
        } else {
            Some(least)
        };
        self.expect('}')?;
        match most {
            None => Ok(format!("{{{least},}}")),
            Some(most) if least <= most => Ok(format!("{{{least},{most}}}")),
            Some(_) => Err(Refusal::Invalid),
        }
    }

    fn count(&mut self) -> Parsed<Option<u32>> {
        let digits: String =
            std::iter::from_fn(|| self.chars.next_if(char::is_ascii_digit)).collect();
        if digits.is_empty() {
            return Ok(None);
        }
        digits.parse().map(Some).map_err(|_| Refusal::TooLarge)
    }

    fn escape(&mut self) -> Parsed<Escape> {
        let letter = self.next()?;
        let class = match letter {
            'n' => return Ok(Escape::Char('\n')),
            'r' => return Ok(Escape::Char('\r')),
            't' => return Ok(Escape::Char('\t')),
            _ if r"\|.?*+(){}-[]^$".contains(letter) => return Ok(Escape::Char(letter)),
            'p' | 'P' => {
                self.expect('{')?;
                let name: String =
                    std::iter::from_fn(|| self.chars.next_if(|&c| c != '}')).collect();
                self.expect('}')?;
                classes::of_property(&name)
            }
            _ => classes::of_letter(letter.to_ascii_lowercase()),
        };
        let mut class = class.ok_or(Refusal::Invalid)?;
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(Escape::Class(class))
    }

    /// The rest of a class after its `[`.
    fn class(&mut self, depth: usize) -> Parsed<ClassUnicode> {
        if depth > DEEPEST {
            return Err(Refusal::TooLarge);
        }
        let is_negated = self.accept('^');
        let mut class = self.class_member()?;
        let mut subtracted = ClassUnicode::empty();
        while !self.accept(']') {
            if self.comes_next(&['-', '[']) {
                self.chars.nth(1);
                subtracted = self.class(depth + 1)?;
                self.expect(']')?;
                break;
            }
            class.union(&self.class_member()?);
        }
        if is_negated {
            class.negate();
        }
        class.difference(&subtracted);
        Ok(class)
    }

    fn comes_next(&self, wanted: &[char]) -> bool {
        self.chars
            .clone()
            .take(wanted.len())
            .eq(wanted.iter().copied())
    }

    /// A character, a range or an escape. The flag `i` does not widen an escape such as `\p{Lu}`.
    fn class_member(&mut self) -> Parsed<ClassUnicode> {
        let first = match self.class_char()? {
            Escape::Char(c) => c,
            Escape::Class(class) => return Ok(class),
        };
        let is_range = self.comes_next(&['-'])
            && !self.comes_next(&['-', '['])
            && !self.comes_next(&['-', ']'])
            && !self.comes_next(&['-', '-', '[']);
        let mut last = first;
        if is_range {
            self.expect('-')?;
            match self.class_char()? {
                Escape::Char(c) if first <= c => last = c,
                _ => return Err(Refusal::Invalid),
            }
        }
        let mut class = classes::range(first, last);
        if self.flags.ignores_case {
            class.case_fold_simple();
        }
        Ok(class)
    }

    fn class_char(&mut self) -> Parsed<Escape> {
        match self.next()? {
            '\\' => self.escape(),
            '[' | ']' => Err(Refusal::Invalid),
            c => Ok(Escape::Char(c)),
        }
    }
}

fn char_text(c: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(c))
}

/// The class already has the other cases that it should have.
fn class_text(class: &ClassUnicode) -> String {
    if class.ranges().is_empty() {
        return r"[^\s\S]".into();
    }
    let mut text = String::from("(?-i:[");
    for range in class.ranges() {
        text += &format!("{}-{}", char_text(range.start()), char_text(range.end()));
    }
    text + "])"
}
