//! Compiles graph patterns.

use super::compiler::Compiler;
use super::tree::{
    Assignment, Atom, Condition, Expression, Join, Mentions, Node, Operator, Path, PathPattern,
    Place, Quoted, Var, Vars,
};
use crate::api::sparql::terms::Value;
use crate::model::error::{Cause, Result};
use crate::model::terms::{TermId, Triple};
use oxrdf::{NamedNode, Term, Variable};
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

impl Compiler<'_> {
    pub(super) fn pattern(&mut self, pattern: &GraphPattern) -> Result<Node> {
        let operator = match pattern {
            GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Join { .. } => {
                Operator::Join(self.join(pattern)?)
            }
            GraphPattern::Filter { expr, inner } => {
                let inner = self.pattern(inner)?;
                let mut conditions = Vec::new();
                split(self.expression(expr)?, &mut conditions);
                return Ok(self.filtered(inner, conditions));
            }
            GraphPattern::LeftJoin {
                left,
                right,
                expression,
            } => Operator::Optional {
                left: self.boxed(left)?,
                right: self.boxed(right)?,
                condition: expression
                    .as_ref()
                    .map(|e| self.expression(e))
                    .transpose()?,
            },
            GraphPattern::Union { .. } => Operator::Union(self.branches(pattern)?),
            GraphPattern::Minus { left, right } => Operator::Minus {
                left: self.boxed(left)?,
                right: self.boxed(right)?,
            },
            GraphPattern::Extend { .. } => self.extend(pattern)?,
            GraphPattern::Graph { name, inner } => {
                self.reads.named_graphs = true;
                let name = match name {
                    NamedNodePattern::NamedNode(iri) => Place::Term(self.term(iri)),
                    NamedNodePattern::Variable(variable) => Place::Var(self.var(variable)),
                };
                Operator::Graph(name, self.boxed(inner)?)
            }
            GraphPattern::Values {
                variables,
                bindings,
            } => Operator::Values(bindings.iter().map(|r| self.row(variables, r)).collect()),
            GraphPattern::Group {
                inner,
                variables,
                aggregates,
            } => Operator::Group(
                self.boxed(inner)?,
                self.grouping(inner, variables, aggregates)?,
            ),
            GraphPattern::OrderBy { inner, expression } => {
                Operator::Order(self.boxed(inner)?, self.sort_conditions(expression)?)
            }
            GraphPattern::Project { inner, variables } => self.project(inner, variables)?,
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => {
                Operator::Distinct(self.boxed(inner)?)
            }
            GraphPattern::Slice {
                inner,
                start,
                length,
            } => Operator::Slice {
                inner: self.boxed(inner)?,
                offset: *start,
                limit: *length,
            },
            GraphPattern::Service { .. } => {
                let reason = "SERVICE is not supported, since nothing is ever fetched";
                return Err(Cause::Sparql(reason.into()).into());
            }
            // Another crate of the same build may turn on more of spargebra's syntax.
            #[allow(unreachable_patterns)]
            _ => return Err(Cause::Sparql("LATERAL is not supported".into()).into()),
        };
        Ok(self.node(operator))
    }

    fn boxed(&mut self, pattern: &GraphPattern) -> Result<Box<Node>> {
        self.pattern(pattern).map(Box::new)
    }

    fn branches(&mut self, mut union: &GraphPattern) -> Result<Vec<Node>> {
        let mut branches = Vec::new();
        while let GraphPattern::Union { left, right } = union {
            branches.push(&**right);
            union = left;
        }
        branches.push(union);
        branches.iter().rev().map(|b| self.pattern(b)).collect()
    }

    fn extend(&mut self, mut pattern: &GraphPattern) -> Result<Operator> {
        let mut assignments = Vec::new();
        while let GraphPattern::Extend {
            inner,
            variable,
            expression,
        } = pattern
        {
            let var = self.var(variable);
            let expression = self.expression(expression)?;
            add_constant_results(&expression, &mut self.assigned_terms);
            assignments.push(Assignment { var, expression });
            pattern = inner;
        }
        assignments.reverse();
        Ok(Operator::Extend(self.boxed(pattern)?, assignments))
    }

    fn row(&mut self, variables: &[Variable], terms: &[Option<GroundTerm>]) -> Vec<(Var, TermId)> {
        let mut row = Vec::new();
        for (variable, term) in variables.iter().zip(terms) {
            if let Some(term) = term {
                let term = self.term(&Term::from(term.clone()));
                self.assigned_terms.push(term);
                row.push((self.var(variable), term));
            }
        }
        row
    }

    fn project(&mut self, inner: &GraphPattern, variables: &[Variable]) -> Result<Operator> {
        let columns: Vec<_> = variables.iter().map(|name| self.var(name)).collect();
        let shared = variables.iter().cloned().zip(columns.clone()).collect();
        let outside = std::mem::replace(&mut self.variables, shared);
        let inner = self.boxed(inner)?;
        self.variables = outside;
        Ok(Operator::Project(inner, columns))
    }

    /// `node` with each condition as far down as it has the same effect.
    fn filtered(&mut self, node: Node, conditions: Vec<Condition>) -> Node {
        if conditions.is_empty() {
            return node;
        }
        let Node {
            id,
            mut operator,
            scope,
            ..
        } = node;
        let mut here = conditions;
        if let Operator::Optional { left, .. }
        | Operator::Minus { left, .. }
        | Operator::Extend(left, _) = &mut operator
        {
            let is_decided_below = |condition: &mut Condition| {
                let Mentions { vars, is_random } = &condition.mentions;
                let mut read = scope.iter().filter(|var| vars.contains(var));
                !is_random && read.all(|var| left.certain.contains(var))
            };
            let below = here.extract_if(.., is_decided_below).collect();
            let empty = Node::new(id, Operator::Join(Join::default()));
            let unfiltered = std::mem::replace(&mut **left, empty);
            **left = self.filtered(unfiltered, below);
        }
        let mut join = match operator {
            Operator::Join(join) => join,
            _ if here.is_empty() => return Node::new(id, operator),
            _ => Join {
                atoms: vec![Atom::Nested(Node::new(id, operator))],
                filters: Vec::new(),
            },
        };
        join.filters.extend(here);
        self.node(Operator::Join(join))
    }
}

