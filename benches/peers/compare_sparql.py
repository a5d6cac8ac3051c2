#!/usr/bin/env python3
"""Compares `reason query` with pyoxigraph on seeded random graphs and queries.

usage: compare_sparql.py BINARY [SEEDS]

The queries keep to what the standard defines and pyoxigraph follows; docs/conformance.md lists
what that leaves out. Numbers are compared by value, because pyoxigraph respells them.
"""

import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import pyoxigraph

XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = f"PREFIX : <http://example.org/> PREFIX xsd: <{XSD}>\n"
NODES = [":a", ":b", ":c", ":d"]
PREDICATES = [":p", ":q"]
VARIABLES = ["?x", "?y", "?z"]
NUMBERS = ["0", "1", "2", "-3", "2.5", "-0.25", "4e0", '"1.5"^^xsd:float']
STRINGS = ['""', '"a"', '"Ab c"', '"12"', '"a"@en', '"bä"@en', '"a"@de']
DATES = [f'"2020-0{month}-11T0{month}:30:15+02:00"^^xsd:dateTime' for month in (1, 3)]
LITERALS = [*NUMBERS, *STRINGS, *DATES, "true", "false", '"x"^^:t']

UNARY = """- STR LANG DATATYPE isIRI isLITERAL isNUMERIC ABS CEIL FLOOR ROUND STRLEN UCASE LCASE
    ENCODE_FOR_URI MD5 SHA256 YEAR MONTH DAY HOURS MINUTES SECONDS TZ TIMEZONE
    xsd:integer xsd:double xsd:boolean""".split()
BINARY = "CONCAT CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER COALESCE sameTerm".split()
OPERATORS = ["=", "!=", "+", "-", "*"]

Row = tuple[tuple[str, object], ...]


class Generator(Random):
    def triples(self) -> str:
        def triple() -> str:
            objects = self.choice([NODES, NODES, LITERALS])
            return f"{self.choice(NODES)} {self.choice(PREDICATES)} {self.choice(objects)} ."

        return " ".join(triple() for _ in range(self.randrange(4, 16)))

    def expression(self, depth: int) -> str:
        if depth == 0:
            return self.choice(self.choice([VARIABLES, VARIABLES, LITERALS]))
        a, b = self.expression(depth - 1), self.expression(self.randrange(depth))
        return self.choice(
            [
                f"({self.choice(UNARY)}({a}))",
                f"({self.choice(UNARY)}({a}))",
                f"{self.choice(BINARY)}({a}, {b})",
                f"({a} {self.choice(OPERATORS)} {b})",
                f"({self.choice(VARIABLES)} {self.choice(['< 1.5', '>= 0.5'])})",
                f'({self.choice(VARIABLES)} < "b")',
                f"IF({self.test(0)}, {a}, {b})",
                f'REPLACE({a}, "([a-c])", "<$1>", "i")',
            ]
        )

    def test(self, depth: int) -> str:
        x, y = self.sample(VARIABLES, 2)
        tests = [f"BOUND({x})", f"isIRI({x})", f"{x} != {y}", f"{x} > 0", f"{x} IN (:a, 1)"]
        if depth > 0:
            a, b = self.test(depth - 1), self.test(depth - 1)
            exists = f"EXISTS {{ {self.triple_pattern()} {self.triple_pattern()} }}"
            tests += [f"!({a})", f"({a} && {b})", f"({a} || {b})", exists, f"NOT {exists}"]
        return self.choice(tests)

    def triple_pattern(self) -> str:
        s, o = (self.choice(self.choice([VARIABLES] * 4 + [NODES])) for _ in range(2))
        p, q = self.choice(PREDICATES), self.choice(PREDICATES)
        verb = self.choice([p, p, p, p, "?v", f"^{p}", f"{p}/{q}", f"{p}+", f"({p}|^{q})+"])
        if verb.endswith("+"):
            return f"{{ SELECT DISTINCT * {{ {s} {verb} {o} }} }}"
        return f"{s} {verb} {o} ."

    def group(self, depth: int) -> str:
        if depth == 0:
            return f"{{ {self.triple_pattern()} }}"
        a, b = self.group(depth - 1), self.group(self.randrange(depth))
        x, y = self.sample(VARIABLES, 2)
        inside = [
            f"{a} {b}",
            f"{a} OPTIONAL {b}",
            f"{a} OPTIONAL {{ {b} FILTER({self.test(0)}) }}",
            f"{a} UNION {b}",
            f"{a} MINUS {b}",
            f"{a} FILTER({self.test(1)})",
            f"{a} VALUES ({x} {y}) {{ (:a UNDEF) (:b :c) (UNDEF 1) }}",
            f"{a} GRAPH {self.choice(['?g', ':g'])} {{ {x} {self.choice(PREDICATES)} {y} }}",
            f"SELECT DISTINCT {x} {y} {a}",
        ]
        return f"{{ {self.choice(inside)} }}"

    def query(self) -> str:
        group, value = self.group(self.randrange(4)), self.expression(self.randrange(1, 3))
        aggregate = self.choice(["COUNT(*)", "COUNT(?y)", "COUNT(DISTINCT ?y)", "SUM(?y)"])
        return self.choice(
            [
                f"SELECT * {group}",
                f"SELECT * {group}",
                f"SELECT ?x ?y ({value} AS ?value) {{ ?s :p ?x . ?t :q ?y }}",
                f"SELECT ?x ({aggregate} AS ?value) {group} GROUP BY ?x",
            ]
        )


def by_value(term: object) -> object:
    numbers = [XSD + name for name in ("integer", "decimal", "float", "double")]
    if isinstance(term, pyoxigraph.Literal) and term.datatype.value in numbers:
        return term.datatype.value, float(term.value)
    return str(term)


def bag(solutions: object) -> Counter[Row]:
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    names = sorted(variable.value for variable in solutions.variables)
    return Counter(
        tuple((name, by_value(row[name])) for name in names if row[name] is not None)
        for row in solutions
    )


def difference(binary: str, seed: int, file: Path) -> str | None:
    random = Generator(seed)
    data = f"{PREFIXES}{random.triples()} :g {{ {random.triples()} }} :h {{ {random.triples()} }}"
    query = PREFIXES + random.query()

    store = pyoxigraph.Store()
    store.load(data, format=pyoxigraph.RdfFormat.TRIG)
    theirs = bag(store.query(query))
    file.write_text(data)
    options = ["-r", "simple", "--graphs", "apart", "--results", "json", "--sparql", query]
    output = subprocess.check_output([binary, "query", str(file), *options])
    ours = bag(pyoxigraph.parse_query_results(output, pyoxigraph.QueryResultsFormat.JSON))
    if ours == theirs:
        return None
    return f"{data}\n{query}\nonly ours: {ours - theirs}\nonly theirs: {theirs - ours}"


def main() -> None:
    binary, seeds = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 2000
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(seeds):
            if found := difference(binary, seed, Path(folder) / "data.trig"):
                print(f"seed {seed}\n{found}\n")
                failures += 1
    print(f"{seeds - failures} of {seeds} agree")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
