"""Runs commands in turn, keeps their times and peak memory, and prints Markdown tables."""

import os
import resource
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "target" / "benchmark"
MIB = 2**20
# A job is not repeated once its runs have taken this long. If one run takes half of it, the job
# needs no warming up.
ENOUGH_SECONDS = 30

Argument = str | Path


@dataclass
class Job:
    """A command, the file that it writes, and what its runs have shown."""

    command: Sequence[Argument]
    output: Path = WORK / "stdout"
    status: int = 0
    times: list[float] = field(default_factory=list)
    peaks: list[int] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def peak(self) -> int:
        """The most bytes that were resident in any run."""
        # A child starts with the peak of its parent, which hides a smaller one. GNU time is a much
        # smaller parent than this script, but would add to the time of a short run.
        own_peak = peak_bytes(resource.getrusage(resource.RUSAGE_SELF))
        if max(self.peaks) <= own_peak and sys.platform == "linux" and shutil.which("time"):
            report = WORK / "peak"
            Job(["time", "-q", "-f%M", "-o", report, *self.command], self.output, self.status).run()
            return int(report.read_text()) * 1024
        return max(self.peaks)

    def run(self) -> float:
        """Runs it once, and returns the seconds that this took."""
        self.output.unlink(missing_ok=True)
        with open(WORK / "stdout", "wb") as stdout, open(WORK / "stderr", "wb") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(self.command, stdout=stdout, stderr=stderr)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != self.status:
            command = shlex.join(map(str, self.command))
            errors = (WORK / "stderr").read_text()
            sys.exit(f"status {process.returncode} from {command}:\n{errors}")
        self.peaks.append(peak_bytes(usage))
        return seconds

    def lines(self) -> int:
        return int(shell('wc -l < "$1"', self.output))

    def digest(self, without: str = "^$") -> bytes:
        """A checksum of the set of output lines that do not match the pattern `without`."""
        return shell('grep -v "$1" "$2" | sort -u -S 25% | cksum', without, self.output)


def peak_bytes(usage: resource.struct_rusage) -> int:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def shell(script: str, *arguments: Argument) -> bytes:
    environment = {**os.environ, "LC_ALL": "C"}
    return subprocess.check_output(["sh", "-c", script, "sh", *arguments], env=environment)


def in_turn(jobs: Sequence[Job], rounds: int) -> None:
    """Takes turns, so that a busy moment of the machine falls on all alike."""
    for job in jobs:
        warm_up = job.run()
        if warm_up > ENOUGH_SECONDS / 2:
            job.times.append(warm_up)
    for _ in range(rounds):
        for job in jobs:
            if sum(job.times) < ENOUGH_SECONDS:
                job.times.append(job.run())


def require_same(ours: Job, other: Job, without: str = "^$") -> None:
    if ours.digest(without) != other.digest(without):
        sys.exit(f"the triples differ: compare {ours.output} and {other.output}")


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def mib(job: Job) -> str:
    return f"{job.peak / MIB:,.0f} MiB"


def seconds(job: Job) -> str:
    return f"{job.seconds:.3f} s"


def at_most(value: float, target: float) -> str:
    """The cell for a target."""
    return f"{target}" if value <= target else f"{target}, **missed**"


def at_least(value: float, target: float) -> str:
    return f"{target}" if value >= target else f"{target}, **missed**"
