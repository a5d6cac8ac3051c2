"""The tables for OWL 2 RL. Their inputs come from the folder in REASON_SHARED."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bench import Bench, Comparison, build, comparison_header, shared, workload
from measure import MIB, WORK, Job, at_least, at_most, header, mib, row, seconds
from university import TYPE, ub

UNIVERSITIES = 10
CALLS_OF_WITH = 10_000


@dataclass
class Workload:
    name: str
    files: list[Path]
    least_speedup: float
    most_mib: int


def lubm(bench: Bench) -> Path:
    return workload("lubm-owl", bench.size(UNIVERSITIES))


def lubm_name(bench: Bench) -> str:
    return f"`lubm-owl {bench.size(UNIVERSITIES)}`"


def workloads(bench: Bench) -> Iterator[Workload]:
    yield Workload(lubm_name(bench), [lubm(bench)], least_speedup=7, most_mib=100)
    yield Workload("OWL2Bench", [shared("owl/owl2bench-rl-1.ttl")], least_speedup=20, most_mib=150)
    for name, files in {
        "the presidents": ("owl/fhkb-tbox.ttl", "owl/fhkb-presidents.ttl"),
        "SKOS with PhySH": ("owl/skos.rdf", "owl/physh.ttl"),
        "Brick with Soda Hall": ("real/Brick-1.4.ttl", "real/soda-hall.ttl"),
    }.items():
        yield Workload(name, [shared(file) for file in files], least_speedup=2, most_mib=100)


def as_one_ntriples_file(bench: Bench, files: list[Path]) -> Path:
    """The driver of sparq loads one file, and both programs are to read the same bytes."""
    if len(files) == 1 and files[0].suffix == ".nt":
        return files[0]
    return bench.reason.write_closure("simple", *files, to="merged.nt")


def beside_sparq(bench: Bench) -> None:
    """OWL closures beside sparq, which writes nothing, and beside `mrdf`"""
    times = ("`reason`", "sparq", "Times as fast", "Target")
    header("Workload", "Closure", *times, "Peak memory", "Target", "Memory of sparq")
    for each in workloads(bench):
        if not bench.wants(each.name):
            continue
        data = as_one_ntriples_file(bench, each.files)
        ours = bench.reason.closure(bench.regime, data)
        sparq = Job([bench.python_with_peers, shared("bench/sparq_owl.py"), data])
        bench.measure(ours, sparq, rounds=5)
        speedup = sparq.seconds / ours.seconds
        row(
            each.name,
            f"{ours.lines():,}",
            seconds(ours),
            seconds(sparq),
            f"{speedup:.1f}",
            at_least(speedup, each.least_speedup),
            mib(ours),
            at_most(ours.peak / MIB, each.most_mib),
            mib(sparq),
        )

    name = f"`{bench.regime}`, `mrdf`, on {lubm_name(bench)}"
    if bench.wants(name):
        ours, mrdf = (
            bench.reason.closure(regime, lubm(bench)) for regime in (bench.regime, "mrdf")
        )
        comparison_header()
        bench.compare(Comparison(name, ours, mrdf, target=1.5))


def growth(bench: Bench) -> None:
    """the OWL closure of ten times as many universities"""
    size = 10 * bench.size(UNIVERSITIES)
    large = bench.reason.closure(bench.regime, workload("lubm-owl", size))
    small = bench.reason.closure(bench.regime, lubm(bench))
    comparison_header()
    bench.compare(Comparison(f"`lubm-owl {size}`, {lubm_name(bench)}", large, small, 12, rounds=3))


def proof(bench: Bench) -> None:
    """`entails --proof` of one derived triple, against the closure"""
    # The data states neither type. The first follows from the class hierarchy. The second needs an
    # intersection and a restriction: a student is a person who takes a course.
    classes = ["Person", "Student"] if "owl" in bench.regime else ["Person"]
    student = "<http://www.Department0.University0.edu/GraduateStudent0>"
    data, query = lubm(bench), WORK / "query.nt"
    comparison_header()
    for kind in classes:
        name = f"`entails --proof` that a graduate is a {kind}, `closure`"
        if bench.wants(name):
            query.write_text(f"{student} {TYPE} {ub(kind)} .\n")
            proving = bench.reason.job("entails", "--proof", "-r", bench.regime, data, query)
            closing = bench.reason.closure(bench.regime, data)
            bench.compare(Comparison(name, proving, closing, target=2))


def additions(bench: Bench) -> None:
    """calls of `Closure::with`, ten triples each, against the closure"""
    program = bench.with_binary or build("--bench", "with")
    data, calls = lubm(bench), bench.size(CALLS_OF_WITH)
    closure = bench.reason.closure(bench.regime, data)
    bench.measure(closure, rounds=5)
    report = json.loads(subprocess.check_output([program, data, bench.regime, str(calls)]))

    name = f"{calls:,} on {lubm_name(bench)}"
    if report["calls"] < calls:
        name += f", estimated from the first {report['calls']:,}"
    total = report["with_seconds"] * calls / report["calls"]
    ratio = total / closure.seconds
    header("Calls of `with`", "Time", "Closure, file to file", "Ratio", "Target", "`close` alone")
    cells = (f"{total:.3f} s", seconds(closure), f"{ratio:.2f}", at_most(ratio, 5))
    row(name, *cells, f"{report['close_seconds']:.3f} s")
