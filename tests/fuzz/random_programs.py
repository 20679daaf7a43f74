"""Random programs for each CPU.

Random bytes alone seldom reach a peripheral, and soon trap. So a share of each program is stores of random values to
registers, loads, delays and sleeps, and an exception leads to another place in the program.
"""

import struct


def words(order, *values):
    return struct.pack(f"{order}{len(values)}H", *(value & 0xFFFF for value in values))


def longs(order, *values):
    return struct.pack(f"{order}{len(values)}I", *(value & 0xFFFFFFFF for value in values))


class Program:
    """A subclass gives `access`, `pause` and `pieces`. `registers` has a list of addresses for each peripheral."""

    alignment = 2

    def __init__(self, dice, registers):
        self.dice = dice
        self.wildness = dice.choice([1, 1, .3, .03, .003, 0])
        self.is_preempted = self.wildness > .1 and dice.random() < .7  # By a timer, which gets it out of loops.
        chosen = dice.sample(registers, dice.randint(1, len(registers)))
        self.registers = [address for peripheral in chosen for address in peripheral]

    def value(self, bits):
        dice = self.dice
        return dice.choice([dice.getrandbits(bits), dice.getrandbits(bits), dice.getrandbits(8), dice.randrange(8),
                            1 << dice.randrange(bits), (1 << bits) - 1 - dice.randrange(4)])

    def code(self, size, end):
        """`size` bytes, which close with `end` unless a random jump leads elsewhere."""
        code = b""
        while len(code) < size - 64:
            if self.dice.random() < self.wildness:
                code += self.dice.randbytes(self.alignment * self.dice.randint(1, 4))
            elif self.dice.random() < .1:
                code += self.pause(sleep=self.dice.random() < .02)
            else:
                code += self.access(self.dice.choice(self.registers), write=self.dice.random() < .8)
        return (code + end).ljust(size, b"\0")


class M68000(Program):
    def access(self, address, write):
        # Each with its number of immediate words: MOVE and BCHG; MOVE, TAS and LEA.
        stores = [(0x13FC, 1), (0x13FC, 1), (0x33FC, 1), (0x23FC, 2), (0x0879, 1)]
        loads = [(0x1039, 0), (0x3239, 0), (0x4AF9, 0), (0x41F9, 0), (0x47F9, 0)]
        operation, operand = self.dice.choice(stores if write else loads)
        return words(">", operation, *(self.value(16) for _ in range(operand))) + longs(">", address)

    def pause(self, sleep):
        status = 0x2000 | self.dice.randrange(8) << 8
        if sleep:
            return self.dice.choice([words(">", 0x4E72, status), words(">", 0x4E70)])  # STOP; RESET
        return self.dice.choice([words(">", 0x46FC, status), words(">", 0x3C3C, self.value(8), 0x51CE, -2)])  # DBRA

    def pieces(self):
        # LEA $3F00,SP; ADDI #$2E,$3F10; MOVE $3F10,D7; ANDI #$1FFE,D7; JMP 2(PC,D7)
        scatter = words(">", 0x4FF8, 0x3F00, 0x0678, 0x2E, 0x3F10, 0x3E38, 0x3F10, 0x0247, 0x1FFE, 0x4EFB, 0x7002)
        start = 0x400 + len(scatter)
        return {0: longs(">", 0x3F00, start, *[0x400] * 254) + scatter + self.code(0x2000, words(">", 0x4EF8, start))}


class Sbc68000(M68000):
    def pieces(self):
        (memory,) = super().pieces().values()
        return {8: memory[8:], 0x8000: memory[:8]}


class Mcs51(Program):
    alignment = 1

    def access(self, address, write):
        if address > 0xFF:  # MOV DPTR,#address; MOVX
            return b"\x90" + words(">", address) + (b"\xF0" if write else b"\xE0")
        value = self.value(8)
        if address == 0x87 and self.dice.random() < .9:
            value &= 0xFC  # PCON would stop the CPU.
        return bytes([self.dice.choice([0x75, 0x75, 0x43, 0x53, 0x63]), address, value] if write else [0xE5, address])

    def pause(self, sleep):
        return bytes([0x43, 0x87, 1] if sleep else [0x7F, self.value(6), 0xDF, 0xFE])

    def pieces(self):
        handlers = b"".join((self.access(self.dice.choice(self.registers), True) + b"\x32").ljust(8) for _ in range(6))
        return {0: b"\x02\x00\x33" + handlers + self.code(0x1000 - 0x33, b"\x02\x00\x33")}


class Pic18(Program):
    def access(self, address, write):
        if address < 0x10:  # TBLRD and TBLWT
            return words("<", address)
        if address == 0xA7:  # The sequence that lets EECON1 start a write.
            return words("<", 0x0E55, 0x6EA7, 0x0EAA, 0x6EA7, 0x82A6)
        return words("<", 0x0E00 | self.value(8), 0x6E00 | address) if write else words("<", 0x5000 | address)

    def pause(self, sleep):
        return words("<", 0x0003) if sleep else words("<", 0x0004, 0x0E00 | self.value(6), 0x2EE8, 0xD7FE)

    def pieces(self):
        # Each handler clears INTCON, PIR1 and PIR2.
        handler = words("<", 0x6AF2, 0x6A9E, 0x6AA1, 0x0011).ljust(16, b"\0")
        configuration = self.dice.choice([bytes.fromhex("00021f1e008181000fc00fe00f40"), self.dice.randbytes(14)])
        return {0: words("<", 0xEF14, 0xF000, 0, 0) + 2 * handler + self.code(0x2000, words("<", 0xEF14, 0xF000)),
                0x300000: configuration}


