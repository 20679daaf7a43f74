"""A long run from Python beside the same run by the command, each as a whole process."""

import re
import subprocess
import sys
from pathlib import Path

from measuring import BOARDTWIN, ROOT, Table, cpu_seconds

REPEATS = 5
LAPS = 30
PROGRAM = f"""
import sys
sys.path.insert(0, {str(ROOT / "build/python")!r})
import boardtwin
with boardtwin.Board("voice-midi") as board:
    for _ in range({LAPS}):
        board.play("melody.wav", wait=True)
    print(board.result().json)
"""


def measure(table: Table, folder: Path) -> None:
    cache = (ROOT / "build/CMakeCache.txt").read_text()
    if "BOARDTWIN_PYTHON:BOOL=ON" not in cache:
        return
    (python,) = re.findall(r"^_Python_EXECUTABLE:INTERNAL=(.*)", cache, re.MULTILINE)
    subprocess.run([sys.executable, ROOT / "scripts/make_melody.py", folder / "melody.wav"], check=True)
    (folder / "long.yaml").write_text("board: voice-midi\nsteps:\n" + "- play: {file: melody.wav, wait: true}\n" * LAPS)
    commands = [BOARDTWIN, "run", "long.yaml", "--json"], [python, "-c", PROGRAM]
    runs = [cpu_seconds(command, folder) for _ in range(REPEATS) for command in commands]
    if len({output.partition('"streams"')[2].strip() for _, output in runs}) != 1:
        sys.exit("Python and the command gave different MIDI")
    command_s, python_s = (min(seconds for seconds, _ in runs[which::2]) for which in (0, 1))
    table.row("A long run of the tracker, by the command", command_s, "s of CPU")
    table.row("  from Python, against that", python_s / command_s, "", most=1.05)
