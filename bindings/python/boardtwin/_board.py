"""A board that a program drives step by step."""

import atexit
import operator
import os
import time
import weakref
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex, TypeVar

from . import _interrupts, _native
from ._arguments import (Address, Data, File, Names, Time, address, data_bytes, document, joined, path, picoseconds,
                         unsigned)
from ._errors import InputError
from ._options import Faults, native_options
from ._part import Part
from ._results import Audio, Finding, Level, Measurement, Midi, Result, Stream, Trace
from ._samples import mono_floats, whole_rate

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

__tracebackhide__ = True  # For pytest.

SomeBoard = TypeVar("SomeBoard", bound="Board")
Quantity = SupportsFloat | str

_open: "weakref.WeakSet[_native.Board]" = weakref.WeakSet()
os.register_at_fork(after_in_child=_open.clear)


@atexit.register
def _close_at_exit() -> None:
    while _native.dismiss_other_threads() > 0:
        time.sleep(0.005)
    with ExitStack() as closing:
        for board in list(_open):
            closing.callback(board.close)


def _window(start: Time, end: Time | None) -> tuple[int, int]:
    return picoseconds(start), 2**63 - 1 if end is None else picoseconds(end)


def _keep(parts: list[Part], part: Part) -> None:
    parts[:] = [*(each for each in parts if each._socket.in_use()), part]


