"""Parts that are written in Python."""

from __future__ import annotations

import copy
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, SupportsIndex, TypeVar, get_args

from ._arguments import Time, picoseconds, scalar, unsigned
from ._errors import InputError
from ._results import Level, Severity

if TYPE_CHECKING:
    from ._native import Socket

__tracebackhide__ = True  # For pytest.

PinKind = Literal["input", "output", "tri_state", "open_drain", "bidirectional", "analog_in", "analog_out"]
Value = TypeVar("Value")


def _place(what: str, word: str, words: Sequence[str]) -> int:
    """The extension takes an enumeration by its place."""
    if word not in words:
        raise InputError(f"{word!r} is no {what}", f"give one of {', '.join(words)}")
    return words.index(word)


class Pins:
    """One pin, or up to 64 that carry a number, such as "D0..D7". By default the attribute's name is the pin's."""

    _socket: Socket
    _number: int

    def __init__(self, kind: PinKind, names: str = "", *, family: Literal["hc", "ls", "cmos", "nmos"] = "hc") -> None:
        self._kind = _place("kind of pin", kind, get_args(PinKind))
        self.names, self.family = names, family

    def __set_name__(self, owner: type, name: str) -> None:
        self.names = self.names or name

    def __bool__(self) -> bool:
        return self.value != 0

    @property
    def value(self) -> int:
        """The first pin is bit 0. One that floats reads 1."""
        return self._socket.read(self._number)

    @property
    def level(self) -> Level:
        return self._socket.level(self._number)

    @property
    def voltage(self) -> float:
        return self._socket.voltage(self._number)

    def drive(self, value: SupportsIndex) -> None:
        """The nets follow once the part's method has returned. An open-drain pin that is driven high lets go."""
        self._socket.drive(self._number, unsigned(self.names, value, 64))

    def drive_voltage(self, volts: float) -> None:
        self._socket.drive_voltage(self._number, volts)

    def release(self) -> None:
        self._socket.release(self._number)


class _Setting(Generic[Value]):
    """On a part it reads as the value that the board file or `set` has given."""

    def __init__(self, initial: object, unit: str = "", least: float | None = None, most: float | None = None,
                 choices: Sequence[str] = ()) -> None:
        self.initial = scalar(initial, "" if unit == "integer" else unit)
        self.unit, self.choices = unit, choices
        self.least = -sys.float_info.max if least is None else least
        self.most = sys.float_info.max if most is None else most

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    if TYPE_CHECKING:
        def __get__(self, part: Part | None, owner: type) -> Value: ...

    def _read(self, socket: Socket) -> object:
        if self.choices:
            return socket.choice(self.name)
        return int(socket.number(self.name)) if self.unit == "integer" else socket.number(self.name)


class Parameter(_Setting[float]):
    """A number in base units."""

    def __init__(self, initial: float | str, unit: Literal["", "s", "Hz", "V", "A", "ohm", "F", "H"] = "", *,
                 least: float | None = None, most: float | None = None) -> None:
        super().__init__(initial, unit, least, most)


class Integer(_Setting[int]):
    """A parameter that is a whole number."""

    def __init__(self, initial: int, *, least: int | None = None, most: int | None = None) -> None:
        super().__init__(initial, "integer", least, most)


class Choice(_Setting[str]):
    """A parameter that is one of these words; by default the first."""

    def __init__(self, initial: str, *others: str) -> None:
        super().__init__(initial, choices=(initial, *others))


class Timer:
    """From Part.timer()."""

    def __init__(self, socket: Socket, number: int) -> None:
        self._socket, self._number = socket, number

    def after(self, delay: Time) -> None:
        """Replaces any earlier request."""
        self._socket.after(self._number, picoseconds(delay))

    def cancel(self) -> None:
        self._socket.cancel(self._number)