/// Joins, with their triple patterns and paths.
impl Compiler<'_> {
    fn join(&mut self, pattern: &GraphPattern) -> Result<Join> {
        let mut atoms = Vec::new();
        let mut pending = vec![pattern];
        while let Some(next) = pending.pop() {
            match next {
                GraphPattern::Join { left, right } => pending.extend([&**right, left]),
                GraphPattern::Bgp { patterns } => {
                    for triple in patterns {
                        self.add_triple(triple, &mut atoms);
                    }
                }
                GraphPattern::Path {
                    subject,
                    path,
                    object,
                } => {
                    let ends = [subject, object].map(|end| self.place(end, &mut atoms));
                    atoms.push(Atom::Path(self.path_pattern(ends, path)));
                }
                other => atoms.push(Atom::Nested(self.pattern(other)?)),
            }
        }
        choose_who_spells(&mut atoms);
        Ok(Join {
            atoms,
            filters: Vec::new(),
        })
    }

    fn add_triple(&mut self, triple: &TriplePattern, atoms: &mut Vec<Atom>) {
        let places = self.places(triple, atoms);
        match places[1] {
            Place::Term(predicate) => self.reads.predicates.push(predicate),
            Place::Var(_) => self.reads.any_predicate = true,
        }
        atoms.push(Atom::Triple {
            places,
            speller: Some(self.fresh_id()),
        });
    }

    fn places(&mut self, triple: &TriplePattern, atoms: &mut Vec<Atom>) -> [Place; 3] {
        let predicate = triple.predicate.clone().into();
        [&triple.subject, &predicate, &triple.object].map(|term| self.place(term, atoms))
    }

    /// A triple term with variables becomes a variable, and adds the `atoms` that relate the two.
    fn place(&mut self, term: &TermPattern, atoms: &mut Vec<Atom>) -> Place {
        let constant = match term {
            TermPattern::Variable(variable) => return Place::Var(self.var(variable)),
            TermPattern::BlankNode(node) => return Place::Var(self.blank_node(node)),
            TermPattern::NamedNode(iri) => self.term(iri),
            TermPattern::Literal(literal) => self.term(literal),
            TermPattern::Triple(triple) => match self.places(triple, atoms) {
                [Place::Term(s), Place::Term(p), Place::Term(o)]
                    if self.terms.is_legal(Triple::new(s, p, o)) =>
                {
                    self.terms.intern_triple(Triple::new(s, p, o))
                }
                parts => {
                    let term = self.fresh_var();
                    let quoted = Quoted { term, parts };
                    atoms.push(Atom::Pack(quoted));
                    atoms.push(Atom::Unpack {
                        quoted,
                        speller: Some(self.fresh_id()),
                    });
                    return Place::Var(term);
                }
            },
        };
        self.reads.terms.push(constant);
        Place::Term(constant)
    }

    fn path_pattern(&mut self, ends: [Place; 2], path: &PropertyPathExpression) -> PathPattern {
        let path = *self.path(path);
        // Such a path has a solution for each node of the graph.
        self.reads.any_predicate |= path.can_be_empty() && ends.iter().all(|e| e.var().is_some());
        PathPattern {
            id: self.fresh_id(),
            subject: ends[0],
            path,
            object: ends[1],
        }
    }

    fn path(&mut self, path: &PropertyPathExpression) -> Box<Path> {
        use PropertyPathExpression as Given;
        Box::new(match path {
            Given::NamedNode(iri) => Path::Predicate(self.predicate(iri)),
            Given::NegatedPropertySet(iris) => {
                self.reads.any_predicate = true;
                Path::Except(iris.iter().map(|iri| self.term(iri)).collect())
            }
            Given::Reverse(inner) => Path::Inverse(self.path(inner)),
            Given::Sequence(a, b) => Path::Sequence(self.path(a), self.path(b)),
            Given::Alternative(a, b) => Path::Alternative(self.path(a), self.path(b)),
            Given::ZeroOrOne(inner) => Path::ZeroOrOne(self.path(inner)),
            Given::ZeroOrMore(inner) => Path::ZeroOrMore(self.path(inner)),
            Given::OneOrMore(inner) => Path::OneOrMore(self.path(inner)),
        })
    }

    fn predicate(&mut self, iri: &NamedNode) -> TermId {
        let predicate = self.term(iri);
        self.reads.terms.push(predicate);
        self.reads.predicates.push(predicate);
        predicate
    }
}