class Board:
    """A built-in board or a board file, at power-on and with its firmware loaded.

    The keywords are the scenario keys and the options of `boardtwin run`. Where a method takes `**keys`, they are
    those of the scenario step of its name; write `for_`, `is_` and `from_` for Python's own words. Times are seconds,
    or text such as "250ms". Whatever lets time pass raises Lockup if the board locks up.
    """

    def __init__(self, board: File, firmware: File | None = None, *, odd: File | None = None,
                 base: SupportsIndex | None = None, symbols: File | None = None,
                 set: Mapping[str, object] | None = None, seed: SupportsIndex | None = None,
                 fill: int | str | None = None, fidelity: str | None = None, allow: Names = (), faults: Faults = (),
                 emulator: Names | None = None, trace: Names | None = None, bench: File | None = None,
                 record: File | None = None, replay: File | None = None, observe: Names | None = None,
                 parts: Sequence[type[Part]] = (), name: str | None = None) -> None:
        self._own_parts: list[Part] = []
        self._name = os.fspath(board)
        self._simulating = partial(_interrupts.deferred, bool(parts))
        self._native = _native.Board(path(board), native_options(locals(), partial(_keep, self._own_parts)))
        _open.add(self._native)

    def __repr__(self) -> str:
        return f"<boardtwin.Board {self._name!r}{', closed' if self.closed else ''}>"

    def __enter__(self: SomeBoard) -> SomeBoard:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def closed(self) -> bool:
        return self._native not in _open

    def close(self) -> None:
        """Lets go of the bench, writes its recording and what memories `save`, and frees the board."""
        _open.discard(self._native)
        self._native.close()

    # Letting time pass

    def run(self, duration: Time) -> None:
        with self._simulating():
            self._native.run_for(picoseconds(duration))

    def run_until(self, condition: Callable[[], object] | str | None = None, /, *, within: Time = 1.0,
                  every: Time = 1e-3, **keys: object) -> bool:
        """False if `within` passes first. Takes what expect() does, or a function to ask after each `every`."""
        if not (callable(condition) or isinstance(condition, str) or condition is None):
            raise TypeError(f"run_until() takes a function, not {condition!r}; is `lambda:` missing?")
        if callable(condition) and keys:
            raise TypeError(f"with a function, run_until() takes `within` and `every`, not `{min(keys)}`")
        with self._simulating():
            if callable(condition):
                return self._native.poll_until(condition, picoseconds(within), picoseconds(every))
            return self._native.run_until(document({"from": condition, **keys}), picoseconds(within))

    def expect(self, instrument: str | None = None, /, **keys: object) -> None:
        """Runs until the condition is met, or raises Failed: expect("synth", note_on="A3", within=0.6)."""
        self._step("expect", keys, from_=instrument)

    def never(self, instrument: str | None = None, /, **keys: object) -> None:
        """Raises Failed if the condition is met. With no `for_` or `within`, it stays on guard from now on."""
        self._step("never", keys, from_=instrument)

    def measure(self, **keys: object) -> Measurement:
        """Counts cycles, as in measure(from_="handler", to="handler_end"), or listens: measure(pitch="speaker")."""
        earlier = self.result().measurements
        self.step({"measure": keys})
        found = self.result().measurements
        for measurement in earlier:
            found.remove(measurement)
        return found[-1]

    # Acting

    def step(self, step: str | Mapping[str, object]) -> None:
        """Any step of a scenario, as YAML or as a dictionary."""
        with self._simulating():
            self._native.step(document(step))

    def _step(self, name: str, keys: dict[str, object], **own: object) -> None:
        self.step({name: own | keys})

    def play(self, source: "File | Audio | ArrayLike", rate: SupportsFloat | None = None, *, into: str | None = None,
             wait: bool = False, **keys: object) -> None:
        """Starts a file, or samples at `rate` a second. `into` is "mic" by default; `wait` runs to the end."""
        if isinstance(source, (str, os.PathLike)):
            if rate is not None:
                raise TypeError("a file has its own rate; name the input with `into`")
            return self._step("play", keys, into=into, file=source, wait=wait)
        if keys:
            raise TypeError(f"`{min(keys)}` is for files; scale or slice the samples instead")
        if isinstance(source, Audio):
            rate, source = source.rate if rate is None else rate, source.samples
        floats, hertz = mono_floats(source), whole_rate(rate)
        self._native.play(floats, hertz, into or "mic")
        if wait:
            self.run(len(floats) / 4 / hertz)

    def tone(self, pitch: Quantity, **keys: object) -> None:
        """Starts a sine: tone(220), or tone("A3", level="-12dB", for_=0.5)."""
        self._step("play", keys, tone=pitch)

    def send(self, data: str | Data | None = None, to: str = "terminal", **keys: object) -> None:
        """Queues text or bytes; or notes, as in send(to="midi_in", note="C3", for_=0.5)."""
        if data is not None and not keys:
            self._native.send(data.encode() if isinstance(data, str) else data_bytes(data), to)
        else:
            self._step("send", keys, to=to, **{"text" if isinstance(data, str) else "bytes": data})

    def press(self, key: Names, duration: Time | None = None, **keys: object) -> None:
        """Holds a button down for that long, or several."""
        self._step("press", keys, key=key, for_=duration)

    def hold(self, *keys: str) -> None:
        self.step({"hold": keys})

    def release(self, *keys: str) -> None:
        self.step({"release": keys})

    def reset(self, duration: Time | None = None) -> None:
        """Presses the button named `reset`."""
        self.step("reset" if duration is None else {"reset": duration})

    def power_cycle(self, duration: Time | None = None) -> None:
        self.step("power_cycle" if duration is None else {"power_cycle": duration})

    def set(self, parameters: Mapping[str, object]) -> None:
        """Changes parameters: set({"clock.frequency": "4MHz"})."""
        self.step({"set": parameters})

    def fault(self, **keys: object) -> None:
        """Starts a fault: fault(stuck="AS", level="high", for_=1e-3)."""
        self.step({"fault": keys})

    def force(self, nets: Names, value: SupportsIndex | None) -> None:
        """Holds logic nets at a number, the first being bit 0, over whatever else drives them. None lets go."""
        with self._simulating():
            self._native.force(joined(nets), None if value is None else unsigned(joined(nets), value, 64))

    def set_voltage(self, net: str, voltage: Quantity, **keys: object) -> None:
        """Holds an analog net or a microphone at a level: the `level` step."""
        self._step("level", keys, into=net, voltage=voltage)

    def write(self, at: Address, data: Data) -> None:
        """Changes RAM or ROM. An address is a number, a symbol, or text such as "buffer+2" or "D:$30"."""
        self._native.write(address(at), data_bytes(data))

    def write_int(self, at: Address, value: SupportsIndex, size: int = 1) -> None:
        """In the CPU's byte order. A negative value is written in two's complement."""
        number, bits = operator.index(value), 8 * size
        if size < 1 or not -(1 << bits - 1) <= number < 1 << bits:
            raise InputError(f"{number} does not fit a size of {size}", "give `size`, in bytes")
        self.write(at, number.to_bytes(size, "big" if self._native.big_endian() else "little", signed=number < 0))

    # Looking, which changes nothing

    @property
    def now(self) -> float:
        """Seconds since power-on."""
        return self._native.now()

    def level(self, net: str) -> Level:
        return self._native.level(net)

    def value(self, nets: Names) -> int:
        """The number that nets such as "LED0..LED7" hold. One that floats reads 1."""
        return self._native.value(joined(nets))

    def voltage(self, net: str) -> float:
        """Or the current, in a current loop."""
        return self._native.voltage(net)

    def read(self, at: Address, count: SupportsIndex) -> bytes:
        return self._native.read(address(at), unsigned("count", count, 32))

    def read_int(self, at: Address, size: int = 1, *, signed: bool = False) -> int:
        """In the CPU's byte order."""
        return int.from_bytes(self.read(at, size), "big" if self._native.big_endian() else "little", signed=signed)

    @property
    def registers(self) -> Mapping[str, int]:
        return MappingProxyType(self._native.registers())

    @property
    def symbols(self) -> Mapping[str, int]:
        return MappingProxyType(self._native.symbols())

    @property
    def nets(self) -> Sequence[str]:
        return self._native.nets()

    @property
    def parts(self) -> Mapping[str, str]:
        """Each part's name, with its type."""
        return MappingProxyType(self._native.parts())

    def part(self, name: str) -> Any:
        """The object of a part in Python, for reading. A later step may put a fresh one in its place."""
        parts = {part.name: part for part in reversed(self._own_parts) if part._socket.in_use()}
        if name not in parts:
            raise InputError(f"{self!r} has no part in Python named {name!r}", f"it has {', '.join(parts) or 'none'}")
        return parts[name]

    def received(self, instrument: str = "terminal", start: SupportsIndex = 0) -> Stream:
        """From byte number `start` on."""
        return self._native.received(instrument, unsigned("start", start, 63))

    def midi(self, instrument: str = "synth") -> Midi:
        return self._native.midi(instrument)

    # Looking back. These replay the run from power-on, so nothing need be asked for beforehand.

    def findings(self) -> list[Finding]:
        """With their causes. It replays only if there is a new one to explain."""
        with self._simulating():
            return self._native.findings()

    def result(self) -> Result:
        """The run so far. Its status is that of the last Failed or Lockup, if there has been one."""
        with self._simulating():
            return self._native.result()

    def traces(self, nets: Names, start: Time = 0.0, end: Time | None = None) -> dict[str, Trace]:
        """One for each net or range, from a single replay."""
        first, last = _window(start, end)
        with self._simulating():
            traces = self._native.trace(joined(nets), first, last)
        return {trace.name: replace(trace, end=min(last / 1e12, self.now)) for trace in traces}

    def trace(self, net: str, start: Time = 0.0, end: Time | None = None) -> Trace:
        """Of one net, or of a range such as "D0..D7"."""
        traces = self.traces(net, start, end)
        if len(traces) != 1:
            raise InputError(f"{net!r} gives {len(traces)} traces", "use traces() for several")
        return traces.popitem()[1]

    def audio(self, speaker: str = "speaker", start: Time = 0.0, end: Time | None = None) -> Audio:
        with self._simulating():
            return self._native.audio(speaker, *_window(start, end))

    def write_files(self, folder: File) -> list[Path]:
        """Writes what --out does, for the run so far: result.json, report.html, NAME.mid and the rest."""
        with self._simulating():
            return [Path(file) for file in self._native.write_files(path(folder))]
