"""Builds 8051 programs and boards for tests."""

import textwrap

from command import CommandTest


class Mcs51Test(CommandTest):
    def program(self, source):
        """sdas8051 source from address 0, in which ! ends a line too."""
        names = "AUXR = 0x8E ! AUXR1 = 0xA2 ! WDTRST = 0xA6 ! T2MOD = 0xC9 ! .area CODE (ABS,CODE) ! .org 0\n"
        self.write("program.asm", (names + textwrap.dedent(source)).replace("!", "\n") + "\n")
        self.tool("sdas8051", "-l", "-o", "program.asm")
        self.tool("sdld", "-n", "-m", "-w", "-u", "-i", "program.ihx", "program.rel")
        return "program.ihx"

    def board(self, pins="", *parts, chip="AT89S52"):
        """The chip at 12 MHz, with these further pins and parts."""
        self.write("board.yaml", "\n  ".join([
            "parts:", "clock: {type: crystal, frequency: 12MHz, pins: {X1: XTAL1}}",
            f"cpu: {{type: {chip}, pins: {{XTAL1: XTAL1, {pins if 'EA' in pins else 'EA: VCC, ' + pins}}}}}",
            *parts]) + "\n")
        return "board.yaml"

    def run_program(self, source, steps, board=None, status=0, **keys):
        return self.run_steps(steps, status, board=board or self.board(), firmware=self.program(source), **keys)

    def edges(self, source, nets, steps, board=None, **keys):
        """For each net, the times at which it changes after power-on, in microseconds, with the new level."""
        self.scenario(steps, board=board or self.board(), firmware=self.program(source), **keys)
        self.boardtwin("run", "scenario.yaml", "--out", "out", "--trace", ",".join(nets))
        head, body = (self.folder / "out/trace.vcd").read_text().split("$enddefinitions")
        codes = [line.split()[3] for line in head.splitlines() if line.startswith("$var")]
        number, unit = head.split("$timescale")[1].split("$end")[0].replace("ps", " ps").replace("ns", " ns").split()
        tick = int(number) * {"ps": 1e-6, "ns": 1e-3}[unit]
        changes, time = {code: [] for code in codes}, 0
        for word in body.split():
            if word[0] == "#":
                time = round(int(word[1:]) * tick, 3)
            elif time > 0 and word[1:] in changes:
                changes[word[1:]].append((time, word[0]))
        return [changes[code] for code in codes]
