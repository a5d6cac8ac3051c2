"""An ontology shaped like the Gene Ontology, of any size.

Two thirds of its classes are primitive. They form five disjoint branches, in which a class has one
to three parents, and may be `part_of some` other class. The rest are defined as `A and (p some B)`,
by the patterns that the Gene Ontology uses, and their places in the hierarchy are left to the
reasoner. Every class is satisfiable.
"""

import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass

from university import TYPE, Triple

RDF = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#%s>"
RDFS = "<http://www.w3.org/2000/01/rdf-schema#%s>"
OWL = "<http://www.w3.org/2002/07/owl#%s>"
GO = "<http://example.org/go/%s>"

# Each branch, with its share of the primitive classes.
BRANCHES = {"process": 35, "function": 25, "component": 10, "chemical": 20, "anatomy": 10}
HAVE_PARTS = ("process", "component", "anatomy")
SUBPROPERTIES = {
    "positively_regulates": "regulates",
    "negatively_regulates": "regulates",
    "has_input": "has_participant",
    "has_output": "has_participant",
}


@dataclass(frozen=True)
class Pattern:
    """Defines a class of `branch` as `genus and (property some B)`, for a B from `fillers`."""

    branch: str
    genus: str
    property: str
    fillers: str
    share: int


PATTERNS = (
    Pattern("process", "regulation", "regulates", "process", 20),
    Pattern("process", "regulation", "positively_regulates", "process", 17),
    Pattern("process", "regulation", "negatively_regulates", "process", 17),
    Pattern("process", "metabolism", "has_participant", "chemical", 7),
    Pattern("process", "metabolism", "has_input", "chemical", 6),
    Pattern("process", "metabolism", "has_output", "chemical", 6),
    Pattern("process", "development", "develops", "anatomy", 7),
    Pattern("function", "binding", "has_input", "chemical", 6),
    # In these, the genus is any class of the branch.
    Pattern("process", "", "part_of", "process", 6),
    Pattern("process", "", "occurs_in", "component", 4),
    Pattern("component", "", "part_of", "component", 4),
)


class Ontology:
    def __init__(self, size: int) -> None:
        self.dice = random.Random(3)
        self.triples: list[Triple] = [(GO % "ontology", TYPE, OWL % "Ontology")]
        self.blank_nodes = (f"_:b{n}" for n in itertools.count())
        self.classes = 0
        self.primitive: dict[str, list[str]] = {}
        self.defined: dict[str, list[str]] = {branch: [] for branch in BRANCHES}
        self.first_parent: dict[str, str] = {}
        self.children: dict[str, list[str]] = {}
        self.definitions: set[tuple[str, str, str]] = set()

        self.add_properties()
        self.add_roots()
        while self.classes < size - size // 3:
            self.add_primitive(self.dice.choices(list(BRANCHES), list(BRANCHES.values()))[0])
        while self.classes < size:
            self.add_defined(self.dice.choices(PATTERNS, [each.share for each in PATTERNS])[0])

    def add_properties(self) -> None:
        for name in sorted({pattern.property for pattern in PATTERNS}):
            self.triples.append((GO % name, TYPE, OWL % "ObjectProperty"))
        for name, above in SUBPROPERTIES.items():
            self.triples.append((GO % name, RDFS % "subPropertyOf", GO % above))
        self.triples.append((GO % "part_of", TYPE, OWL % "TransitiveProperty"))

    def add_roots(self) -> None:
        for branch in BRANCHES:
            self.primitive[branch] = [self.declare(branch)]
        for one, other in itertools.combinations(BRANCHES, 2):
            self.triples.append((GO % one, OWL % "disjointWith", GO % other))
        for genus, branch in sorted({(each.genus, each.branch) for each in PATTERNS if each.genus}):
            self.triples.append((self.declare(genus), RDFS % "subClassOf", GO % branch))

    def declare(self, name: str = "") -> str:
        self.classes += 1
        name = name or f"GO_{self.classes:07}"
        self.triples.append((GO % name, TYPE, OWL % "Class"))
        self.triples.append((GO % name, RDFS % "label", f'"{name.replace("_", " ")}"'))
        return GO % name

    def some(self, name: str, filler: str) -> str:
        node = next(self.blank_nodes)
        self.triples += [
            (node, TYPE, OWL % "Restriction"),
            (node, OWL % "onProperty", GO % name),
            (node, OWL % "someValuesFrom", filler),
        ]
        return node

    def general(self, classes: list[str]) -> str:
        """One of the classes. The older ones, which are higher up, are more likely."""
        return classes[int(len(classes) * self.dice.random() ** 2)]

    def add_primitive(self, branch: str) -> None:
        """Any older class may be the parent, which gives a depth of about ln n."""
        older, new = self.primitive[branch], self.declare()
        parent = self.dice.choice(older)
        # Further parents are siblings of the first, so that the ancestors mostly overlap.
        uncles = self.children.get(self.first_parent.get(parent, ""), [parent])
        others = self.dice.choices(uncles, k=self.dice.choice((0, 0, 1, 1, 2)))
        for above in dict.fromkeys([parent, *others]):
            self.triples.append((new, RDFS % "subClassOf", above))
        if branch in HAVE_PARTS and self.dice.random() < 0.25:
            whole = self.some("part_of", self.general(older))
            self.triples.append((new, RDFS % "subClassOf", whole))
        self.first_parent[new] = parent
        self.children.setdefault(parent, []).append(new)
        older.append(new)

    def add_defined(self, pattern: Pattern) -> None:
        """Adds nothing if it draws a definition that is there already."""
        genus = (
            GO % pattern.genus if pattern.genus else self.general(self.primitive[pattern.branch])
        )
        # Definitions nest, as in "regulation of glucose metabolism".
        nests = self.defined[pattern.fillers] and self.dice.random() < 0.25
        filler = self.general((self.defined if nests else self.primitive)[pattern.fillers])
        if (genus, pattern.property, filler) in self.definitions:
            return
        self.definitions.add((genus, pattern.property, filler))

        new = self.declare()
        both, first, second = itertools.islice(self.blank_nodes, 3)
        restriction = self.some(pattern.property, filler)
        self.triples += [
            (new, OWL % "equivalentClass", both),
            (both, TYPE, OWL % "Class"),
            (both, OWL % "intersectionOf", first),
            (first, RDF % "first", genus),
            (first, RDF % "rest", second),
            (second, RDF % "first", restriction),
            (second, RDF % "rest", RDF % "nil"),
        ]
        self.defined[pattern.branch].append(new)


def triples(classes: int) -> Iterator[Triple]:
    return iter(Ontology(classes).triples)
