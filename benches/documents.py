"""Writes `lubm` to standard output as people publish it: documents.py rdfxml|jsonld SIZE.

Its IRIs and literals have no character that XML would have to escape.
"""

import itertools
import json
import sys
from collections.abc import Iterator

import university

NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "ub": university.NAMESPACE,
}

# A predicate and an object, as N-Triples spells them.
Property = tuple[str, str]


def nodes(size: int) -> Iterator[tuple[str, str | None, list[Property]]]:
    """Each run of triples with one subject: that, its class if one is given, and the rest."""
    for subject, group in itertools.groupby(university.triples(size), key=lambda triple: triple[0]):
        properties = [(p, o) for _, p, o in group]
        kind = properties.pop(0)[1] if properties[0][0] == university.TYPE else None
        yield subject, kind, properties


def shortened(iri: str, pattern: str = "{}:") -> str:
    """The IRI without its brackets, and with its namespace's prefix in `pattern`."""
    iri = iri[1:-1]
    for prefix, namespace in NAMESPACES.items():
        if iri.startswith(namespace):
            return pattern.format(prefix) + iri.removeprefix(namespace)
    return iri


def rdfxml(size: int) -> Iterator[str]:
    """Indented, with typed nodes and an entity for each namespace, as ontology editors save it."""
    yield '<?xml version="1.0"?>\n<!DOCTYPE rdf:RDF [\n'
    yield from (f'    <!ENTITY {prefix} "{iri}">\n' for prefix, iri in NAMESPACES.items())
    yield "]>\n<rdf:RDF"
    yield from (f' xmlns:{prefix}="&{prefix};"' for prefix in NAMESPACES)
    yield ">\n"
    for subject, kind, properties in nodes(size):
        element, about = shortened(kind) if kind else "rdf:Description", shortened(subject, "&{};")
        yield f'\n    <!-- {about} -->\n    <{element} rdf:about="{about}">\n'
        for predicate, value in properties:
            name = shortened(predicate)
            if value.startswith('"'):
                yield f"        <{name}>{value[1:-1]}</{name}>\n"
            else:
                yield f'        <{name} rdf:resource="{shortened(value, "&{};")}"/>\n'
        yield f"    </{element}>\n"
    yield "</rdf:RDF>\n"


def jsonld(size: int) -> Iterator[str]:
    """Indented and compacted, with all nodes in one `@graph`."""
    yield f'{{"@context": {json.dumps(NAMESPACES)},\n"@graph": ['
    for number, (subject, kind, properties) in enumerate(nodes(size)):
        values: dict[str, list[object]] = {"@id": [shortened(subject)]}
        if kind:
            values["@type"] = [shortened(kind)]
        for predicate, term in properties:
            value = term[1:-1] if term.startswith('"') else {"@id": shortened(term)}
            values.setdefault(shortened(predicate), []).append(value)
        node = {key: items[0] if len(items) == 1 else items for key, items in values.items()}
        yield (",\n" if number else "\n") + json.dumps(node, indent=2)
    yield "\n]}\n"


if __name__ == "__main__":
    name, size = sys.argv[1:]
    sys.stdout.writelines({"rdfxml": rdfxml, "jsonld": jsonld}[name](int(size)))
