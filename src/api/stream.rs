//! A closure in flat memory.
//!
//! Only the schema is held: the triples that a rule can combine with others. Each batch of data is
//! closed together with it, written, and forgotten. If a batch adds schema that would have changed
//! what an earlier one gave, the rest is read for its schema alone, and the files are read again.

use super::close::clash_warning;
use crate::logic::closure::{Materialization, Purpose, Selection, Theory, TripleFilter};
use crate::logic::engine::Engine;
use crate::logic::rules::{Regime, SemanticCondition};
use crate::model::error::{Cause, Error, Result};
use crate::model::graph::Graph;
use crate::model::store::{Run, sorted};
use crate::model::terms::{Dictionary, TermId, TermKind, Triple, vocab};
use crate::syntax::{self, Batch, Input, ReadOptions};
use crate::syntax::{Out, WriteOptions};
use foldhash::HashMap;
use std::hash::BuildHasher;
use std::sync::Arc;

/// How many triples are closed at a time, unless the schema is larger.
const BATCH: usize = 3 << 15;

#[derive(Default)]
pub struct Streamed {
    pub warnings: Vec<String>,
    pub triples_read: usize,
    pub triples_written: usize,
    pub passes: usize,
}

pub fn stream(
    data: &[Input],
    schema: &[(Input, ReadOptions)],
    options: &ReadOptions,
    regime: &Regime,
    wanted: TripleFilter,
    out: &mut Out<'_>,
) -> Result<Streamed> {
    let can_read_again = data.iter().all(Input::can_be_read_again);
    if regime.has(SemanticCondition::Equality) {
        return Err(inexact(format!(
            "{regime} needs equality, by which any triple can change any other. Leave out --stream"
        )));
    }
    if !can_read_again && schema.is_empty() {
        return Err(inexact(
            "standard input and pipes can be read only once, so the schema must come from --schema FILE",
        ));
    }
    let goal = Purpose {
        shows_literals: wanted.generalized,
        ..Purpose::to_write(options.limit)
    };
    let mut report = Streamed::default();
    let mut given = Graph::default();
    let mut triples = Vec::new();
    for (position, (input, schema_options)) in schema.iter().enumerate() {
        let mut labels = Labels::new(data.len() + position, LabelStyle::Unguessable, options);
        let document = syntax::parse(input, schema_options, &mut |batch| {
            labels.import(batch, &mut given.terms, &mut triples);
            options.limit.check(triples.len())
        })?;
        report
            .warnings
            .extend(document.warnings().iter().map(ToString::to_string));
    }
    given.triples = Arc::new(Run::new(triples));
    let mut stream = Stream::new(
        given,
        !schema.is_empty(),
        regime,
        goal,
        wanted,
        can_read_again,
    )?;
    loop {
        report.passes += 1;
        for (position, input) in data.iter().enumerate() {
            let mut labels = Labels::new(
                position,
                if data.len() > 1 {
                    LabelStyle::ByPosition
                } else {
                    LabelStyle::Kept
                },
                options,
            );
            let document = syntax::parse(input, options, &mut |batch| {
                labels.import(batch, &mut stream.batch.terms, &mut stream.triples);
                if stream.triples.len() < BATCH.max(2 * stream.schema_output.len()) {
                    Ok(())
                } else {
                    stream.flush(out)
                }
            })?;
            report.warnings.extend(
                document
                    .warnings()
                    .iter()
                    .map(ToString::to_string)
                    .filter(|_| report.passes == 1),
            );
        }
        stream.flush(out)?;
        let pass = std::mem::take(&mut stream.pass);
        if !pass.is_outdated {
            report.warnings.extend(stream.clash_warning);
            return Ok(Streamed {
                triples_read: pass.triples_read,
                triples_written: stream.triples_written,
                ..report
            });
        }
    }
}

fn inexact(reason: impl Into<String>) -> Error {
    Cause::StreamInexact(reason.into()).into()
}

#[derive(Clone, Copy, PartialEq)]
enum LabelStyle {
    Kept,
    ByPosition,
    Unguessable,
}

/// Gives one file's blank nodes labels that are the same in every pass, with nothing to remember.
struct Labels {
    position: usize,
    style: LabelStyle,
    /// A hash of the file's start, which its own labels cannot have foreseen.
    stem: Option<u64>,
    map: Vec<TermId>,
}

