#!/usr/bin/env python3
"""The benchmark: builds `reason`, makes the workloads, and prints Markdown tables. See docs/benchmark.md."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import chart
from measure import HERE, WORK, Job, header, in_turn, mib, row, workload

MILLION = 1_000_000
PYTHON = WORK / "venv" / "bin" / "python"
JENA_JARS = Path(os.environ.get("JENA_JARS", "/usr/share/java"))
programs = {}


def build():
    WORK.mkdir(parents=True, exist_ok=True)
    command = "cargo build --release --bin reason --bench oxttl_parse --message-format=json-render-diagnostics".split()
    for line in subprocess.run(command, cwd=HERE.parent, check=True, stdout=subprocess.PIPE).stdout.splitlines():
        if (message := json.loads(line)).get("executable"):
            programs[message["target"]["name"]] = message["executable"]


def reason(command, *arguments, status=0, output="output.nt"):
    writes = ["-o", WORK / output] if command in ("closure", "reduce") else []
    return Job([programs["reason"], command, "-q", "-j2", *arguments, *writes], WORK / output, status)


def mrdf(data, *options, **more):
    return reason("closure", "-r", "mrdf", data, *options, **more)


def peer(name, data, *options):
    output = WORK / f"{name}.nt"
    return Job([PYTHON, HERE / "peers" / f"with_{name}.py", data, output, *options], output)


def redirected(script, *arguments):
    return Job(["sh", "-c", f'{script} > "$0"', WORK / "redirected.nt", *arguments], WORK / "redirected.nt")


def jena_class_path():
    """Debian has several loggers that do not run together, and moves Xerces away from its messages."""
    jars = [jar for jar in JENA_JARS.glob("*.jar") if not re.search("slf4j-(?!api|nop)|log4j-(over|to|slf)", jar.name)]
    with zipfile.ZipFile(next(JENA_JARS.glob("jena-core*.jar"))) as core:
        core.extractall(WORK / "jena", [name for name in core.namelist() if name.endswith(".properties")])
    return ":".join(map(str, [*jars, WORK / "jena" / "org/apache/jena/ext"]))


def real(name):
    """A published file from the folder that the ignored tests use, if there is one."""
    return Path(os.environ["REASON_SHARED"], "real", name) if "REASON_SHARED" in os.environ else None


def require_same(ours, other, name, **filter):
    if ours.digest(**filter) != other.digest(**filter):
        sys.exit(f"{name} wrote other triples: compare {ours.output} and {other.output}")


def peers():
    if not PYTHON.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "venv"], check=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "-q", "-r", HERE / "peers" / "requirements.txt"], check=True)
    has_jena = shutil.which("java") and any(JENA_JARS.glob("jena-cmds*.jar"))
    if not has_jena:
        print(f"Jena is left out: no java, or no jena-cmds jar in {JENA_JARS}", file=sys.stderr)
    header("Workload", "Program", "Time", "Over `reason`", "Peak memory")
    for name, size in (("lubm", MILLION), ("lubm", 5 * MILLION), ("chain", 2000), ("text", MILLION)):
        data = workload(name, size)
        ours = mrdf(data)
        jobs = {"reason": ours, "DuckDB": peer("duckdb", data, "text" if name == "text" else "plain")}
        if name == "lubm":
            jobs["Nemo"] = peer("nemo", data)
        if name == "lubm" and has_jena:
            # Jena derives no schema, and would miss the range of a superproperty.
            (schema := reason("closure", "-r", "rhodf+", "--no-trivial", workload("schema", 0), output="schema.nt")).run()
            jobs["Jena"] = redirected('java -cp "$1" riotcmd.riot --rdfs "$2" "$3"', jena_class_path(), schema.output, data)
        jobs["cat"] = Job(["sh", "-c", 'cat "$1" > /dev/null; cat "$2" > "$0"', WORK / "copy", data, ours.output], WORK / "copy")
        in_turn(ours, jobs["DuckDB"], jobs["cat"], rounds=7)
        in_turn(*(job for job in jobs.values() if not job.times))
        for program, job in jobs.items():
            if program not in ("reason", "cat"):
                require_same(ours, job, program, without="rdf-schema#sub" if program == "Jena" else "^$")
            memory = "" if program == "cat" else mib(job)
            row(f"`{name} {size}`", program, f"{job.seconds:.2f} s", f"{job.seconds / ours.seconds:.1f}", memory)
        if (name, size) == ("lubm", 5 * MILLION):
            times = {program: job.seconds for program, job in jobs.items()}
            (WORK / "benchmark.svg").write_text(chart.bars("Closure of 5 million triples, file to file", times))


def compare(what, job, yardstick, target, rounds=7):
    in_turn(job, yardstick, rounds=rounds)
    ratio = job.seconds / yardstick.seconds
    times = (f"{each.seconds:.3f} s" for each in (job, yardstick))
    row(what, *times, f"{ratio:.2f}", f"{target}{'' if ratio <= target else ', **missed**'}", mib(job))


def ratios():
    header("First against second", "First", "Second", "Ratio", "Target", "Memory of first")
    lubm, values, turtle = (workload(name, MILLION) for name in ("lubm", "values", "turtle"))
    plain = {"output": "plain.nt"}
    for regime in ("rdfs", "rhodf+"):
        compare(f"`{regime}`, `mrdf`", reason("closure", "-r", regime, lubm), mrdf(lubm), 1.3)
    rules = WORK / "mrdf.n3"
    rules.write_bytes(subprocess.check_output([programs["reason"], "rules", "mrdf"]))
    for what, job, target in (
        ("shuffled, ordered", mrdf(workload("shuffled", MILLION)), 1.5),
        ("`--stream`, in memory", mrdf(lubm, "--stream"), 1),
        ("`mrdf` as `--rules`, built in", reason("closure", "-r", "simple", "--rules", rules, lubm), 1.2),
    ):
        compare(what, job, yardstick := mrdf(lubm, **plain), target)
        require_same(job, yardstick, what)
    compare("`reduce` of the closure, `closure` of it", reason("reduce", "-r", "mrdf", yardstick.output), mrdf(yardstick.output), 5)
    compare("Turtle, oxttl's parse alone", mrdf(turtle), Job([programs["oxttl_parse"], turtle]), 1)
    compare("`--datatypes all`, `none`", *(reason("closure", values, "--datatypes", set) for set in ("all", "none")), 1.3)
    compare("10 million triples, 1 million", mrdf(workload("lubm", 10 * MILLION)), mrdf(lubm), 12)
    small = Job([programs["reason"], "closure", HERE.parent / "fixtures" / "crew.ttl"])
    compare("a file of ten lines, `--version`", small, Job([programs["reason"], "--version"]), 3, rounds=200)
    if real(""):
        brick, hall, closed, edited = real("Brick-1.4.ttl"), real("soda-hall.ttl"), WORK / "dbpedia.nt", WORK / "edited.ttl"
        compare("Brick and Soda Hall, oxttl's parse alone", reason("closure", brick, hall), Job([programs["oxttl_parse"], brick, hall]), 2)
        reason("closure", real("dbpedia_3.8.owl"), output=closed.name).run()
        compare("`reduce` of DBpedia's closure, `closure` of it", reason("reduce", closed), reason("closure", closed), 5)
        edited.write_bytes(brick.read_bytes().replace(b"rdfs:subClassOf brick:Equipment ;", b"", 1))
        compare("`diff` of Brick less one triple, `closure`", reason("diff", brick, edited, status=1), reason("closure", brick), 5)


def memory():
    header("`lubm`", "Closure", "`mrdf`, bytes a triple", "`rdfs`, bytes a triple", "`--stream`")
    for size in (2 * MILLION, 5 * MILLION, 10 * MILLION):
        data = workload("lubm", size)
        cells = []
        for job in (reason("closure", data), mrdf(data)):
            job.run()
            cells.insert(0, f"{job.peak / (triples := job.lines()):.0f}")
        (streamed := reason("closure", "--stream", data)).run()
        row(f"{size:,}", f"{triples:,}", *cells, mib(streamed))


def equality():
    header("Size 100,000 against 10,000", "First", "Second", "Ratio", "Target", "Memory of first")
    for what, make in {
        "`entails`, names joined by `owl:sameAs`": lambda n: ("entails", workload("names", n), workload("names_yes", n)),
        "`entails`, members of an Alt": lambda n: ("entails", workload("alt", n), workload("alt_yes", n)),
        "`closure`, members of a Seq": lambda n: ("closure", workload("seq", n)),
        "`closure`, cells of a list": lambda n: ("closure", workload("cells", n)),
        "`closure`, pairs of equal statements": lambda n: ("closure", workload("statements", 2 * n)),
    }.items():
        regime = "rdfr-brave" if "statements" in what else "rdfcc"
        compare(what, *(reason(*make(size), "-r", regime) for size in (100_000, 10_000)), 15, rounds=3)


def entailment():
    header("`entails`, under `rdfs`", "Verdict", "Time", "Peak memory")
    chains, cells, colours = workload("chains", 100_000), workload("cells", 100_000), workload("clique", 3)
    for what, data, query, status in (
        ("class and property chains 100,000 deep", chains, workload("chains_yes", 100_000), 0),
        ("the same chains", chains, workload("chains_no", 100_000), 1),
        ("Brick entails itself", real("Brick-1.4.ttl"), real("Brick-1.4.ttl"), 0),
        ("a shuffled list of 100,000 blank cells entails itself", cells, cells, 0),
        ("a 3-colouring of 150 blank nodes and 350 edges", colours, workload("colourable", 150), 0),
        ("the same for an odd wheel after a path of 1,000", colours, workload("wheel", 1000), 1),
        ("8 blank nodes, all linked, into 7 nodes", workload("clique", 7), workload("blank_clique", 8), 1),
    ):
        if data:
            (job,) = in_turn(reason("entails", data, query, status=status), rounds=3)
            row(what, "no" if status else "yes", f"{job.seconds:.2f} s", mib(job))


def vocabularies():
    header("Vocabulary", "Stated", "`rhodf`", "`rhodf+`", "Growth", "Time of `rhodf+`")
    for pattern in ("dbpedia_3.8.owl", "nepomuk-*.trig", "VoxPopuli.rdfs", "foaf-2004.rdf", "musicontology.n3"):
        if real(""):
            files = sorted(real("").glob(pattern))
            jobs = in_turn(*(reason("closure", "-r", name, *files, output=name) for name in ("simple", "rhodf", "rhodf+")))
            sizes = [job.lines() for job in jobs]
            row(f"`{pattern}`", *(f"{size:,}" for size in sizes), f"{sizes[2] / sizes[1] - 1:.0%}", f"{jobs[2].seconds * 1000:.0f} ms")


if __name__ == "__main__":
    tables = {table.__name__: table for table in (peers, ratios, memory, equality, entailment, vocabularies)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(tables)}; all by default")
    chosen = parser.parse_args().tables or tables
    if unknown := set(chosen) - set(tables):
        parser.error(f"no table {unknown.pop()}")
    build()
    if not real(""):
        print("Published files are left out: REASON_SHARED is not set", file=sys.stderr)
    for name in chosen:
        tables[name]()
