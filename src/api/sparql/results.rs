use super::failed;
use crate::logic::closure::Selection;
use crate::logic::explain::counted;
use crate::model::error::{Cause, Result};
use crate::model::graph::Graph;
use crate::model::limits::Budget;
use crate::model::terms::{Dictionary, Names, TermId, TermKind};
use crate::syntax::{self, Out, WriteOptions, put};
use foldhash::HashMap;
use oxrdf::{Literal, Term, Variable, vocab::xsd};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryResults, QuerySolutionIter};
use std::io::{BufWriter, Write};
use xmlparser::XmlCharExt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Results {
    Table,
    Tsv,
    /// With a `'` before what a spreadsheet would run as a formula.
    Csv,
    CsvExact,
    Json,
    Xml,
}

impl Results {
    fn serializer(self) -> QueryResultsSerializer {
        QueryResultsSerializer::from_format(match self {
            Self::Table | Self::Tsv => QueryResultsFormat::Tsv,
            Self::Csv | Self::CsvExact => QueryResultsFormat::Csv,
            Self::Json => QueryResultsFormat::Json,
            Self::Xml => QueryResultsFormat::Xml,
        })
    }
}

/// Takes in the terms of answers. The blank nodes that a query makes have random labels, and get
/// steady ones here.
struct Answers {
    graph: Graph,
    made: HashMap<String, TermId>,
}

impl Answers {
    fn intern(&mut self, term: &Term) -> TermId {
        self.graph
            .terms
            .intern_term(term.as_ref(), &mut |terms: &mut Dictionary, label: &str| {
                terms.get(&["_:", label].concat()).unwrap_or_else(|| {
                    *self.made.entry(label.into()).or_insert_with(|| {
                        let node = terms.push_blank("", TermKind::Anonymous);
                        terms.label_apart(node, "_:b");
                        node
                    })
                })
            })
    }

    fn steady(&mut self, term: &Term) -> Term {
        if term.is_named_node() || term.is_literal() {
            return term.clone();
        }
        let id = self.intern(term);
        self.graph.terms.to_term(id)
    }
}

/// False for an ASK whose answer is no, even if nobody reads it.
pub fn write(
    results: QueryResults<'_>,
    format: Results,
    graph: &Graph,
    limit: Budget,
    warnings: &mut Vec<String>,
    out: &mut Out<'_>,
) -> Result<bool> {
    let mut answers = Answers {
        graph: graph.clone(),
        made: HashMap::default(),
    };
    match results {
        QueryResults::Boolean(answer) => {
            let text = format
                .serializer()
                .serialize_boolean_to_writer(Vec::new(), answer)
                .map_err(Cause::Write)?;
            return match put([text.trim_ascii_end(), b"\n"].concat(), out) {
                Err(error) if !error.is_closed_pipe() => Err(error),
                _ => Ok(answer),
            };
        }
        QueryResults::Graph(triples) => {
            let mut all = Vec::new();
            for triple in triples {
                let oxrdf::Triple {
                    subject,
                    predicate,
                    object,
                } = triple.map_err(failed)?;
                all.push(
                    [subject.into(), predicate.into(), object]
                        .map(|term| answers.intern(&term))
                        .into(),
                );
                limit.check(all.len())?;
            }
            syntax::write(
                &Selection::of(all),
                &answers.graph,
                WriteOptions::default(),
                out,
            )?;
        }
        QueryResults::Solutions(solutions) if format == Results::Table => {
            put(table(solutions, &mut answers, limit)?, out)?
        }
        QueryResults::Solutions(solutions) => {
            let guarded = serialize(solutions, format, &mut answers, out)?;
            let advice = "that a spreadsheet would take for a formula got a leading '; --results csv-exact changes nothing";
            warnings
                .extend((guarded > 0).then(|| format!("{} {advice}", counted(guarded, "string"))));
        }
    }
    Ok(true)
}

/// Says how many formulas it defused.
fn serialize(
    solutions: QuerySolutionIter<'_>,
    format: Results,
    answers: &mut Answers,
    out: &mut Out<'_>,
) -> Result<usize> {
    let out = BufWriter::new(EscapingReturns {
        out,
        is_xml: format == Results::Xml,
    });
    let mut serializer = format
        .serializer()
        .serialize_solutions_to_writer(out, solutions.variables().to_vec())
        .map_err(Cause::Write)?;
    let mut guarded = 0;
    for solution in solutions {
        let solution = solution.map_err(failed)?;
        let mut row: Vec<(&Variable, Term)> = solution
            .iter()
            .map(|(variable, term)| (variable, answers.steady(term)))
            .collect();
        for (_, term) in &mut row {
            let mut innermost = &*term;
            while let Term::Triple(triple) = innermost {
                innermost = &triple.object;
            }
            let Term::Literal(literal) = innermost else {
                continue;
            };
            if format == Results::Xml && !literal.value().chars().all(|c| c.is_xml_char()) {
                return Err(failed(format!(
                    "XML cannot hold the control character in {literal}; use --results json"
                )));
            }
            if format == Results::Csv && term.is_literal() && is_formula(literal) {
                *term = Literal::new_simple_literal(format!("'{}", literal.value())).into();
                guarded += 1;
            }
        }
        serializer
            .serialize(row.iter().map(|(variable, term)| (*variable, term)))
            .map_err(Cause::Write)?;
    }
    let ending: &[u8] = if matches!(format, Results::Json | Results::Xml) {
        b"\n"
    } else {
        b""
    };
    serializer
        .finish()
        .and_then(|mut out| out.write_all(ending).and_then(|()| out.flush()))
        .map_err(Cause::Write)?;
    Ok(guarded)
}

fn is_formula(literal: &Literal) -> bool {
    let text = literal.value();
    let is_number = literal.datatype() != xsd::STRING
        && literal.language().is_none()
        && text.parse::<f64>().is_ok();
    !is_number
        && (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']))
}

/// sparesults leaves a CR in XML as it is, and a reader would turn that into LF.
struct EscapingReturns<'a, 'b> {
    out: &'a mut Out<'b>,
    is_xml: bool,
}

impl Write for EscapingReturns<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        match memchr::memchr(b'\r', bytes).filter(|_| self.is_xml) {
            Some(0) => self.out.write_all(b"&#13;").map(|()| 1),
            found => self.out.write(&bytes[..found.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.out.flush()
    }
}

fn table(solutions: QuerySolutionIter<'_>, answers: &mut Answers, limit: Budget) -> Result<String> {
    let variables = solutions.variables().to_vec();
    let mut bound = Vec::<Vec<_>>::new();
    for solution in solutions {
        let solution = solution.map_err(failed)?;
        bound.push(
            variables
                .iter()
                .map(|variable| solution.get(variable).map(|term| answers.intern(term)))
                .collect(),
        );
        limit.check(bound.len().saturating_mul(variables.len()))?;
    }
    let names = Names::new(&answers.graph.terms, &answers.graph.prefixes);
    let mut rows = vec![
        variables
            .iter()
            .map(Variable::to_string)
            .collect::<Vec<_>>(),
    ];
    rows.extend(bound.iter().map(|row| {
        row.iter()
            .map(|cell| cell.map_or(String::new(), |term| names.term(term)))
            .collect()
    }));
    let widths: Vec<_> = (0..variables.len())
        .map(|column| {
            rows.iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
        })
        .collect();
    rows.insert(1, widths.iter().map(|&width| "─".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()))
            .collect();
        format!("{}\n", cells.trim_end())
    };
    Ok(rows.iter().map(line).collect())
}
