//! The fast path of N-Triples and N-Quads: splits a line into its terms and interns them.
//!
//! A dictionary holds terms as canonical N-Triples, so most terms are interned just as they stand,
//! and each distinct term of a block is checked only once. It gives up on a line with a comment, a
//! triple term, an escape in an IRI, or any fault.
//!
//! Each function for a term takes the text that starts with the term. It returns the id and the text
//! after the term and its trailing blanks, or `None` to give up.

use crate::model::limits::TERM_BYTES;
use crate::model::terms::{Dictionary, TermId, Triple, literal};
use crate::syntax::common::batch::Batch;
use crate::syntax::common::graph_spans::GraphId;
use crate::syntax::turtle_family::fast_terms;
use crate::syntax::turtle_family::tokens::{count_while, string_len};

pub struct LineFastPath<'a> {
    pub batch: &'a mut Batch,
    /// Where a literal is made canonical.
    pub scratch: &'a mut String,
    pub allows_graph_names: bool,
    /// Whether any line that was read had a graph name.
    pub has_graph_names: bool,
    /// The number of the next line.
    pub line: u64,
}

impl LineFastPath<'_> {
    /// Reads the lines that `text` starts with until it gives up, and returns their length.
    pub fn read(&mut self, text: &str) -> usize {
        let mut predictor = TermPredictor::default();
        let mut rest = text;
        while let Some(next_line) = self.statement(rest, &mut predictor) {
            rest = next_line;
        }
        text.len() - rest.len()
    }

    /// Adds the triple of the first line of `text`, and returns the lines after it.
    #[inline]
    fn statement<'t>(
        &mut self,
        text: &'t str,
        predictor: &mut TermPredictor<'t>,
    ) -> Option<&'t str> {
        let terms = &mut self.batch.terms;
        let (subject, rest) = predictor.subject.confirm_or(text, || node(text, terms))?;
        let (predicate, rest) = predictor
            .predicate()
            .confirm_or(rest, || iri(rest, terms))?;
        predictor.last_predicate = predicate;
        let (object, mut rest) = if rest.starts_with('"') {
            self.literal(rest)?
        } else {
            node(rest, terms)?
        };
        let mut graph = GraphId::Default;
        if self.allows_graph_names && !rest.starts_with('.') {
            let names = &mut self.batch.graphs.names;
            let name;
            (name, rest) = predictor.graph.confirm_or(rest, || node(rest, names))?;
            graph = GraphId::Named(name);
        }
        let rest = skip_blanks(rest.strip_prefix('.')?);
        let next_line = &rest[line_end_len(rest.as_bytes())?..];
        self.batch.enter(graph);
        self.batch
            .push(Triple::new(subject, predicate, object), self.line);
        self.line += 1;
        self.has_graph_names |= graph != GraphId::Default;
        Some(next_line)
    }

    #[inline]
    fn literal<'t>(&mut self, text: &'t str) -> Option<(TermId, &'t str)> {
        // Only Turtle has long strings.
        if text.starts_with("\"\"\"") {
            return None;
        }
        let bytes = text.as_bytes();
        let stop = 1 + memchr::memchr3(b'"', b'\\', b'\n', &bytes[1..])?;
        let is_canonical = bytes[stop] == b'"' && literal::needs_no_escape(&text[1..stop]);
        let len = if is_canonical {
            stop + 1
        } else {
            string_len(bytes)?
        };
        let (string, rest) = text.split_at(len);
        // With no tag and no datatype, such a string is the whole term, and needs no copy.
        if is_canonical && rest.starts_with(' ') && string.len() <= TERM_BYTES {
            return Some((self.batch.terms.intern(string), skip_blanks(rest)));
        }
        fast_terms::start_literal(fast_terms::without_delimiters(string), self.scratch)?;
        let rest = self.tag_or_datatype(rest)?;
        Some((self.batch.terms.intern(self.scratch), skip_blanks(rest)))
    }

    /// Ends the literal in `scratch` with what `text` starts with, and returns the text after that.
    #[inline]
    fn tag_or_datatype<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        if text.starts_with('@') {
            let (tag, rest) = text.split_at_checked(fast_terms::tag_len(text.as_bytes()))?;
            fast_terms::push_tag(tag, self.scratch)?;
            Some(rest)
        } else if let Some(text) = text.strip_prefix("^^") {
            let (datatype, rest) = fast_terms::split_iri(text)?;
            if !fast_terms::is_valid_iri(datatype) {
                return None;
            }
            fast_terms::push_datatype(datatype, self.scratch)?;
            Some(rest)
        } else {
            Some(text)
        }
    }
}

/// An IRI or a blank node, as one of `terms`.
#[inline]
fn node<'t>(text: &'t str, terms: &mut Dictionary) -> Option<(TermId, &'t str)> {
    if text.starts_with('<') {
        return iri(text, terms);
    }
    let (token, rest) = text.split_at_checked(fast_terms::blank_len(text.as_bytes())?)?;
    let id = terms.intern_if(token, fast_terms::is_valid_blank)?;
    Some((id, skip_blanks(rest)))
}

#[inline]
fn iri<'t>(text: &'t str, terms: &mut Dictionary) -> Option<(TermId, &'t str)> {
    let (token, rest) = fast_terms::split_iri(text)?;
    let id = terms.intern_if(token, fast_terms::is_valid_iri)?;
    Some((id, skip_blanks(rest)))
}

/// Guesses the subject, predicate and graph of the next line, since comparing is cheaper than hashing.
///
/// Dumps are grouped by subject, so the guess for the subject is the last one. They also repeat
/// their order of predicates: if `:age` followed `:name` the last time, it is the guess after
/// `:name`. A guess is always compared with the text, so a wrong one costs only time.
#[derive(Default)]
struct TermPredictor<'t> {
    subject: TermGuess<'t>,
    graph: TermGuess<'t>,
    last_predicate: TermId,
    /// For each predicate, the one that last came after it. Predicates may share a slot.
    successors: [TermGuess<'t>; 32],
}

impl<'t> TermPredictor<'t> {
    #[inline]
    fn predicate(&mut self) -> &mut TermGuess<'t> {
        let slot = self.last_predicate.index() % self.successors.len();
        &mut self.successors[slot]
    }
}

#[derive(Default)]
struct TermGuess<'t> {
    id: TermId,
    /// The term as it was written, with the blanks after it.
    text: &'t str,
}

impl<'t> TermGuess<'t> {
    /// This term, if `text` starts with it. Otherwise the one that `parse` finds, which becomes the
    /// next guess.
    #[inline]
    fn confirm_or(
        &mut self,
        text: &'t str,
        parse: impl FnOnce() -> Option<(TermId, &'t str)>,
    ) -> Option<(TermId, &'t str)> {
        // Without a blank at its end, the guess `_:a` would also match `_:ab`.
        if let Some(rest) = text.strip_prefix(self.text)
            && self.text.ends_with([' ', '\t'])
        {
            return Some((self.id, rest));
        }
        let (id, rest) = parse()?;
        self.id = id;
        self.text = &text[..text.len() - rest.len()];
        Some((id, rest))
    }
}

#[inline]
fn skip_blanks(text: &str) -> &str {
    &text[count_while(text.as_bytes(), |byte| matches!(byte, b' ' | b'\t'))..]
}

/// The length of the line end that `text` starts with, if it starts with one.
#[inline]
pub fn line_end_len(text: &[u8]) -> Option<usize> {
    match text {
        [b'\r', b'\n', ..] => Some(2),
        [b'\n' | b'\r', ..] => Some(1),
        _ => None,
    }
}
