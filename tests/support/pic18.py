"""Assembles PIC18 programs, and runs them on the starter board and on gpsim."""

import re
import textwrap

from command import ROOT, CommandTest, stream

RAM_SIZE = 0x600
CONFIG = {"OSC": "HS", "WDT": "OFF", "LVP": "OFF", "PBADEN": "OFF"}
CYCLE_S = 200e-9

# Sends the whole RAM at 1.25 Mbaud.
DUMP = """
done    clrf INTCON
        clrf SPBRG
        movlw 1 << TXEN | 1 << BRGH
        movwf TXSTA
        bsf RCSTA, SPEN
        lfsr 0, 0
dump    btfss PIR1, TXIF
        bra dump
        movff POSTINC0, TXREG
        movlw 6
        cpfseq FSR0H
        bra dump
dumped  bra dumped
"""


def assign(**values):
    return "".join(f"; movlw {value}; movwf {register}" for register, value in values.items())


class PicTest(CommandTest):
    def gpasm(self, source, name="program", configured=True, **config):
        """Labels start in the first column of the dedented source. `a; b` is two lines."""
        settings = ", ".join(f"{key} = {value}" for key, value in {**CONFIG, **config}.items())
        lines = [" include p18f4520.inc", f" config {settings}" if configured else "", " org 0",
                 textwrap.dedent(source).replace("; ", "\n "), " end\n"]
        (self.folder / f"{name}.asm").write_text("\n".join(lines))
        self.tool("gpasm", "-p18f4520", "-rdec", "-w2", self.folder / f"{name}.asm", cwd=ROOT / "firmware")
        return self.folder / f"{name}.hex"

    def board(self, old, new):
        """The starter board, with a change."""
        text = (ROOT / "models/boards/pic18f4520.yaml").read_text()
        self.assertIn(old, text)
        return self.write("board.yaml", text.replace(old, new))

    def run_pic(self, source, steps, status=0, config=None, **keys):
        keys = {"board": "pic18f4520", "firmware": self.gpasm(source, **config or {}), **keys}
        return self.run_steps(steps, status=status, **keys)

    def ram_and_cycles(self, source, **config):
        """What a program that falls or jumps into `done` leaves in RAM that was 0, and the cycles up to there."""
        steps = ["measure: {from: 0, to: done, within: 5s}", "expect: {reaches: dumped}", "wait: 1ms"]
        run = self.run_pic(textwrap.dedent(source) + DUMP, steps, config=config, fill=0, set="{terminal.baud: 1250000}")
        return stream(run, "terminal"), run["measurements"][0]["min_cycles"]

    def gpsim_ram_and_cycles(self, resets=0):
        """Of the last program given to ram_and_cycles(). gpsim stops at each reset."""
        done = re.search(r"^done +([0-9A-F]{8})$", (self.folder / "program.lst").read_text(), re.MULTILINE)[1]
        self.write("gpsim.stc", "\n".join([f"break e 0x{done}", "break c 5000000", *["run"] * (1 + resets),
                                           "cycles", "dump r", "quit\n"]))
        output = self.tool("gpsim", "-i", "-p", "p18f4520", "-c", "gpsim.stc", "program.hex")
        rows = re.findall(r"^0[0-5].0:  ((?:[0-9a-f]{2} ){16})", output, re.MULTILINE)
        return bytes.fromhex("".join(rows)), int(re.search(r"(\d+) = 0x", output)[1])
