//! Compiles expressions, aggregates and sort conditions.

use super::compiler::Compiler;
use super::tree::{Aggregate, AggregateFunction, Expression, Grouping, Relation, SortCondition};
use crate::api::sparql::terms::Value;
use crate::api::sparql::xpath::{Arithmetic, can_cast_to};
use crate::model::datatypes::Datatype;
use crate::model::error::{Cause, Result};
use oxrdf::{NamedNode, TermRef, Variable};
use spargebra::algebra::{
    AggregateExpression, Expression as Given, Function, GraphPattern, OrderExpression,
};

impl Compiler<'_> {
    pub(super) fn expression(&mut self, given: &Given) -> Result<Expression> {
        use Expression::{Calculate, Compare};
        Ok(match given {
            Given::NamedNode(iri) => self.constant(iri.into()),
            Given::Literal(literal) => self.constant(literal.into()),
            Given::Variable(variable) => Expression::Var(self.var(variable)),
            Given::Bound(variable) => Expression::Bound(self.var(variable)),
            Given::Exists(pattern) => {
                self.has_exists = true;
                Expression::Exists(Box::new(self.pattern(pattern)?))
            }
            Given::Not(operand) => Expression::Not(self.operand(operand)?),
            Given::UnaryPlus(operand) => Expression::Plus(self.operand(operand)?),
            Given::UnaryMinus(operand) => Expression::Minus(self.operand(operand)?),
            Given::And(a, b) => Expression::And(self.pair(a, b)?),
            Given::Or(a, b) => Expression::Or(self.pair(a, b)?),
            Given::SameTerm(a, b) => Expression::SameTerm(self.pair(a, b)?),
            Given::Equal(a, b) => Compare(Relation::Equal, self.pair(a, b)?),
            Given::Less(a, b) => Compare(Relation::Less, self.pair(a, b)?),
            Given::LessOrEqual(a, b) => Compare(Relation::LessOrEqual, self.pair(a, b)?),
            Given::Greater(a, b) => Compare(Relation::Greater, self.pair(a, b)?),
            Given::GreaterOrEqual(a, b) => Compare(Relation::GreaterOrEqual, self.pair(a, b)?),
            Given::Add(a, b) => Calculate(Arithmetic::Add, self.pair(a, b)?),
            Given::Subtract(a, b) => Calculate(Arithmetic::Subtract, self.pair(a, b)?),
            Given::Multiply(a, b) => Calculate(Arithmetic::Multiply, self.pair(a, b)?),
            Given::Divide(a, b) => Calculate(Arithmetic::Divide, self.pair(a, b)?),
            Given::If(condition, then, otherwise) => self.choice([condition, then, otherwise])?,
            Given::In(needle, list) => self.membership(needle, list)?,
            Given::Coalesce(operands) => Expression::Coalesce(self.list(operands)?),
            Given::FunctionCall(Function::Custom(iri), arguments) => self.cast(iri, arguments)?,
            Given::FunctionCall(function, arguments) => {
                Expression::Call(function.clone(), self.list(arguments)?)
            }
        })
    }

    fn constant(&mut self, term: TermRef<'_>) -> Expression {
        let term = self.term(term);
        Expression::Constant(Value::of(term, self.terms))
    }

    fn operand(&mut self, given: &Given) -> Result<Box<Expression>> {
        self.expression(given).map(Box::new)
    }

    fn pair(&mut self, a: &Given, b: &Given) -> Result<Box<[Expression; 2]>> {
        Ok(Box::new([self.expression(a)?, self.expression(b)?]))
    }

    fn list(&mut self, given: &[Given]) -> Result<Vec<Expression>> {
        given.iter().map(|item| self.expression(item)).collect()
    }

    fn choice(&mut self, operands: [&Given; 3]) -> Result<Expression> {
        let [condition, then, otherwise] = operands.map(|given| self.expression(given));
        Ok(Expression::If(Box::new([condition?, then?, otherwise?])))
    }

    fn membership(&mut self, needle: &Given, list: &[Given]) -> Result<Expression> {
        let needle = self.operand(needle)?;
        let iris = list.iter().map(|item| match item {
            Given::NamedNode(iri) => Some(self.term(iri)),
            _ => None,
        });
        Ok(match iris.collect() {
            Some(iris) if !list.is_empty() => Expression::AmongIris(needle, iris),
            _ => Expression::In(needle, self.list(list)?),
        })
    }

    /// Casts are the only functions with an IRI. Another is refused, since the error that the
    /// standard asks for would silently drop each row.
    fn cast(&mut self, iri: &NamedNode, arguments: &[Given]) -> Result<Expression> {
        let datatype = Datatype::from_iri(iri.as_str()).filter(|&datatype| can_cast_to(datatype));
        let reason = match (datatype, arguments) {
            (Some(datatype), [only]) => return Ok(Expression::Cast(datatype, self.operand(only)?)),
            (Some(_), _) => format!("the cast {iri} takes one argument"),
            (None, _) => format!("the function {iri} is not supported"),
        };
        Err(Cause::Sparql(reason).into())
    }

    pub(super) fn grouping(
        &mut self,
        inner: &GraphPattern,
        keys: &[Variable],
        given: &[(Variable, AggregateExpression)],
    ) -> Result<Grouping> {
        let mut aggregates = Vec::new();
        for (variable, aggregate) in given {
            let (function, argument, distinct) = match aggregate {
                AggregateExpression::CountSolutions { distinct } => {
                    (AggregateFunction::Count, None, distinct)
                }
                AggregateExpression::FunctionCall {
                    name,
                    expr,
                    distinct,
                } => (name.clone(), Some(self.expression(expr)?), distinct),
            };
            aggregates.push(Aggregate {
                var: self.var(variable),
                function,
                argument,
                is_distinct: *distinct,
            });
        }
        Ok(Grouping {
            keys: keys.iter().map(|key| self.var(key)).collect(),
            aggregates,
            columns: self.columns(inner).iter().map(|column| column.1).collect(),
        })
    }

    pub(super) fn sort_conditions(
        &mut self,
        given: &[OrderExpression],
    ) -> Result<Vec<SortCondition>> {
        let mut conditions = Vec::new();
        for condition in given {
            let (OrderExpression::Asc(key) | OrderExpression::Desc(key)) = condition;
            conditions.push(SortCondition {
                expression: self.expression(key)?,
                is_descending: matches!(condition, OrderExpression::Desc(_)),
            });
        }
        Ok(conditions)
    }
}
