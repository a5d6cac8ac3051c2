//! Users' rules, read from N3. What we cannot run is an error, never a rule that does nothing.

use super::rule::{Atom, Head, Rule, Slot, variable_named};
use crate::model::error::{Place, Result, count_line_ends};
use crate::model::terms::{Dictionary, well_known_prefix};
use crate::syntax::tokens::{TokenKind, tokens};
use crate::syntax::{self, Document, Fault, Input, ReadOptions};
use foldhash::HashMap;
use oxrdf::{BlankNode, GraphName, TermRef, vocab::xsd};
use oxttl::n3::{N3Parser, N3Quad, N3Term};

const IMPLIES: &str = "http://www.w3.org/2000/10/swap/log#implies";
const IS_IMPLIED_BY: &str = "http://www.w3.org/2000/10/swap/log#isImpliedBy";
const BUILT_IN_NAMESPACES: [&str; 3] = [
    "http://www.w3.org/2000/10/swap/",
    "https://www.w3.org/2000/10/swap/",
    "http://eulersharp.sourceforge.net/2003/03swap/",
];

/// The join recurses once for each triple of a body.
const LONGEST_BODY: usize = 500;

pub fn read(input: &Input, options: &ReadOptions, terms: &mut Dictionary) -> Result<Vec<Rule>> {
    let document = Document::new(input, options)?;
    let text = syntax::read_text(input, options)? + "\n\n";
    rules(&text, &document, terms)
        .map_err(|fault| document.error(fault, &|offset| Some(Place::at(&text, offset, 1))))
}

fn rules(text: &str, document: &Document<'_>, terms: &mut Dictionary) -> Result<Vec<Rule>, Fault> {
    syntax::check_limits(text)?;
    let parser = N3Parser::new().with_base_iri(document.base.as_str());
    let mut parser = parser
        .map_err(|error| Fault::new(0, error.to_string()))?
        .low_level();
    let (mut rules, mut fed, mut line, mut counted) = (Vec::new(), 0, 1, 0);
    // The parser gives no positions, so it is fed one statement at a time.
    for (start, end) in statements(text) {
        parser.extend_from_slice(&text.as_bytes()[std::mem::replace(&mut fed, end)..end]);
        if end == text.len() {
            parser.end();
        }
        let quads: Result<Vec<_>, _> = std::iter::from_fn(|| parser.parse_next()).collect();
        let quads = quads.map_err(|error| {
            syntax_fault(
                text,
                error.location().start.offset as usize,
                error.message(),
            )
        })?;
        line += count_line_ends(&text.as_bytes()[std::mem::replace(&mut counted, start)..start]);
        let name = format!("{}:{line}", document.name);
        let statement = Statement::new(
            &quads,
            tokens(&text[start..end])
                .filter(|token| token.text == "{")
                .count(),
        );
        rules.extend(
            statement
                .rules(&name, terms)
                .map_err(|message| Fault::new(start, message))?,
        );
    }
    if rules.is_empty() {
        return Err(Fault::new(0, "this file has no rule")
            .with_help("a rule reads { ?x :p ?y } => { ?y :q ?x } ."));
    }
    Ok(rules)
}

fn syntax_fault(text: &str, offset: usize, message: &str) -> Fault {
    let offset = text.floor_char_boundary(offset.min(text.trim_end().len()));
    let prefix = text[offset..]
        .split_once(':')
        .map(|(prefix, _)| prefix)
        .filter(|_| message.contains("not been declared"));
    match prefix.and_then(|prefix| Some((prefix, well_known_prefix(prefix)?))) {
        Some((prefix, iri)) => Fault::new(offset, message)
            .with_help(format!("add this line above: @prefix {prefix}: <{iri}> .")),
        None => Fault::new(offset, message),
    }
}

/// Where each statement starts, and where the parser has seen enough to finish it.
fn statements(text: &str) -> Vec<(usize, usize)> {
    let (mut statements, mut first, mut depth) = (Vec::new(), None, 0_usize);
    for token in tokens(text) {
        let opening = *first.get_or_insert(token);
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if (depth == 0 && token.text == ".")
            || (opening.is_undotted_directive() && token.kind == TokenKind::Iri)
        {
            statements.push((opening.start, token.end() + 1));
            first = None;
        }
    }
    statements.push((first.map_or(text.len(), |token| token.start), text.len()));
    statements
}

struct Statement<'a> {
    top: Vec<&'a N3Quad>,
    formulas: HashMap<&'a BlankNode, Vec<&'a N3Quad>>,
    /// An empty formula gives no quad, so only its brace shows it.
    braces: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Body,
    Head,
}

impl<'a> Statement<'a> {
    fn new(quads: &'a [N3Quad], braces: usize) -> Self {
        let mut statement = Self {
            top: Vec::new(),
            formulas: HashMap::default(),
            braces,
        };
        for quad in quads {
            match &quad.graph_name {
                GraphName::BlankNode(formula) => {
                    statement.formulas.entry(formula).or_default().push(quad)
                }
                _ => statement.top.push(quad),
            }
        }
        statement
    }

