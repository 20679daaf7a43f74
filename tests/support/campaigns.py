"""A program whose fate depends on the seed, and ways to watch a campaign from outside."""

import json
import subprocess
import time
from pathlib import Path

from command import BOARDTWIN, CommandTest

# Two bits of power-on noise choose between two lockups and, half of the time, none.
GAMBLE = """
        .long 0x4000, start
        .org 0x400
start:  btst #0,0x2000
        beq idle
        btst #1,0x2000
        beq other
lost:   tst.b 0xC001
other:  tst.b 0xE001
idle:   stop #0x2700
"""


def wait_until(condition, what):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, f"still waiting for {what}"
        time.sleep(0.01)


def processes_in(folder):
    """The ids of the live processes that work in this folder."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "cwd").readlink() == folder.resolve():
                found.append(int(process.name))
        except OSError:
            pass
    return found


class CampaignTest(CommandTest):
    def gamble(self):
        self.assemble(GAMBLE, "gamble")
        return ["--board", "voice-midi", "--firmware", "gamble.elf", "--for", "255ms"]

    def campaign(self, *arguments, status=1):
        return json.loads(self.boardtwin("campaign", "--json", *arguments, status=status).stdout)

    def start(self, *arguments, **how):
        process = subprocess.Popen([BOARDTWIN, *map(str, arguments)], cwd=self.folder, text=True,
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def journal(self, out="out"):
        """Its whole lines, after the heading."""
        path = self.folder / out / "journal"
        return path.read_bytes().split(b"\n")[1:-1] if path.exists() else []

    def wait_for_runs(self, process, count):
        wait_until(lambda: len(self.journal()) >= count or process.poll() is not None, f"{count} runs")

    def reports(self, out="out"):
        names = ("result.json", "runs.csv", "groups.csv", "report.html")
        return {name: (self.folder / out / name).read_text() for name in names}
