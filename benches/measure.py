"""Runs commands in turn, and keeps their times and peak memory."""

import os
import shlex
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "target" / "benchmark"
# A job is not repeated once its runs have taken this long. One that takes half of it needs no warming up.
ENOUGH_SECONDS = 30


@dataclass
class Job:
    command: list
    output: Path = WORK / "output"
    status: int = 0
    times: list = field(default_factory=list)
    peak: int = 0

    @property
    def seconds(self):
        return statistics.median(self.times)

    def run(self):
        self.output.unlink(missing_ok=True)
        with open(WORK / "stdout", "wb") as stdout, open(WORK / "stderr", "wb") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=stdout, stderr=stderr)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != self.status:
            sys.exit(f"status {process.returncode} from {self.command}:\n{(WORK / 'stderr').read_text()}")
        self.peak = max(self.peak, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
        return seconds

    def lines(self):
        return int(shell(f"wc -l < {shlex.quote(str(self.output))}"))

    def digest(self, without="^$"):
        """Of the set of lines that do not match a pattern."""
        return shell(f"grep -v {shlex.quote(without)} {shlex.quote(str(self.output))} | sort -u -S 25% | cksum")


def shell(line):
    return subprocess.run(line, shell=True, check=True, stdout=subprocess.PIPE, env={**os.environ, "LC_ALL": "C"}).stdout


def in_turn(*jobs, rounds=5):
    """Takes turns, so that a busy moment of the machine falls on all alike."""
    for job in jobs:
        first = job.run()
        job.times += [first] if first > ENOUGH_SECONDS / 2 else []
    for _ in range(rounds):
        for job in jobs:
            if sum(job.times) < ENOUGH_SECONDS:
                job.times.append(job.run())
    return jobs


def workload(name, size):
    path = WORK / f"{name}-{size}.{'ttl' if name == 'turtle' else 'nt'}"
    newest_source = max((HERE / source).stat().st_mtime for source in ("workloads.py", "university.py"))
    if not path.exists() or path.stat().st_mtime < newest_source:
        with open(WORK / "partial", "wb") as out:
            subprocess.run([sys.executable, HERE / "workloads.py", name, str(size)], stdout=out, check=True)
            os.fsync(out.fileno())
        (WORK / "partial").replace(path)
    return path


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def mib(job):
    return f"{job.peak / 2**20:,.0f} MiB"
