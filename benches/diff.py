"""The table for `reason diff`."""

from bench import Bench, Comparison, comparison_header, shared
from measure import WORK

# Each row's name, and the first text in Brick that it replaces by another.
EDITS = (
    ("less one axiom", b"rdfs:subClassOf brick:Equipment ;", b""),
    ("with an edit on a blank node", b"sh:maxCount 1", b"sh:maxCount 2"),
)


def against_closure(bench: Bench) -> None:
    """`diff --why` of Brick and an edited Brick, against one closure"""
    brick, edited = shared("real/Brick-1.4.ttl"), WORK / "edited.ttl"
    comparison_header()
    for edit, old, new in EDITS:
        name = f"`diff --why` of Brick {edit}, `closure`"
        if bench.wants(name):
            edited.write_bytes(brick.read_bytes().replace(old, new, 1))
            why = bench.reason.job("diff", "--why", "-r", bench.regime, brick, edited, status=1)
            bench.compare(
                Comparison(name, why, bench.reason.closure(bench.regime, brick), target=5)
            )
