//! Reads rules from N3, with oxttl's parser.
//!
//! That parser gives quads and no positions. So it is fed one statement at a time, which tells
//! each rule's line. A formula in braces comes as a blank node, and its triples as the quads that
//! have that node as their graph.

use crate::model::error::{Place, Result, count_line_ends};
use crate::model::terms::well_known_prefix;
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use crate::syntax::rule::{TermPattern, TriplePattern, WrittenHead, WrittenRule};
use crate::syntax::turtle_family::limits::check_limits;
use crate::syntax::turtle_family::tokens::{TokenKind, tokens};
use foldhash::HashMap;
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, GraphName};
use oxttl::n3::{N3Parser, N3Quad, N3Term};
use std::ops::Range;

const IMPLIES: &str = "http://www.w3.org/2000/10/swap/log#implies";
const IS_IMPLIED_BY: &str = "http://www.w3.org/2000/10/swap/log#isImpliedBy";

/// The parser gets this after each statement, so that it finishes that one. It looks two bytes past
/// a full stop, and takes `<=` for the start of an IRI until it has seen a `>`.
const FLUSH: &[u8] = b" #>\n\n";

/// Takes a rule, or says why it cannot run.
pub type RuleSink<'a> = dyn FnMut(&WrittenRule) -> Result<(), String> + 'a;

/// Hands the rules in `text` to `sink`, each named by its file and line.
pub fn read(text: &str, document: &Document<'_>, sink: &mut RuleSink<'_>) -> Result<()> {
    let locate = |offset| Some(Place::at(text, offset, 1));
    parse(text, document, sink).map_err(|fault| document.error(fault, &locate))
}

fn parse(text: &str, document: &Document<'_>, sink: &mut RuleSink<'_>) -> Result<(), Fault> {
    check_limits(text)?;
    let mut parser = N3Parser::new()
        .with_base_iri(document.base.as_str())
        .map_err(|error| Fault::new(0, error.to_string()))?
        .low_level();
    let bytes = text.as_bytes();
    let mut has_rule = false;
    let mut previous = 0..0;
    let mut line = 1;
    let statements = statements(text);
    let count = statements.len();
    for (number, Extent { range, braces }) in statements.into_iter().enumerate() {
        parser.extend_from_slice(&bytes[previous.end..range.end]);
        if number + 1 == count {
            parser.end();
        } else {
            parser.extend_from_slice(FLUSH);
        }
        let mut quads = Vec::new();
        while let Some(quad) = parser.parse_next() {
            quads.push(quad.map_err(|error| {
                let fed = error.location().start.offset as usize;
                let offset = fed.saturating_sub(number * FLUSH.len());
                syntax_fault(text, offset.clamp(previous.end, range.end), error.message())
            })?);
        }

        line += count_line_ends(&bytes[previous.start..range.start]);
        let name = format!("{}:{line}", document.name);
        let own = Statement::new(&quads, braces).rules(&name);
        let at_statement = |message| Fault::new(range.start, message);
        for rule in own.map_err(at_statement)? {
            sink(&rule).map_err(at_statement)?;
            has_rule = true;
        }
        previous = range;
    }
    if !has_rule {
        let example = "a rule reads { ?x :p ?y } => { ?y :q ?x } .";
        return Err(Fault::new(0, "this file has no rule").with_help(example));
    }
    Ok(())
}

fn syntax_fault(text: &str, offset: usize, message: &str) -> Fault {
    let offset = text.floor_char_boundary(offset.min(text.trim_end().len()));
    let fault = Fault::new(offset, message);
    if message.contains("not been declared")
        && let Some((prefix, _)) = text[offset..].split_once(':')
        && let Some(iri) = well_known_prefix(prefix)
    {
        return fault.with_help(format!("add this line above: @prefix {prefix}: <{iri}> ."));
    }
    fault
}

/// Where a statement stands in the text.
struct Extent {
    range: Range<usize>,
    /// How many formulas it opens. An empty one gives no quad, so only its brace shows it.
    braces: usize,
}

