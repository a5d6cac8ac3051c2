"""Writes a workload to standard output, the same on every run: workloads.py NAME SIZE."""

import itertools
import random
import sys
from collections.abc import Callable, Iterable

import genes
import university
from university import TYPE, Triple, ub

RDF = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#%s>"
RDFS = "<http://www.w3.org/2000/01/rdf-schema#%s>"
XSD = "<http://www.w3.org/2001/XMLSchema#%s>"
SAME_AS = "<http://www.w3.org/2002/07/owl#sameAs>"
WORDS = r"""river Straße naïve 東京 данные \"quoted\" line\nbreak back\\slash 😀
    the of and reasoning ontology""".split()
dice = random.Random(2)


def ex(name: str) -> str:
    return f"<http://example.org/{name}>"


def lubm(size: int) -> Iterable[Triple]:
    return university.triples(size)


def go(size: int) -> Iterable[Triple]:
    return genes.triples(size)


def schema(_: int) -> Iterable[Triple]:
    return university.schema()


def shuffled(size: int) -> Iterable[Triple]:
    """The schema comes last, and subjects are scattered."""
    data = list(itertools.islice(lubm(size), len(list(university.schema())), None))
    dice.shuffle(data)
    return itertools.chain(data, university.schema())


def text(size: int) -> Iterable[Triple]:
    """Every literal is long, with escapes and non-ASCII text, and so are the IRIs of people."""
    for number, triple in enumerate(lubm(size)):
        s, p, o = (
            term.replace("Student", "Étudiant") if "/www." in term else term for term in triple
        )
        if o.startswith('"'):
            words = " ".join(dice.choices(WORDS, k=dice.randint(5, 60)))
            o = f'"{words} {number}"@en'
        yield s, p, o


def values(size: int) -> Iterable[Triple]:
    """A third of the triples carry numbers and dates."""

    def date() -> str:
        return f"{dice.randint(1900, 2025)}-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}"

    makers: dict[str, Callable[[], object]] = {
        "integer": lambda: dice.randrange(10**6),
        "decimal": lambda: f"{dice.uniform(0, 10**4):.2f}",
        "double": lambda: f"{dice.random():.6e}",
        "date": date,
        "dateTime": lambda: f"{date()}T{dice.randrange(24):02}:{dice.randrange(60):02}:00Z",
    }
    yield from ((ub(kind), RDFS % "range", XSD % kind) for kind in makers)
    for number, triple in enumerate(lubm(size * 2 // 3)):
        yield triple
        if number % 2:
            kind = dice.choice(list(makers))
            yield triple[0], ub(kind), f'"{makers[kind]()}"^^{XSD % kind}'


def chain(size: int, predicate: str = "subClassOf", stem: str = "C") -> Iterable[Triple]:
    return ((ex(f"{stem}{n}"), RDFS % predicate, ex(f"{stem}{n + 1}")) for n in range(size - 1))


def chains(size: int) -> Iterable[Triple]:
    yield from itertools.chain(chain(size), chain(size, "subPropertyOf", "p"))
    yield from ((ex("x"), TYPE, ex("C0")), (ex("x"), ex("p0"), ex("y")))


def chains_yes(size: int) -> Iterable[Triple]:
    return (ex("x"), TYPE, ex(f"C{size - 1}")), (ex("x"), ex(f"p{size - 1}"), ex("y"))


def chains_no(size: int) -> Iterable[Triple]:
    return (ex(f"C{size - 1}"), RDFS % "subClassOf", ex("C0")), (
        ex("y"),
        ex(f"p{size - 1}"),
        ex("x"),
    )


def names(size: int) -> Iterable[Triple]:
    for n in range(size):
        yield from (
            (ex(f"n{n}"), SAME_AS, ex(f"n{n + 1}")),
            (ex(f"n{n}"), ex("p"), ex(f"m{n + 1}")),
        )


def names_yes(size: int) -> Iterable[Triple]:
    yield ex("n0"), ex("p"), ex(f"m{size}")


def seq(size: int, kind: str = "Seq") -> Iterable[Triple]:
    yield ex("c"), TYPE, RDF % kind
    yield from ((ex("c"), RDF % f"_{n}", ex(f"m{n}")) for n in range(1, size + 1))


def alt(size: int) -> Iterable[Triple]:
    return seq(size, "Alt")


def alt_yes(size: int) -> Iterable[Triple]:
    return (ex("c"), RDF % "_1", ex(f"m{size}")), (ex("c"), RDF % f"_{size}", ex("m1"))


def cells(size: int) -> Iterable[Triple]:
    """A shuffled list of blank cells that all have the same member."""
    triples = [(f"_:c{n}", RDF % "first", ex("m")) for n in range(size)]
    triples += [
        (f"_:c{n}", RDF % "rest", f"_:c{n + 1}" if n + 1 < size else RDF % "nil")
        for n in range(size)
    ]
    dice.shuffle(triples)
    return triples


def statements(size: int) -> Iterable[Triple]:
    """Half of them repeat the other half."""
    for n in range(size):
        parts = {"subject": f"s{n // 2 % 1000}", "predicate": "p", "object": f"o{n // 2000}"}
        yield from ((ex(f"t{n}"), RDF % part, ex(name)) for part, name in parts.items())


def undirected(edges: Iterable[tuple[int, int]], stem: str = "_:v%d") -> Iterable[Triple]:
    return ((stem % x, ex("edge"), stem % y) for a, b in edges for x, y in ((a, b), (b, a)))


def clique(size: int) -> Iterable[Triple]:
    return undirected(itertools.combinations(range(size), 2), ex("v%d"))


def blank_clique(size: int) -> Iterable[Triple]:
    return undirected(itertools.combinations(range(size), 2))


def colourable(size: int) -> Iterable[Triple]:
    """Seven edges to three nodes, never within one of three hidden colours."""
    pairs = [(a, b) for a, b in itertools.combinations(range(size), 2) if a % 3 != b % 3]
    return undirected(dice.sample(pairs, size * 7 // 3))


def wheel(size: int) -> Iterable[Triple]:
    """A path, and at its end the hub of a wheel with 11 spokes."""
    rim = [size + 1 + n for n in range(11)]
    path = [(n, n + 1) for n in range(size)]
    return undirected(
        path + [(size, node) for node in rim] + list(itertools.pairwise([*rim, rim[0]]))
    )


def graphs(size: int) -> Iterable[tuple[str, ...]]:
    """The schema of `lubm` in the default graph, and its data in named graphs of 100 triples."""
    schema_size = len(list(university.schema()))
    for number, triple in enumerate(lubm(size), -schema_size):
        yield triple if number < 0 else (*triple, f"<urn:graph:{number // 100}>")


def turtle(size: int) -> Iterable[tuple[str, ...]]:
    """The triples of `lubm`, with prefixes and grouped by subject."""

    def short(term: str) -> str:
        return (
            "ub:" + term[len(university.NAMESPACE) + 1 : -1]
            if university.NAMESPACE in term
            else term
        )

    yield (f"@prefix ub: <{university.NAMESPACE}>",)
    for subject, group in itertools.groupby(lubm(size), key=lambda triple: triple[0]):
        yield (
            short(subject),
            " ;\n    ".join(f"{'a' if p == TYPE else short(p)} {short(o)}" for _, p, o in group),
        )


if __name__ == "__main__":
    name, size = sys.argv[1:]
    with open(sys.stdout.fileno(), "w", encoding="utf-8", closefd=False) as out:
        out.writelines(" ".join(statement) + " .\n" for statement in globals()[name](int(size)))
