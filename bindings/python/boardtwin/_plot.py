"""Traces, audio, MIDI and streams, one under another."""

from collections.abc import Mapping
from typing import Any

from ._optional import need
from ._results import Audio, Midi, Stream, Trace, note_name

Plottable = Trace | Audio | Midi | Stream


def plot(*things: Plottable | Mapping[str, Plottable], title: str = "") -> Any:
    """Gives a Matplotlib figure with a row for each, on one axis of time. A dictionary's keys label its rows."""
    rows = [row for thing in things for row in (thing.items() if isinstance(thing, Mapping) else [("", thing)])]
    if not rows or not all(isinstance(thing, (Trace, Audio, Midi, Stream)) for _, thing in rows):
        raise TypeError("plot() takes what a board's trace(), traces(), audio(), midi() and received() give")
    heights = [0.7 if _is_one_bit(thing) else 1.8 for _, thing in rows]
    figure, grid = need("matplotlib.pyplot", "plots").subplots(
        len(rows), squeeze=False, sharex=True, figsize=(10, 0.9 + sum(heights)), layout="constrained",
        gridspec_kw={"height_ratios": heights})
    end = max(_end_of(thing) for _, thing in rows)
    for (label, thing), axes in zip(rows, grid[:, 0]):
        own_label = _draw(axes, thing, end)
        axes.set_ylabel(label or own_label, rotation=0, ha="right", va="center", parse_math=False)
        axes.grid(alpha=0.3)
        axes.set_axisbelow(True)
        axes.margins(x=0.01)
    grid[-1, 0].set_xlabel("time (s)")
    figure.align_ylabels()
    if title:
        figure.suptitle(title)
    return figure


def _is_one_bit(thing: Plottable) -> bool:
    return isinstance(thing, Trace) and not thing.analog and not (thing.values > 1).any()


def _end_of(thing: Plottable) -> float:
    if isinstance(thing, Trace):
        return thing.end
    times = [message.time for message in thing] if isinstance(thing, Midi) else thing.times
    return float(times[-1]) if len(times) else 0.0


def _draw(axes: Any, thing: Plottable, end: float) -> str:
    """Gives the row's label."""
    if isinstance(thing, Trace):
        _draw_trace(axes, thing)
        return thing.name
    if isinstance(thing, Audio):
        axes.plot(thing.times, thing.samples, linewidth=0.6)
        return "audio"
    if isinstance(thing, Midi):
        _draw_notes(axes, thing, end)
        return "notes"
    axes.plot(thing.times, list(thing.data), ".")
    return "bytes"


def _draw_trace(axes: Any, trace: Trace) -> None:
    if trace.analog or len(trace) == 0:
        axes.plot(trace.times, trace.values, linewidth=0.6)
        return
    numpy = need("numpy", "plots")
    times, values = numpy.append(trace.times, trace.end), numpy.append(trace.values, trace.values[-1])
    axes.step(times, values, where="post", linewidth=1)
    # Shade where a net floats or is contended.
    axes.broken_barh([(times[i], times[i + 1] - times[i]) for i in numpy.flatnonzero(numpy.isnan(trace.values))],
                     (0, 1), transform=axes.get_xaxis_transform(), color="tab:red", alpha=0.2, linewidth=0)
    if _is_one_bit(trace):
        axes.set(ylim=(-0.2, 1.2), yticks=(0, 1))
    else:
        axes.yaxis.get_major_locator().set_params(integer=True)


def _draw_notes(axes: Any, midi: Midi, end: float) -> None:
    notes = midi.notes
    numbers = [note.number for note in notes]
    axes.barh(numbers, [(end if note.end is None else note.end) - note.start for note in notes],
              left=[note.start for note in notes], height=0.8, edgecolor="C0")
    axes.use_sticky_edges = False
    axes.set_ylim(min(numbers, default=60) - 2, max(numbers, default=60) + 2)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.yaxis.set_major_formatter(lambda number, _: note_name(round(number)))
