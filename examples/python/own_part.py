"""A part in Python on a 68000's bus: it multiplies two bytes, and takes its time."""

from pathlib import Path

import boardtwin


class Multiplier(boardtwin.Part):
    """Registers 0 and 1 take the factors. Register 2 reads 1 while it is busy, and register 3 is the product."""

    CS = boardtwin.Pins("input")
    RW = boardtwin.Pins("input")
    A = boardtwin.Pins("input", "A0 A1")
    D = boardtwin.Pins("bidirectional", "D0..D7")
    BUSY = boardtwin.Pins("output")
    delay = boardtwin.Parameter("10us", "s", least=0)

    def __init__(self) -> None:
        self.registers = [0, 0, 0, 0]
        self.done = self.timer(self.finish)
        self.serve(self.D, address=self.A, read_when="CS=0 RW=1", write_when="CS=0 RW=0",
                   read=lambda register: self.registers[register], write=self.write)

    def power_on(self) -> None:
        self.set_busy(False)

    def write(self, register: int, value: int) -> None:
        if self.registers[2]:
            self.report("the multiplier is written while it is busy")
        self.registers[register] = value
        if register == 1:
            self.set_busy(True)
            self.done.after(self.delay)

    def finish(self) -> None:
        self.registers[3] = self.registers[0] * self.registers[1] % 256
        self.set_busy(False)

    def set_busy(self, busy: bool) -> None:
        self.registers[2] = busy
        self.BUSY.drive(busy)


PROGRAM = bytes.fromhex(
    "00004000 00000008"  # the stack, and the start
    "11FC 0006 4001"     # MOVE.B #6,$4001
    "11FC 0007 4003"     # MOVE.B #7,$4003
    "4A38 4005 66FA"     # TST.B $4005, and BNE back to it
    "11F8 4007 1000"     # MOVE.B $4007,$1000
    "60FE")              # BRA to itself

if __name__ == "__main__":
    file = Path(__file__).with_name("multiplier-board.yaml")
    with boardtwin.Board(file, firmware="none", parts=[Multiplier]) as board:
        board.write(0, PROGRAM)
        board.run("1ms")
        busy = board.trace("BUSY").times
        print(f"6 x 7 = {board.read_int(0x1000)}, after {(busy[-1] - busy[-2]) * 1e6:.0f} us")
