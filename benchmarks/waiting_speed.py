"""Firmware that sleeps or polls while nothing happens, on every CPU and board. By the whole command's CPU time."""

import subprocess
from pathlib import Path
from typing import Optional

from measuring import BOARDTWIN, REFERENCE, ROOT, Table, has_unicorn, usage

SIMULATED_S = 600

M68000_LOOPS = {
    "STOP": "stop #0x2700",
    "BRA *": "bra .",
    "a poll of a 6850": "btst #0, 0x8000; beq loop",
    "a poll of the ADC": "move.b 0x4000, d0; cmp.b 0x4000, d0; beq loop",
    "a poll through a subroutine": "bsr.s 1f; btst #0, d0; beq loop; 1: move.b 0x8000, d0; rts",
}

# One program for four compilers. It gets no optimisation, so each round writes to the stack.
C_POLL = """
{include}
static int ready(void) {{ volatile int bits = {status}; return bits; }}
int main(void) {{ {start} while (!ready()) {{}} return 0; }}
"""


class Programs:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def build(self, name: str, source: str, *commands: str) -> None:
        (self.folder / name).write_text(source + "\n")
        for command in commands:
            subprocess.run(command.split(), cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def m68000(self, loop: str, handler: str = "") -> str:
        self.build("wait.s", ".long 0x4000, 0x400; .org 0x64; .long tick; .org 0x400\n"
                   f"move.b #3, 0x8000; move.b #0x15, 0x8000\nloop: {loop}\ntick: {handler}",
                   "m68k-linux-gnu-as -m68000 --register-prefix-optional wait.s -o wait.o",
                   "m68k-linux-gnu-ld -n -Ttext=0 -e0 wait.o -o wait.elf")
        return "wait.elf"

    def mcs51(self, status: str) -> str:
        self.build("wait.c", C_POLL.format(include="#include <8051.h>", status=status, start=""), "sdcc wait.c")
        return "wait.ihx"

    def pic18(self, loop: str) -> str:
        self.build("wait.asm", f" include p18f4520.inc\n config OSC = HS, WDT = OFF, LVP = OFF\nloop {loop}\n end",
                   "gpasm -p18f4520 -w1 wait.asm")
        return "wait.hex"

    def msp430(self, status: str, start: str) -> str:
        self.build("wait.c", C_POLL.format(include='#include "firmware/msp430/setup.h"', status=status, start=start),
                   f"clang --target=msp430 -nostdlibinc -I{ROOT} -c wait.c {ROOT}/firmware/msp430/start.S",
                   f"ld.lld --nmagic -T {ROOT}/firmware/msp430/msp430g2553.ld start.o wait.o -o wait.elf")
        return "wait.elf"

    def soc(self, target: str, start_up: str) -> str:
        self.build("wait.c", C_POLL.format(include='#include "firmware/soc/runtime.c"', status="GPIO_EVENTS", start=""),
                   f"clang {target} -ffreestanding -nostdlib -fuse-ld=lld -I{ROOT} "
                   f"-Wl,-T,{ROOT}/firmware/soc/program.ld {ROOT}/firmware/{start_up} wait.c -o wait.elf")
        return "wait.elf"


def measure(table: Table, folder: Path) -> None:
    def row(board: str, what: str, firmware: Optional[str] = None, idle: bool = True) -> None:
        seconds = SIMULATED_S if idle else 10
        command = [BOARDTWIN, "run", "--board", board, "--for", f"{seconds}s"]
        cost = usage([*command, "--firmware", firmware] if firmware else command, folder, statuses=(0,))
        table.row(f"{board}: {what}", seconds / cost.cpu_s, "x real time", least=1000 if idle else None)

    programs = Programs(folder)
    for what, loop in M68000_LOOPS.items():
        row("voice-midi", what, programs.m68000(loop))
    flag = programs.m68000("bclr #0, 0x1000; move #0x2000, sr; 1: btst #0, 0x1000; beq 1b")
    row("sbc68000", "a poll of a flag in RAM", flag)
    if REFERENCE:
        row("voice-midi", "the paper's Snake, waiting for a key", str(REFERENCE / "originals/voice-midi/nibblesB.S68"))
        row("keyboard", "the paper's program, scanning", str(REFERENCE / "originals/keyboard/keyboard.hex"))
    for board in ["sbc68000", "sbc8052", "pic18f4520", "msp430g2553", "music-player"]:
        row(board, "its own firmware")
    row("keyboard", "a poll of the keys, in C", programs.mcs51("P0 != 0xFF"))
    row("pic18f4520", "a poll of a port", programs.pic18("btfss PORTC, 5\n bra loop\n bra loop"))
    row("msp430g2553", "a poll of a timer's flag, in C",
        programs.msp430("TA0CTL & TAIFG ? TA0CTL &= ~TAIFG, 0 : 0", "stop_watchdog(); TA0CTL = 0x2E0;"))
    if has_unicorn():
        for board, target, start_up in [("cortex-m", "--target=thumbv7m-none-eabi", "cortex-m/start.c"),
                                        ("rv32", "--target=riscv32 -march=rv32imc -mno-relax", "rv32/start.S")]:
            row(board, "its own firmware")
            row(board, "a poll in unoptimised C", programs.soc(target, start_up))
        row("pitch-display", "the same, with 44,100 samples a second", "wait.elf", idle=False)

    ticking = programs.m68000("stop #0x2000; bra loop", "move.w #19, d0; 1: dbra d0, 1b; rte")
    row("voice-midi", "STOP, with 1,000 interrupts a second", ticking, idle=False)
    row("keyboard", "its own firmware, sending silence at 24 kHz", idle=False)
    row("sound-module", "SLEEP, with 3,000 bytes a second from the PC", programs.pic18("sleep\n bra loop"), idle=False)
    row("sound-module", "its own firmware, sending silence", idle=False)
