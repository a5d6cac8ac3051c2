"""The tables for the RDFS regimes.

Each table takes its jobs from a function of its own, so that `baseline` can make them for a second
binary.
"""

import bz2
import os
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import chart
from bench import (
    MILLION,
    SHARED,
    Bench,
    Comparison,
    Reason,
    build,
    comparison_header,
    shared,
    workload,
)
from measure import HERE, WORK, Argument, Job, header, mib, require_same, row

JENA_JARS = Path(os.environ.get("JENA_JARS", "/usr/share/java"))
PEER_WORKLOADS = (("lubm", MILLION), ("lubm", 5 * MILLION), ("chain", 2000), ("text", MILLION))
CHARTED_WORKLOAD = "`lubm 5000000`"
MEMORY_SIZES = (2 * MILLION, 5 * MILLION, 10 * MILLION)
VOCABULARIES = (
    "dbpedia_3.8.owl",
    "nepomuk-*.trig",
    "VoxPopuli.rdfs",
    "foaf-2004.rdf",
    "musicontology.n3",
)


def redirected(script: str, *arguments: Argument, to: str) -> Job:
    return Job(["sh", "-c", f'{script} > "$0"', WORK / to, *arguments], WORK / to)


def jena_class_path() -> str:
    """Debian has loggers that do not run together, and moves Xerces away from its messages."""
    other_loggers = re.compile("slf4j-(?!api|nop)|log4j-(over|to|slf)")
    jars = [jar for jar in JENA_JARS.glob("*.jar") if not other_loggers.search(jar.name)]
    with zipfile.ZipFile(next(JENA_JARS.glob("jena-core*.jar"))) as core:
        messages = [name for name in core.namelist() if name.endswith(".properties")]
        core.extractall(WORK / "jena", messages)
    return ":".join(map(str, [*jars, WORK / "jena" / "org/apache/jena/ext"]))


def slow_peers(bench: Bench, data: Path) -> dict[str, Job]:
    jobs = {"Nemo": Job(bench.peer("nemo", data, WORK / "nemo.nt"), WORK / "nemo.nt")}
    if not shutil.which("java") or not any(JENA_JARS.glob("jena-cmds*.jar")):
        print(f"Jena is left out: no java, or no jena-cmds jar in {JENA_JARS}", file=sys.stderr)
        return jobs
    # Jena derives no schema, and would miss the range of a superproperty.
    stated = workload("schema", 0)
    schema = bench.reason.write_closure("rhodf+", "--no-trivial", stated, to="schema.nt")
    riot = 'java -cp "$1" riotcmd.riot --rdfs "$2" "$3"'
    jobs["Jena"] = redirected(riot, jena_class_path(), schema, data, to="jena.nt")
    return jobs


def peers(bench: Bench) -> None:
    """`mrdf` beside DuckDB, Nemo and Jena"""
    header("Workload", "Program", "Time", "Over `reason`", "Peak memory")
    for kind, name, data in bench.workloads(PEER_WORKLOADS):
        ours = bench.reason.closure("mrdf", data)
        reader = "text" if kind == "text" else "plain"
        duckdb = Job(bench.peer("duckdb", data, WORK / "duckdb.nt", reader), WORK / "duckdb.nt")
        cat = redirected('cat "$1" > /dev/null; cat "$2"', data, ours.output, to="copy")
        slow = slow_peers(bench, data) if kind == "lubm" else {}
        bench.measure(ours, duckdb, cat, rounds=7)
        bench.measure(*slow.values(), rounds=5)

        jobs = {"reason": ours, "DuckDB": duckdb, **slow, "cat": cat}
        for program, job in jobs.items():
            if program not in ("reason", "cat"):
                require_same(ours, job, without="rdf-schema#sub" if program == "Jena" else "^$")
            peak = "" if program == "cat" else mib(job)
            row(name, program, f"{job.seconds:.2f} s", f"{job.seconds / ours.seconds:.1f}", peak)
        if name == CHARTED_WORKLOAD:
            times = {program: job.seconds for program, job in jobs.items()}
            picture = chart.bars("Closure of 5 million triples, file to file", times)
            (WORK / "benchmark.svg").write_text(picture)


