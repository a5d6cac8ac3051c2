//! Reads Turtle and TriG a statement at a time, from text that arrives in pieces.
//!
//! The fast path takes as many statements as it can. It stops at one that it does not know, which
//! the slow path then takes, or at one that is not yet complete, which waits for the next piece.

use super::ahead::{LONGEST_BLOCK, ReadAhead, likely_start};
use super::fast_path::{TermBuffers, TurtleFastPath};
use super::statement_end::{is_missing_dot, statement_len, unfinished_statement_len};
use crate::model::error::{Place, Result, count_line_ends};
use crate::model::limits::TERM_BYTES;
use crate::syntax::common::batch::{AnonymousNodes, Batch, BatchSink};
use crate::syntax::common::document::Document;
use crate::syntax::common::fault::Fault;
use crate::syntax::common::format::Format;
use crate::syntax::common::graph_spans::GraphId;
use crate::syntax::common::repair::Strictness;
use crate::syntax::turtle_family::grammar::{Directives, Grammar, ParsedStatement};
use crate::syntax::turtle_family::limits::check_limits;
use crate::syntax::turtle_family::statement;
use crate::syntax::turtle_family::tokens::{
    blank_labels, has_no_token, last_line_start, starts_with_directive, tokens,
};
use foldhash::HashMap;
use oxiri::Iri;
use oxrdf::GraphName;
use std::sync::Arc;

/// How much of a line that has been read is kept, to show it in a message.
const KEPT_OF_LINE: usize = 1 << 16;

/// The most text that may arrive before an incomplete statement is checked against the limits.
const LONGEST_WAIT: usize = TERM_BYTES / 4;

/// Give it each piece of a document with [`Self::feed`], and the last with [`Self::finish`].
pub struct TurtleReader {
    /// What has arrived, from the start of the line on which the next statement begins.
    text: String,
    /// Where in `text` the next statement begins.
    at: usize,
    /// The number of the line that `at` is on.
    line: u64,
    /// How long `text` must be before an incomplete statement is tried again.
    retry_len: usize,
    allows_graphs: bool,
    is_in_graph: bool,
    directives: Arc<Directives>,
    batch: Batch,
    anonymous: AnonymousNodes,
    buffers: TermBuffers,
}

/// What a statement is to the graphs of TriG.
#[derive(Clone, Copy)]
enum StatementKind {
    /// Triples, or a directive outside any graph.
    Turtle,
    /// It ends in `{`.
    GraphStart,
    /// It ends in `}`, which may stand for the dot after the graph's last triples.
    GraphEnd,
    DirectiveInGraph,
}

impl TurtleReader {
    /// A reader for `document` from the start of `line` on, with no directive before that.
    pub fn new(document: &Document<'_>, line: u64) -> Self {
        Self {
            text: String::new(),
            at: 0,
            line,
            retry_len: 0,
            allows_graphs: document.options.format != Some(Format::Turtle),
            is_in_graph: false,
            directives: Arc::new(Directives {
                base: document.base.clone(),
                prefixes: HashMap::default(),
            }),
            batch: Batch::default(),
            anonymous: AnonymousNodes::default(),
            buffers: TermBuffers::default(),
        }
    }

    /// Whether `statement` could come next, if need be with repairs.
    pub fn accepts(&self, statement: &str) -> bool {
        let kind = self.kind_of(statement);
        self.parse(statement, kind, Strictness::Lenient).is_ok()
    }

    /// The prefixes and the base so far. It is a new `Arc` whenever those have changed.
    pub fn directives(&self) -> &Arc<Directives> {
        &self.directives
    }

