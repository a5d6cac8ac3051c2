//! How the program behaves with threads, pipes, full disks and files that it replaces.
//!
//! A test that is only files, a command and its output is a file in `fixtures/cases/`.

use crate::support::program::Folder;
use crate::support::text::chain;

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let schema = chain(4)
        + "<urn:p0> rdfs:domain :C0 ; rdfs:subPropertyOf <urn:p1> .
           <urn:p1> rdfs:range [ rdfs:subClassOf :C1 ] .";
    let owl = "<urn:p2> owl:inverseOf <urn:p3> .
        <urn:p4> a owl:InverseFunctionalProperty .
        <urn:p5> owl:propertyChainAxiom ( <urn:p0> <urn:p3> ) .";
    let folder = Folder::with(&[("schema.ttl", &schema), ("owl.ttl", owl)]);
    // Subjects and objects repeat with prime periods, so that the triples are far from sorted.
    let mut data = String::new();
    for n in 0..40_000 {
        let subject = n * 7 % 9973;
        let predicate = n % 5;
        let object = n % 7919;
        data += &format!("_:x{subject} <urn:p{predicate}> <urn:y{object}> .\n");
    }
    folder.write("data.nt", data);

    for command in [
        "closure",
        "closure --stream",
        "closure -r rdfr --to turtle",
        "closure -r owl-rl owl.ttl",
        "reduce",
    ] {
        let [one, two, seven] = [1, 2, 7].map(|threads| {
            let line = format!("{command} data.nt schema.ttl -j {threads}");
            folder.run(&line).ok()
        });
        assert!(one == two && one == seven, "{command}");
    }
}

/// A file gets the stated triples while the rest are being derived, which standard output does not.
#[test]
fn a_large_file_gets_the_bytes_of_standard_output_or_stays_as_it_was() {
    let schema = chain(3) + "<urn:p> rdfs:domain :C0 . <urn:s0> owl:sameAs <urn:s1> .";
    let folder = Folder::with(&[("schema.ttl", &schema)]);
    let line = |n| format!("<urn:s{}> <urn:p> \"{n}\" <urn:g{}> .\n", n % 997, n % 3);
    folder.write("data.nq", (0..12_000).map(line).collect::<String>());
    for options in [
        "schema.ttl",
        "schema.ttl --inferred",
        "schema.ttl --sorted",
        "schema.ttl --axioms --generalized",
        "schema.ttl -r owl-rl",
        "schema.ttl --classify",
        "schema.ttl --graphs apart --to ntriples",
        "schema.ttl --to nquads",
        "--schema schema.ttl",
    ] {
        let command = format!("closure data.nq -j2 {options}");
        folder.run(&format!("{command} -o out")).ok();
        let expected = folder.run(&command).ok();
        assert!(folder.read("out") == expected.as_bytes(), "{options}");
    }

    let before = folder.read("out");
    let too_large = folder.run("closure data.nq schema.ttl -j2 --max-triples 12500 -o out");
    too_large.fails(4, "more than 12500 triples");
    assert!(folder.read("out") == before);
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_a_no() {
    let folder = Folder::with(&[("data", &chain(300)), ("no", ":x a :C0 .")]);
    for (line, status) in [
        ("closure data", 0),
        ("closure data --stream", 0),
        ("entails data no", 1),
        ("diff data no", 1),
        ("query data --sparql ASK{?s<urn:p>?o}", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}");
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_2() {
    let folder = Folder::with(&[("data", &chain(3))]);
    for line in [
        "closure data",
        "closure data -o /dev/full",
        "entails data data",
        "check data",
        "rules",
    ] {
        let full_disk = std::fs::File::create("/dev/full").unwrap();
        let output = folder.command(line).stdout(full_disk).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
    }
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    const LINKS: usize = 50;
    let folder = Folder::with(&[("data.ttl", &chain(LINKS)), ("bad.ttl", ":a :p .")]);
    let before = folder.read("data.ttl");
    folder
        .run("closure bad.ttl -o data.ttl")
        .fails(2, "bad.ttl:2:7");
    folder
        .run("closure data.ttl --max-triples 500 -o data.ttl")
        .fails(4, "--stream");
    assert_eq!(folder.read("data.ttl"), before);

    folder.run("closure -r mrdf data.ttl -o data.ttl").ok();
    let after = folder.run("closure -r simple data.ttl").ok();
    assert_eq!(after.lines().count(), LINKS * (LINKS + 1) / 2);
    let files = std::fs::read_dir(folder.path("")).unwrap();
    assert_eq!(files.count(), 2, "a temporary file was left");
}

/// Runs `script` in a shell in which `$0` is the program.
#[cfg(target_os = "linux")]
fn shell(folder: &Folder, script: &str) -> std::process::Output {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_reason")]);
    shell.current_dir(folder.path("")).output().unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn a_log_behind_an_open_descriptor_keeps_its_content() {
    const TRIPLE: &str = "<urn:a> <urn:p> <urn:b> .";
    let folder = Folder::with(&[("data.nt", TRIPLE)]);
    std::os::unix::fs::symlink("/dev/stdout", folder.path("link")).unwrap();
    for (name, number) in [
        ("/dev/stdout", 1),
        ("/dev/fd/1", 1),
        ("link", 1),
        ("/dev/stderr", 2),
        ("/proc/self/fd/3", 3),
        ("/proc/thread-self/fd/3", 3),
        ("/proc/$$/fd/3", 3),
    ] {
        let script = format!(
            "echo before > log; exec {number}>> log
            \"$0\" closure -r simple data.nt -o {name}; echo after >&{number}"
        );
        shell(&folder, &script);
        let log = std::fs::read_to_string(folder.path("log")).unwrap();
        assert_eq!(log, format!("before\n{TRIPLE}\nafter\n"), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_file_keeps_its_owner_group_and_mode() {
    let folder = Folder::with(&[("data.ttl", ":a :p :b .")]);
    // Only root can give the file away. For others this tests the mode alone.
    let script =
        "echo old > out.nt; chown 4321:4322 out.nt; chmod 640 out.nt; stat -c %u:%g:%a out.nt
        \"$0\" closure data.ttl -o out.nt && stat -c %u:%g:%a out.nt";
    let output = String::from_utf8(shell(&folder, script).stdout).unwrap();
    assert!(
        matches!(Vec::from_iter(output.lines())[..], [before, after] if before == after),
        "{output}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_time_limit_ends_a_wait_for_the_reader_of_a_fifo() {
    let folder = Folder::with(&[("data.ttl", ":a :p :b .")]);
    assert!(shell(&folder, "mkfifo out").status.success());
    for command in ["closure", "reduce"] {
        folder
            .run(&format!("{command} --timeout 0.1 data.ttl -o out"))
            .fails(4, "time limit");
    }
}

#[test]
fn the_time_limit_gives_unknown() {
    let folder = Folder::with(&[("query", ":a :p :b .")]);
    // Standard input stays open, so that only the limit can end the run.
    let (reader, _writer) = std::io::pipe().unwrap();
    let mut command = folder.command("entails - query --timeout 0.1");
    let output = command.stdin(reader).output().unwrap();
    assert_eq!(output.status.code(), Some(4));
    assert_eq!(String::from_utf8_lossy(&output.stdout), "unknown\n");
}
