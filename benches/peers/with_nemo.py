"""The mrdf closure in Nemo: with_nemo.py IN.nt OUT.nt.

Each schema relation has a table of its own and recursion is linear, which Nemo runs much faster
than the six rules as they stand. It assumes that the data derives no schema.
"""

import os
import sys
from pathlib import Path

from nmo_python import NemoEngine, NemoOutputManager, load_string

source, target = (Path(argument).resolve() for argument in sys.argv[1:])
hierarchies = "".join(
    f"""{table}_edge(?a, ?b) :- stated(?a, rdfs:{predicate}, ?b) .
    {table}(?a, ?b) :- {table}_edge(?a, ?b) .
    {table}(?a, ?c) :- {table}(?a, ?b), {table}_edge(?b, ?c) .
    closure(?a, rdfs:{predicate}, ?b) :- {table}(?a, ?b) .
    """
    for table, predicate in (("superclass", "subClassOf"), ("superproperty", "subPropertyOf"))
)
signatures = "".join(
    f"""{side}(?p, ?c) :- stated(?p, rdfs:{side}, ?c) .
    {side}(?p, ?c) :- superproperty(?p, ?q), {side}(?q, ?c) .
    typing({node}, ?c) :- {side}(?p, ?c), stated(?s, ?p, ?o) .
    """
    for side, node in (("domain", "?s"), ("range", "?o"))
)
engine = NemoEngine(
    load_string(f"""
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @import stated :- ntriples{{resource="{source}"}} .
    @export closure :- ntriples{{resource="{target.name}"}} .
    {hierarchies}{signatures}
    typing(?x, ?c) :- stated(?x, rdf:type, ?c) .
    closure(?s, ?p, ?o) :- stated(?s, ?p, ?o) .
    closure(?s, ?q, ?o) :- superproperty(?p, ?q), stated(?s, ?p, ?o) .
    closure(?x, rdf:type, ?c) :- typing(?x, ?c) .
    closure(?x, rdf:type, ?d) :- typing(?x, ?c), superclass(?c, ?d) .
""")
)
engine.reason()
engine.write_result("closure", NemoOutputManager(str(target.parent), overwrite=True))
os._exit(0)  # Freeing its tables is no part of the job.
