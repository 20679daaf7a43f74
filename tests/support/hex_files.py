"""Writes the images that tests make without an assembler."""

import struct


def record(kind, offset, data):
    body = struct.pack(">BHB", len(data), offset, kind) + data
    return f":{body.hex().upper()}{-sum(body) & 0xFF:02X}\n"


def intel_hex(pieces):
    """`pieces` maps addresses to bytes. None may cross a multiple of 64 KiB."""
    text = ""
    for start, data in sorted(pieces.items()):
        if start > 0xFFFF:
            text += record(4, 0, struct.pack(">H", start >> 16))
        text += "".join(record(0, (start + at) & 0xFFFF, data[at:at + 16]) for at in range(0, len(data), 16))
    return text + record(1, 0, b"")