    /// Reads the start of `block`, and takes over what has been read `ahead` of it if a statement
    /// ends exactly where that starts. Returns the rest, which is the next piece.
    pub fn catch_up<'a>(
        &mut self,
        block: &'a [u8],
        ahead: &mut ReadAhead,
        document: &mut Document<'_>,
        sink: &mut BatchSink<'_>,
    ) -> Result<&'a [u8]> {
        // To try a very long statement again at each block would take quadratic time.
        let Some(start) = likely_start(block).filter(|_| self.text.len() <= LONGEST_BLOCK) else {
            return Ok(block);
        };
        // The statement that is waiting has to be tried now, however little has come since.
        self.retry_len = 0;
        self.feed(&block[..start], document, sink)?;
        if !self.rest().is_empty() {
            return Ok(&block[start..]);
        }
        ahead.read(block, &self.directives);
        if ahead.range.is_empty() {
            return Ok(&block[start..]);
        }

        ahead.batch.first_line = self.line;
        // Only this reader knows which graph of TriG is open, so it lends that to the batch.
        std::mem::swap(&mut ahead.batch.graphs, &mut self.batch.graphs);
        sink(&mut ahead.batch)?;
        std::mem::swap(&mut ahead.batch.graphs, &mut self.batch.graphs);

        // A message about the next statement shows the whole of its line.
        let (read, rest) = block.split_at(ahead.range.end);
        self.text = String::from_utf8_lossy(&read[last_line_start(read)..]).into();
        self.at = self.text.len();
        self.line += ahead.lines;
        self.retry_len = 0;
        Ok(rest)
    }

    /// Reads on with a piece that is not the last. It must not end inside a character.
    pub fn feed(
        &mut self,
        piece: &[u8],
        document: &mut Document<'_>,
        sink: &mut BatchSink<'_>,
    ) -> Result<()> {
        self.append(piece, document)?;
        if self.text.len() < self.retry_len {
            return Ok(());
        }
        self.read_complete_statements(document, sink)?;
        if !has_no_token(self.rest()) {
            check_limits(self.rest())
                .map_err(|fault| document.error(fault, &|offset| self.place(offset)))?;
        }
        self.forget_what_is_read();
        // Waiting until the text has doubled keeps the time for a long statement linear.
        self.retry_len = self.text.len() + self.text.len().min(LONGEST_WAIT);
        self.batch.flush(sink)
    }

    /// Reads the last piece.
    pub fn finish(
        &mut self,
        piece: &[u8],
        document: &mut Document<'_>,
        sink: &mut BatchSink<'_>,
    ) -> Result<()> {
        self.append(piece, document)?;
        // A token is known to be complete only when something follows it.
        self.text.push('\n');
        self.read_complete_statements(document, sink)?;
        while !has_no_token(self.rest()) {
            self.read_slow(unfinished_statement_len(self.rest()), document)?;
            self.read_complete_statements(document, sink)?;
        }
        if self.is_in_graph {
            // The message points just after the last thing written.
            self.at = self.text.trim_end().len();
            self.line -= count_line_ends(self.rest().as_bytes());
            let fault = Fault::new(0, "the file ends before the graph's `}`");
            document.skip_or_fail(fault, &|offset| self.place(offset))?;
        }
        self.batch.flush(sink)
    }

    fn append(&mut self, piece: &[u8], document: &Document<'_>) -> Result<()> {
        match simdutf8::compat::from_utf8(piece) {
            Ok(text) => {
                self.text.push_str(text);
                Ok(())
            }
            Err(error) => {
                let fault = Fault::not_utf8(self.rest().len() + error.valid_up_to());
                self.text.push_str(&String::from_utf8_lossy(piece));
                Err(document.error(fault, &|offset| self.place(offset)))
            }
        }
    }

    fn read_complete_statements(
        &mut self,
        document: &mut Document<'_>,
        sink: &mut BatchSink<'_>,
    ) -> Result<()> {
        self.read_fast(sink)?;
        while let Some(len) = statement_len(self.rest()) {
            self.read_slow(len, document)?;
            self.read_fast(sink)?;
        }
        Ok(())
    }

    /// Takes statements until the fast path gives up, and stops at the first token of that one.
    fn read_fast(&mut self, sink: &mut BatchSink<'_>) -> Result<()> {
        loop {
            let mut fast_path = TurtleFastPath {
                text: &self.text,
                at: self.at,
                line: self.line,
                directives: &self.directives,
                batch: &mut self.batch,
                anonymous: &mut self.anonymous,
                buffers: &mut self.buffers,
            };
            (self.at, self.line) = fast_path.read_while(|batch| !batch.is_full());
            if !self.batch.is_full() {
                return Ok(());
            }
            self.batch.flush(sink)?;
        }
    }

    /// Takes the next statement, which is `len` bytes long, through the slow path.
    fn read_slow(&mut self, len: usize, document: &mut Document<'_>) -> Result<()> {
        let text = &self.rest()[..len];
        let kind = self.kind_of(text);
        let mut graph = None;
        match self.parse(text, kind, document.options.strictness()) {
            Ok(mut parsed) => {
                let name = std::mem::take(&mut parsed.graph);
                // The label of `[]` is one that oxttl has made up.
                if !name.is_blank_node() || !blank_labels(text).is_empty() {
                    graph = Some(name);
                }
                self.add(parsed, len, document);
            }
            Err(fault) => {
                let lacks_dot = is_missing_dot(self.rest(), &fault);
                let offset = fault.offset;
                document.skip_or_fail(fault, &|offset| self.place(offset))?;
                if lacks_dot {
                    self.advance(offset);
                    return Ok(());
                }
            }
        }
        // Even a malformed statement opens or closes its graph.
        match kind {
            StatementKind::GraphStart => self.open_graph(graph),
            StatementKind::GraphEnd => {
                self.is_in_graph = false;
                self.batch.enter(GraphId::Default);
            }
            StatementKind::Turtle | StatementKind::DirectiveInGraph => {}
        }
        self.advance(len);
        Ok(())
    }

    /// Without a `name` the graph gets a fresh blank node. Were its triples put into the default
    /// graph, every other graph would see them.
    fn open_graph(&mut self, name: Option<GraphName>) {
        self.is_in_graph = true;
        match name {
            Some(name) => self.batch.enter_oxrdf(&name),
            None => {
                let node = self.anonymous.fresh(&mut self.batch.graphs.names);
                self.batch.enter(GraphId::Named(node));
            }
        }
    }

    fn kind_of(&self, text: &str) -> StatementKind {
        let last = tokens(text).last().map(|token| token.text);
        if !self.is_in_graph && self.allows_graphs && last == Some("{") {
            StatementKind::GraphStart
        } else if self.is_in_graph && starts_with_directive(text) {
            StatementKind::DirectiveInGraph
        } else if self.is_in_graph && last == Some("}") {
            StatementKind::GraphEnd
        } else {
            StatementKind::Turtle
        }
    }

    fn parse(
        &self,
        text: &str,
        kind: StatementKind,
        strictness: Strictness,
    ) -> Result<ParsedStatement, Fault> {
        let turtle = Grammar::Turtle(&self.directives);
        match kind {
            StatementKind::Turtle => statement::parse(text, turtle, strictness),
            StatementKind::GraphStart => {
                statement::parse(text, Grammar::GraphHeader(&self.directives), strictness)
            }
            StatementKind::GraphEnd if text == "}" => Ok(ParsedStatement::default()),
            StatementKind::GraphEnd => {
                let with_dot = [&text[..text.len() - "}".len()], " ."].concat();
                statement::parse(&with_dot, turtle, strictness)
            }
            StatementKind::DirectiveInGraph => {
                Err(Fault::new(0, "a directive may not stand inside a graph"))
            }
        }
    }

    /// Takes in what the next statement, of `len` bytes, has been found to say.
    fn add(&mut self, parsed: ParsedStatement, len: usize, document: &mut Document<'_>) {
        let text = &self.text[self.at..self.at + len];
        parsed.push_triples(text, self.line, &mut self.batch, &mut self.anonymous);
        for repaired in parsed.repairs {
            let offset = repaired.range.start;
            let locate = |offset| self.place(offset);
            document.warn_repaired(repaired.repair, offset, &text[repaired.range], &locate);
        }
        for (prefix, namespace) in parsed.prefixes {
            document.prefixes.declare(&prefix, &namespace);
            Arc::make_mut(&mut self.directives)
                .prefixes
                .insert(prefix, namespace);
        }
        if let Some(base) = parsed.base {
            Arc::make_mut(&mut self.directives).base = Iri::parse_unchecked(base);
        }
    }

    /// The text from the next statement on.
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn advance(&mut self, len: usize) {
        self.line += count_line_ends(&self.rest().as_bytes()[..len]);
        self.at += len;
    }

    fn forget_what_is_read(&mut self) {
        let line_start = last_line_start(&self.text.as_bytes()[..self.at]);
        let forgotten = if self.at - line_start > KEPT_OF_LINE {
            self.at
        } else {
            line_start
        };
        self.text.drain(..forgotten);
        self.at -= forgotten;
    }

    /// The place `offset` bytes into the next statement.
    fn place(&self, offset: usize) -> Option<Place> {
        let first_line = self.line - count_line_ends(&self.text.as_bytes()[..self.at]);
        Some(Place::at(&self.text, self.at + offset, first_line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::common::options::ReadOptions;
    use crate::syntax::common::testing::{Reading, run_reader, show, skipping_errors};

    fn read(pieces: &[&str], options: ReadOptions) -> Reading {
        let reading = run_reader(options, |document, sink| {
            let mut reader = TurtleReader::new(document, 1);
            for piece in pieces {
                reader.feed(piece.as_bytes(), document, sink)?;
            }
            reader.finish(b"", document, sink)
        });
        reading.unwrap()
    }

    #[test]
    fn a_statement_may_span_pieces() {
        let pieces = ["PREFIX : <x:>\n:s :p :a ,\n", "[ :q <b> ] .\n"];
        assert_eq!(
            read(&pieces, ReadOptions::default()).triples,
            [
                "2: <x:s> <x:p> <x:a>",
                "3: 1 <x:q> <x:/b>",
                "3: <x:s> <x:p> 1"
            ]
        );
    }

    /// Statements with a line that ends in a dot but no statement, or that change what follows.
    const STATEMENTS: [&str; 16] = [
        ":s :p :o .\n",
        ":s :p 1, [ :q ( :a :b ) ] .\r\n",
        ":s :p :a ;\n  :q <relative> . :t :p :b .\n",
        ":größe :p [ :q _:named ] .\n",
        ":s :p \"\"\"one.\n:no :triple :here .\n:nor :is :this .\n\"\"\" .\n",
        ":s :p # a comment.\n  :o .\n",
        ":s :p :a ; # a comment.\n:q :b, :c .\n",
        "@prefix : <y:> .\n",
        "PREFIX : <x:>\n",
        "@base <z:/> .\n",
        ":g {\n:in :the :graph .\n:in :the :graph, :too .\n}\n",
        ":s :p <<( :a :b [] )>> .\n",
        ":s :p <a space> .\n",
        ":s :p :o . :malformed .\n",
        ":s :p :lacks_its_dot\n",
        ":s :p 1.\n",
    ];

    /// Each triple with its line and graph, and with the anonymous nodes numbered as they come.
    fn read_blocks(blocks: &[String], reads_ahead: bool) -> (Vec<String>, Vec<String>) {
        let (mut triples, mut numbers) = (Vec::new(), HashMap::default());
        let reading = run_reader(skipping_errors(), |document, _| {
            let sink = &mut |batch: &mut Batch| {
                for (position, shown) in show(batch).iter().enumerate() {
                    let mut changes = batch.graphs.changes.iter();
                    let graph = changes.rfind(|(start, _)| *start <= position);
                    let is_named = matches!(graph, Some((_, GraphId::Named(_))));
                    let words = shown.split(' ').map(|word| {
                        let count = numbers.len();
                        match word.chars().all(|c| c.is_ascii_digit() || c == '_') {
                            true => numbers.entry(word.to_owned()).or_insert(count).to_string(),
                            false => word.into(),
                        }
                    });
                    triples.push(format!("{:?} {is_named}", Vec::from_iter(words)));
                }
                Ok(())
            };
            let mut reader = TurtleReader::new(document, 1);
            let first_directives = reader.directives().clone();
            let mut ahead = ReadAhead::default();
            for (block, number) in blocks.iter().zip(0..) {
                let mut rest = block.as_bytes();
                if reads_ahead {
                    ahead.reset(number);
                    ahead.read(
                        rest,
                        [&first_directives, reader.directives()][number as usize % 2],
                    );
                    rest = reader.catch_up(rest, &mut ahead, document, sink)?;
                }
                reader.feed(rest, document, sink)?;
            }
            reader.finish(b"", document, sink)
        });
        (triples, reading.unwrap().warnings)
    }

    #[test]
    fn reading_ahead_changes_nothing() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut blocks = vec!["PREFIX : <x:>\n".to_owned()];
            for _ in 0..20 {
                let statement = random.choice(STATEMENTS).unwrap();
                for line in statement.split_inclusive('\n') {
                    match random.u8(..6) {
                        0 => blocks.push(line.into()),
                        _ => blocks.last_mut().unwrap().push_str(line),
                    }
                }
            }
            assert_eq!(
                read_blocks(&blocks, true),
                read_blocks(&blocks, false),
                "{blocks:#?}"
            );
        }
    }

    #[test]
    fn the_triples_of_all_graphs_are_read() {
        let trig = "<g> { <s> <p> <a> }\n{ <s> <p> <b> . }";
        assert_eq!(
            read(&[trig], ReadOptions::default()).triples,
            ["1: <x:/s> <x:/p> <x:/a>", "2: <x:/s> <x:/p> <x:/b>"]
        );
    }

    #[test]
    fn a_missing_dot_costs_one_statement() {
        let reading = read(&["<s> <p> <lost>\n<s> <p> <kept> ."], skipping_errors());
        assert_eq!(reading.triples, ["2: <x:/s> <x:/p> <x:/kept>"]);
        assert_eq!(reading.warnings[1], "test: skipped 1 malformed statement");
    }
}
