"""Runs random firmware on every CPU and board. Whatever it does, the command must end in good time with a result."""

import argparse
import itertools
import json
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import random_programs as programs
from command import BOARDTWIN, ROOT
from hex_files import intel_hex

KINDS = re.findall(r"^\| `([a-z-]+)` \| (?:fatal|warning) \|", (ROOT / "docs/findings.md").read_text(), re.MULTILINE)

# The addresses of each peripheral. A list may also hold those of special memory, or of nothing.
VOICE_MIDI = [range(0x4000, 0x4004), range(0x8000, 0x8004), range(0x8000, 0x8004), range(0x3E00, 0x3E04)]
SBC68000 = [range(0x10040, 0x10044), range(0x10040, 0x10044), [0x3E00, 0x3E01, 0x9000, 0x20000]]
MCS51 = [[0x80, 0x90, 0xA0, 0xB0], range(0x87, 0x8F), [0x87, 0x98, 0x99, 0x99], [0xA8, 0xB8], range(0xC8, 0xCE),
         [0xA2, 0xA6, 0x1234, 0x9000], range(0x80, 0x100, 3)]
PIC18 = [range(0x80, 0x97), [*range(0x9D, 0xA3), 0xD0, 0xF0, 0xF1, 0xF2], [*range(0xAB, 0xB1), 0xB8], range(0xC0, 0xCA),
         [*range(0xA6, 0xAA), *range(8, 16), 0xF5, 0xF6, 0xF7], [*range(0xB1, 0xC0), *range(0xCA, 0xD0)],
         [0x9B, *range(0xD1, 0xD8)], range(0xD8, 0xF0)]
MSP430 = [[0, 1, 2, 3, 0x120], [*range(0x18, 0x30), *range(0x41, 0x44)], [0x53, 0x56, 0x57, 0x58], range(0x59, 0x70),
          [0x12E, *range(0x160, 0x168, 2), *range(0x170, 0x178, 2)], [0x48, 0x49, 0x4A, 0x1B0, 0x1B2, 0x1B4, 0x1BC],
          [0x11E, *range(0x180, 0x188, 2), *range(0x190, 0x198, 2)], [0x128, 0x12A, 0x12C, 0x1000, 0x10FE, 0xF000]]
SOC = [range(0x40000000, 0x40000018, 4), range(0x40001000, 0x40001010, 4),
       [0x2000, 0x3FFFE, 0x20000100, 0x2000FFFE, 0xFFFFFFFE]]
RV32 = [*SOC, [0x2000000, 0x2004000, 0x2004004, 0x200BFF8, 0x200BFFC, 0x40002000, 0x40002004],
        [0x300, 0x301, 0x304, 0x342, 0x344, 0x3A0, 0xB00, 0xB02, 0xB80, 0xC01]]
PITCH_DISPLAY = [*RV32, range(0x40010000, 0x40010014, 4), [0x50000000, 0x50095FFE, 0x60000000, 0x6007FFFE]]
CORTEX_M = [*SOC, range(0xE000E010, 0xE000E020, 4), range(0xE000E100, 0xE000E480, 0x80),
            range(0xE000ED00, 0xE000ED40, 4), [0xE000ED90, 0xE000EF00, 0xE0001000], [0, 3, 5, 8, 9, 16, 17, 18, 19, 20]]

TYPE = "send: {to: terminal, text: 'UUUU random UUUU'}"
SING = "tone: {into: mic, frequency: 220Hz}"
PUSH = "press: {key: button, for: 100us}"
SWING = "tone: {into: cpu.RA0, frequency: 1kHz}"
NOTE = "send: {to: midi_in, bytes: 90 3C 7F}"


class Machine(NamedTuple):
    board: str
    program: type
    registers: list
    stimuli: list
    settings: dict = {}
    fidelity: str = "transaction"
    span_ms: float = 10  # Of each wait; shorter where the simulation is slow.

    def needs_unicorn(self):
        return self.program in (programs.Rv32, programs.CortexM) or self.settings.get("cpu.engine", "exact") != "exact"


def m68000_machines():
    boards = [("voice-midi", programs.M68000, VOICE_MIDI, [TYPE, SING]),
              ("sbc68000", programs.Sbc68000, SBC68000, [TYPE, "press: {key: abort, for: 100us}"])]
    for board, engine, fidelity in itertools.product(boards, ("exact", "unicorn", "lockstep"), ("transaction", "pin")):
        settings = {"cpu.engine": engine, "reset_rc.capacitance": "10nF"}
        yield f"{board[0]}.{engine}.{fidelity}", Machine(*board, settings, fidelity, 3 if fidelity == "pin" else 10)


