//! Reads a file, closes it, asks a question, and prints the proof.
//!
//! ```sh
//! cargo run --example embed
//! ```

use rdfs_reason::{Graph, Reasoner, Result};

fn main() -> Result<()> {
    let data = Graph::read(["fixtures/crew.ttl"])?;
    let closure = Reasoner::new("rhodf+".parse()?).close(data)?;
    println!(
        "{} triples, {} of them inferred",
        closure.len(),
        closure.inferred().len()
    );

    let query = Graph::parse("_:who a <http://example.org/Person> .")?;
    let answer = closure.entails(&query)?;
    println!("Is anyone a person? {}", answer.verdict());
    for (node, term) in answer.mapping() {
        println!("{node} is {term}");
    }

    let Some(proof) = answer.proof()? else {
        return Ok(());
    };
    let prefixes = closure.prefixes();
    for (number, step) in proof.steps().iter().enumerate() {
        let triple = step.triple();
        let terms = [&triple.subject, &triple.predicate, &triple.object];
        let text = terms
            .map(|term| prefixes.abbreviate(term.as_ref()))
            .join(" ");
        match (step.rule(), step.location()) {
            (Some(rule), _) => println!("{number}: {text}  by {rule} from {:?}", step.premises()),
            (None, Some(location)) => println!("{number}: {text}  at {location}"),
            (None, None) => println!("{number}: {text}"),
        }
    }
    Ok(())
}
