#!/usr/bin/env python3
"""Run the benchmarks that are named, or all of them. Exit 1 on a missed target."""

import argparse
import sys
import tempfile
from pathlib import Path
from typing import Callable

import bench_round_trips
import campaign_speed
import capture_reading
import keyboard_speed
import m68000_speed
import mcs51_speed
import msp430_speed
import pic18_speed
import pitch_display_speed
import python_speed
import refusal_speed
import scaling
import sound_module_speed
import waiting_speed
from measuring import REFERENCE, Table

BENCHMARKS: dict[str, Callable[[Table, Path], None]] = {
    "68000": m68000_speed.measure,
    "8051": mcs51_speed.measure,
    "pic18": pic18_speed.measure,
    "msp430": msp430_speed.measure,
    "keyboard": keyboard_speed.measure,
    "sound-module": sound_module_speed.measure,
    "pitch-display": pitch_display_speed.measure,
    "campaign": campaign_speed.measure,
    "waiting": waiting_speed.measure,
    "scaling": scaling.measure,
    "python": python_speed.measure,
    "capture": capture_reading.measure,
    "bench": bench_round_trips.measure,
    "refusals": refusal_speed.measure,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {min(unknown)}; there are {', '.join(BENCHMARKS)}")
    if not REFERENCE:
        print("BOARDTWIN_REFERENCE is not set, so the papers' programs and the pitch display are left out")
    table = Table()
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            BENCHMARKS[name](table, Path(folder))
    return int(table.missed)


if __name__ == "__main__":
    sys.exit(main())
