"""The OWL 2 RL closure in sparq: with_sparq.py IN.nt.

Like `reason closure`, it also looks for clashes. Unlike it, it writes no triple.
"""

import os
import sys
from pathlib import Path

from sparq import Graph

(source,) = sys.argv[1:]
closure = Graph.load(Path(source))
derived = closure.reason("owl")
clashes = closure.inconsistencies()
print(f"{len(closure)} triples, {derived} derived, {len(clashes)} clashes", flush=True)
os._exit(0)  # Freeing its indexes is no part of the job.
