//! The rows that a SELECT has to give: read from TSV, and compared with those that it gave.
//!
//! The order of rows and of columns does not count, but how often a row occurs does. Literals are
//! compared by value where the reasoner does so, and blank nodes under some renaming.

use super::pairing::{self, Pattern};
use crate::outcome::{Row, RowDifference};
use crate::report::FileError;
use rdfs_reason::oxrdf::{BlankNode, NamedNode, Term, Variable};
use rdfs_reason::{KnowledgeBase, LiteralValue, Prefixes};
use std::collections::HashMap;
use std::path::Path;

/// The rows of `text`, each with its line, and with its cells in the order of the `variables`.
/// Beyond the W3C's format, a cell may use the `prefixes`.
pub fn parse(
    text: &str,
    file: &Path,
    variables: &[Variable],
    prefixes: &Prefixes,
) -> Result<Vec<(u64, Row)>, FileError> {
    let fault = |line, message| FileError::new(file, message).on_line(Some(line));
    let mut lines = (1..).zip(text.lines());
    let header = lines.next().map_or("", |(_, header)| header);
    let columns = columns(header, variables).ok_or_else(|| {
        let names: Vec<_> = variables.iter().map(Variable::to_string).collect();
        let names = names.join(" ");
        let message = format!("this line has to name the query's columns, with tabs: {names}");
        fault(1, message)
    })?;

    let mut rows = Vec::new();
    for (line, text) in lines {
        let cells: Vec<_> = text.split('\t').map(str::trim).collect();
        if cells == [""] && columns.len() > 1 {
            continue;
        } else if cells.len() != columns.len().max(1) || (columns.is_empty() && cells != [""]) {
            let (found, wanted) = (cells.len(), columns.len());
            let message = format!("expected {wanted} cells with tabs between, and found {found}");
            return Err(fault(line, message));
        }
        let in_order = columns.iter().map(|&column| match cells[column] {
            "" => Ok(None),
            cell => term(cell, prefixes).map(Some).ok_or_else(|| {
                let examples = "<iri>, prefix:name, \"text\" or 12";
                fault(line, format!("`{cell}` is no term; write {examples}"))
            }),
        });
        rows.push((line, in_order.collect::<Result<_, _>>()?));
    }
    Ok(rows)
}

/// The column of each of the `variables`. `None` unless the `header` has just those.
fn columns(header: &str, variables: &[Variable]) -> Option<Vec<usize>> {
    let names = header.trim().split_terminator('\t');
    let names: Vec<_> = names
        .map(|name| name.trim().trim_start_matches(['?', '$']))
        .collect();
    if names.len() != variables.len() {
        return None;
    }
    let column_of = |variable: &Variable| names.iter().position(|&name| name == variable.as_str());
    variables.iter().map(column_of).collect()
}

fn term(cell: &str, prefixes: &Prefixes) -> Option<Term> {
    let iri = |name: &str| {
        let (prefix, local) = name.split_once(':')?;
        let (_, namespace) = prefixes.iter().find(|&(known, _)| known == prefix)?;
        NamedNode::new(format!("{namespace}{local}")).ok()
    };
    if let Ok(term) = cell.parse() {
        Some(term)
    } else if let Some((text, datatype)) = cell.rsplit_once("^^") {
        format!("{text}^^{}", iri(datatype)?).parse().ok()
    } else {
        iri(cell).map(Term::from)
    }
}

/// `None` if the `found` rows are the `expected` ones, which are from `file`.
pub fn compare(
    variables: Vec<Variable>,
    file: Option<&Path>,
    expected: Vec<(u64, Row)>,
    found: Vec<Row>,
    base: &KnowledgeBase,
) -> Option<RowDifference> {
    let mut shapes = HashMap::new();
    let wanted = patterns(expected.iter().map(|(_, row)| row), &mut shapes, base);
    let given = patterns(&found, &mut shapes, base);
    let missing = surplus(expected, &wanted, &given);
    let unexpected = surplus(found, &given, &wanted);
    if missing.is_empty() && unexpected.is_empty() && pairing::exists(&wanted, &given) {
        return None;
    }
    Some(RowDifference {
        variables,
        file: file.map(Path::to_owned),
        missing,
        unexpected,
        prefixes: base.prefixes(),
    })
}

/// A piece of a row, as far as it counts.
#[derive(PartialEq, Eq, Hash)]
enum Piece {
    Unbound,
    Blank,
    /// The three terms of a triple term follow.
    Triple,
    Value(LiteralValue),
    Term(Term),
}

/// `shapes` numbers the rows without their blank nodes, for both tables.
fn patterns<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    shapes: &mut HashMap<Vec<Piece>, usize>,
    base: &KnowledgeBase,
) -> Vec<Pattern> {
    let mut numbers = HashMap::<BlankNode, usize>::new();
    let mut patterns = Vec::new();
    for row in rows {
        let (mut pieces, mut nodes) = (Vec::new(), Vec::new());
        let mut pending = row.clone();
        while let Some(cell) = pending.pop() {
            pieces.push(match cell {
                None => Piece::Unbound,
                Some(Term::BlankNode(node)) => {
                    let next = numbers.len();
                    nodes.push(*numbers.entry(node).or_insert(next));
                    Piece::Blank
                }
                Some(Term::Triple(triple)) => {
                    let terms = [
                        triple.subject.into(),
                        triple.predicate.into(),
                        triple.object,
                    ];
                    pending.extend(terms.map(Some));
                    Piece::Triple
                }
                Some(Term::Literal(literal)) => match base.value_of(literal.as_ref()) {
                    Some(value) => Piece::Value(value),
                    None => Piece::Term(literal.into()),
                },
                Some(iri) => Piece::Term(iri),
            });
        }
        let next = shapes.len();
        let shape = *shapes.entry(pieces).or_insert(next);
        patterns.push(Pattern { shape, nodes });
    }
    patterns
}

/// Those of the `rows`, whose patterns are `own`, for which the `others` have no row of that shape.
fn surplus<T>(rows: Vec<T>, own: &[Pattern], others: &[Pattern]) -> Vec<T> {
    let mut counts = HashMap::<_, usize>::new();
    for other in others {
        *counts.entry(other.shape).or_default() += 1;
    }
    let mut surplus = Vec::new();
    for (row, pattern) in rows.into_iter().zip(own) {
        match counts.get_mut(&pattern.shape) {
            Some(count @ 1..) => *count -= 1,
            _ => surplus.push(row),
        }
    }
    surplus
}
