"""Every command on four shapes of data, at two sizes. The closure of each shape is linear."""

import subprocess
from collections.abc import Callable, Iterator

from bench import Bench
from cliffs import MOST_GROWTH, PREFIXES, SECONDS_AT_TEN_TIMES
from measure import WORK, Argument, header, row

N = 3000
REGIMES = ("rdfs", "rdfcc", "owl-rl+")
FOLDER = WORK / "sweep"
# It is in the data, and not in the edited copy.
LOST = ":first :edited :last ."
SELECT = "SELECT (COUNT(*) AS ?n) { ?x a ?c OPTIONAL { ?x ?p ?y FILTER EXISTS { ?y a [] } } }"


def wide(n: int) -> Iterator[str]:
    for i in range(n):
        yield f":C{i} a owl:Class ; rdfs:subClassOf :Top . :x{i} a :C{i}, :Top ."


def deep(n: int) -> Iterator[str]:
    yield ":next rdfs:domain :Stop ; rdfs:range :Stop ; rdfs:subPropertyOf :near ."
    yield ":route :stops _:cell0 ."
    for i in range(n):
        yield f":x{i} :next :x{i + 1} . _:cell{i} rdf:first :x{i} ; rdf:rest _:cell{i + 1} ."
    yield f"_:cell{n} rdf:first :x{n} ; rdf:rest rdf:nil ."


def star(n: int) -> Iterator[str]:
    yield ":has rdfs:subPropertyOf :near ; rdfs:range :Part ; owl:inverseOf :of ."
    for i in range(n):
        yield f":hub :has [ :of :hub ; :number {i} ], :x{i} . :x{i} :near :hub ."


def predicates(n: int) -> Iterator[str]:
    for i in range(n):
        yield f":p{i} rdfs:subPropertyOf :near ; rdfs:domain :Top . :hub :p{i} :x{i} ."


SHAPES: tuple[Callable[[int], Iterator[str]], ...] = (wide, deep, star, predicates)


def write_files(lines: Iterator[str]) -> None:
    FOLDER.mkdir(exist_ok=True)
    text = PREFIXES + "\n".join(lines) + "\n"
    (FOLDER / "edited.ttl").write_text(text)
    (FOLDER / "data.ttl").write_text(text + LOST)


def commands(regime: str) -> dict[str, tuple[list[Argument], int]]:
    """The arguments of each, and its status."""
    data = FOLDER / "data.ttl"
    edited = FOLDER / "edited.ttl"
    of_all_regimes: dict[str, tuple[list[Argument], int]] = {
        "closure": (["closure", data], 0),
        "closure --to turtle": (["closure", "--to", "turtle", data], 0),
        "check": (["check", data], 0),
        "entails --proof": (["entails", "--proof", data, edited], 0),
        "entails, no": (["entails", edited, data], 1),
        "reduce": (["reduce", data], 0),
        "reduce --lean": (["reduce", "--lean", data], 0),
        "diff --why": (["diff", "--why", data, edited], 1),
        "query": (["query", data, "--sparql", SELECT], 0),
    }
    if not regime.startswith("owl"):
        return of_all_regimes
    return of_all_regimes | {
        "check --classes": (["check", "--classes", data], 0),
        "closure --classify": (["closure", "--classify", data], 0),
    }


def seconds_of(bench: Bench, regime: str, command: str) -> float | None:
    """`None` if the time ran out."""
    (name, *arguments), status = commands(regime)[command]
    job = bench.reason.job(str(name), "-r", regime, *arguments, status=status)
    try:
        subprocess.run(job.command, stdout=subprocess.DEVNULL, timeout=SECONDS_AT_TEN_TIMES)
    except subprocess.TimeoutExpired:
        return None
    return min(job.run() for _ in range(bench.rounds or 2))


def cell(small: float | None, large: float | None) -> str:
    if small is None or large is None:
        return f"**over {SECONDS_AT_TEN_TIMES} s**"
    text = f"{large:.2f} s, {large / small:.0f}×"
    return text if large / small <= MOST_GROWTH else f"**{text}**"


def every_command(bench: Bench) -> None:
    """every command on wide, deep, star-shaped and many-predicate data, at n and 10n"""
    rows = [(regime, command) for regime in REGIMES for command in commands(regime)]
    rows = [(regime, command) for regime, command in rows if bench.wants(f"{regime} {command}")]
    cells: dict[tuple[str, str], list[str]] = {key: [] for key in rows}
    for shape in SHAPES:
        by_size = []
        for n in (bench.size(N), 10 * bench.size(N)):
            write_files(shape(n))
            by_size.append([seconds_of(bench, *key) for key in rows])
        for key, small, large in zip(rows, *by_size, strict=True):
            cells[key].append(cell(small, large))

    header("Regime", "Command", *(shape.__name__ for shape in SHAPES))
    for (regime, command), of_shapes in cells.items():
        row(f"`{regime}`", f"`{command}`", *of_shapes)
