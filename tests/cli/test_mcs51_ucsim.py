"""Seeded random programs on sbc8052 and on ucsim. After each instruction a program logs its registers and a timer to
external RAM. At the end it sends its internal RAM and that log to the terminal, where ucsim is asked for a dump."""

import random
import re
import subprocess
import unittest

from command import stream
from hex_files import intel_hex
from mcs51 import Mcs51Test

# From the instruction set's table in Intel's MCS-51 user's manual: what follows each opcode.
# d direct, # data, b bit, r relative, p and l an address of 11 and 16 bits.
OPERANDS = """
    .   p l  .  .  d  .  .
    br  p l  .  .  d  .  .
    br  p .  .  #  d  .  .
    br  p .  .  #  d  .  .
    r   p d  d# #  d  .  .
    r   p d  d# #  d  .  .
    r   p d  d# #  d  .  .
    r   p b  .  #  d# #  #
    r   p b  .  .  dd d  d
    ##  p b  .  #  d  .  .
    b   p b  .  .  .  d  d
    b   p b  .  #r dr #r #r
    d   p b  .  .  d  .  .
    d   p b  .  .  dr .  r
    .   p .  .  .  d  .  .
    .   p .  .  .  d  .  ."""
TABLE = [[*row[:6], row[6], row[6], *[row[7]] * 8] for row in map(str.split, OPERANDS.strip().splitlines())]
OPCODES = set(range(256)) - {0xA5}

P1, P2, PSW, ACC, B, SP, DPL, DPH = 0x90, 0xA0, 0xD0, 0xE0, 0xF0, 0x81, 0x82, 0x83
TCON, TMOD, TL0, TL1, TH0, TH1, T2CON, RCAP2L, RCAP2H, TL2, TH2 = *range(0x88, 0x8E), 0xC8, *range(0xCA, 0xCE)
MARK, LOG_LOW, LOG_HIGH, STACK, LOG, SCRATCH = 0x7D, 0x7E, 0x7F, 0xE0, 0x0100, 0x7F00
LOGGER, START = 0x0003, 0x0080
EDGES = [0, 1, 0x0F, 0x10, 0x7F, 0x80, 0x99, 0x9A, 0xFE, 0xFF]


