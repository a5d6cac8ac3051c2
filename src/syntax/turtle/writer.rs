//! Writes Turtle and TriG as a person would, with the brackets and lists that oxttl's writer does not use.
//!
//! A blank node that had no label in its file, and is the object of just one triple, is *nested*:
//! its triples are written in that place, as `[ ... ]` or `( ... )`. Every other subject starts a
//! statement. These come first, and use up the nestable nodes that they reach. What is then left
//! lies on a cycle, or too deep, or is the tail of a list with more to its cells. It gets a
//! statement too, under its label. So each triple is written exactly once.

use super::abbreviate::Abbreviator;
use crate::model::error::Result;
use crate::model::graph::InternedGraph;
use crate::model::terms::vocab::{FIRST, NIL, REST, TYPE};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple};
use crate::syntax::bytes::output::{Out, put, put_if_long};
use crate::syntax::common::options::WriteOptions;
use foldhash::{HashMap, HashSet};

/// A blank node that would be nested deeper gets a label.
const DEEPEST: usize = 24;

/// Objects that take more room than this get a line each.
const LINE_WIDTH: usize = 80;

/// Writes `triples`, which are grouped by subject and then by predicate.
pub fn write(
    triples: &[Triple],
    graph: &InternedGraph,
    options: WriteOptions,
    out: &mut Out<'_>,
) -> Result<()> {
    let abbreviator = Abbreviator::new(graph, options);
    let mut text = abbreviator.prefix_directives(triples);
    let styles = blank_styles(triples, &graph.terms);
    TurtleWriter::new(&graph.terms, &abbreviator, styles, 0).push_all(triples, &mut text, out)?;
    put(text, out)
}

/// Writes TriG. Each graph comes with its name, and its triples are grouped as for [`write`].
pub fn write_graphs(
    graphs: &[(Option<TermId>, Vec<Triple>)],
    graph: &InternedGraph,
    options: WriteOptions,
    out: &mut Out<'_>,
) -> Result<()> {
    let terms = &graph.terms;
    let abbreviator = Abbreviator::new(graph, options);
    let mut mentioned = Vec::new();
    for (name, triples) in graphs {
        mentioned.extend(name.map(|name| Triple::new(name, name, name)));
        mentioned.extend(triples);
    }
    let mut text = abbreviator.prefix_directives(&mentioned);
    drop(mentioned);

    let shared = shared_between(graphs, terms);
    for (name, triples) in graphs {
        let mut styles = blank_styles(triples, terms);
        let nodes = triples.iter().flat_map(|triple| [triple.s, triple.o]);
        for node in nodes.filter(|node| shared.contains(node)) {
            styles.insert(node, BlankStyle::Labelled);
        }
        let Some(name) = *name else {
            TurtleWriter::new(terms, &abbreviator, styles, 0).push_all(triples, &mut text, out)?;
            continue;
        };
        text.push('\n');
        abbreviator.push_term(name, &mut text);
        text.push_str(" {");
        TurtleWriter::new(terms, &abbreviator, styles, 1).push_all(triples, &mut text, out)?;
        text.push_str("}\n");
    }
    put(text, out)
}

/// The blank nodes that need their label because they name a graph, or occur in several.
fn shared_between(graphs: &[(Option<TermId>, Vec<Triple>)], terms: &Dictionary) -> HashSet<TermId> {
    let mut shared: HashSet<_> = graphs.iter().filter_map(|(name, _)| *name).collect();
    shared.retain(|&name| terms.kind(name).is_blank());
    let mut first_graphs = HashMap::default();
    for (name, triples) in graphs {
        for node in triples.iter().flat_map(|triple| [triple.s, triple.o]) {
            terms.leaves(node, |leaf| {
                if terms.kind(leaf).is_blank() && *first_graphs.entry(leaf).or_insert(name) != name
                {
                    shared.insert(leaf);
                }
            });
        }
    }
    shared
}

/// How a blank node that had no label in its file is written as an object.
#[derive(Clone, Copy, PartialEq)]
enum BlankStyle {
    Nested,
    Labelled,
}

/// The style of each such node that occurs in an object of `triples`.
fn blank_styles(triples: &[Triple], terms: &Dictionary) -> HashMap<TermId, BlankStyle> {
    let mut styles = HashMap::default();
    for triple in triples {
        // A triple term cannot hold `[ ... ]`.
        let style_if_first = match terms.kind(triple.o) {
            TermKind::Triple => BlankStyle::Labelled,
            _ => BlankStyle::Nested,
        };
        terms.leaves(triple.o, |leaf| {
            if matches!(terms.kind(leaf), TermKind::Anonymous | TermKind::Witness) {
                styles
                    .entry(leaf)
                    .and_modify(|style| *style = BlankStyle::Labelled)
                    .or_insert(style_if_first);
            }
        });
    }
    styles
}

/// A *description* here is all the triples of one subject, and `depth` is the level of indentation.
struct TurtleWriter<'a> {
    terms: &'a Dictionary,
    abbreviator: &'a Abbreviator<'a>,
    /// The depth at which a statement starts.
    margin: usize,
    styles: HashMap<TermId, BlankStyle>,
    /// The descriptions of the nestable nodes that are still to be written.
    unwritten: HashMap<TermId, &'a [Triple]>,
}

impl<'a> TurtleWriter<'a> {
    fn new(
        terms: &'a Dictionary,
        abbreviator: &'a Abbreviator<'a>,
        styles: HashMap<TermId, BlankStyle>,
        margin: usize,
    ) -> Self {
        Self {
            terms,
            abbreviator,
            margin,
            styles,
            unwritten: HashMap::default(),
        }
    }

