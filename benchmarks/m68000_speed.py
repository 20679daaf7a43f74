"""The voice board's speed, memory and start-up time, and the 68000 core beside Unicorn."""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from measuring import BOARDTWIN, REFERENCE, ROOT, Table, has_unicorn, usage

REPEATS = 7


class Run(NamedTuple):
    simulated_s: float
    wall_s: float  # of the whole command
    peak_mb: float


def run(folder: Path, firmware: str, steps: list[str], *options: str) -> Run:
    scenario = folder / "scenario.yaml"
    scenario.write_text(f"board: voice-midi\nfirmware: {json.dumps(firmware)}\nsteps: [{', '.join(steps)}]\n")
    start = time.perf_counter()
    used = usage([BOARDTWIN, "run", str(scenario), "--json", *options], folder, statuses=(0,))
    wall_s = time.perf_counter() - start
    (result,) = json.loads((folder / "stdout").read_text())["runs"]
    return Run(result["simulated_s"], wall_s, used.peak_mb)


def speed(folder: Path, firmware: str, steps: list[str], *options: str) -> float:
    runs = [run(folder, firmware, steps, *options) for _ in range(REPEATS)]
    return statistics.median(each.simulated_s / each.wall_s for each in runs)


def core_rates() -> dict[str, float]:
    """Millions of instructions a second, by benchmark."""
    command = [str(ROOT / "build/benchmarks/cpu_benchmark"), "--benchmark_format=json",
               f"--benchmark_repetitions={REPEATS}", "--benchmark_enable_random_interleaving=true"]
    rows = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["benchmarks"]
    return {row["run_name"]: row["items_per_second"] / 1e6 for row in rows if row.get("aggregate_name") == "median"}


def measure_amdf(table: Table, folder: Path, reference: Path) -> None:
    image = str(reference / "originals/voice-midi/AMDF.S68")
    # The program hangs at 21.9 s, so a long run resets it before that.
    lap = [f"play: {{file: {json.dumps(str(reference / 'corpus/voice/vocadito_1.wav'))}}}", "wait: 21s"]
    table.row("AMDF on the whole board, a WAV playing", speed(folder, image, lap), "x real time", least=70)
    table.row("  peak memory, 21 s", run(folder, image, lap).peak_mb, "MB", most=100)
    table.row("  peak memory, 21 min", run(folder, image, [*lap, "reset"] * 60).peak_mb, "MB", most=100)
    starts = [run(folder, image, [lap[0], "expect: {reaches: START}"]).wall_s for _ in range(REPEATS)]
    table.row("  from the command to the first instruction, and exit", statistics.median(starts), "s", most=0.2)


def measure(table: Table, folder: Path) -> None:
    if REFERENCE:
        measure_amdf(table, folder, REFERENCE)
    subprocess.run([sys.executable, str(ROOT / "scripts/make_melody.py"), str(folder / "melody.wav")], check=True)
    melody = "play: {file: melody.wav, wait: true}"
    table.row("The tracker, a WAV playing", speed(folder, "tracker", [melody] * 3), "x real time")
    pins = speed(folder, "tracker", ["play: {file: melody.wav}", "wait: 1s"], "--fidelity", "pin")
    table.row("  with --fidelity pin", pins, "x real time")
    if not has_unicorn():
        return
    for engine in ("unicorn", "lockstep"):
        slow = speed(folder, "tracker", ["play: {file: melody.wav}", "wait: 2s"], "--set", f"cpu.engine={engine}")
        table.row(f"  with cpu.engine={engine}", slow, "x real time")
    rates = core_rates()
    table.row("The exact 68000 through the board's bus", rates["exact_68000"], "M instr./s")
    table.row("Unicorn with a counting hook, no bus or timing", rates["unicorn_with_hook"], "M instr./s")
    table.row("  ours against Unicorn's", rates["exact_68000"] / rates["unicorn_with_hook"], "", least=0.3)