fn statements(text: &str) -> Vec<Extent> {
    // To Turtle's tokenizer `<=` would start an IRI. `=>` takes the same room, and does not.
    let mut text = text.to_owned();
    for next in [" ", "\t", "\n", "\r", "{", "#"] {
        text = text.replace(&format!("<={next}"), &format!("=>{next}"));
    }
    let mut statements = Vec::new();
    let mut first = None;
    let mut depth = 0_usize;
    let mut braces = 0;
    for token in tokens(&text) {
        let opening = *first.get_or_insert(token);
        if token.text == "{" {
            depth += 1;
            braces += 1;
        } else if token.text == "}" {
            depth = depth.saturating_sub(1);
        }
        let ends_directive = opening.is_undotted_directive() && token.kind == TokenKind::Iri;
        if (depth == 0 && token.text == ".") || ends_directive {
            statements.push(Extent {
                range: opening.start..token.end(),
                braces,
            });
            first = None;
            braces = 0;
        }
    }
    let start = first.map_or(text.len(), |token| token.start);
    statements.push(Extent {
        range: start..text.len(),
        braces,
    });
    statements
}

/// The quads of one statement.
struct Statement<'a> {
    outside_formulas: Vec<&'a N3Quad>,
    formulas: HashMap<&'a BlankNode, Vec<&'a N3Quad>>,
    braces: usize,
}

impl<'a> Statement<'a> {
    fn new(quads: &'a [N3Quad], braces: usize) -> Self {
        let mut statement = Self {
            outside_formulas: Vec::new(),
            formulas: HashMap::default(),
            braces,
        };
        for quad in quads {
            match &quad.graph_name {
                GraphName::BlankNode(node) => {
                    statement.formulas.entry(node).or_default().push(quad)
                }
                _ => statement.outside_formulas.push(quad),
            }
        }
        statement
    }

    fn rules(&self, name: &str) -> Result<Vec<WrittenRule>, String> {
        self.outside_formulas
            .iter()
            .map(|quad| self.rule(quad, name))
            .collect()
    }

    fn rule(&self, quad: &N3Quad, name: &str) -> Result<WrittenRule, String> {
        let sides = [&quad.subject, &quad.object];
        let outer_formulas = sides
            .iter()
            .filter(|side| matches!(side, N3Term::BlankNode(_)))
            .count();
        if self.outside_formulas.len() == 1 && self.braces > outer_formulas {
            return Err("a formula inside a formula is not supported".into());
        }
        let (body, head) = match &quad.predicate {
            N3Term::NamedNode(iri) if iri == IMPLIES => {
                (self.formula(&quad.subject)?, self.head(&quad.object)?)
            }
            N3Term::NamedNode(iri) if iri == IS_IMPLIED_BY => {
                (self.formula(&quad.object)?, self.head(&quad.subject)?)
            }
            _ if self.braces > 0 && outer_formulas > 0 => {
                return Err("a formula is no term here".into());
            }
            _ => (Vec::new(), WrittenHead::Axioms(vec![self.triple(quad)?])),
        };
        let rule = WrittenRule {
            name: name.into(),
            body,
            head,
        };
        rule.check()?;
        Ok(rule)
    }

    fn head(&self, term: &N3Term) -> Result<WrittenHead, String> {
        if boolean(term) == Some(false) {
            return Ok(WrittenHead::False);
        }
        Ok(WrittenHead::Triples(self.formula(term)?))
    }

    fn formula(&self, term: &N3Term) -> Result<Vec<TriplePattern>, String> {
        match term {
            N3Term::BlankNode(node) if self.braces > 0 => {
                let quads = self.formulas.get(node).into_iter().flatten();
                quads.map(|quad| self.triple(quad)).collect()
            }
            _ if boolean(term) == Some(true) => Ok(Vec::new()),
            _ => Err("each side of `=>` must be a formula in braces; \
                      the right one may be `false`"
                .into()),
        }
    }

    fn triple(&self, quad: &N3Quad) -> Result<TriplePattern, String> {
        Ok([
            self.term(&quad.subject)?,
            self.term(&quad.predicate)?,
            self.term(&quad.object)?,
        ])
    }

    fn term(&self, term: &N3Term) -> Result<TermPattern, String> {
        Ok(match term.clone() {
            N3Term::BlankNode(node) if self.formulas.contains_key(&node) => {
                return Err("a formula is no term here".into());
            }
            N3Term::NamedNode(iri) => iri.into(),
            N3Term::BlankNode(node) => node.into(),
            N3Term::Literal(literal) => literal.into(),
            N3Term::Variable(variable) => variable.into(),
            N3Term::Triple(triple) => TermPattern::Term(triple.into()),
        })
    }
}

fn boolean(term: &N3Term) -> Option<bool> {
    match term {
        N3Term::Literal(literal) if literal.datatype() == xsd::BOOLEAN => {
            literal.value().parse().ok()
        }
        _ => None,
    }
}
