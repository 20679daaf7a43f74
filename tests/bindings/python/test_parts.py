"""Parts in Python. The CPU takes timers on its own coroutine, so on this board they are called on that stack."""

import gc
import random
import runpy
import signal
import traceback
import weakref

import pytest
from command import ROOT

import boardtwin
from boardtwin import Board, Choice, InputError, Integer, Parameter, Part, Pins

EXAMPLE = runpy.run_path(str(ROOT / "examples/python/own_part.py"))
BOARD = ROOT / "examples/python/multiplier-board.yaml"


def board_where(written, **options):
    """The example's board, with more to do when the CPU writes to its part."""
    class Multiplier(EXAMPLE["Multiplier"]):
        def write(self, register, value):
            written(self)
            super().write(register, value)

    board = Board(BOARD, "none", parts=[Multiplier], **options)
    board.write(0, EXAMPLE["PROGRAM"])
    return board


@pytest.mark.parametrize("fidelity", ["transaction", "pin"])
def test_a_part_serves_the_bus_and_is_replayed(fidelity):
    board = board_where(lambda part: None, fidelity=fidelity, set={"multiplier.delay": "50us"})
    board.run(1e-3)
    live = board.part("multiplier")
    assert board.read_int(0x1000) == 42 and live.delay == pytest.approx(50e-6)
    busy = board.trace("BUSY")
    assert busy.values.tolist() == [0, 1, 0] and busy.times[2] - busy.times[1] == pytest.approx(50e-6)
    assert board.part("multiplier") is live
    assert any(file.name == "report.html" for file in board.write_files("out"))


def test_an_exception_comes_out_as_it_was_raised():
    def divide(part):
        return 1 / 0

    board = board_where(divide)
    with pytest.raises(ZeroDivisionError) as raised:
        board.run(1e-3)
    assert traceback.extract_tb(raised.tb)[-1].name == "divide"
    with pytest.raises(boardtwin.Error, match="stopped"):
        board.run(1e-3)
    assert board.registers["PC"] < 0x20 and board.trace("BUSY").values.tolist() == [0]
    board.close()


def test_endless_recursion_is_an_exception():
    def plain(part):
        plain(part)

    def through_c(part):
        sorted([part], key=through_c)

    for recursion in (plain, through_c):
        with board_where(recursion) as board, pytest.raises(RecursionError):
            board.run(1e-3)


def test_a_part_cannot_use_a_board_but_may_drop_one():
    spare = [Board("voice-midi"), Board("sbc8052")]
    spare[0].run(0.26)
    with board_where(lambda part: (spare.pop(), gc.collect())) as board:
        board.run(1e-3)
        assert board.read_int(0x1000) == 42 and not spare
    with board_where(lambda part: board.now) as board, pytest.raises(boardtwin.Error, match="a part cannot use"):
        board.run(1e-3)


def test_pins_are_dead_outside_a_call_and_the_part_goes_with_its_board():
    board = board_where(lambda part: None)
    part = board.part("multiplier")
    for then in (board.close, lambda: None):
        for use in (lambda: part.BUSY.drive(1), lambda: part.done.after(1), lambda: part.now):
            with pytest.raises(boardtwin.Error, match="only while"):
                use()
        then()
    gone = weakref.ref(part)
    board = part = None
    gc.collect()
    assert gone() is None


def test_ctrl_c_waits_for_the_part_unless_it_is_repeated():
    with board_where(lambda part: part.registers[0] or signal.raise_signal(signal.SIGINT)) as board:
        with pytest.raises(KeyboardInterrupt):
            board.run("100h")
        board.run(1e-3)
        assert board.read_int(0x1000) == 42
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler

    def hang(part):
        while True:
            signal.raise_signal(signal.SIGINT)

    with board_where(hang) as board, pytest.raises(KeyboardInterrupt):
        board.run(1e-3)


def test_a_fatal_report_is_a_lockup():
    with board_where(lambda part: part.report("it is on fire", severity="fatal")) as board:
        with pytest.raises(boardtwin.Lockup, match="it is on fire"):
            board.run(1e-3)
        assert (board.findings()[-1].kind, board.findings()[-1].source) == ("chip-misuse", "multiplier")


class Noisy(Part):
    IN = Pins("analog_in")
    OUT = Pins("analog_out")
    gain = Parameter(2)
    noise = Parameter(0, "V", least=0)
    sign = Choice("plus", "minus")
    steps = Integer(1, most=9)

    def __init__(self):
        self.random = random.Random(self.seed)
        self.events = []
        self.tick = self.timer(self.sample)

    def configure(self):
        self.events.append(self.steps)

    def power_on(self):
        self.events.append("on")
        self.sample()

    def power_off(self):
        self.events.append("off")

    def sample(self):
        gain = self.gain if self.sign == "plus" else -self.gain
        self.OUT.drive_voltage(gain * self.IN.voltage + self.random.gauss(0, self.noise))
        self.tick.after("1ms")


def test_parameters_power_and_seeded_noise(write):
    file = write("board.yaml", "parts:\n  mic: {type: microphone, pins: {OUT: A}}\n"
                               "  amp: {type: Noisy, sign: minus, pins: {IN: A, OUT: B}}\n")
    with Board(file, parts=[Noisy]) as board:
        board.set_voltage("A", 0.5)
        board.run(0.0025)
        assert board.voltage("B") == pytest.approx(-1)
        board.power_cycle(0.001)
        board.set({"amp.noise": "1V"})
        board.run(0.0025)
        assert board.part("amp").events == [1, "on", "off", "on", 1]
        assert board.trace("B").values[-1] == board.voltage("B") != pytest.approx(-1)
        with pytest.raises(InputError, match="9"):
            board.set({"amp.steps": 10})


def test_slips_are_named():
    with board_where(lambda part: setattr(part, "BUSY", 1)) as board, pytest.raises(AttributeError, match="drive"):
        board.run(1e-3)
    with board_where(lambda part: part.BUSY.drive(~0)) as board, pytest.raises(InputError, match="BUSY cannot be -1"):
        board.run(1e-3)
    with pytest.raises(InputError, match="analog_in"):
        Pins("in")
    with pytest.raises(TypeError, match="derive"):
        Board(BOARD, parts=[Noisy.sample])
    with pytest.raises(InputError, match="Multiplier"):
        Board(BOARD)
