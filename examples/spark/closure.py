"""The closure of N-Triples on Spark: spark-submit closure.py INPUT... OUTPUT [--regime R].

The driver gathers the schema, every partition is piped through `reason` with it, and the results
are merged. See README.md in this folder.
"""

import argparse
import hashlib
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from urllib.parse import unquote, urlparse

from pyspark import RDD
from pyspark.sql import Row, SparkSession, functions

RDF = b"<http://www.w3.org/1999/02/22-rdf-syntax-ns#%s>"
RDFS = b"<http://www.w3.org/2000/01/rdf-schema#%s>"
TYPE, SC, SP = RDF % b"type", RDFS % b"subClassOf", RDFS % b"subPropertyOf"
SCHEMA_PREDICATES = {SC, SP, RDFS % b"domain", RDFS % b"range"}
PROBE = b"<urn:x-reason-probe:"
ANY = PROBE + b"any>"

NODE = rb"<[^<>]*>|_:[^\s<]*[^\s<.]"
PREDICATE_AND_NODE = re.compile(rb"\s*(?:%s)\s*(<[^>]*>)\s*(%s)?" % (NODE, NODE))
# IRIs and strings are matched only so that a `_:` inside them is passed over.
LABEL_START = re.compile(rb'<[^<>]*>|"(?:[^"\\]|\\.)*"|(_:)')
TERM = re.compile(rb'<<\(.*?(?: \)>>)+|"(?:[^"\\]|\\.)*"\S*|\S+')


class ReasonError(Exception):
    pass


@dataclass
class Reason:
    program: str
    options: list[str]

    def closure(self, lines: Iterable[bytes], *options: str) -> Iterator[bytes]:
        """Pipes lines through. A failure at either end is raised, so that the task fails."""
        command = [self.program, "closure", "--from", "ntriples", "--shared-blank-nodes"]
        command += [*self.options, *options]
        with tempfile.TemporaryFile() as errors, ThreadPoolExecutor(1) as feeder:
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors
            )
            stdin, stdout = process.stdin, process.stdout
            assert stdin and stdout

            def feed() -> None:
                with stdin:
                    stdin.writelines(line + b"\n" for line in lines)

            fed = feeder.submit(feed)
            with stdout:
                yield from (line[:-1] for line in stdout)
            status = process.wait()
            errors.seek(0)
            said = errors.read().decode(errors="replace")
            if status != 0:
                raise ReasonError(f"reason ended with status {status}: {said}")
            fed.result()
            sys.stderr.write(said)

    def stream(self, lines: Iterable[bytes], schema: list[bytes]) -> Iterator[bytes]:
        with tempfile.NamedTemporaryFile(suffix=".nt") as file:
            file.writelines(line + b"\n" for line in schema)
            file.flush()
            yield from self.closure(lines, "--stream", "--schema", file.name, "--threads", "1")

    def all_triples(self, lines: list[bytes]) -> list[list[bytes]]:
        return [
            TERM.findall(line)[:3]
            for line in self.closure(lines, "--axioms", "--generalized", "--quiet")
        ]


@dataclass
class SchemaSources:
    """The triples that are schema or can give some, which every worker has to know."""

    predicates: set[bytes]
    # These only give their object a datatype, which matters unless it is a literal.
    datatyping: set[bytes]
    typing: set[bytes]
    classes: set[bytes]

    @staticmethod
    def under(schema: list[bytes], reason: Reason) -> "SchemaSources":
        """Tries a made-up triple for each predicate and class, and looks at what comes of it."""
        known = reason.all_triples(schema)
        subjects = {s for s, p, _ in known if p in SCHEMA_PREDICATES and re.fullmatch(NODE, s)}
        classes = {o for _, p, o in known if p == TYPE and re.fullmatch(NODE, o)}
        described = sorted(subjects | classes | {ANY})
        probes: list[bytes] = []
        asks: dict[bytes, tuple[str, bytes]] = {}
        for number, term in enumerate(described):
            subject, value, member = (
                PROBE + b"%s%d>" % (role, number) for role in (b"s", b"o", b"m")
            )
            asks.update(
                {subject: ("predicate", term), value: ("object", term), member: ("class", term)}
            )
            probes += [b"%s %s %s ." % (member, TYPE, term)]
            probes += [b"%s %s %s ." % (subject, term, value)] if term.startswith(b"<") else []
        datatypes = {o for s, p, o in known if p == TYPE and s.startswith(b'"')} | {
            term for term in described if term.startswith(b"<http://www.w3.org/2001/XMLSchema#")
        }
        typing = {TYPE} | {s for s, p, o in known if (p, o) == (SP, TYPE)}
        sources = SchemaSources(set(SCHEMA_PREDICATES), set(), typing, set())
        for s, p, o in reason.all_triples(schema + probes):
            is_schema = p in SCHEMA_PREDICATES and not (
                p in (SC, SP) and o in (s, RDFS % b"Resource")
            )
            if is_schema or (p == TYPE and o in datatypes):
                for role, term in (asks[probe] for probe in (s, o) if probe in asks):
                    chosen = sources.classes if role == "class" else sources.predicates
                    (sources.datatyping if role == "object" and not is_schema else chosen).add(term)
                if ANY in (s, o):
                    sources.classes.add(ANY)
        return sources

    def has(self, line: bytes) -> bool:
        match = PREDICATE_AND_NODE.match(line)
        if not match:
            return False
        predicate, node = match.groups()
        # An IRI with an escape may be any of them.
        return bool(
            b"\\" in predicate
            or {predicate, ANY} & self.predicates
            or (node and predicate in self.datatyping)
            or (predicate in self.typing and ({node, ANY} & self.classes or b"\\" in (node or b"")))
        )


