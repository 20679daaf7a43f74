"""What comes out of a run. Times are seconds from power-on. These objects outlive their board, and can be pickled.

The extension makes them by position, so a new field goes at the end.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ._optional import need

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Level = Literal["low", "high", "floating", "contended"]
Severity = Literal["note", "warning", "fatal"]


def note_name(number: int) -> str:
    return "C C# D D# E F F# G G# A A# B".split()[number % 12] + str(number // 12 - 1)


@dataclass(frozen=True)
class Cause:
    """One link in the chain that led to a finding."""

    time: float
    pc: int | None
    symbol: str
    message: str


@dataclass(frozen=True)
class Finding:
    kind: str
    severity: Severity
    time: float
    pc: int | None
    symbol: str
    instruction: str
    address: int | None
    source: str
    message: str
    count: int
    causes: list[Cause]


@dataclass(frozen=True)
class Measurement:
    name: str
    unit: str
    count: int
    least: float
    mean: float
    most: float


@dataclass(frozen=True)
class Stream:
    """What an instrument has received, with a time for each byte."""

    data: bytes
    times: list[float] = field(repr=False)

    @property
    def text(self) -> str:
        return self.data.decode(errors="replace")


@dataclass(frozen=True)
class MidiMessage:
    """`type` is as in a scenario. `number` is the note, controller or program, and `value` the second data byte."""

    time: float
    type: str
    channel: int
    number: int
    value: int
    data: bytes
    text: str


@dataclass(frozen=True)
class Note:
    """`end` is None while it still sounds. C4 is number 60."""

    name: str
    number: int
    start: float
    end: float | None
    velocity: int
    channel: int


class Midi(list[MidiMessage]):
    """The messages that a MIDI sink has received."""

    @property
    def notes(self) -> list[Note]:
        """In the order of their starts. A note ends at its note-off, or when it is struck again."""
        notes = []
        ends: dict[tuple[int, int], float] = {}
        for message in reversed(self):
            key = message.channel, message.number
            if message.type == "note_on":
                notes.append(Note(note_name(message.number), message.number, message.time, ends.get(key),
                                  message.value, message.channel))
            if message.type in ("note_on", "note_off"):
                ends[key] = message.time
        return notes[::-1]

    def array(self) -> NDArray[np.void]:
        """A row for each message, with the columns time, type, channel, number and value."""
        columns = [("time", "f8"), ("type", "U16"), ("channel", "i4"), ("number", "i4"), ("value", "i4")]
        rows = [tuple(getattr(message, name) for name, _ in columns) for message in self]
        table: NDArray[np.void] = need("numpy", "arrays").array(rows, columns)
        return table


def _unpacked(packed: bytes, dtype: str) -> NDArray[Any]:
    numbers: NDArray[Any] = need("numpy", "arrays").frombuffer(packed, dtype).copy()
    return numbers


@dataclass(frozen=True)
class Trace:
    """The changes of one net, or of a range of logic nets, from its first value until `end`."""

    name: str
    analog: bool
    _picoseconds: bytes = field(repr=False)
    _values: bytes = field(repr=False)
    end: float = 0.0

    @cached_property
    def times(self) -> NDArray[np.float64]:
        return _unpacked(self._picoseconds, "i8") / 1e12

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """Volts, amperes in a current loop, or the number that the nets hold; NaN where one floats or is contended."""
        return _unpacked(self._values, "f8")

    def __len__(self) -> int:
        return len(self._values) // 8


@dataclass(frozen=True)
class Audio:
    """What a speaker has played."""

    rate: float
    start: float
    _samples: bytes = field(repr=False)

    @cached_property
    def samples(self) -> NDArray[np.float32]:
        """As fractions of the speaker's full scale."""
        return _unpacked(self._samples, "f4")

    @cached_property
    def times(self) -> NDArray[np.float64]:
        times: NDArray[np.float64] = self.start + need("numpy", "arrays").arange(len(self)) / self.rate
        return times

    def __len__(self) -> int:
        return len(self._samples) // 4


@dataclass(frozen=True)
class Result:
    """`summary` is what the command prints, and `json` what it prints with --json."""

    name: str
    status: Literal["passed", "failed", "lockup"]
    seed: int
    simulated: float
    findings: list[Finding] = field(repr=False)
    measurements: list[Measurement] = field(repr=False)
    streams: dict[str, Stream] = field(repr=False)
    midi: dict[str, Midi] = field(repr=False)
    summary: str = field(repr=False)
    json: str = field(repr=False)

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def __bool__(self) -> bool:
        """So that `assert run_scenario(file)` can fail."""
        return self.passed

    def __str__(self) -> str:
        return self.summary
