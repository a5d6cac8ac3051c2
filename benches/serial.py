"""How much of a run is on one thread, which is what limits a machine with many cores.

A run with sixteen threads spreads all that can be spread, even on two cores. What the busiest
thread has is then the serial work, plus its sixteenth of the rest. Only user time counts, so the
kernel's reads and writes are left out.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

from bench import MILLION, Bench
from measure import WORK, Argument, at_most, header, row

THREADS = 16
SECONDS_BETWEEN_LOOKS = 0.005
WORKLOADS = (("lubm", 5 * MILLION), ("shuffled", MILLION))


def user_ticks_by_thread(pid: int) -> dict[str, int]:
    ticks = {}
    try:
        for thread in Path(f"/proc/{pid}/task").iterdir():
            after_name = (thread / "stat").read_text().rpartition(")")[2]
            ticks[thread.name] = int(after_name.split()[11])
    except OSError:
        pass  # A thread has just ended. The next look sees the others.
    return ticks


def user_seconds(command: list[Argument]) -> tuple[float, float]:
    """Runs `command`, and returns the time of its busiest thread and that of all."""
    process = subprocess.Popen(command)
    ticks: dict[str, int] = {}
    while True:
        ticks |= user_ticks_by_thread(process.pid)
        has_ended, status, usage = os.wait4(process.pid, os.WNOHANG)
        if has_ended:
            break
        time.sleep(SECONDS_BETWEEN_LOOKS)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"status {process.returncode} from {command}")
    return max(ticks.values()) / os.sysconf("SC_CLK_TCK"), usage.ru_utime


def share(bench: Bench) -> None:
    """the share of an `mrdf` closure that is on one thread (Linux only)"""
    if sys.platform != "linux":
        print("`serial` is left out: it reads /proc", file=sys.stderr)
        return
    header("Workload", "Busiest thread", "All threads", "Percent", "Target")
    for _, name, data in bench.workloads(WORKLOADS):
        options: list[Argument] = ["-q", f"-j{THREADS}", "-r", "mrdf", "-o", WORK / "out.nt"]
        command = [bench.reason.path, "closure", data, *options]
        # The kernel counts in hundredths of a second, so one run says little.
        runs = [user_seconds(command) for _ in range(bench.rounds or 10)]
        busiest, total = (sum(times) / len(runs) for times in zip(*runs, strict=True))
        percent = 100 * busiest / total
        row(name, f"{busiest:.3f} s", f"{total:.3f} s", f"{percent:.0f}", at_most(percent, 15))
