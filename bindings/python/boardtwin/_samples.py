"""Arrays of audio, as the one channel of 32-bit floats that the simulator plays."""

from typing import SupportsFloat

from ._errors import InputError
from ._optional import need

__tracebackhide__ = True  # For pytest.

MOST_CHANNELS = 8
HIGHEST_LEVEL = 1000


def mono_floats(samples: object) -> bytes:
    """Integers have the full scale that they have in a WAV file. Channels are averaged, as a file's are."""
    numpy = need("numpy", "playing samples")
    array = numpy.asarray(samples)
    kind, bits = array.dtype.kind, 8 * array.dtype.itemsize
    if kind not in "fiub" or (kind in "iu" and bits > 32):
        raise InputError(f"samples of type {array.dtype} have no full scale",
                         "give floats, where 1 is full scale, or integers of 8, 16 or 32 bits")
    if array.size == 0 or not (array.ndim == 1 or (array.ndim == 2 and min(array.shape) <= MOST_CHANNELS)):
        raise InputError(f"an array of shape {array.shape} is no audio",
                         f"give samples, or up to {MOST_CHANNELS} channels of them as rows or columns")
    if array.ndim == 2:
        array = array.mean(axis=int(array.shape[0] >= array.shape[1]), dtype="f8")
    if kind in "iu":
        array = array / 2.0 ** (bits - 1) - (kind == "u")
    if not -HIGHEST_LEVEL <= array.min() <= array.max() <= HIGHEST_LEVEL:
        raise InputError(f"these samples go from {array.min():g} to {array.max():g}",
                         "floats have a full scale of 1; divide those that were 16-bit integers by 32768")
    return bytes(array.astype("=f4").tobytes())


def whole_rate(rate: SupportsFloat | None) -> int:
    if rate is None:
        raise TypeError("samples need their `rate`, in hertz")
    if not (float(rate).is_integer() and 100 <= float(rate) <= 10e6):
        raise InputError(f"there is no sample rate of {rate}", "give whole hertz, from 100 to 10 million")
    return int(float(rate))
