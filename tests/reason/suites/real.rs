use super::shared;
use crate::support::program::{run_in, words};

fn closure(arguments: &str) -> String {
    run_in(
        &shared("real"),
        &words(&format!("closure --datatypes none {arguments}")),
    )
    .ok()
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn closures_of_published_files_have_the_expected_sizes() {
    let table = std::fs::read_to_string(shared("real/EXPECTED.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    assert!(rows.len() > 13);
    for row in &rows[1..] {
        for (regime, size) in rows[0].iter().zip(row).skip(1) {
            let arguments = format!("{} -r {regime}", row[0]);
            assert_eq!(
                closure(&arguments).lines().count().to_string(),
                *size,
                "{arguments}"
            );
        }
    }
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn owl_xml_is_named() {
    run_in(&shared("real"), &["closure", "icontact.owl"]).fails(2, "this is OWL/XML");
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn extensional_rules_add_domains_and_ranges_to_dbpedia() {
    let [weak, strong] =
        ["rhodf", "rhodf+"].map(|regime| closure(&format!("dbpedia_3.8.owl -r {regime}")));
    let more = |name| strong.matches(name).count() - weak.matches(name).count();
    assert_eq!(
        [more("rdf-schema#domain> "), more("rdf-schema#range> ")],
        [4011, 1276]
    );
}

#[test]
#[ignore = "needs REASON_SHARED"]
fn published_files_survive_every_format_and_a_reduction() {
    let folder = crate::support::program::Folder::with(&[]);
    for name in [
        "Brick-1.4.ttl",
        "dbpedia_3.8.owl",
        "schemaorg-30.0.jsonld",
        "photo.xmp",
        "uniprot-P19235.ttl",
    ] {
        folder.write(name, std::fs::read(shared("real").join(name)).unwrap());
        for command in [
            "closure -o out.ttl",
            "closure -o out.rdf",
            "closure -o out.jsonld",
            "reduce -o out.ttl",
        ] {
            folder
                .run(&format!("{command} {name} --base http://example.org/"))
                .ok();
            let output = command.rsplit(' ').next().unwrap();
            assert_eq!(
                folder
                    .run(&format!("diff {name} {output} --base http://example.org/"))
                    .ok(),
                "",
                "{command}"
            );
        }
    }
}
