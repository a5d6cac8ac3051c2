"""The table for named graphs."""

import sys

from bench import MILLION, Bench, workload
from measure import at_most, header, mib, row, seconds, shell

MOST_TIME, MOST_MEMORY = 3, 2


def apart_against_union(bench: Bench) -> None:
    """closing 10,000 named graphs apart, against closing their union"""
    reason, size = bench.reason, bench.size(MILLION)
    data = workload("graphs", size)
    columns = ("Time", "Over the union", "Target", "Peak memory", "Over the union", "Target")
    header(f"`graphs {size}` with `--graphs apart`", *columns)
    for regime in ("mrdf", "rdfs", "owl-rl"):
        if not bench.wants(regime):
            continue
        apart = reason.closure(regime, data, "--graphs", "apart", to="apart.nq")
        union = reason.closure(regime, data, to="union.nt")
        bench.measure(apart, union, rounds=7)
        # No rule joins two triples of this data, so the graphs together have the union's triples.
        unnamed = shell('sed "s| <urn:graph:[0-9]*> .$| .|" "$1" | sort -u | cksum', apart.output)
        if unnamed != union.digest():
            sys.exit(f"the triples differ: compare {apart.output} and {union.output}")

        time, memory = apart.seconds / union.seconds, apart.peak / union.peak
        time_cells = (seconds(apart), f"{time:.2f}", at_most(time, MOST_TIME))
        row(regime, *time_cells, mib(apart), f"{memory:.2f}", at_most(memory, MOST_MEMORY))
