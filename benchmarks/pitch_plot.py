"""Reads the pitch display's picture back, by the scale that docs/papers.md gives, and scores it."""

import math
import struct
import zlib
from pathlib import Path

BLOCK_S = 1320 / 44100
LEFT, COLUMNS, ROW_OF_100_HZ, ROWS_IN_OCTAVE = 64, 1200, 408, 120
YELLOW = b"\xff\xff\x00"


def read_png(path: Path) -> tuple[list[bytes], list[bytes]]:
    """The rows and the palette of an 8-bit picture whose rows are not filtered."""
    data = path.read_bytes()
    chunks: dict[bytes, bytes] = {}
    at = 8
    while at < len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind] = chunks.get(kind, b"") + data[at + 8:at + 8 + length]
        at += 12 + length
    width, height, depth, colour_type = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    pixels = zlib.decompress(chunks[b"IDAT"])
    if (depth, colour_type, pixels[::width + 1]) != (8, 3, bytes(height)):
        raise ValueError(f"{path} is another kind of PNG")
    rows = [pixels[y * (width + 1) + 1:(y + 1) * (width + 1)] for y in range(height)]
    return rows, [chunks[b"PLTE"][i:i + 3] for i in range(0, len(chunks[b"PLTE"]), 3)]


def plotted(path: Path) -> dict[int, float]:
    """Hertz, for each column that has a dot."""
    rows, palette = read_png(path)
    yellow = palette.index(YELLOW)
    dots: dict[int, list[int]] = {}
    for y, row in enumerate(rows):
        x = -1
        while (x := row.find(yellow, x + 1)) >= 0:
            dots.setdefault(x - LEFT, []).append(y)
    return {column: 100 * 2 ** ((ROW_OF_100_HZ - sum(ys) / len(ys)) / ROWS_IN_OCTAVE) for column, ys in dots.items()}


def cents(hertz: float, reference: float) -> float:
    return abs(1200 * math.log2(hertz / reference))


def score(picture: Path, labels: Path) -> tuple[int, int, int, int]:
    """For a recording played from power-on, by the label nearest the middle of each block: the blocks above 100 Hz that
    are plotted within 50 cents, and all of those; then the unvoiced blocks that have a dot, and all of those."""
    track = [(float(line.split(",")[0]), float(line.split(",")[1])) for line in labels.read_text().split()]
    step = (track[-1][0] - track[0][0]) / (len(track) - 1)
    wanted = [track[round(((block + 0.5) * BLOCK_S - track[0][0]) / step)][1]
              for block in range(int(track[-1][0] / BLOCK_S))]
    dots = plotted(picture)
    voiced = [block in dots and cents(dots[block], hertz) <= 50 for block, hertz in enumerate(wanted) if hertz > 100]
    unvoiced = [block in dots for block, hertz in enumerate(wanted) if hertz == 0]
    return sum(voiced), len(voiced), sum(unvoiced), len(unvoiced)
