//! Turtle as a person would write it, with brackets and lists, which oxttl's writer does not use.

use super::{Out, put, put_if_long};
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::terms::literal::{self, Literal, XSD_STRING};
use crate::model::terms::vocab::{FIRST, NIL, REST, TYPE, XSD};
use crate::model::terms::{Dictionary, Piece, Prefixes, TermId, TermKind, Triple};
use foldhash::HashMap;
use std::collections::BTreeMap;

/// A blank node that would be nested deeper gets a label.
const DEEPEST: usize = 24;
/// Objects that take more room than this get a line each.
const LINE_WIDTH: usize = 80;

/// `triples` are grouped by subject, and then by predicate.
pub fn write(
    triples: &[Triple],
    graph: &Graph,
    is_beside_input: bool,
    out: &mut Out<'_>,
) -> Result<()> {
    let prefixes = graph.prefixes.with_standard();
    let url = graph.url.as_deref().filter(|url| !url.ends_with('/'));
    let spelling = Spelling {
        terms: &graph.terms,
        prefixes: &prefixes,
        url,
        is_beside_input,
    };
    let mut text = spelling.header(triples);
    let groups = || triples.chunk_by(|a, b| a.s == b.s);
    let mut writer = Writer {
        spelling,
        uses: uses(triples, &graph.terms),
        unwritten: HashMap::default(),
    };
    writer.unwritten = groups()
        .filter(|group| writer.is_nestable(group[0].s))
        .map(|group| (group[0].s, group))
        .collect();
    let (nestable, others): (Vec<_>, Vec<_>) =
        groups().partition(|group| writer.is_nestable(group[0].s));
    // What is left of the nestable nodes is on a cycle, or too deep, or a list cell with more to it.
    for group in others.into_iter().chain(nestable) {
        let subject = group[0].s;
        if writer.is_nestable(subject) && writer.unwritten.remove(&subject).is_none() {
            continue;
        }
        text.push('\n');
        match writer.uses.get(&subject) {
            None if graph.terms.kind(subject) == TermKind::Anonymous => text.push_str("[]"),
            _ => writer.spelling.term(subject, &mut text),
        }
        writer
            .uses
            .entry(subject)
            .and_modify(|uses| *uses = Uses::Labelled);
        text.push(' ');
        writer.properties(group, 1, &mut text);
        text.push_str(" .\n");
        put_if_long(&mut text, out)?;
    }
    put(text, out)
}

#[derive(Clone, Copy, PartialEq)]
enum Uses {
    Once,
    Labelled,
}

/// How each blank node that had no label in its file is referred to.
fn uses(triples: &[Triple], terms: &Dictionary) -> HashMap<TermId, Uses> {
    let mut uses = HashMap::default();
    for triple in triples {
        let first_use = if terms.kind(triple.o) == TermKind::Triple {
            Uses::Labelled
        } else {
            Uses::Once
        };
        terms.leaves(triple.o, |leaf| {
            if matches!(terms.kind(leaf), TermKind::Anonymous | TermKind::Witness) {
                uses.entry(leaf)
                    .and_modify(|uses| *uses = Uses::Labelled)
                    .or_insert(first_use);
            }
        });
    }
    uses
}

struct Writer<'a> {
    spelling: Spelling<'a>,
    uses: HashMap<TermId, Uses>,
    unwritten: HashMap<TermId, &'a [Triple]>,
}

impl Writer<'_> {
    fn is_nestable(&self, node: TermId) -> bool {
        self.uses.get(&node) == Some(&Uses::Once)
    }

    fn properties(&mut self, triples: &[Triple], depth: usize, out: &mut String) {
        let mut groups: Vec<_> = triples.chunk_by(|a, b| a.p == b.p).collect();
        groups.sort_by_key(|group| group[0].p != TYPE);
        for (position, group) in groups.into_iter().enumerate() {
            if position > 0 {
                out.extend([" ;\n", &indent(depth)]);
            }
            if group[0].p == TYPE {
                out.push('a')
            } else {
                self.spelling.term(group[0].p, out)
            }
            let objects: Vec<_> = group
                .iter()
                .map(|triple| self.object(triple.o, triple.p, depth + usize::from(group.len() > 1)))
                .collect();
            let fits = objects.iter().map(|object| object.len() + 2).sum::<usize>() <= LINE_WIDTH
                && !objects.iter().any(|object| object.contains('\n'));
            out.extend([
                " ",
                &objects.join(&if fits {
                    ", ".into()
                } else {
                    format!(",\n{}", indent(depth + 1))
                }),
            ]);
        }
    }

    fn object(&mut self, node: TermId, predicate: TermId, depth: usize) -> String {
        let mut out = String::new();
        if !self.is_nestable(node) || predicate == REST || depth > DEEPEST {
            self.spelling.term(node, &mut out);
        } else if let Some(members) = self.take_list(node) {
            let members: Vec<_> = members
                .into_iter()
                .map(|member| self.object(member, FIRST, depth + 1))
                .collect();
            let fits = members.iter().map(|member| member.len() + 1).sum::<usize>() <= LINE_WIDTH;
            let [between, last] = [depth + 1, depth].map(|depth| {
                if fits {
                    " ".into()
                } else {
                    format!("\n{}", indent(depth))
                }
            });
            out = format!("({between}{}{last})", members.join(&between));
        } else if let Some(triples) = self.unwritten.remove(&node) {
            self.properties(triples, depth + 1, &mut out);
            out = if out.contains('\n') {
                format!("[\n{}{out}\n{}]", indent(depth + 1), indent(depth))
            } else {
                format!("[ {out} ]")
            };
        } else {
            out.push_str("[]");
        }
        out
    }

    /// The members of the list at `cell`, if its cells have nothing else.
    fn take_list(&mut self, mut cell: TermId) -> Option<Vec<TermId>> {
        let (mut cells, mut members) = (Vec::new(), Vec::new());
        while cell != NIL {
            let &[
                first @ Triple { p: FIRST, .. },
                rest @ Triple { p: REST, .. },
            ] = *self.unwritten.get(&cell)?
            else {
                return None;
            };
            cells.push(std::mem::replace(&mut cell, rest.o));
            members.push(first.o);
        }
        cells
            .iter()
            .for_each(|cell| _ = self.unwritten.remove(cell));
        Some(members)
    }
}

