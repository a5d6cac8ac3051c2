"""Rule workloads on which a careless engine takes quadratic time or worse.

They come in families. Each family has one difficulty in several forms, so that an engine which
knows only one spelling of it shows up. A form whose name has "OWL" uses axioms and no rules.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

# The lines of a Turtle or N3 file, for a size n.
Text = Callable[[int], Iterable[str]]


@dataclass
class Count:
    """How many inferred triples must have `text` in their N-Triples."""

    text: str
    lines: Callable[[int], int] = lambda n: n


@dataclass
class Shape:
    """It must give its `count`, or entail its `query`, or, if it has neither, be consistent."""

    name: str
    n: int
    data: Text
    rules: Text | None = None
    # None stands for the OWL regime.
    regime: str | None = "simple"
    count: Count | None = None
    query: Text | None = None
    # Whether input plus output grows with the square of n.
    is_quadratic: bool = False


def text(*templates: str) -> Text:
    """A template with `$i` is repeated for i from 1 to n. `$h` is then i - 1, and `$n` is n."""

    def lines(n: int) -> Iterator[str]:
        for template in templates:
            line = template.replace("$n", str(n))
            if "$i" in line:
                for i in range(1, n + 1):
                    yield line.replace("$i", str(i)).replace("$h", str(i - 1))
            else:
                yield line

    return lines


def backwards(source: Text) -> Text:
    return lambda n: reversed(list(source(n)))


def each_pair(pair: str, member: str) -> Text:
    """Repeats `pair` for all i > j up to n, and `member` for all i and j."""

    def lines(n: int) -> Iterator[str]:
        for i in range(1, n + 1):
            for template, end in ((pair, i), (member, n + 1)):
                line = template.replace("$i", str(i))
                yield from (line.replace("$j", str(j)) for j in range(1, end))

    return lines


def long_lists() -> Iterator[Shape]:
    """Each round of the rules reaches one more cell of a list, and so a little more schema."""
    union = (":Plant owl:unionOf (", ":Species$i", ") .", ":seed$i a :Species$i .")
    plants = Count("/Plant> .", lambda n: 2 * n)
    yield Shape(
        "list: atoms and rules reordered",
        n=10_000,
        data=text(*union),
        rules=text(
            "{ ?b rdf:first ?a . ?b :cellOf ?z } => { ?a rdfs:subClassOf ?z } .",
            "{ ?b rdf:rest ?a . ?b :cellOf ?z } => { ?a :cellOf ?z } .",
            "{ ?z owl:unionOf ?b } => { ?b :cellOf ?z } .",
        ),
        regime="mrdf",
        count=Count("#subClassOf>"),
    )
    yield Shape(
        "list: walked from its end",
        n=10_000,
        data=text(*union),
        rules=text(
            "{ ?cell rdf:rest rdf:nil } => { ?cell a :Reached } .",
            "{ ?cell rdf:rest ?next . ?next a :Reached } => { ?cell a :Reached } .",
            "{ ?cell a :Reached ; rdf:first ?member } => { ?member rdfs:subClassOf :Plant } .",
        ),
        regime="mrdf",
        count=plants,
    )
    for what, predicate, counted in (
        ("subproperties", "rdfs:subPropertyOf", "/top> <"),
        ("domains", "rdfs:domain", "#type> <http://example.org/top>"),
    ):
        yield Shape(
            f"list: feeds {what}",
            n=10_000,
            data=text(":top :over (", ":p$i", ") .", ":x$i :p$i :y$i ."),
            rules=text(
                "{ ?top :over ?cell } => { ?cell :under ?top } .",
                "{ ?cell :under ?top ; rdf:rest ?next } => { ?next :under ?top } .",
                f"{{ ?cell :under ?top ; rdf:first ?p }} => {{ ?p {predicate} ?top }} .",
            ),
            regime="mrdf",
            count=Count(counted),
        )
    for what, data, count in (
        ("union", union, Count("#type> <http://example.org/Plant>")),
        (
            "intersection",
            (":All owl:intersectionOf (", ":Part$i", ") .", ":x a :Part$i ."),
            Count("#type> <http://example.org/All>", lambda _: 1),
        ),
        (
            "enumeration",
            (":Day owl:oneOf (", ":day$i", ") ."),
            Count("#type> <http://example.org/Day>"),
        ),
    ):
        yield Shape(f"list: OWL {what}", 10_000, text(*data), regime=None, count=count)


def disjointness() -> Iterator[Shape]:
    """Each thing is in one of many disjoint classes, so one look at it shows that all is well."""
    classes = each_pair(":Kind$i owl:disjointWith :Kind$j .", ":item$i_$j a :Kind$i .")
    properties = each_pair(":p$i owl:propertyDisjointWith :p$j .", ":x$i_$j :p$i :y$j .")
    for what, data, rule in (
        ("atoms reordered", classes, "{ ?i a ?b . ?i a ?a . ?a owl:disjointWith ?b } => false ."),
        (
            "a triple as the head",
            classes,
            "{ ?x a ?c . ?c owl:disjointWith ?d . ?x a ?d } => { ?x :torn ?c } ."
            "{ ?x :torn ?c } => false .",
        ),
        (
            "properties",
            properties,
            "{ ?p owl:propertyDisjointWith ?q . ?x ?p ?y . ?x ?q ?y } => false .",
        ),
    ):
        yield Shape(f"disjoint: {what}", 400, data, text(rule), is_quadratic=True)
    yield Shape("disjoint: OWL classes", 400, classes, regime=None, is_quadratic=True)
    yield Shape("disjoint: OWL properties", 400, properties, regime=None, is_quadratic=True)
    for kind, member, use in (
        ("AllDisjointClasses", ":Kind$i", ":item$i a :Kind$i ."),
        ("AllDisjointProperties", ":p$i", ":x$i :p$i :y ."),
        ("AllDifferent", ":item$i", ":item$i owl:sameAs :alias$i ."),
    ):
        data = text(f"[] a owl:{kind} ; owl:members (", member, ") .", use)
        yield Shape(f"disjoint: OWL {kind}", 10_000, data, regime=None)


def rules_in_a_row() -> Iterator[Shape]:
    """Each of many rules feeds the next, so a round concerns only one of them."""
    parcel = text(":parcel a :Insured, :Stage0 ; :stage0 :depot . :depot a :Insured .")
    stages = Count("> <http://example.org/stage")
    step = text("{ ?a a :Insured . ?a :stage$h ?b } => { ?a :stage$i ?b } .")
    turn = text("{ ?x :stage$h ?y . ?y a :Insured } => { ?y :stage$i ?x } .")
    by_class = text("{ ?x a :Insured, :Stage$h } => { ?x a :Stage$i } .")
    yield Shape("row: last rule first", 5000, parcel, backwards(step), count=stages)
    yield Shape("row: turning round", 5000, parcel, turn, count=stages)
    yield Shape("row: classes", 5000, parcel, by_class, count=Count("/Stage"))
    for what, data in (
        ("inverses", (":stage$i owl:inverseOf :stage$h .", ":parcel :stage0 :parcel .")),
        (
            "property chains",
            (
                ":stage$i owl:propertyChainAxiom ( :stage$h :stays ) .",
                ":parcel :stage0 :depot . :depot :stays :depot .",
            ),
        ),
    ):
        count = Count("/parcel> <http://example.org/stage")
        yield Shape(f"row: OWL {what}", 5000, text(*data), regime=None, count=count)
    yield Shape(
        "row: OWL restrictions",
        n=5000,
        data=text(
            ":Stage$i owl:onProperty :next ; owl:someValuesFrom :Stage$h .",
            ":parcel a :Stage0 ; :next :parcel .",
        ),
        regime=None,
        count=Count("#type> <http://example.org/Stage"),
    )


def code_tables() -> Iterator[Shape]:
    """Each of many rules has its own constant, so a triple concerns only one of them."""
    items = ":a$i :code :c$i ; a :Item . :b$i :code :c$i ; a :Item ."
    kinds = Count("#type> <http://example.org/Kind", lambda n: 2 * n)
    for what, data, rule in (
        (
            "the code as subject",
            ":c$i :marks :a$i, :b$i .",
            "{ :c$i :marks ?x } => { ?x a :Kind$i } .",
        ),
        ("a shared first atom", items, "{ ?x a :Item ; :code :c$i } => { ?x a :Kind$i } ."),
        ("any predicate", items, "{ ?x ?p :c$i } => { ?x a :Kind$i } ."),
        (
            "literals",
            ":a$i :code '$i' . :b$i :code '$i' .",
            "{ ?x :code '$i' } => { ?x a :Kind$i } .",
        ),
        (
            "one rule over a table",
            f"{items} :Kind$i :by :code ; :value :c$i .",
            "{ ?kind :by ?p ; :value ?v . ?x ?p ?v } => { ?x a ?kind } .",
        ),
    ):
        yield Shape(f"table: {what}", 10_000, text(data), text(rule), count=kinds)
    for what, axiom in (
        ("hasValue", ":Kind$i owl:onProperty :code ; owl:hasValue :c$i ."),
        (
            "someValuesFrom",
            ":Kind$i owl:onProperty :code ; owl:someValuesFrom :C$i . :c$i a :C$i .",
        ),
        (
            "intersections",
            ":Kind$i owl:intersectionOf ( :Item :C$i ) . :a$i a :C$i . :b$i a :C$i .",
        ),
    ):
        yield Shape(f"table: OWL {what}", 10_000, text(items, axiom), regime=None, count=kinds)


def transitivity() -> Iterator[Shape]:
    """A path of n steps gives n * n / 2 triples, each of which can be derived in many ways."""
    path = ":weir$h :above :weir$i ."
    shortcuts = Count("/above> <http://example.org/weir", lambda n: n * (n - 1) // 2)
    # With symmetry, all n + 1 nodes are linked.
    all_links = Count(shortcuts.text, lambda n: (n + 1) ** 2 - n)
    transitive = "{ ?c :above ?a . ?b :above ?c } => { ?b :above ?a } ."
    for what, rules, count in (
        ("atoms reordered", transitive, shortcuts),
        (
            "declared by a class",
            ":above a :Order . { ?x ?p ?y . ?p a :Order . ?y ?p ?z } => { ?x ?p ?z } .",
            shortcuts,
        ),
        (
            "a second conclusion",
            "{ ?x :above ?y . ?y :above ?z } => { ?x :above ?z . ?z a :Low } .",
            shortcuts,
        ),
        (
            "through the inverse",
            "{ ?x :above ?y } => { ?y :below ?x } . { ?x :below ?y } => { ?y :above ?x } ."
            "{ ?x :below ?y . ?y :below ?z } => { ?x :below ?z } .",
            shortcuts,
        ),
        ("also symmetric", transitive + "{ ?x :above ?y } => { ?y :above ?x } .", all_links),
    ):
        yield Shape(f"path: {what}", 700, text(path), text(rules), count=count, is_quadratic=True)
    for what, axioms, count in (
        ("transitive", ":above a owl:TransitiveProperty .", shortcuts),
        ("chain", ":above owl:propertyChainAxiom ( :above :above ) .", shortcuts),
        ("inverse", ":below owl:inverseOf :above ; a owl:TransitiveProperty .", shortcuts),
        ("symmetric", ":above a owl:TransitiveProperty, owl:SymmetricProperty .", all_links),
    ):
        data = text(axioms, path)
        yield Shape(f"path: OWL {what}", 700, data, regime=None, count=count, is_quadratic=True)


def unused_variables() -> Iterator[Shape]:
    """The head lacks a variable of the body, so one value of it is as good as n."""
    group = text(":account$i :in :branch ; a :Flagged, :Old . :branch :has :account$i .")
    watched = Count("#type> <http://example.org/Watched>")
    for what, body in (
        ("atoms reordered", "?other a :Flagged ; :in ?g . ?x :in ?g"),
        ("the other direction", "?g :has ?x, ?y . ?y a :Flagged"),
        ("two variables", "?x :in ?g . ?y :in ?g ; a :Flagged . ?z :in ?g ; a :Old"),
        ("a path of them", "?x :in ?g . ?g :has ?y . ?y :in ?k . ?k :has ?z . ?z a :Flagged"),
        ("a blank node", "?x :in ?g . [] :in ?g ; a :Flagged"),
        ("no shared variable", "?y a :Flagged . ?x :in ?g"),
    ):
        rule = text(f"{{ {body} }} => {{ ?x a :Watched }} .")
        yield Shape(f"unused: {what}", 20_000, group, rule, count=watched)
    yield Shape(
        "unused: a clash that never comes",
        n=20_000,
        data=text(":account$i :in :branch . :other$i :in :office ; a :Flagged . :office a :Open ."),
        rules=text("{ ?x :in ?g . ?y :in ?g . ?y a :Flagged . ?x a :Open } => false ."),
    )
    yield Shape(
        "unused: OWL restrictions",
        n=20_000,
        data=text(
            ":Risky owl:onProperty :has ; owl:someValuesFrom :Flagged .",
            ":Watched owl:onProperty :in ; owl:someValuesFrom :Risky .",
            ":account$i :in :branch ; a :Flagged . :branch :has :account$i .",
        ),
        regime=None,
        count=watched,
    )


def merging() -> Iterator[Shape]:
    """Each merge of two terms causes the next, or many terms merge at once."""
    last_pair = text(":old$n owl:sameAs :new$n .")
    yield Shape(
        "merge: lists of properties",
        n=3000,
        data=text(
            ":columns a owl:FunctionalProperty .",
            *(":table :columns (", ":old$i", ") , (", ":new$i", ") ."),
            ":old$i rdfs:domain :Row . :row$i :new$i :value .",
        ),
        regime="rdfcc",
        query=text(":old$n owl:sameAs :new$n . :row$n a :Row ."),
    )
    start = ":old0 owl:sameAs :new0 ."
    forward = ":old$h :next :old$i . :new$h :next :new$i ."
    backward = ":old$i :after :old$h ; a :Cell . :new$i :after :new$h ; a :Cell ."
    yield Shape(
        "merge: by a rule",
        n=3000,
        data=text(start, forward),
        rules=text("{ ?x :next ?a, ?b } => { ?a owl:sameAs ?b } ."),
        regime="rdfcc",
        query=last_pair,
    )
    for what, axiom, links in (
        ("functional", ":next a owl:FunctionalProperty .", forward),
        ("inverse functional", ":after a owl:InverseFunctionalProperty .", backward),
        ("key", ":Cell owl:hasKey ( :after ) .", backward),
        (
            "maximum 1",
            ":next rdfs:domain [ owl:onProperty :next ; owl:maxCardinality 1 ] .",
            forward,
        ),
        ("many values at once", ":id a owl:FunctionalProperty .", ":x :id :old$i, :new$i ."),
    ):
        data = text(start, axiom, links)
        yield Shape(f"merge: OWL {what}", 3000, data, regime=None, query=last_pair)


def built_ins() -> Iterator[Shape]:
    """Tests that keep a variable in use, and lists whose tails have n² members in all."""
    swap = "http://www.w3.org/2000/10/swap"
    for order in ("?x :in ?g . ?y :in ?g", "?y :in ?g . ?x :in ?g"):
        yield Shape(
            f"built-in: another member, {order}",
            n=10_000,
            data=text(":x$i :in :group ."),
            rules=text(f"{{ {order} . ?x <{swap}/log#notEqualTo> ?y }} => {{ ?x a :Shared }} ."),
            count=Count("/Shared> ."),
        )
    yield Shape(
        "built-in: members of a list",
        n=10_000,
        data=text(":top :over (", ":x$i", ") ."),
        rules=text(f"{{ :top :over ?l . ?l <{swap}/list#member> ?x }} => {{ ?x a :Listed }} ."),
        count=Count("/Listed> ."),
    )


SHAPES = [
    *long_lists(),
    *disjointness(),
    *rules_in_a_row(),
    *code_tables(),
    *transitivity(),
    *unused_variables(),
    *merging(),
    *built_ins(),
]
