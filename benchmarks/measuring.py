"""What the benchmarks share."""

import os
import resource
import subprocess
from pathlib import Path
from typing import NamedTuple, Optional

ROOT = Path(__file__).resolve().parents[1]
BOARDTWIN = str(ROOT / "build/boardtwin")
REFERENCE = Path(os.environ["BOARDTWIN_REFERENCE"]).resolve() if os.environ.get("BOARDTWIN_REFERENCE") else None


def has_unicorn() -> bool:
    return "BOARDTWIN_UNICORN:BOOL=ON" in (ROOT / "build/CMakeCache.txt").read_text()


class Table:
    def __init__(self) -> None:
        self.missed = False

    def row(self, what: str, value: float, unit: str, least: Optional[float] = None,
            most: Optional[float] = None) -> None:
        met = (least is None or value >= least) and (most is None or value < most)
        target = f"at least {least:g}" if least else f"under {most:g}" if most else ""
        rounded = float(f"{value:.3g}")
        print(f"{what:<62}{rounded:>8g} {unit:<13}{target}{'' if met else '  MISSED'}".rstrip(), flush=True)
        self.missed = self.missed or not met


def cpu_seconds(command: list[str], folder: Path) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


class Usage(NamedTuple):
    cpu_s: float
    peak_mb: float


def usage(command: list[str], folder: Path, statuses: tuple[int, ...] = (0, 1)) -> Usage:
    """Its output goes to the file `stdout` in the folder."""
    # GNU time reports the command's own peak; a child of this interpreter would start with the interpreter's.
    timed = ["time", "--quiet", "-f", "%M", "-o", "peak", *command]
    with (folder / "stdout").open("w") as out:
        child = subprocess.Popen(timed, cwd=folder, stdin=subprocess.DEVNULL, stdout=out)
    _, status, used = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in statuses:
        raise RuntimeError(f"{' '.join(command)} ends with {child.returncode}:\n{(folder / 'stdout').read_text()}")
    return Usage(used.ru_utime + used.ru_stime, int((folder / "peak").read_text()) / 1024)
