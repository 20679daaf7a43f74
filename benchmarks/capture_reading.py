"""Decode a capture of 100 M samples, beside sigrok-cli."""

import json
import zipfile
from pathlib import Path

from measuring import BOARDTWIN, Table, usage

SAMPLES = 100_000_000
SAMPLES_A_BIT = 32  # MIDI, at 1 MHz


def write_session(path: Path) -> bytes:
    """16 channels, of which the first carries MIDI and the second a clock. Gives the bytes that it holds."""
    message = b"\x90\x3C\x7F"
    bits = "1" + "".join("0" + f"{byte:08b}"[::-1] + "1" for byte in message)
    levels = "".join(bit * SAMPLES_A_BIT for bit in bits).ljust(10_000, "1")
    period = b"".join(bytes([int(level) | i & 2, 0]) for i, level in enumerate(levels))
    chunk = period * 200
    chunks = 2 * SAMPLES // len(chunk)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[device 1]\ncapturefile=logic-1\ntotal probes=16\nsamplerate=1 MHz\n"
                                     "probe1=RX\nprobe2=CLK\nunitsize=2\n")
        for number in range(chunks):
            archive.writestr(f"logic-1-{number + 1}", chunk)
    return message * 200 * chunks


def measure(table: Table, folder: Path) -> None:
    path = folder / "long.sr"
    sent = write_session(path)
    seconds, peak = usage([BOARDTWIN, "capture", "decode", str(path), "--uart", "RX:31250", "--json"], folder,
                          statuses=(0,))
    ours = (folder / "stdout").read_bytes()
    peer_seconds, peer_peak = usage(["sigrok-cli", "-i", str(path), "-P", "uart:rx=RX:baudrate=31250", "-B", "uart=rx"],
                                    folder, statuses=(0,))
    theirs = (folder / "stdout").read_bytes()
    if not sent == theirs == bytes.fromhex(json.loads(ours)["runs"][0]["streams"]["uart"]["hex"]):
        raise RuntimeError("the capture decodes to other bytes than it holds")
    table.row("Decoding a capture of 100 M samples", seconds, "CPU s")
    table.row("  peak memory", peak, "MB", most=200)
    table.row("  sigrok-cli, the same file", peer_seconds, "CPU s")
    table.row("  its peak memory", peer_peak, "MB")
