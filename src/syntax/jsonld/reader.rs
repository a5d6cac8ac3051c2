//! Reads JSON-LD without holding a large document in memory.
//!
//! Such a document is one long array of nodes: the whole text, or the `@graph` of its outermost
//! object. Each node is parsed, expanded and forgotten in turn. The context of a `@graph` may come
//! after it, and then the text is read twice.

use super::context::ContextCache;
use super::expansion::{Expander, Input};
use super::json::{Parser, Root, Tree, Window};
use crate::model::error::Result;
use crate::syntax::bytes::blocks::Blocks;
use crate::syntax::common::batch::BatchSink;
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use crate::syntax::html::Script;

const PLAIN_JSON: &str =
    "this is plain JSON, not JSON-LD. Give it an @context that maps its keys to IRIs";

/// Reads `blocks`, which are the whole of the document's source, into `sink`.
pub fn read(
    blocks: Blocks,
    contexts: &mut ContextCache,
    document: &mut Document<'_>,
    sink: &mut BatchSink<'_>,
) -> Result<()> {
    let second_pass = if document.source.can_be_read_again() {
        SecondPass::Reopen
    } else {
        SecondPass::FromMemory
    };
    let input = Input::new(Window::of_input(blocks), document);
    let mut expander = Expander::new(input, contexts, sink);
    read_text(&mut expander, second_pass)?;
    if expander.input.parser.has_seen_only_plain_json() {
        return Err(expander.input.document.unreadable(PLAIN_JSON));
    }
    expander.finish()
}

/// Reads the `scripts` of a page as one document, so that a blank node label means one node in all.
pub fn read_scripts(
    scripts: &[Script],
    contexts: &mut ContextCache,
    document: &mut Document<'_>,
    sink: &mut BatchSink<'_>,
) -> Result<()> {
    let input = Input::new(Window::of_text(""), document);
    let mut expander = Expander::new(input, contexts, sink);
    let mut are_all_plain = true;
    for script in scripts {
        expander.input.parser = Parser::new(Window::of_excerpt(&script.text, script.line));
        read_text(&mut expander, SecondPass::FromMemory)?;
        are_all_plain &= expander.input.parser.has_seen_only_plain_json();
    }
    if are_all_plain {
        return Err(expander.input.document.unreadable(PLAIN_JSON));
    }
    expander.finish()
}

/// Where the text comes from if it has to be read twice.
#[derive(Clone, Copy, PartialEq)]
enum SecondPass {
    Reopen,
    FromMemory,
}

/// Expands the one JSON value that the parser of `expander` has.
fn read_text(expander: &mut Expander<'_, '_, '_>, second_pass: SecondPass) -> Result<()> {
    let input = &mut expander.input;
    match input.parser.root(input.document)? {
        Root::Whole(tree) => expander.expand_document(tree.root())?,
        Root::Array => for_each_item(expander, |expander, item| expander.expand_item(item.root()))?,
        Root::UpToGraph(outer) => read_graph(expander, outer, second_pass)?,
    }
    let input = &mut expander.input;
    input.parser.expect_end(input.document)
}

/// Reads the items of the `@graph` at which `outer` ends so far, and then the rest of `outer`.
fn read_graph(
    expander: &mut Expander<'_, '_, '_>,
    mut outer: Tree,
    second_pass: SecondPass,
) -> Result<()> {
    let is_read_twice = !expander.is_context_settled(outer.root())?;
    if is_read_twice {
        skip_items(&mut expander.input, second_pass)?;
        finish_object(&mut expander.input, &mut outer)?;
    }
    let graph = expander.enter_graph(outer.root())?;
    let context_index = |outer: &Tree| Some(outer.root().get("@context")?.index());
    let used_context = context_index(&outer);
    if is_read_twice {
        outer = start_again(&mut expander.input, second_pass)?;
    }
    for_each_item(expander, |expander, item| {
        expander.expand_in_graph(item.root(), &graph)
    })?;
    finish_object(&mut expander.input, &mut outer)?;
    if let Some(last) = context_index(&outer)
        && Some(last) != used_context
    {
        let message = "this object has one @context before its @graph, and another after it";
        let fault = Fault::new(outer.at(last).offset(), message);
        return Err(expander.input.error(fault));
    }
    expander.expand_document(outer.root())
}

fn for_each_item<'a, 'options, 'sink>(
    expander: &mut Expander<'a, 'options, 'sink>,
    mut expand: impl FnMut(&mut Expander<'a, 'options, 'sink>, &Tree) -> Result<()>,
) -> Result<()> {
    let mut item = Tree::default();
    while expander.input.next_item(&mut item)? {
        expand(expander, &item)?;
        expander.input.parser.release_items();
    }
    Ok(())
}

fn skip_items(input: &mut Input<'_, '_>, second_pass: SecondPass) -> Result<()> {
    let mut item = Tree::default();
    while input.next_item(&mut item)? {
        if second_pass == SecondPass::Reopen {
            input.parser.release_items();
        }
    }
    Ok(())
}

fn finish_object(input: &mut Input<'_, '_>, outer: &mut Tree) -> Result<()> {
    input.parser.finish_object(outer, input.document)
}

/// Goes back to the first item of the `@graph`, and returns the outermost object as far as that.
fn start_again(input: &mut Input<'_, '_>, second_pass: SecondPass) -> Result<Tree> {
    let document = &*input.document;
    match second_pass {
        SecondPass::FromMemory => input.parser.rewind(),
        SecondPass::Reopen => {
            // The bytes have been counted for the progress bar already.
            let blocks = Blocks::open(&document.source, document.options.encoding, None)?;
            input.parser = Parser::new(Window::of_input(blocks));
        }
    }
    match input.parser.root(document)? {
        Root::UpToGraph(outer) => Ok(outer),
        _ => Err(document.unreadable("it has changed while it was read")),
    }
}
