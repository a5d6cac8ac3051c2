"""The table for `reason test`: many checks on Brick and a building, against one closure."""

import shutil
from pathlib import Path

from bench import Bench, Comparison, comparison_header, shared
from measure import WORK

CHECKS = 1000
BRICK = "https://brickschema.org/schema/Brick#"
PREFIXES = f"PREFIX brick: <{BRICK}>\nPREFIX : <http://example.org/>\n"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"


def sensors(closure: Path) -> list[str]:
    """The named sensors of the building."""
    triples = [line.split()[:3] for line in closure.read_text().splitlines()]
    found = {s for s, p, o in triples if p == TYPE and o == f"<{BRICK}Sensor>"}
    return sorted(sensor for sensor in found if sensor.startswith("<"))


def files_of_check(number: int, sensor: str) -> dict[str, str]:
    """Every other check has a `.given`. Of each ten, six are `.yes`, two `.no`, one `.clash` and
    one a query."""
    has_given = number % 2 == 1
    subject = f":sensor{number}" if has_given else sensor
    files = {}
    if has_given:
        files["given.ttl"] = (
            f"{subject} a brick:Zone_Air_Temperature_Sensor ; brick:isPointOf :box{number} ."
            f" :box{number} a brick:VAV ; brick:hasPoint {sensor} ."
        )
    match number // 2 % 10:
        case 0 | 1:
            files["no.ttl"] = f"{subject} a brick:Equipment ."
        case 2:
            files["clash.ttl"] = f"{subject} a brick:Command ."
        case 3:
            files["rq"] = f"ASK {{ {subject} a brick:Point }}"
        case _:
            files["yes.ttl"] = f"{subject} a brick:Point, brick:Sensor ."
    return files


def against_closure(bench: Bench) -> None:
    """`test` with 1,000 checks on Brick and Soda Hall, against their closure"""
    data = [shared("real/Brick-1.4.ttl"), shared("real/soda-hall.ttl")]
    known = sensors(bench.reason.write_closure(bench.regime, *data, to="brick.nt"))
    folder, count = WORK / "checks", bench.size(CHECKS)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for number in range(count):
        for suffix, text in files_of_check(number, known[number % len(known)]).items():
            (folder / f"{number}.{suffix}").write_text(f"{PREFIXES}{text}\n")

    testing = bench.reason.job("test", "-r", bench.regime, *data, "--cases", folder)
    name = f"`test` of {count:,} checks, half with a `.given`, `closure`, on Brick and Soda Hall"
    comparison_header()
    bench.compare(Comparison(name, testing, bench.reason.closure(bench.regime, *data), target=10))