impl Labels {
    fn new(position: usize, style: LabelStyle, options: &ReadOptions) -> Self {
        Self {
            position: position + 1,
            style: if options.shared_blank_nodes {
                LabelStyle::Kept
            } else {
                style
            },
            stem: None,
            map: Vec::new(),
        }
    }

    fn import(&mut self, batch: &Batch, terms: &mut Dictionary, triples: &mut Vec<Triple>) {
        let Self {
            position,
            style,
            stem,
            map,
        } = self;
        terms.import(&batch.terms, map, |terms, id| {
            let texts = || {
                batch
                    .terms
                    .ids()
                    .map(|id| batch.terms.text(id))
                    .collect::<Vec<_>>()
            };
            let mut stem = || {
                *stem.get_or_insert_with(|| {
                    foldhash::quality::FixedState::default().hash_one(texts())
                }) >> 16
            };
            let label = batch.terms.text(id);
            match (label.strip_prefix("_:"), *style) {
                (Some(_), LabelStyle::Kept) => terms.intern_from(&batch.terms, id),
                (Some(label), LabelStyle::ByPosition) => {
                    terms.intern(&format!("_:f{position}_{label}"))
                }
                (Some(label), LabelStyle::Unguessable) => {
                    terms.intern(&format!("_:f{position}x{:x}_{label}", stem()))
                }
                (None, _) => terms.intern(&format!("_:f{position}x{:x}b{label}", stem())),
            }
        });
        triples.extend(
            batch
                .triples
                .iter()
                .map(|triple| triple.map(|id| map[id.index()])),
        );
    }
}

#[derive(Default)]
struct Pass {
    triples_read: usize,
    has_written: bool,
    /// The schema has grown since something was written, so another pass will follow.
    is_outdated: bool,
}

struct Stream<'a> {
    regime: &'a Regime,
    goal: Purpose<'a>,
    wanted: TripleFilter,
    can_read_again: bool,
    schema: Graph,
    /// What the schema gives alone. Only a pass's first batch writes it.
    schema_output: Selection,
    /// What the user's schema files give alone, which is never written.
    left_out: Selection,
    /// Its terms extend those of the schema.
    batch: Graph,
    triples: Vec<Triple>,
    pass: Pass,
    /// How many of the input's triples earlier passes have written.
    stated_written: usize,
    triples_written: usize,
    clash_warning: Option<String>,
}

impl<'a> Stream<'a> {
    fn new(
        schema: Graph,
        has_schema: bool,
        regime: &'a Regime,
        goal: Purpose<'a>,
        wanted: TripleFilter,
        can_read_again: bool,
    ) -> Result<Self> {
        let (schema_output, left_out, batch, triples, pass) = Default::default();
        let mut stream = Self {
            regime,
            goal,
            wanted,
            can_read_again,
            schema,
            schema_output,
            left_out,
            batch,
            triples,
            pass,
            stated_written: 0,
            triples_written: 0,
            clash_warning: None,
        };
        let closed = stream.close_schema()?;
        let anything = TermId::MAX;
        if closed
            .engine
            .combines(Triple::new(anything, vocab::TYPE, anything))
        {
            return Err(inexact(
                "one of the rules joins data with data, which would all have to be held. Leave out --stream",
            ));
        }
        if has_schema {
            stream.left_out = closed.select(&mut stream.schema.terms, wanted)?;
        }
        stream.batch.terms.clone_from(&stream.schema.terms);
        Ok(stream)
    }

    fn close_schema(&mut self) -> Result<Materialization> {
        let Graph { terms, triples, .. } = &mut self.schema;
        let mut closed =
            Theory::new(terms, triples, self.regime, &self.goal)?.close(terms, triples, false)?;
        let stated = std::mem::take(&mut closed.stated);
        self.schema_output = closed.select(terms, self.wanted)?;
        Ok(Materialization { stated, ..closed })
    }

