"""Python's values as the text that scenarios have, so that one parser judges both."""

import json
import operator
import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from numbers import Integral, Real
from typing import SupportsFloat, SupportsIndex

from . import _native
from ._errors import InputError

__tracebackhide__ = True  # For pytest.

Time = SupportsFloat | str | timedelta
File = str | os.PathLike[str]
Address = SupportsIndex | str
Data = Iterable[SupportsIndex]
Names = str | Iterable[str]

LONGEST_S = 10 * 86400
# The unit of a plain number: by its key, and for a limit by the kind of condition.
UNITS = {key: unit for unit, keys in {
    "Hz": "frequency tone pitch",
    "V": "voltage brown_out",
    "s": "wait reset power_cycle for within after at every width by ramp latency lasts gap",
}.items() for key in keys.split()}
LIMITS = ("equals", "above", "below", "tolerance")


def picoseconds(time: Time) -> int:
    if isinstance(time, str):
        return _native.parse_time(time)
    if not isinstance(time, (timedelta, SupportsFloat)):
        raise TypeError(f"a time is seconds or text such as '250ms', not {type(time).__name__}")
    seconds = time.total_seconds() if isinstance(time, timedelta) else float(time)
    if not 0 <= seconds <= LONGEST_S:
        raise InputError(f"there is no time of {seconds:g} s", "give seconds, from 0 to 10 days")
    return round(seconds * 1e12)


def unsigned(what: str, number: SupportsIndex, bits: int) -> int:
    value = operator.index(number)
    if not 0 <= value < 1 << bits:
        raise InputError(f"{what} cannot be {value}", f"give a number from 0 to {(1 << bits) - 1}")
    return value


def address(place: Address) -> str:
    return place if isinstance(place, str) else f"${unsigned('an address', place, 32):X}"


def joined(names: Names) -> str:
    return names if isinstance(names, str) else " ".join(names)


def data_bytes(data: Data) -> bytes:
    """bytes() itself would take 5 for five zeros, and an array of wider integers for its memory."""
    return bytes(iter(data))


def path(file: File) -> bytes:
    encoded = os.fsencode(file)
    if not encoded or b"\0" in encoded:
        raise InputError(f"{os.fspath(file)!r} is no file name")
    return encoded


def scalar(value: object, unit: str = "") -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (bytes, bytearray)):
        return value.hex(" ")
    if isinstance(value, timedelta):
        return f"{value.total_seconds()!r}s"
    if isinstance(value, Real):
        return f"{int(value) if isinstance(value, Integral) else float(value)!r}{unit}"
    raise TypeError(f"{value!r} is neither text nor a number")


def _tree(value: object, unit: str = "") -> object:
    if isinstance(value, Mapping):
        entries = {str(key).removesuffix("_"): entry for key, entry in value.items() if entry is not None}
        if isinstance(entries.get("text"), (bytes, bytearray)):
            entries["bytes"] = entries.pop("text")
        if not isinstance(entries.get("bytes", ""), str):
            entries["bytes"] = data_bytes(entries["bytes"])
        judged = next((UNITS[key] for key in ("voltage", "frequency", "pitch", "latency") if key in entries), unit)
        return {key: _tree(entry, judged if key in LIMITS else UNITS.get(key, "")) for key, entry in entries.items()}
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes, bytearray)):
        return [_tree(item, unit) for item in value]
    return scalar(value, unit)


def document(keys: str | Mapping[str, object]) -> bytes:
    """A step, a condition or a fault. A key may end in an underscore, as `for_` must; one that is None is left out."""
    return os.fsencode(keys if isinstance(keys, str) else json.dumps(_tree(keys), ensure_ascii=False))
