"""Compares two binaries on every job of the RDFS tables, to show what a change has cost."""

import sys
from dataclasses import replace
from pathlib import Path

import rdfs
from bench import THREADS, Bench
from measure import Job, header, mib, row, seconds

TOLERANCE = 1.05
# Short runs vary the most, so a job gets as many rounds as fit this time, within the bounds.
SECONDS_FOR_A_JOB = 1
FEWEST_ROUNDS, MOST_ROUNDS = 2, 50


def describe(job: Job) -> str:
    """Its command line, without folders and without what all jobs have in common."""
    words = [word.name if isinstance(word, Path) else word for word in job.command[1:]]
    common = ("-q", f"-j{THREADS}", "-o", job.output.name)
    return " ".join(word for word in words if word not in common)


def ratio(new: float, old: float) -> str:
    text = f"{new / old:.2f}"
    return text if new <= old * TOLERANCE else f"**{text}**"


def compare(bench: Bench) -> None:
    """time and memory of every RDFS job, against --baseline"""
    if bench.baseline is None:
        sys.exit("name the binary to compare with: --baseline PATH")
    jobs = {describe(job): job for job in rdfs.all_jobs(bench, bench.reason)}
    header("Job", "Time", "Baseline", "Ratio", "Peak memory", "Baseline", "Ratio")
    for name, new in jobs.items():
        if not bench.wants(name):
            continue
        old = replace(new, command=[bench.baseline, *new.command[1:]], times=[], peaks=[])
        # These two runs are also the warm-up.
        old_seconds = old.run()
        old_lines = old.lines()
        new.run()
        if new.command[1] in ("closure", "reduce") and new.lines() != old_lines:
            print(f"{name}: {new.lines()} lines, against {old_lines}", file=sys.stderr)

        fitting = round(SECONDS_FOR_A_JOB / old_seconds)
        for _ in range(bench.rounds or min(max(fitting, FEWEST_ROUNDS), MOST_ROUNDS)):
            for job in (old, new):
                job.times.append(job.run())
        times = (seconds(new), seconds(old), ratio(new.seconds, old.seconds))
        row(f"`{name}`", *times, mib(new), mib(old), ratio(new.peak, old.peak))
