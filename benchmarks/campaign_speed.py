"""A campaign of short runs, on one core and on two."""

import statistics
import subprocess
import time
from pathlib import Path

from measuring import BOARDTWIN, REFERENCE, Table

ROUNDS = 9


def wall_seconds(arguments: list[str], jobs: int, copies: int = 1) -> float:
    command = [BOARDTWIN, "campaign", *arguments, "--seeds", "200", f"-j{jobs}"]
    started = time.monotonic()
    children = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(copies)]
    if {child.wait() for child in children} - {0, 1}:
        raise RuntimeError(f"{' '.join(command)} fails")
    return time.monotonic() - started


def measure(table: Table, folder: Path) -> None:
    name, firmware, length = "our LED test", "led_test", "300ms"
    if REFERENCE:
        name, firmware, length = "IRQtest", str(REFERENCE / "originals/voice-midi/IRQtest.S68"), "30s"
    arguments = ["--board", "voice-midi", "--firmware", firmware, "--for", length]
    rounds = [(wall_seconds(arguments, 1), wall_seconds(arguments, 2), wall_seconds(arguments, 1, copies=2))
              for _ in range(ROUNDS)]
    one, two, apart = (statistics.median(times) for times in zip(*rounds))
    table.row(f"A campaign of {name} over 200 fills, on two cores", two, "s", most=10)
    table.row("Two local workers against one", one / two, "x", least=1.7)
    table.row("  what two cores give two separate campaigns", 2 * one / apart, "x")
