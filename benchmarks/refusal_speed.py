"""How long absurd input takes to be refused, under a memory cap of 1 GB."""

import os
import subprocess
from pathlib import Path

from absurd_inputs import ABSURDITIES, cap_memory
from measuring import BOARDTWIN, Table


def measure(table: Table, folder: Path) -> None:
    times = {}
    for case in ABSURDITIES:
        command = [BOARDTWIN, *case.write(folder)]
        before = os.times()
        done = subprocess.run(command, cwd=folder, capture_output=True, preexec_fn=cap_memory)
        after = os.times()
        if done.returncode != 2:
            raise RuntimeError(f"{case.name} was not refused")
        times[case.name] = after.children_user + after.children_system - before.children_user - before.children_system
    slowest = max(times, key=times.__getitem__)
    table.row(f"Slowest of {len(times)} refusals: {slowest}", times[slowest], "CPU s", most=1)