class Msp430(Program):
    def access(self, address, write):
        byte = 0x40 if address < 0x100 else 0
        if not write:
            return words("<", 0x4215 | byte, address)
        value = self.value(8 if byte else 16)
        if password := {0x120: 0x5A00, 0x128: 0xA500, 0x12A: 0xA500, 0x12C: 0xA500}.get(address):
            value = password | value & 0xFF
        return words("<", self.dice.choice([0x40B2, 0x40B2, 0xD0B2, 0xC0B2]) | byte, value, address)

    def pause(self, sleep):
        if sleep:
            return words("<", 0xD032, self.dice.randrange(32) << 3)
        return words("<", 0x4036, self.value(4) + 1, 0x8316, 0x23FE)

    def pieces(self):
        handler = words("<", 0xC0B1, 0xF8, 0, 0x1300)  # It returns awake, with interrupts off.
        start = words("<", 0x4031, 0x400, 0x40B2, 0x5A80, 0x120)
        return {0xC000: handler + start + self.code(0x2000, words("<", 0x4030, 0xC008)),
                0xFFE0: words("<", *[0xC000] * 15, 0xC008)}


class Rv32(Program):
    @staticmethod
    def load(register, value):
        upper, lower = (value + 0x800) & 0xFFFFF000, value << 20
        return longs("<", upper | register << 7 | 0x37, lower | register << 15 | register << 7 | 0x13)

    def store(self, address, value, width=2):
        """An address below $1000 is a CSR's, and `width` then chooses between CSRRW, CSRRS and CSRRC."""
        operation = address << 20 | 0x49073 + (width << 12) if address < 0x1000 else 0x00940023 | width << 12
        return self.load(8, address) + self.load(9, value) + longs("<", operation)

    def access(self, address, write):
        width = self.dice.choice([0, 1, 2, 2, 2])
        if write or address < 0x1000:
            return self.store(address, self.value(32), width)
        return self.load(8, address) + longs("<", 0x00040483 | width << 12)

    def pause(self, sleep):
        return longs("<", 0x10500073) if sleep else self.load(9, self.value(8) + 1) + words("<", 0x14FD, 0xFCFD)

    def pieces(self):
        start = self.load(2, 0x20008000) + self.store(0x305, 0x100, 0)
        if self.is_preempted:  # MTIMECMP, mie and mstatus
            start += self.store(0x2004004, 0) + self.store(0x2004000, 200)
            start += self.store(0x304, 0x80, 1) + self.store(0x300, 8, 1)
        # MTIME = 0; mscratch += 46; mepc = $200 + mscratch % $4000; MRET
        scatter = self.store(0x200BFF8, 0) + longs("<", 0x340022F3, 0x02E28293, 0x34029073, 0x01229293, 0x0122D293,
                                                   0x20028293, 0x34129073, 0x30200073)
        again = longs("<", 0x20000067)
        return {0: start + again, 0x100: scatter, 0x200: self.code(0x4000, again)}


class CortexM(Program):
    alignment = 4  # For the literals.

    def access(self, address, write):
        value = self.value(32)
        if address == 0xE000ED0C:
            value = 0x05FA0000 | value & 0xFFFF  # AIRCR's key
        operation = self.dice.choice([0x6001, 0x6001, 0x6001, 0x8001, 0x7001]) | (0 if write else 0x800)
        if address < 0x100:  # MSR or MRS
            return self.literals(address, value, *((0xF381, 0x8800 | address) if write else (0xF3EF, 0x8100 | address)))
        return self.literals(address, value, operation, 0xBF00)

    @staticmethod
    def literals(r0, r1, *instruction):
        """Loads both registers from behind the instruction."""
        return words("<", 0x4802, 0x4903, *instruction, 0xE004, 0xBF00) + longs("<", r0, r1)

    def pause(self, sleep):
        if sleep:
            return words("<", self.dice.choice([0xBF20, 0xBF30]), 0xBF00)
        return words("<", 0x2201 | self.value(8), 0x3A01, 0xD1FD, 0xBF00)

    def pieces(self):
        # It builds a frame on a fresh main stack, and returns through it to $200 + (count += 46) % $4000.
        scatter = words("<", 0x4806, 0x4685, 0x6A01, 0x312E, 0x6201, 0x0489, 0x0C89, 0x4A04, 0x1889, 0x6181, 0x4904,
                        0x61C1, 0x4804, 0x4700) + longs("<", 0x20008000, 0x200, 0x01000000, 0xFFFFFFF9)
        tick = self.literals(0xE000E014, 200, 0x6001, 0xBF00) + self.literals(0xE000E010, 7, 0x6001, 0xBF00)
        return {0: longs("<", 0x20008000, 0x201, *[0x101] * 62) + scatter,
                0x200: tick * self.is_preempted + self.code(0x4000, words("<", 0xDF00))}
