"""The tables for reading RDF/XML and JSON-LD."""

import json
from pathlib import Path

from bench import MILLION, Bench, Comparison, comparison_header, workload
from measure import WORK, at_most, header, mib, require_same, row, seconds

# By a file's extension, the most time and memory that it should take, in multiples of N-Triples.
TARGETS = {"rdf": (4, 1.3), "jsonld": (8, 2)}
# Each row's name and extension, and its workload. A row without one reads what `reason` wrote.
ROWS = (
    ("RDF/XML as `reason` writes it", "rdf", None),
    ("RDF/XML with typed nodes and entities", "rdf", "rdfxml"),
    ("JSON-LD as `reason` writes it", "jsonld", None),
    ("JSON-LD with a context and `@graph`", "jsonld", "jsonld"),
)
CONTEXT_URL = "http://example.org/context"


def against_ntriples(bench: Bench) -> None:
    """RDF/XML and JSON-LD against the same triples as N-Triples"""
    reason, size = bench.reason, bench.size(MILLION)
    lubm = workload("lubm", size)
    columns = ("Time", "Over N-Triples", "Target", "Peak memory", "Over N-Triples", "Target")
    header(f"`lubm {size}`", *columns, "Memory of `--stream`")
    for name, extension, kind in ROWS:
        if not bench.wants(name):
            continue
        if kind is None:
            data = reason.write_closure("simple", lubm, to=f"lubm-written.{extension}")
        else:
            data = workload(kind, size)
        job, plain = reason.closure("mrdf", data), reason.closure("mrdf", lubm, to="plain.nt")
        bench.measure(job, plain, rounds=7)
        require_same(job, plain)
        streamed = reason.closure("mrdf", data, "--stream")
        streamed.run()
        require_same(streamed, plain)

        most_time, most_memory = TARGETS[extension]
        time, memory = job.seconds / plain.seconds, job.peak / plain.peak
        time_cells = (seconds(job), f"{time:.2f}", at_most(time, most_time))
        memory_cells = (mib(job), f"{memory:.2f}", at_most(memory, most_memory))
        row(name, *time_cells, *memory_cells, mib(streamed))


def write_json(name: str, value: object) -> Path:
    path = WORK / "contexts" / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(value))
    return path


def shared_context(bench: Bench) -> None:
    """many JSON-LD files that name one large context, against one such file"""
    term_count, file_count = bench.size(50_000), 100
    terms = {f"p{n}": {"@id": f"urn:p{n}", "@type": "@id"} for n in range(term_count)}
    mapping = f"{CONTEXT_URL}={write_json('context.jsonld', {'@context': terms})}"
    files = [
        write_json(f"{n}.jsonld", {"@context": CONTEXT_URL, "@id": f"urn:s{n}", "p0": "urn:o"})
        for n in range(file_count)
    ]
    name = f"{file_count} files with a context of {term_count:,} terms, one file"
    many = bench.reason.closure("simple", "--map", mapping, *files)
    one = bench.reason.closure("simple", "--map", mapping, files[0])
    comparison_header()
    if bench.wants(name):
        bench.compare(Comparison(name, many, one, target=2))