class Generator:
    def __init__(self, seed, logged):
        self.random = random.Random(seed)
        self.used = set()
        self.logged = [ACC, PSW, B, DPL, DPH, SP, MARK, *logged]
        self.entries = []  # Where each call of the logger is.
        self.code = bytearray([0x02, START >> 8, START & 255])
        # The logger leaves every register as it was.
        # It first writes PSW and A with their own values, where ucsim departs from the manual: CPL of RS0 or RS1 does
        # not switch its bank, and after a write to PSW its P is not the parity of A.
        self.emit(0x43, PSW, 0, 0x64, 0, 0xC0, ACC, 0xC0, DPL, 0xC0, DPH)
        for address in self.logged:
            self.emit(0xC0, address)
        self.emit(0x85, LOG_LOW, DPL, 0x85, LOG_HIGH, DPH, *[0xD0, ACC, 0xF0, 0xA3] * len(self.logged))
        self.emit(0x85, DPL, LOG_LOW, 0x85, DPH, LOG_HIGH, 0xD0, DPH, 0xD0, DPL, 0xD0, ACC, 0x22)
        self.emit(*[0] * (START - len(self.code)))
        self.emit(0x75, SP, STACK, 0x75, LOG_LOW, LOG & 255, 0x75, LOG_HIGH, LOG >> 8, 0x75, TMOD, 1, 0xD2, 0x8C)
        for address in range(2, STACK):
            if address not in (LOG_LOW, LOG_HIGH):
                self.emit(0x78, address, 0x76, self.byte())

    def emit(self, *values):
        self.code.extend(values)

    def byte(self):
        return self.random.choice(EDGES) if self.random.random() < 0.3 else self.random.randrange(256)

    def direct(self):
        return self.random.choice([self.random.randrange(MARK)] * 6 + [ACC, B, PSW, DPL, DPH, P1])

    def bit(self):
        return self.random.choice([self.random.randrange(16) * 8] * 4 + [ACC, B, PSW, P1]) + self.random.randrange(8)

    def log(self):
        self.entries.append(len(self.code))
        self.emit(0x12, LOGGER >> 8, LOGGER & 255)

    def prepare(self, opcode):
        """Keeps pointers off the stack and the log."""
        if opcode & 14 == 6:
            self.emit(0x78 + opcode % 2, self.random.choice([*range(MARK), *range(0x80, STACK)]))
        elif opcode in (0xE0, 0xF0, 0xE2, 0xE3, 0xF2, 0xF3):
            low = self.random.randrange(4)
            self.emit(0x90, SCRATCH >> 8, low, 0x75, P2, SCRATCH >> 8, 0x78 + opcode % 2, low)
        elif opcode == 0x93:
            self.emit(0x90, self.random.randrange(len(self.code) >> 8), self.random.randrange(128), 0x54, 0x7F)
        elif opcode == 0x84:
            self.emit(0x43, B, 1 << self.random.randrange(8))  # After a division by zero, A and B are undefined.
        elif opcode == 0xD0:
            self.emit(0xC0, self.direct())
        elif opcode in (0x22, 0x32):
            back = len(self.code) + 13
            self.emit(0x74, back & 255, 0xC0, ACC, 0x75, B, back >> 8, 0xC0, B, 0)
        elif opcode == 0x73:
            offset = self.byte()
            base = len(self.code) + 8 - offset
            self.emit(0x74, offset, 0x90, base >> 8, base & 255)
        elif opcode & 15 == 1:
            while len(self.code) >> 8 & 7 != opcode >> 5 or len(self.code) & 255 > 240:
                self.emit(0)

    def instruction(self, opcode):
        self.used.add(opcode)
        self.emit(*([0x75, PSW, self.byte()] if self.random.random() < 0.5 else []), 0x75, ACC, self.byte())
        self.prepare(opcode)
        operands = TABLE[opcode >> 4][opcode & 15].strip(".")
        backwards = "r" in operands and self.random.random() < 0.5
        if backwards:
            self.emit(0x80, 2, 0x80, 3 + len(operands))
        self.emit(opcode)
        for kind in operands:
            # Every jump passes over an increment of MARK.
            target = len(self.code) + (4 if kind == "l" else 3)
            self.emit(*{"d": [self.direct()], "#": [self.byte()], "b": [self.bit()], "p": [target & 255],
                        "r": [253 - len(operands) if backwards else 2], "l": [target >> 8, target & 255]}[kind])
        if set(operands) & set("rpl") or opcode in (0x22, 0x32, 0x73):
            self.emit(0x05, MARK)
        if opcode == 0xC0 or opcode == 0x12 or opcode & 31 == 0x11:
            self.emit(0xD0, B, *([0xD0, DPL] if opcode != 0xC0 else []))
        self.log()

    def finish(self):
        """Gives the address at which the sending starts, and the length of the log."""
        self.emit(*[0] * 256)  # For MOVC A,@A+PC.
        done, length = len(self.code), len(self.entries) * len(self.logged)
        send = [0xF5, 0x99, 0x30, 0x99, 0xFD, 0xC2, 0x99]
        end = LOG + length
        self.emit(0x75, 0x87, 0x80, 0x75, 0x98, 0x88, 0x75, PSW, 0, 0xE8, *send)
        self.emit(0x78, 1, 0xE6, *send, 0x08, 0xB8, 0, 0xF4)
        self.emit(0x90, LOG >> 8, LOG & 255, 0xE0, *send, 0xA3, 0xE5, DPL, 0xB4, end & 255, 0xF2,
                  0xE5, DPH, 0xB4, end >> 8, 0xED)
        self.emit(0x80, 0xFE)
        return done, length