    /// Appends `triples` to `text`, which is passed on to `out` whenever it has grown long.
    fn push_all(
        mut self,
        triples: &'a [Triple],
        text: &mut String,
        out: &mut Out<'_>,
    ) -> Result<()> {
        let (nestable, top_level): (Vec<_>, Vec<_>) = triples
            .chunk_by(|a, b| a.s == b.s)
            .partition(|description| self.is_nestable(description[0].s));
        for &description in &nestable {
            self.unwritten.insert(description[0].s, description);
        }
        for description in top_level {
            self.push_statement(description, text);
            put_if_long(text, out)?;
        }
        for description in nestable {
            if self.unwritten.remove(&description[0].s).is_some() {
                self.push_statement(description, text);
                put_if_long(text, out)?;
            }
        }
        Ok(())
    }

    fn is_nestable(&self, node: TermId) -> bool {
        self.styles.get(&node) == Some(&BlankStyle::Nested)
    }

    fn push_statement(&mut self, description: &[Triple], out: &mut String) {
        let subject = description[0].s;
        out.push_str(&new_line(self.margin));
        if let Some(style) = self.styles.get_mut(&subject) {
            // The node can no longer be nested, so whatever refers to it must use its label.
            *style = BlankStyle::Labelled;
            self.abbreviator.push_term(subject, out);
        } else if self.terms.kind(subject) == TermKind::Anonymous {
            out.push_str("[]");
        } else {
            self.abbreviator.push_term(subject, out);
        }
        out.push(' ');
        self.push_properties(description, self.margin + 1, out);
        out.push_str(" .\n");
    }

    /// Writes the predicates and objects of `description`, with `rdf:type` first.
    fn push_properties(&mut self, description: &[Triple], depth: usize, out: &mut String) {
        let mut groups: Vec<_> = description.chunk_by(|a, b| a.p == b.p).collect();
        groups.sort_by_key(|group| group[0].p != TYPE);
        for (position, group) in groups.into_iter().enumerate() {
            if position > 0 {
                out.push_str(" ;");
                out.push_str(&new_line(depth));
            }
            match group[0].p {
                TYPE => out.push('a'),
                predicate => self.abbreviator.push_term(predicate, out),
            }
            out.push(' ');
            self.push_objects(group, depth, out);
        }
    }

    /// Writes the objects of `group`, whose triples have the same subject and predicate.
    fn push_objects(&mut self, group: &[Triple], depth: usize, out: &mut String) {
        let object_depth = if group.len() > 1 { depth + 1 } else { depth };
        let objects: Vec<_> = group
            .iter()
            .map(|triple| self.object(triple.o, triple.p, object_depth))
            .collect();
        let spans_lines = objects.iter().any(|object| object.contains('\n'));
        if fits_on_a_line(&objects, ", ") && !spans_lines {
            out.push_str(&objects.join(", "));
        } else {
            out.push_str(&objects.join(&format!(",{}", new_line(depth + 1))));
        }
    }

    /// The text of `node` as an object of `predicate`, with all that is nested in it.
    fn object(&mut self, node: TermId, predicate: TermId, depth: usize) -> String {
        // An `rdf:rest` is written out only in a list that cannot be `( ... )`. Nesting its tail
        // would indent once more for each member.
        if !self.is_nestable(node) || predicate == REST || depth > DEEPEST {
            let mut text = String::new();
            self.abbreviator.push_term(node, &mut text);
            text
        } else if let Some(members) = self.take_list(node) {
            self.collection(&members, depth)
        } else if let Some(description) = self.unwritten.remove(&node) {
            self.bracketed(description, depth)
        } else {
            "[]".into()
        }
    }

    fn collection(&mut self, members: &[TermId], depth: usize) -> String {
        let members: Vec<_> = members
            .iter()
            .map(|&member| self.object(member, FIRST, depth + 1))
            .collect();
        if fits_on_a_line(&members, " ") {
            return format!("( {} )", members.join(" "));
        }
        let inner = new_line(depth + 1);
        format!("({inner}{}{})", members.join(&inner), new_line(depth))
    }

    fn bracketed(&mut self, description: &[Triple], depth: usize) -> String {
        let mut properties = String::new();
        self.push_properties(description, depth + 1, &mut properties);
        if properties.contains('\n') {
            format!("[{}{properties}{}]", new_line(depth + 1), new_line(depth))
        } else {
            format!("[ {properties} ]")
        }
    }

    /// The members of the list that starts at `cell`, if all its cells are nestable and have only
    /// `rdf:first` and `rdf:rest`. The cells then count as written.
    fn take_list(&mut self, mut cell: TermId) -> Option<Vec<TermId>> {
        let mut cells = Vec::new();
        let mut members = Vec::new();
        while cell != NIL {
            let &[first, rest] = *self.unwritten.get(&cell)? else {
                return None;
            };
            if first.p != FIRST || rest.p != REST {
                return None;
            }
            cells.push(cell);
            members.push(first.o);
            cell = rest.o;
        }
        for cell in cells {
            self.unwritten.remove(&cell);
        }
        Some(members)
    }
}

fn fits_on_a_line(items: &[String], separator: &str) -> bool {
    let width: usize = items.iter().map(|item| item.len() + separator.len()).sum();
    width <= LINE_WIDTH
}

/// A line end, and the indentation of the next line.
fn new_line(depth: usize) -> String {
    ["\n", &"    ".repeat(depth)].concat()
}
