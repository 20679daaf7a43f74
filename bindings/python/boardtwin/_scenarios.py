"""What needs no open board."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import SupportsIndex

from . import _interrupts, _native
from ._arguments import File, Names, path
from ._options import Faults, native_options
from ._part import Part
from ._results import Result

__tracebackhide__ = True  # For pytest.


def run_scenario(file: File, *, out: File | None = None, firmware: File | None = None, odd: File | None = None,
                 base: SupportsIndex | None = None, symbols: File | None = None,
                 set: Mapping[str, object] | None = None, seed: SupportsIndex | None = None,
                 fill: int | str | None = None, fidelity: str | None = None, allow: Names = (), faults: Faults = (),
                 emulator: Names | None = None, trace: Names | None = None, bench: File | None = None,
                 record: File | None = None, replay: File | None = None, parts: Sequence[type[Part]] = (),
                 name: str | None = None) -> Result:
    """As `boardtwin run FILE` with these options. A failure or a lockup is in the result; errors are raised."""
    options = native_options(locals())
    with _interrupts.deferred(bool(parts)):
        return _native.run_scenario(path(file), options, b"" if out is None else path(out))


def find_scenarios(folder: File) -> list[Path]:
    """The scenarios anywhere under a folder, as `boardtwin run FOLDER` finds them."""
    return [Path(file) for file in _native.find_scenarios(path(folder))]


def boards() -> list[str]:
    """The names of the built-in boards."""
    return _native.boards()
