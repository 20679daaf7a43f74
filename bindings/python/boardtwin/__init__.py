"""Runs unmodified firmware on a simulated microprocessor board. docs/python.md is the manual.

    with boardtwin.Board("voice-midi") as board:
        board.play("voice.wav", wait=True)
        print(board.midi().notes)

The names below are public, and modules that begin with an underscore are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Audio", "Board", "Cause", "Choice", "Error", "Failed", "Finding", "InputError", "Integer", "Lockup",
           "Measurement", "Midi", "MidiMessage", "Note", "Parameter", "Part", "Pins", "Result", "Stream",
           "Timer", "Trace", "boards", "find_scenarios", "plot", "run_scenario"]

if TYPE_CHECKING:
    from ._board import Board
    from ._errors import Error, Failed, InputError, Lockup
    from ._part import Choice, Integer, Parameter, Part, Pins, Timer
    from ._plot import plot
    from ._results import Audio, Cause, Finding, Measurement, Midi, MidiMessage, Note, Result, Stream, Trace
    from ._scenarios import boards, find_scenarios, run_scenario

    __version__: str
else:
    # Every pytest run on the machine imports this package for its plugin, so the simulator is loaded on first use.
    def __getattr__(name):
        if name == "__version__":
            return import_module("._native", __name__).version()
        if name in __all__:
            for module in ("_errors", "_results", "_plot", "_part", "_scenarios", "_board"):
                if value := vars(import_module(f".{module}", __name__)).get(name):
                    globals()[name] = value
                    return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