def ratio_rows(bench: Bench, reason: Reason) -> Iterator[Comparison]:
    size = bench.size(MILLION)
    lubm = workload("lubm", size)

    def plain() -> Job:
        return reason.closure("mrdf", lubm, to="plain.nt")

    for regime in ("rdfs", "rhodf+"):
        yield Comparison(f"`{regime}`, `mrdf`", reason.closure(regime, lubm), plain(), 1.3)

    rules = WORK / "mrdf.n3"
    rules.write_bytes(subprocess.check_output([reason.path, "rules", "mrdf"]))
    packed = WORK / f"{lubm.name}.bz2"
    if not packed.exists() or packed.stat().st_mtime < lubm.stat().st_mtime:
        with open(lubm, "rb") as text, bz2.open(WORK / "partial", "wb") as out:
            shutil.copyfileobj(text, out)
        (WORK / "partial").rename(packed)
    on_one_thread = Job([reason.path, "closure", "-qj1", "-r", "mrdf", packed, "-o", "/dev/null"])
    yield Comparison(
        "bzip2, the same on one thread", reason.closure("mrdf", packed), on_one_thread, 0.7
    )
    for name, job, target in (
        ("shuffled, ordered", reason.closure("mrdf", workload("shuffled", size)), 1.3),
        ("Turtle, N-Triples", reason.closure("mrdf", workload("turtle", size)), 1.2),
        ("`--stream`, in memory", reason.closure("mrdf", lubm, "--stream"), 1),
        ("`mrdf` as `--rules`, built in", reason.closure("simple", "--rules", rules, lubm), 1.2),
    ):
        yield Comparison(name, job, plain(), target, writes_the_same=True)

    closed = reason.write_closure("mrdf", lubm, to="lubm-closed.nt")
    yield Comparison(
        "`reduce` of the closure, `closure` of it",
        reason.job("reduce", "-r", "mrdf", closed),
        reason.closure("mrdf", closed),
        target=5,
    )
    values = workload("values", size)
    yield Comparison(
        "`--datatypes all`, `none`",
        reason.closure("rdfs", values, "--datatypes", "all"),
        reason.closure("rdfs", values, "--datatypes", "none"),
        target=1.3,
    )
    large = reason.closure("mrdf", workload("lubm", 10 * size))
    yield Comparison("10 million triples, 1 million", large, plain(), target=12)
    yield Comparison(
        "a file of ten lines, `--version`",
        Job([reason.path, "closure", HERE.parent / "fixtures" / "crew.ttl"]),
        Job([reason.path, "--version"]),
        target=3,
        rounds=200,
    )
    if SHARED:
        yield from published_ratio_rows(reason)


def published_ratio_rows(reason: Reason) -> Iterator[Comparison]:
    closed = reason.write_closure("rdfs", shared("real/dbpedia_3.8.owl"), to="dbpedia.nt")
    yield Comparison(
        "`reduce` of DBpedia's closure, `closure` of it",
        reason.job("reduce", closed),
        reason.closure("rdfs", closed),
        target=5,
    )
    brick, edited = shared("real/Brick-1.4.ttl"), WORK / "edited.ttl"
    edited.write_bytes(brick.read_bytes().replace(b"rdfs:subClassOf brick:Equipment ;", b"", 1))
    yield Comparison(
        "`diff` of Brick less one triple, `closure`",
        reason.job("diff", brick, edited, status=1),
        reason.closure("rdfs", brick),
        target=5,
    )


@dataclass
class TurtleRow:
    """A closure of Turtle files, which is compared with oxttl's parse of them."""

    name: str
    regime: str
    files: list[Path]
    target: float


def turtle_rows(bench: Bench) -> Iterator[TurtleRow]:
    turtle = workload("turtle", bench.size(MILLION))
    yield TurtleRow("Turtle, oxttl's parse alone", "mrdf", [turtle], target=1)
    if SHARED:
        files = [shared("real/Brick-1.4.ttl"), shared("real/soda-hall.ttl")]
        yield TurtleRow("Brick and Soda Hall, oxttl's parse alone", "rdfs", files, target=2)


def ratios(bench: Bench) -> None:
    """options, inputs and commands against the plain closure"""
    comparison_header()
    for comparison in ratio_rows(bench, bench.reason):
        if bench.wants(comparison.name):
            bench.compare(comparison)
            if comparison.writes_the_same:
                require_same(comparison.first, comparison.second)
    for turtle in turtle_rows(bench):
        if bench.wants(turtle.name):
            closure = bench.reason.closure(turtle.regime, *turtle.files)
            parse = Job([build("--bench", "oxttl_parse"), *turtle.files])
            bench.compare(Comparison(turtle.name, closure, parse, turtle.target))


def memory_jobs(reason: Reason, size: int) -> list[Job]:
    data = workload("lubm", size)
    return [
        reason.closure("mrdf", data),
        reason.closure("rdfs", data),
        reason.closure("rdfs", data, "--stream"),
    ]


def memory(bench: Bench) -> None:
    """bytes for each triple of a closure"""
    header("`lubm`", "Closure", "`mrdf`, bytes a triple", "`rdfs`, bytes a triple", "`--stream`")
    for size in map(bench.size, MEMORY_SIZES):
        if not bench.wants(f"{size:,}"):
            continue
        mrdf, rdfs, streamed = memory_jobs(bench.reason, size)
        mrdf.run()
        triples = mrdf.lines()
        rdfs.run()
        bytes_a_triple = (mrdf.peak / triples, rdfs.peak / rdfs.lines())
        streamed.run()
        row(f"{size:,}", f"{triples:,}", *(f"{each:.0f}" for each in bytes_a_triple), mib(streamed))