class AgainstUcsim(Mcs51Test):
    def compare(self, program, fidelity="transaction"):
        done, length = program.finish()
        self.write("random.hex", intel_hex({0: program.code}))
        commands = ["fill xram 0 0xffff 0", "fill iram 0 0xff 0", f"break {done}", "run", "state", "dump iram 0 255 16",
                    f"dump xram {LOG} {LOG + length - 1} 16", "quit", ""]
        peer = subprocess.run(["s51", "-t", "C52", "random.hex"], input="\n".join(commands), cwd=self.folder,
                              capture_output=True, text=True, errors="replace", timeout=120).stdout
        rows = re.findall(r"^0x[0-9a-f]+ [^\n]*?  ((?:[0-9a-f]{2} ){1,16})", peer.split("Simulation: stopped")[1], re.M)
        theirs = bytes.fromhex("".join(rows))
        clocks = int(re.search(r"Total time since last reset=.*\((\d+) clks", peer)[1])
        self.assertEqual(len(theirs), 256 + length)

        run = self.run_steps([f"measure: {{from: 0, to: {done}}}", f"expect: {{reaches: {len(program.code) - 2}}}",
                              "wait: 1ms"], board="sbc8052", firmware="random.hex", fill=0, fidelity=fidelity,
                             set="{terminal.baud: 345600}")
        ours, size = stream(run, "terminal"), len(program.logged)
        for at, call in zip(range(256, len(theirs), size), program.entries):
            self.assertEqual(ours[at:at + size].hex(" "), theirs[at:at + size].hex(" "),
                             f"after {program.code[call - 16:call].hex(' ')}; the last logged comes first")
        self.assertEqual(ours, theirs)
        self.assertEqual(12 * run["measurements"][0]["min_cycles"], clocks)

    def test_every_opcode_gives_the_same_state_and_cycles(self):
        for seed in range(8):
            with self.subTest(seed=seed):
                program = Generator(seed, [TL0])
                opcodes = sorted(OPCODES) + [each for each in sorted(OPCODES) if each & 15 != 1] * 3
                program.random.shuffle(opcodes)
                for opcode in opcodes:
                    program.instruction(opcode)
                self.assertEqual(program.used, OPCODES)
                self.assertGreater(len(program.code), 0x2000, "part of it runs from the external EPROM")
                self.compare(program, "pin" if seed == 0 else "transaction")

    def test_timers_count_alike_in_every_mode(self):
        for seed in range(3):
            with self.subTest(seed=seed):
                program = Generator(seed, [TCON, TL0, TH0, TL1, TH1, T2CON, TL2, TH2])
                choose = program.random.choice
                for _ in range(200):
                    # With timer 0 in mode 3, the manual has timer 1 run unless it is in mode 3 too. ucsim
                    # leaves it to TR1.
                    modes = {TL0: choose([0, 1, 2, 3]), TL1: choose([0, 1, 2])}
                    modes[TL1] |= 3 * (modes[TL0] == 3)
                    program.emit(0x75, TCON, 0, 0x75, T2CON, 0, 0x75, TMOD, modes[TL0] + 16 * modes[TL1])
                    for low, high in ((TL0, TH0), (TL1, TH1), (TL2, TH2), (RCAP2L, RCAP2H)):
                        bits = 0x1F if modes.get(low) == 0 else 0xFF  # The manual calls the others indeterminate.
                        program.emit(0x75, low, program.byte() & bits, 0x75, high, choose([0xFF, 0xFE, program.byte()]))
                    program.emit(0x75, TCON, choose([0x10, 0x40, 0x50]), 0x75, T2CON, choose([4, 5]))
                    program.emit(0x7F, program.byte(), 0xDF, 0xFE, 0x53, TCON, 0xAF, 0x53, T2CON, 0xFB)
                    program.log()
                self.compare(program)


if __name__ == "__main__":
    unittest.main()
