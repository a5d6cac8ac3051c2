//! Expands one document, a piece at a time.

use super::input::{Input, Stop};
use super::object::Object;
use super::output::{OpenGraph, Output};
use super::scopes::Scopes;
use super::slot::{Slot, Target};
use super::terms::{Terms, is_usable_id};
use super::walk::Walk;
use crate::model::error::Result;
use crate::syntax::common::batch::BatchSink;
use crate::syntax::jsonld::context::{Context, ContextCache};
use crate::syntax::jsonld::json::{Json, Kind};
use crate::syntax::jsonld::keyword::Keyword;
use std::rc::Rc;

/// How many pieces are expanded between two looks at the clock. They need not fill any batch.
const PIECES_BETWEEN_CHECKS: u64 = 1 << 10;

pub struct Expander<'a, 'options, 'sink> {
    pub input: Input<'a, 'options>,
    scopes: Scopes<'a>,
    terms: Terms,
    output: Output<'a, 'sink>,
    piece_count: u64,
}

/// How the items of the outermost object's `@graph` are read.
pub enum Graph {
    With(Rc<Context>),
    /// Its context is unresolved.
    Unreadable,
    /// JSON-LD drops a graph whose name is not well-formed.
    Dropped,
}

impl<'a, 'options, 'sink> Expander<'a, 'options, 'sink> {
    pub fn new(
        input: Input<'a, 'options>,
        contexts: &'a mut ContextCache,
        sink: &'a mut BatchSink<'sink>,
    ) -> Self {
        Self {
            scopes: Scopes::new(contexts, input.document),
            input,
            terms: Terms::new(),
            output: Output::new(sink),
            piece_count: 0,
        }
    }

    pub fn expand_document(&mut self, json: Json<'_>) -> Result<()> {
        self.output.enter(OpenGraph::Default);
        let mut slot = Slot::new(self.scopes.initial(), Target::Graph);
        slot.is_document = json.kind() == Kind::Object;
        self.expand(json, slot)
    }

    /// Expands an item of a document that is an array.
    pub fn expand_item(&mut self, json: Json<'_>) -> Result<()> {
        self.expand(json, Slot::new(self.scopes.initial(), Target::Graph))
    }

    /// Whether no later member of `outer` can change the context of its `@graph`, as one that is a
    /// `@context` or a type with a context of its own would.
    pub fn is_context_settled(&mut self, outer: Json<'_>) -> Result<bool> {
        if outer.get("@context").is_none() {
            return Ok(false);
        }
        let scope = self
            .scopes
            .enter(self.scopes.initial(), outer, &mut self.input)?;
        Ok(scope.is_none_or(|scope| !scope.for_types.has_scoped_contexts))
    }

    /// How to read the `@graph` of the outermost object.
    pub fn enter_graph(&mut self, outer: Json<'_>) -> Result<Graph> {
        self.output.enter(OpenGraph::Outermost);
        let initial = self.scopes.initial();
        let Some(scope) = self.scopes.enter(initial, outer, &mut self.input)? else {
            return Ok(Graph::Unreadable);
        };
        let context = scope.context.clone();
        let object = match Object::read(outer, scope, &mut self.scopes, &mut self.input) {
            Ok(object) => object,
            // The fault is reported when the object itself is expanded.
            Err(Stop::Malformed(_)) => return Ok(Graph::With(context)),
            Err(Stop::Fatal(error)) => return Err(error),
        };
        let id = object.get(Keyword::Id);
        if id.is_none_or(|id| is_usable_id(id.value, &id.context, &self.input)) {
            Ok(Graph::With(context))
        } else {
            Ok(Graph::Dropped)
        }
    }

    pub fn expand_in_graph(&mut self, item: Json<'_>, graph: &Graph) -> Result<()> {
        match graph {
            Graph::With(context) => self.expand(item, Slot::new(context.clone(), Target::Graph))?,
            Graph::Unreadable => self.scopes.note_unresolved_in(item, &self.input),
            Graph::Dropped => {}
        }
        Ok(())
    }

    fn expand<'j>(&mut self, json: Json<'j>, slot: Slot<'j>) -> Result<()> {
        self.piece_count += 1;
        if self.piece_count.is_multiple_of(PIECES_BETWEEN_CHECKS) {
            self.input.document.options.limit.check_time()?;
        }
        let walk = Walk::new(
            &mut self.input,
            &mut self.scopes,
            &mut self.terms,
            &mut self.output,
        );
        walk.run(json, slot)
    }

    /// Hands the last triples over. It fails if a context was missing.
    pub fn finish(self) -> Result<()> {
        self.scopes.finish(self.input.document)?;
        self.output.finish()
    }
}
