"""The tables for reasoning by supposition: classes, and axioms as queries."""

import shutil
import sys

import hermit
from baseline import TOLERANCE
from bench import Bench, Comparison, Reason, comparison_header, shared, workload
from measure import WORK, at_least, at_most, header, mib, row, seconds
from owl import lubm, lubm_name
from university import TYPE, ub

REGIME = "owl-rl+"
CLASSES = 50_000
SUBCLASS_OF = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"


def beside_hermit(bench: Bench) -> None:
    """`closure --classify` on the pizza ontology, beside HermiT"""
    if not shutil.which("java"):
        print("HermiT is left out: no java", file=sys.stderr)
        return
    pizza = shared("owl/pizza.owl")
    ours = bench.reason.closure(REGIME, "--classify", pizza)
    theirs = hermit.classification(bench.python_with_peers, pizza)
    bench.measure(ours, theirs, rounds=5)
    if hermit.pairs_of_closure(ours.output) != hermit.pairs_of_hermit(theirs.output):
        sys.exit(f"the subclass relations differ: compare {ours.output} and {theirs.output}")

    speedup = theirs.seconds / ours.seconds
    times = ("`reason`", "HermiT", "Times as fast", "Target")
    header("Workload", *times, "Peak memory", "Memory of HermiT")
    cells = (seconds(ours), seconds(theirs), f"{speedup:.1f}", at_least(speedup, 10))
    row("pizza", *cells, mib(ours), mib(theirs))


def classes(bench: Bench) -> None:
    """`--classify` and `check --classes` on a large ontology, against its closure"""
    size = bench.size(CLASSES)
    data = workload("go", size)
    plain = bench.reason.closure(REGIME, data)
    jobs = {
        "`closure --classify`": bench.reason.closure(REGIME, "--classify", data),
        "`check --classes`": bench.reason.job("check", "-r", REGIME, "--classes", data),
    }
    jobs = {name: job for name, job in jobs.items() if bench.wants(name)}
    if not jobs:
        return
    bench.measure(plain, *jobs.values(), rounds=3)

    times = ("Time", "Plain closure", "Ratio", "Target")
    header(f"On `go {size}`", *times, "Peak memory", "Plain closure", "Ratio", "Target")
    for name, job in jobs.items():
        time, memory = job.seconds / plain.seconds, job.peak / plain.peak
        time_cells = (seconds(job), seconds(plain), f"{time:.2f}", at_most(time, 30))
        row(name, *time_cells, mib(job), mib(plain), f"{memory:.2f}", at_most(memory, 2))


def queries(bench: Bench) -> None:
    """`entails` of a false axiom, against `check`; of a match, against --baseline"""
    data, query = lubm(bench), WORK / "query.nt"
    arguments = ("-r", bench.regime, data)
    comparison_header()

    name = f"`entails` of an axiom that does not follow, `check`, on {lubm_name(bench)}"
    if bench.wants(name):
        query.write_text(f"{ub('GraduateStudent')} {SUBCLASS_OF} {ub('Employee')} .\n")
        asking = bench.reason.job("entails", *arguments, query, status=1)
        bench.compare(Comparison(name, asking, bench.reason.job("check", *arguments), target=1.5))

    name = f"`entails` of a query that matches, the baseline, on {lubm_name(bench)}"
    if bench.baseline and bench.wants(name):
        student = "<http://www.Department0.University0.edu/GraduateStudent0>"
        query.write_text(f"{student} {TYPE} {ub('Student')} .\n")
        ours, before = (
            reason.job("entails", *arguments, query)
            for reason in (bench.reason, Reason(bench.baseline))
        )
        bench.compare(Comparison(name, ours, before, target=TOLERANCE))