def equality_jobs(reason: Reason, size: int) -> dict[str, Job]:
    def entails(kind: str) -> Job:
        files = (workload(kind, size), workload(f"{kind}_yes", size))
        return reason.job("entails", "-r", "rdfcc", *files)

    statements = workload("statements", 2 * size)
    return {
        "`entails`, names joined by `owl:sameAs`": entails("names"),
        "`entails`, members of an Alt": entails("alt"),
        "`closure`, members of a Seq": reason.closure("rdfcc", workload("seq", size)),
        "`closure`, cells of a list": reason.closure("rdfcc", workload("cells", size)),
        "`closure`, pairs of equal statements": reason.closure("rdfr-brave", statements),
    }


def equality_rows(bench: Bench, reason: Reason) -> Iterator[Comparison]:
    small = equality_jobs(reason, bench.size(10_000))
    for name, large in equality_jobs(reason, bench.size(100_000)).items():
        yield Comparison(name, large, small[name], target=15, rounds=3)


def equality(bench: Bench) -> None:
    """equality and containers, at two sizes"""
    comparison_header(f"Size {bench.size(100_000):,} against {bench.size(10_000):,}")
    for comparison in equality_rows(bench, bench.reason):
        if bench.wants(comparison.name):
            bench.compare(comparison)


def entailment_jobs(bench: Bench, reason: Reason) -> dict[str, Job]:
    def yes(data: Path, query: Path) -> Job:
        return reason.job("entails", data, query)

    def no(data: Path, query: Path) -> Job:
        return reason.job("entails", data, query, status=1)

    size = bench.size(100_000)
    chains, cells = workload("chains", size), workload("cells", size)
    colours = workload("clique", 3)
    jobs = {
        f"class and property chains {size:,} deep": yes(chains, workload("chains_yes", size)),
        "the same chains": no(chains, workload("chains_no", size)),
    }
    if SHARED:
        brick = shared("real/Brick-1.4.ttl")
        jobs["Brick entails itself"] = yes(brick, brick)
    colourable, wheel = workload("colourable", 150), workload("wheel", 1000)
    seven, eight = workload("clique", 7), workload("blank_clique", 8)
    return jobs | {
        f"a shuffled list of {size:,} blank cells entails itself": yes(cells, cells),
        "a 3-colouring of 150 blank nodes and 350 edges": yes(colours, colourable),
        "the same for an odd wheel after a path of 1,000": no(colours, wheel),
        "8 blank nodes, all linked, into 7 nodes": no(seven, eight),
    }


def entailment(bench: Bench) -> None:
    """deep hierarchies, and queries with many blank nodes"""
    header("`entails`, under `rdfs`", "Verdict", "Time", "Peak memory")
    for name, job in entailment_jobs(bench, bench.reason).items():
        if bench.wants(name):
            bench.measure(job, rounds=3)
            row(name, "no" if job.status else "yes", f"{job.seconds:.2f} s", mib(job))


def vocabulary_job(reason: Reason, regime: str, pattern: str) -> Job:
    return reason.closure(regime, *sorted(shared("real").glob(pattern)), to=f"{regime}.nt")


def vocabularies(bench: Bench) -> None:
    """how much more `rhodf+` finds than `rhodf`"""
    header("Vocabulary", "Stated", "`rhodf`", "`rhodf+`", "Growth", "Time of `rhodf+`")
    for pattern in filter(bench.wants, VOCABULARIES):
        jobs = [
            vocabulary_job(bench.reason, name, pattern) for name in ("simple", "rhodf", "rhodf+")
        ]
        bench.measure(*jobs, rounds=5)
        stated, rhodf, plus = (job.lines() for job in jobs)
        sizes = (f"{size:,}" for size in (stated, rhodf, plus))
        row(f"`{pattern}`", *sizes, f"{plus / rhodf - 1:.0%}", f"{jobs[-1].seconds * 1000:.0f} ms")


def all_jobs(bench: Bench, reason: Reason) -> Iterator[Job]:
    """The jobs of `reason` in all the tables above. Some come more than once."""
    for kind, size in PEER_WORKLOADS:
        yield reason.closure("mrdf", workload(kind, bench.size(size)))
    for comparison in (*ratio_rows(bench, reason), *equality_rows(bench, reason)):
        yield comparison.first
        yield comparison.second
    for turtle in turtle_rows(bench):
        yield reason.closure(turtle.regime, *turtle.files)
    yield from entailment_jobs(bench, reason).values()
    if SHARED:
        for pattern in VOCABULARIES:
            yield vocabulary_job(reason, "rhodf+", pattern)
    for size in MEMORY_SIZES:
        yield from memory_jobs(reason, bench.size(size))