    fn rules(&self, name: &str, terms: &mut Dictionary) -> Result<Vec<Rule>, String> {
        self.top
            .iter()
            .map(|quad| self.rule(quad, name, terms))
            .collect()
    }

    fn rule(&self, quad: &'a N3Quad, name: &str, terms: &mut Dictionary) -> Result<Rule, String> {
        let (body, head) = match &quad.predicate {
            N3Term::NamedNode(iri) if iri == IMPLIES => {
                (self.formula(&quad.subject)?, self.head(&quad.object)?)
            }
            N3Term::NamedNode(iri) if iri == IS_IMPLIED_BY => {
                (self.formula(&quad.object)?, self.head(&quad.subject)?)
            }
            // A plain triple is a rule without a body.
            _ => (Vec::new(), Some(vec![quad])),
        };
        let sides = [&quad.subject, &quad.object]
            .into_iter()
            .filter(|side| matches!(side, N3Term::BlankNode(_)));
        if self.top.len() == 1 && self.braces > sides.count() {
            return Err("a formula inside a formula is not supported".into());
        }
        if body.len() > LONGEST_BODY {
            return Err(format!(
                "a rule's body may have at most {LONGEST_BODY} triples"
            ));
        }
        let mut variables = Vec::new();
        let mut atoms = |quads: &[&N3Quad], side| -> Result<Vec<Atom>, String> {
            let atom = |quad: &&N3Quad| {
                let [s, p, o] = [&quad.subject, &quad.predicate, &quad.object]
                    .map(|term| self.slot(term, side, &mut variables, terms));
                refuse_built_in(&quad.predicate)?;
                Ok(Atom([s?, p?, o?]))
            };
            quads.iter().map(atom).collect()
        };
        let body = atoms(&body, Side::Body)?;
        let head = head.map_or(Ok(Head::Clash), |head| {
            atoms(&head, Side::Head).map(Head::Atoms)
        })?;
        Ok(Rule {
            name: name.into(),
            source: None,
            body,
            head,
            variables,
        })
    }

    fn formula(&self, term: &N3Term) -> Result<Vec<&'a N3Quad>, String> {
        match term {
            N3Term::BlankNode(node) if self.braces > 0 => {
                Ok(self.formulas.get(node).cloned().unwrap_or_default())
            }
            _ if boolean(term) == Some(true) => Ok(Vec::new()),
            _ => Err(
                "each side of `=>` must be a formula in braces; the right one may be `false`"
                    .into(),
            ),
        }
    }

    /// `None` for `false`.
    fn head(&self, term: &N3Term) -> Result<Option<Vec<&'a N3Quad>>, String> {
        if boolean(term) == Some(false) {
            return Ok(None);
        }
        Some(self.formula(term)?)
            .filter(|head| !head.is_empty())
            .map(Some)
            .ok_or_else(|| "this rule concludes nothing".into())
    }

    fn slot(
        &self,
        term: &N3Term,
        side: Side,
        variables: &mut Vec<String>,
        terms: &mut Dictionary,
    ) -> Result<Slot, String> {
        let constant: TermRef<'_> = match term {
            N3Term::NamedNode(iri) => iri.into(),
            N3Term::Literal(literal) => literal.into(),
            N3Term::Variable(variable)
                if side == Side::Head
                    && !variables.iter().any(|known| known == variable.as_str()) =>
            {
                return Err(format!(
                    "{variable} is in the rule's head, but its body does not bind it"
                ));
            }
            N3Term::Variable(variable) => return Ok(variable_named(variable.as_str(), variables)),
            N3Term::BlankNode(node) if self.formulas.contains_key(node) => {
                return Err("a formula is no term here".into());
            }
            N3Term::BlankNode(node) if side == Side::Head => {
                let is_made_up = node.as_str().len() == 32;
                let shown = if is_made_up {
                    "`[]` or a list".into()
                } else {
                    node.to_string()
                };
                return Err(format!(
                    "a blank node ({shown}) in a rule's head would make new things without end; use an IRI or a bound variable"
                ));
            }
            N3Term::BlankNode(node) => return Ok(variable_named(&node.to_string(), variables)),
            N3Term::Triple(_) => return Err("a triple term in a rule is not supported".into()),
        };
        Ok(Slot::Term(
            terms.intern_term(constant, &mut |terms, label| terms.intern(label)),
        ))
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

fn refuse_built_in(predicate: &N3Term) -> Result<(), String> {
    let N3Term::NamedNode(iri) = predicate else {
        return Ok(());
    };
    // The contact and document vocabularies under swap/pim are ordinary data.
    match BUILT_IN_NAMESPACES
        .iter()
        .find_map(|namespace| iri.as_str().strip_prefix(namespace))
    {
        Some(name) if !name.starts_with("pim/") => Err(format!(
            "the N3 built-in {} ({iri}) is not supported",
            name.replace('#', ":")
        )),
        _ => Ok(()),
    }
}