    fn flush(&mut self, out: &mut Out<'_>) -> Result<()> {
        let unwritten = self
            .stated_written
            .saturating_sub(self.pass.triples_read)
            .min(self.triples.len());
        let fresh = (unwritten > 0).then(|| Selection::of(self.triples[unwritten..].to_vec()));
        self.pass.triples_read += self.triples.len();
        let stated = Arc::new(Run::new(std::mem::take(&mut self.triples)));
        let all = Arc::new(Run::from_sorted(sorted::union(
            &self.schema.triples,
            &stated,
        )));
        let terms = &mut self.batch.terms;
        let theory = Theory::new(terms, &all, self.regime, &self.goal)?;
        let (before, closed) = (
            theory.close(terms, &self.schema.triples, false)?,
            theory.close(terms, &all, false)?,
        );
        if closed.equality().has_merges() {
            return Err(inexact(
                "datatypes make some terms equal, by which any triple can change any other. Leave out --stream",
            ));
        }
        let new_schema = new_schema(&closed, &before.engine, terms);
        if closed.engine.has_more_schema_than(&before.engine) {
            if !self.can_read_again {
                let example = new_schema
                    .iter()
                    .find(|t| stated.contains(**t))
                    .or(new_schema.first());
                let example = example.map_or(String::new(), |&triple| {
                    format!(" `{}`", self.batch.names().triple(triple))
                });
                return Err(inexact(format!(
                    "the input has or derives schema{example} that --schema lacks, and cannot be read again. Add it there"
                )));
            }
            self.pass.is_outdated |= self.pass.has_written;
        }
        if !self.pass.is_outdated {
            self.write(&closed, Selection { runs: vec![stated] }, fresh, out)?;
        }
        self.learn(&new_schema)?;
        self.batch.terms.clone_from(&self.schema.terms);
        Ok(())
    }

    /// `fresh` stands in for the stated triples, if an earlier pass wrote some of them.
    fn write(
        &mut self,
        closed: &Materialization,
        stated: Selection,
        fresh: Option<Selection>,
        out: &mut Out<'_>,
    ) -> Result<()> {
        if self.clash_warning.is_none() {
            self.clash_warning = clash_warning(closed, &self.batch)?
                .and_then(|warning| Some(warning[..warning.rfind(" (")?].into()));
        }
        let mut triples = closed.select(
            &mut self.batch.terms,
            TripleFilter {
                only_inferred: true,
                ..self.wanted
            },
        )?;
        triples.remove(&self.schema_output);
        if !std::mem::replace(&mut self.pass.has_written, true) {
            let mut of_schema = self.schema_output.clone();
            of_schema.remove(&stated);
            triples.runs.extend(of_schema.runs);
        }
        triples.runs.splice(..0, fresh.unwrap_or(stated).runs);
        triples.remove(&self.left_out);
        self.stated_written = self.stated_written.max(self.pass.triples_read);
        self.triples_written += triples.len();
        syntax::write(&triples, &self.batch, WriteOptions::default(), out)
    }

    fn learn(&mut self, new_schema: &[Triple]) -> Result<()> {
        if new_schema.is_empty() {
            return Ok(());
        }
        let (from, to) = (&self.batch.terms, &mut self.schema.terms);
        let mut map = HashMap::default();
        for (id, _) in from
            .ids()
            .zip(from.occurring(new_schema))
            .filter(|&(_, occurs)| occurs)
        {
            let copy = match from.parts(id) {
                Some(parts) => to.intern_triple(parts.map(|part| map[&part])),
                None => to.intern_from(from, id),
            };
            map.insert(id, copy);
        }
        let copies = new_schema.iter().map(|triple| triple.map(|id| map[&id]));
        self.schema.triples = Arc::new(Run::new(
            self.schema.triples.iter().copied().chain(copies).collect(),
        ));
        self.close_schema().map(drop)
    }
}

/// The triples of `closed` that could matter to another batch, and that the schema does not give.
fn new_schema(closed: &Materialization, before: &Engine, terms: &Dictionary) -> Vec<Triple> {
    let values = &closed.theory.values;
    // Two datatypes of one term give a third, or clash. A literal's value already says all.
    let is_datatyping = |t: Triple| {
        t.p == vocab::TYPE && values.types_of(t.s).is_empty() && values.is_datatype(t.o)
    };
    let matters = |t: Triple| {
        (closed.engine.combines(t) || is_datatyping(t))
            && t.terms()
                .iter()
                .all(|&term| terms.kind(term) != TermKind::Unnamed)
    };
    let mut triples = sorted::concat(
        closed
            .store
            .runs()
            .iter()
            .map(|run| sorted::filter(run, matters))
            .collect(),
    );
    sorted::normalize(&mut triples);
    before.store().remove_known(&mut triples);
    triples
}
