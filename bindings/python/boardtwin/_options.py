"""The keywords that Board() and run_scenario() share, as the extension takes them."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _interrupts
from ._arguments import document, joined, path, scalar, unsigned
from ._part import Declaration, Part

__tracebackhide__ = True  # For pytest.

Fault = str | Mapping[str, object]
Faults = Fault | Iterable[Fault]

CONVERSIONS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("firmware", "odd", "symbols", "bench", "record", "replay"), path),
    **dict.fromkeys(("name", "fill", "fidelity"), lambda value: os.fsencode(scalar(value))),
    **dict.fromkeys(("emulator", "trace", "observe"), joined),
    "base": lambda base: unsigned("base", base, 32),
    "seed": lambda seed: unsigned("seed", seed, 64),
    "set": lambda values: {str(name): os.fsencode(scalar(value)) for name, value in dict(values).items()},
    "allow": lambda kinds: joined(kinds).replace(",", " ").split(),
    "faults": lambda faults: [document(each) for each in ([faults] if isinstance(faults, (str, Mapping)) else faults)],
}


def native_options(keywords: Mapping[str, Any], made: Callable[[Part], None] = lambda part: None) -> dict[str, object]:
    """`keywords` may hold other things too. `made` is told of each part in Python that a board makes."""
    options = {key: convert(keywords[key]) for key, convert in CONVERSIONS.items() if keywords.get(key) is not None}
    return {**options, "parts": [Declaration(kind, made) for kind in keywords["parts"]], "poll": _interrupts.poll}
