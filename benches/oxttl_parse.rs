//! The benchmark's yardstick for Turtle: oxttl parses the files named, and nothing is kept.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    for path in std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
    {
        let text = std::fs::read(&path)?;
        let mut triples = oxttl::TurtleParser::new()
            .with_base_iri("http://example.org/")?
            .for_slice(&text);
        println!(
            "{path}: {} triples",
            triples.try_fold(0_u64, |count, triple| triple.map(|_| count + 1))?
        );
    }
    Ok(())
}