MACHINES = {
    **dict(m68000_machines()),
    "sbc8052": Machine("sbc8052", programs.Mcs51, MCS51, [TYPE]),
    "sbc8052.pin": Machine("sbc8052", programs.Mcs51, MCS51, [TYPE], fidelity="pin"),
    "keyboard": Machine("keyboard", programs.Mcs51, MCS51, ["press: {key: A4, for: 5ms}"]),
    "pic18f4520": Machine("pic18f4520", programs.Pic18, PIC18, [TYPE, SWING], span_ms=40),
    "sound-module": Machine("sound-module", programs.Pic18, PIC18, [NOTE], span_ms=40),
    "msp430g2553": Machine("msp430g2553", programs.Msp430, MSP430, [TYPE, PUSH], span_ms=30),
    "music-player": Machine("music-player", programs.Msp430, MSP430, ["press: {key: play, for: 5ms}"], span_ms=30),
    "rv32": Machine("rv32", programs.Rv32, RV32, [TYPE, PUSH], span_ms=2),
    "pitch-display": Machine("pitch-display", programs.Rv32, PITCH_DISPLAY, [SING], span_ms=1),
    "cortex-m0": Machine("cortex-m", programs.CortexM, CORTEX_M, [TYPE, PUSH], {"cpu.core": "M0"}, span_ms=2),
    "cortex-m3": Machine("cortex-m", programs.CortexM, CORTEX_M, [TYPE, PUSH], {"cpu.core": "M3"}, span_ms=2),
}
if os.environ.get("BOARDTWIN_UNICORN") == "0":
    MACHINES = {name: machine for name, machine in MACHINES.items() if not machine.needs_unicorn()}


def write_case(name, seed, folder):
    machine = MACHINES[name]
    dice = random.Random(f"{name} {seed}")
    (folder / "random.hex").write_text(intel_hex(machine.program(dice, machine.registers).pieces()))
    wait = f"wait: {machine.span_ms}ms"
    steps = [wait]
    for _ in range(4):
        steps += [dice.choice([*machine.stimuli, *machine.stimuli, "reset: 1ms", "power_cycle: 1ms"]), wait]
    # The rest end at their first lockup, and so have its causes looked for.
    allowed = KINDS if dice.random() < .8 else []
    keys = {"board": machine.board, "firmware": "random.hex", "seed": seed, "fidelity": machine.fidelity,
            "fill": dice.choice(["random", "random", 0, 255]), "set": machine.settings, "allow": allowed}
    lines = [f"{key}: {json.dumps(value)}" for key, value in keys.items()] + ["steps:"]
    lines += [f"  - {step}" for step in steps]
    (folder / "random.yaml").write_text("\n".join(lines) + "\n")


def run_case(name, seed, folder, most_cpu_s):
    """Raises AssertionError for a fault. Every fourth seed also writes the report."""
    write_case(name, seed, folder)
    done = subprocess.run([BOARDTWIN, "run", "random.yaml", "--json", *(["--out", "out"] if seed % 4 == 0 else [])],
                          cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, timeout=600,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (most_cpu_s, most_cpu_s + 1)))
    story = f"exit status {done.returncode}: {done.stderr.decode(errors='replace')[:3000]}"
    assert done.returncode in (0, 1) and done.stdout, story
    (run,) = json.loads(done.stdout)["runs"]
    assert done.returncode == {"passed": 0, "lockup": 1}.get(run["status"]), story


def cpu_seconds():
    return sum(os.times()[:4])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float, help="of CPU time")
    parser.add_argument("faults", type=Path, help="the folder that gets a scenario for each fault")
    parser.add_argument("--seed", type=int, default=random.randrange(1 << 30), help="the first")
    parser.add_argument("--only", default="", help="a pattern for the machines' names")
    parser.add_argument("--limit", type=int, default=3, help="the CPU-seconds after which a run counts as hung")
    arguments = parser.parse_args()
    names = [name for name in MACHINES if re.search(arguments.only, name)]
    runs = faults = 0
    start = cpu_seconds()
    for seed, name in ((seed, name) for seed in itertools.count(arguments.seed) for name in names):
        if cpu_seconds() - start > arguments.seconds:
            break
        runs += 1
        with tempfile.TemporaryDirectory() as folder:
            try:
                run_case(name, seed, Path(folder), most_cpu_s=arguments.limit)
            except (AssertionError, ValueError) as fault:
                faults += 1
                kept = shutil.copytree(folder, arguments.faults / f"{name}-{seed}", dirs_exist_ok=True)
                print(f"{kept}: {fault}", flush=True)
    print(f"firmware: {runs} runs from seed {arguments.seed} in {cpu_seconds() - start:.0f} s of CPU; {faults} faults")
    return faults != 0


if __name__ == "__main__":
    sys.exit(main())
