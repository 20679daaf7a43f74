"""Ten times the run length, the audio or the parts may cost eleven times the time, and run length no memory."""

import math
import struct
import wave
from pathlib import Path
from typing import Callable, Optional

from measuring import BOARDTWIN, ROOT, Table, Usage, usage

MOST_PARTS = 4970  # The starter board's own bring that near the limit.

# Each is added to the starter board, once for every number N from 1.
PARTS = {
    "gates in a chain": "{{type: 74LS04, pins: {{1A 1Y: N{before} N{n}}}}}",
    "counters on one clock": "{{type: 74LS393, pins: {{1A 1CLR 1QD: CLK GND N{n}}}}}",
    "filters in a chain": "{{type: rc_low_pass, pins: {{IN OUT: S{before} S{n}}}}}",
}
RAM = "{{type: memory_region, bus: cpu, kind: ram, base: {base}, size: 256}}"


def compare(table: Table, what: str, cost: Callable[[int], Usage], memory: bool = False,
            most: Optional[float] = 11) -> None:
    """`cost` is given 1 and 10. Takes the least CPU time of two."""
    small, large = (min(cost(factor) for _ in range(2)) for factor in (1, 10))
    table.row(what, large.cpu_s / small.cpu_s, "x the time", most=most)
    if memory:
        table.row("  and adds to the peak memory", large.peak_mb - small.peak_mb, "MB", most=2)


def write_tone(file: Path, seconds: int) -> None:
    rate = 44100
    second = b"".join(struct.pack("<h", int(8000 * math.sin(2 * math.pi * 220 * n / rate))) for n in range(rate))
    with wave.open(str(file), "wb") as out:
        out.setparams((1, 2, rate, 0, "NONE", ""))
        out.writeframes(second * seconds)


def write_board(file: Path, part: str, count: int) -> None:
    lines = [(ROOT / "models/boards/sbc68000.yaml").read_text(),
             "  first: {type: button, pins: {OUT: N0}}", "  mic: {type: microphone, pins: {OUT: S0}}"]
    lines += [f"  u{n}: " + part.format(n=n, before=n - 1, base=0x100000 + 256 * n) for n in range(1, count)]
    file.write_text("\n".join(lines) + "\n")


def measure(table: Table, folder: Path) -> None:
    def run(board: str, seconds: int, *options: str) -> Usage:
        return usage([BOARDTWIN, "run", "--board", board, "--for", f"{seconds}s", *options], folder)

    compare(table, "Ten times the run length, on voice-midi", lambda factor: run("voice-midi", 5 * factor), memory=True)
    outputs = ["--firmware", "irq_test", "--json", "--out", "out", "--trace", "FS,LED0..LED7"]
    # The report keeps a bounded picture of the run, which takes 9 MB once it is full, within the first minute.
    compare(table, "The same with --json, --out and a trace", lambda factor: run("voice-midi", 60 * factor, *outputs),
            memory=True)
    for factor in (1, 10):
        write_tone(folder / f"{factor}.wav", 6 * factor)
    compare(table, "Ten times the audio",
            lambda factor: run("voice-midi", 6 * factor, "--play", f"mic={factor}.wav"), memory=True)

    def grow(command: str, part: str, count: int) -> Callable[[int], Usage]:
        for factor in (1, 10):
            write_board(folder / f"{factor}.yaml", part, count * factor // 10)
        return lambda factor: usage([BOARDTWIN, *command.split(), f"{factor}.yaml"], folder)

    for name, part in PARTS.items():
        compare(table, f"Ten times the parts: 5,000 {name}", grow("run --for 1s --board", part, MOST_PARTS))
        for command in ("check", "boards"):
            compare(table, f"  with `{command}`", grow(command, part, MOST_PARTS))
    compare(table, "Ten times the parts: 500 RAMs on the bus", grow("run --for 1s --board", RAM, 500))
    # These try the range of each chip on all the others.
    for command in ("check", "boards"):
        compare(table, f"  100 with `{command}`, which grows with the square", grow(command, RAM, 100), most=None)