fn indent(depth: usize) -> String {
    "    ".repeat(depth)
}

struct Spelling<'a> {
    terms: &'a Dictionary,
    prefixes: &'a Prefixes,
    /// The first input's own URL.
    url: Option<&'a str>,
    is_beside_input: bool,
}

impl Spelling<'_> {
    /// Declares the prefixes that will be used.
    fn header(&self, triples: &[Triple]) -> String {
        let mut is_used = self.terms.occurring(triples);
        is_used[TYPE.index()] = triples
            .iter()
            .any(|triple| [triple.s, triple.o].contains(&TYPE))
            || !self.terms.triple_terms().is_empty();
        let datatype = |id| {
            Literal::parse(self.terms.text(id))
                .filter(|literal| !is_bare(literal) && has_datatype(literal))
                .map(|literal| literal.datatype)
        };
        let iris = self
            .terms
            .ids()
            .filter(|id| is_used[id.index()])
            .filter_map(|id| self.terms.iri(id).or_else(|| datatype(id)));
        let used: BTreeMap<_, _> = iris
            .filter_map(|iri| {
                self.prefixes
                    .shorten(iri)
                    .map(|(name, local)| (name, &iri[..iri.len() - local.len()]))
            })
            .collect();
        used.into_iter()
            .map(|(name, namespace)| format!("@prefix {name}: <{}> .\n", self.relative(namespace)))
            .collect()
    }

    fn relative<'b>(&self, iri: &'b str) -> &'b str {
        let Some(url) = self.url else { return iri };
        let own = iri
            .strip_prefix(url)
            .filter(|rest| rest.is_empty() || rest.starts_with('#'));
        let is_plain_path = |path: &&str| {
            let mut segments = path.split(['?', '#']).next().unwrap_or_default().split('/');
            path.starts_with(char::is_alphanumeric)
                && !path.contains(':')
                && !segments.any(|segment| matches!(segment, "." | ".."))
        };
        let neighbour = || {
            iri.strip_prefix(&url[..=url.rfind('/')?])
                .filter(|_| self.is_beside_input)
                .filter(is_plain_path)
        };
        own.or_else(neighbour).unwrap_or(iri)
    }

    fn iri(&self, iri: &str, out: &mut String) {
        out.extend(self.prefixes.shorten(iri).map_or_else(
            || ["<", self.relative(iri), ">"],
            |(name, local)| [name, ":", local],
        ));
    }

    fn term(&self, term: TermId, out: &mut String) {
        // oxttl refuses a long string inside a triple term.
        let may_span_lines = self.terms.kind(term) != TermKind::Triple;
        self.terms.walk(term, |piece| match piece {
            Piece::Syntax(syntax) => out.push_str(syntax),
            Piece::Term(leaf) => {
                match (self.terms.iri(leaf), Literal::parse(self.terms.text(leaf))) {
                    (Some(iri), _) => self.iri(iri, out),
                    (_, Some(literal)) => {
                        self.literal(&literal, self.terms.text(leaf), may_span_lines, out)
                    }
                    _ => out.push_str(self.terms.text(leaf)),
                }
            }
        });
    }

    fn literal(&self, literal: &Literal<'_>, text: &str, may_span_lines: bool, out: &mut String) {
        let (quoted, suffix) = text.split_at(literal.escaped.len() + 2);
        if is_bare(literal) {
            return out.push_str(literal.escaped);
        }
        let value = literal.lexical_form();
        if may_span_lines && value.contains('\n') {
            out.push_str("\"\"\"");
            value.chars().for_each(|c| {
                if c == '\n' {
                    out.push(c)
                } else {
                    literal::push_escaped_char(c, out)
                }
            });
            out.push_str("\"\"\"");
        } else {
            out.push_str(quoted);
        }
        if has_datatype(literal) {
            out.push_str("^^");
            self.iri(literal.datatype, out);
        } else {
            out.push_str(suffix);
        }
    }
}

fn has_datatype(literal: &Literal<'_>) -> bool {
    literal.language.is_none() && literal.datatype != XSD_STRING
}

/// Whether Turtle reads the lexical form, without quotes, as this very literal.
fn is_bare(literal: &Literal<'_>) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let unsigned = literal
        .escaped
        .strip_prefix(['+', '-'])
        .unwrap_or(literal.escaped);
    match literal.datatype.strip_prefix(XSD) {
        Some("boolean") => matches!(literal.escaped, "true" | "false"),
        Some("integer") => is_digits(unsigned),
        Some("decimal") => unsigned
            .split_once('.')
            .is_some_and(|(whole, fraction)| is_digits(whole) && is_digits(fraction)),
        _ => false,
    }
}