class Part:
    """Derive from this, and declare Pins and parameters as class attributes. The class's name is its `type` in a board.

    The board makes the objects, and a fresh one for each replay. A part must do the same each time, so its state
    belongs in the object and its noise comes from `seed`. watch(), timer() and serve() are for __init__, which takes no
    arguments.
    """

    name: str  #: Its name on the board.
    seed: int  #: Depends on the run's seed and on that name.
    _socket: Socket

    def configure(self) -> None:
        """Called before the first power_on(), and after each change of a parameter."""

    def power_on(self) -> None:
        """Called at time 0, and after each power cycle."""

    def power_off(self) -> None:
        """Called once the pins have let go and the timers are cancelled."""

    @property
    def now(self) -> float:
        return self._socket.now()

    def watch(self, pins: Pins | Sequence[Pins], action: Callable[[], object]) -> None:
        """Calls `action` after each change of any of these pins: each edge of a clock too, and each analog sample."""
        self._socket.watch(" ".join(each.names for each in ([pins] if isinstance(pins, Pins) else pins)), action)

    def timer(self, action: Callable[[], object]) -> Timer:
        return Timer(self._socket, self._socket.add_timer(action))

    def serve(self, data: Pins, *, address: Pins | None = None, read_when: str = "", write_when: str = "",
              read: Callable[[int], SupportsIndex] | None = None, write: Callable[[int, int], object] | None = None,
              after_read: Callable[[int], object] | None = None) -> None:
        """Puts the part on a CPU's bus, as registers of one byte. `read_when` is such as "CS=0 RW=1".

        read(address) must change nothing, as monitors call it too; what a CPU's read sets off goes in `after_read`.
        """
        name = self.name

        def read_byte(at: int) -> int:
            return unsigned(f"register {at} of {name}", read(at) if read else 0, 8)

        self._socket.serve(read_when, write_when, "" if address is None else address.names, data.names,
                           read_byte if read else None, write, after_read)

    def report(self, message: str, kind: str = "chip-misuse", severity: Severity = "warning") -> None:
        """Adds a finding. A fatal one is a lockup."""
        self._socket.report(kind, _place("severity", severity, get_args(Severity)), message)

    if not TYPE_CHECKING:
        def __setattr__(self, name: str, value: object) -> None:
            if isinstance(getattr(type(self), name, None), Pins):
                raise AttributeError(f"pins cannot be assigned to; use self.{name}.drive(value)")
            super().__setattr__(name, value)

    def _take_parameters(self) -> None:
        for name, setting in _declared(type(self), _Setting).items():
            vars(self)[name] = setting._read(self._socket)

    def _configure(self) -> None:
        self._take_parameters()
        self.configure()


def _declared(part: type[Part], kind: type[Value]) -> dict[str, Value]:
    members = {name: member for base in reversed(part.__mro__) for name, member in vars(base).items()}
    return {name: member for name, member in members.items() if isinstance(member, kind)}


class Declaration:
    """A class of parts, as the extension reads it."""

    def __init__(self, kind: type[Part], made: Callable[[Part], None]) -> None:
        if not (isinstance(kind, type) and issubclass(kind, Part)):
            raise TypeError(f"`parts` takes classes that derive from boardtwin.Part, not {kind!r}")
        self._kind, self._made = kind, made
        self.name = kind.__name__
        self.summary = (kind.__doc__ or "").strip().partition("\n")[0]
        self.pins = list(_declared(kind, Pins).values())
        self.parameters: list[_Setting[Any]] = list(_declared(kind, _Setting).values())

    def make(self, socket: Socket) -> Part:
        part = self._kind.__new__(self._kind)
        vars(part).update(_socket=socket, name=socket.name(), seed=socket.seed())
        for name, declared in _declared(self._kind, Pins).items():
            pins = vars(part)[name] = copy.copy(declared)
            pins._socket, pins._number = socket, socket.add_pins(pins.names)
        part._take_parameters()
        self._kind.__init__(part)
        self._made(part)
        return part