/// The first triple pattern with a variable as its object spells it, or else the first triple term.
fn choose_who_spells(atoms: &mut [Atom]) {
    let mut spelled = Vars::new();
    let mut is_first = |object: Place| object.var().is_some_and(|var| spelled.insert(var));
    for atom in atoms.iter_mut() {
        if let Atom::Triple { places, speller } = atom {
            *speller = speller.filter(|_| is_first(places[2]));
        }
    }
    for atom in atoms {
        if let Atom::Unpack { quoted, speller } = atom {
            *speller = speller.filter(|_| is_first(quoted.parts[2]));
        }
    }
}

/// Adds the terms that `expression` names and may have as its result.
fn add_constant_results(expression: &Expression, terms: &mut Vec<TermId>) {
    let choices = match expression {
        Expression::Constant(Value::Term(term, _)) => return terms.push(*term),
        Expression::If(operands) => &operands[1..],
        Expression::Coalesce(operands) => operands,
        _ => return,
    };
    for choice in choices {
        add_constant_results(choice, terms);
    }
}

/// A FILTER passes a row exactly if each side of its `&&` does.
fn split(expression: Expression, conditions: &mut Vec<Condition>) {
    if let Expression::And(sides) = expression {
        for side in *sides {
            split(side, conditions);
        }
        return;
    }
    let mut mentions = Mentions::default();
    expression.add_to(&mut mentions);
    conditions.push(Condition {
        expression,
        mentions,
        awaits: Vec::new(),
    });
}