def apart(row: Row) -> bytes:
    """Gives each blank node label a mark of its file."""
    file, line = row[0], bytes(row[1])
    if b"_:" not in line:
        return line
    mark = b"_:f%s_" % hashlib.sha256(file.encode()).hexdigest()[:16].encode()
    return LABEL_START.sub(lambda match: mark if match[1] else match[0], line)


def gather_schema(lines: "RDD[bytes]", reason: Reason) -> list[bytes]:
    """Gathers again for as long as the schema names new ways to derive schema."""
    schema: list[bytes] = []
    sources = None
    while (wider := SchemaSources.under(schema, reason)) != sources:
        sources, known = wider, set(schema)
        schema = sorted(known.union(lines.filter(sources.has).distinct().collect()))
    return schema


def files_at(path: str, spark: SparkSession) -> Iterator[str]:
    """Each file that is not empty, and that `path` names, matches or holds at any depth."""
    # PySpark has no public way to list files, so this asks Hadoop through the bridge to Java.
    java = spark.sparkContext._jvm
    assert java
    pattern = java.org.apache.hadoop.fs.Path(path)
    filesystem = pattern.getFileSystem(spark.sparkContext._jsc.hadoopConfiguration())
    pending = list(filesystem.globStatus(pattern) or [])
    while pending:
        entry = pending.pop()
        if entry.isDirectory():
            pending.extend(filesystem.listStatus(entry.getPath()))
        elif entry.getLen() > 0:
            yield entry.getPath().toUri().getPath()


def check_for_skipped_files(inputs: list[str], read: list[str], spark: SparkSession) -> None:
    """Spark passes over some files without a word, and the closure would be smaller."""
    why = "Spark skips subfolders, and names that start with _ or ."
    paths_read = {unquote(urlparse(url).path) for url in read}
    for path in inputs:
        files = set(files_at(path, spark))
        if files and files.isdisjoint(paths_read):
            sys.exit(f"error: {path!r} would not be read: {why}")
        for skipped in sorted(files - paths_read):
            print(f"warning: {skipped!r} is not read: {why}", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "inputs",
        nargs="+",
        metavar="INPUT",
        help="N-Triples files or folders, at any path that Spark reads",
    )
    parser.add_argument("output", metavar="OUTPUT", help="a folder that does not exist yet")
    parser.add_argument("-r", "--regime", default="rdfs")
    parser.add_argument("--datatypes")
    parser.add_argument(
        "--shared-blank-nodes", action="store_true", help="the inputs are parts of one dump"
    )
    parser.add_argument(
        "--reason",
        default="reason",
        metavar="PATH",
        help="the program, on the driver and on every worker",
    )
    args = parser.parse_args()
    reason = Reason(
        args.reason,
        ["--regime", args.regime] + (["--datatypes", args.datatypes] if args.datatypes else []),
    )
    try:
        list(reason.stream([], []))
    except (ReasonError, OSError) as error:
        needs = "`reason closure --stream` to work, and so a regime without OWL or equality"
        sys.exit(f"error: this job needs {needs}: {error}")

    spark = SparkSession.builder.appName("reason closure").getOrCreate()
    spark.conf.set("spark.sql.files.ignoreCorruptFiles", False)
    spark.conf.set("spark.sql.files.ignoreMissingFiles", False)
    text = spark.read.text(args.inputs)
    check_for_skipped_files(args.inputs, text.inputFiles(), spark)
    # As bytes, so that `reason` sees what is not UTF-8 and refuses it.
    rows = text.select(functions.input_file_name(), text.value.cast("binary")).rdd
    keeps_labels = args.shared_blank_nodes or len(text.inputFiles()) == 1
    lines = rows.map((lambda row: bytes(row[1])) if keeps_labels else apart)

    schema = spark.sparkContext.broadcast(gather_schema(lines, reason))
    of_data = lines.mapPartitions(lambda partition: reason.stream(partition, schema.value))
    of_schema = spark.sparkContext.parallelize(list(reason.closure(schema.value)))
    triples = spark.createDataFrame(
        of_data.union(of_schema).map(lambda line: (line.decode(),)), "value string"
    )
    triples.distinct().write.text(args.output)


if __name__ == "__main__":
    main()
