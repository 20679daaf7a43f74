"""Input that must be refused at once and in little memory. The tests check the refusals, and a benchmark times them."""

import io
import resource
import struct
import zipfile
import zlib
from pathlib import Path
from typing import Callable, NamedTuple

MEMORY_CAP = 1_000_000 * 1024  # ulimit -v 1000000
Files = dict[str, bytes]


class Absurdity(NamedTuple):
    name: str
    files: Callable[[], Files]
    arguments: str
    complaint: str  # A regular expression, from the file's name on.

    def write(self, folder: Path) -> list[str]:
        for name, content in self.files().items():
            (folder / name).write_bytes(content)
        return self.arguments.split()


def cap_memory(most: int = MEMORY_CAP) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (most, most))


def parts(*lines: str) -> bytes:
    return ("parts:\n" + "".join(f"  {line}\n" for line in lines)).encode()


def scenario(name: str, text: str, complaint: str, board: bytes = b"") -> Absurdity:
    return Absurdity(name, lambda: {"s.yaml": text.encode(), "b.yaml": board}, "run s.yaml", complaint)


def board(name: str, lines: list[str], complaint: str) -> Absurdity:
    return Absurdity(name, lambda: {"b.yaml": parts(*lines)}, "run --board b.yaml --for 1s", complaint)


def image(name: str, content: Callable[[], bytes], complaint: str, more: str = "") -> Absurdity:
    return Absurdity(name, lambda: {"image": content()}, "run --board voice-midi --for 1s --firmware image " + more,
                     complaint)


def session(name: str, entry: str, mebibytes: int, complaint: str) -> Absurdity:
    return Absurdity(name, lambda: {"a.sr": zip_bomb(entry, mebibytes)}, "capture decode a.sr --uart RX:9600",
                     complaint)


def aliases(shape: str) -> str:
    return "a0: &a0 {x: 1}\n" + "".join(f"a{i + 1}: &a{i + 1} {shape % (f'*a{i}, ' * 9)}\n" for i in range(30))


def inverter(name: str, source: str, output: str) -> str:
    return f"{name}: {{type: 74LS04, pins: {{1A: {source}, 1Y: {output}}}}}"


def hex_record(kind: int, data: bytes) -> bytes:
    body = bytes([len(data), 0, 0, kind]) + data
    return f":{body.hex()}{-sum(body) & 0xFF:02x}\n".encode()


def zip_bomb(entry: str, mebibytes: int) -> bytes:
    """A sigrok session in which one entry is zeros, of under 4 GiB. Its checksum is wrong, to save time."""
    packer = zlib.compressobj(9, zlib.DEFLATED, -15)
    piece = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    entries = {"version": b"2", "logic-1-1": b"\1",
               "metadata": b"[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nprobe1=RX\nunitsize=1\n"}
    del entries[entry]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in {**entries, entry: piece * mebibytes + packer.flush()}.items():
            archive.writestr(name, content)
        local = archive.getinfo(entry).header_offset
    data = bytearray(out.getvalue())
    for method in (local + 8, data.rindex(b"PK\1\2") + 10):
        struct.pack_into("<H", data, method, zipfile.ZIP_DEFLATED)
        struct.pack_into("<I", data, method + 14, mebibytes << 20)
    return bytes(data)


# Its gate feeds itself while the button is down.
GATED_RING = parts("s: {type: button, pins: {OUT: UP}}", "p: {type: pullup, pins: {P1: UP}}",
                   inverter("i", "UP", "DOWN"), "u: {type: 74LS00, pins: {1A 1B 1Y: DOWN RING RING}}")
VOICE = "board: voice-midi\nsteps:\n"

ABSURDITIES = [
    scenario("alias bomb", aliases("[%s]"), r"s.yaml:\d+: aliases expand"),
    scenario("merge-key bomb", aliases("{<<: [%s]}"), r"s.yaml:\d+: aliases expand"),
    scenario("a list of a million", "[" + "a," * 1_000_000 + "]", "s.yaml:1: .* commas"),
    scenario("half a million lines", "- a\n" * 500_000, "s.yaml:350001: .* lines"),
    scenario("deep brackets", "[" * 2_000_000, "s.yaml:1: .* nested"),
    scenario("deep lists", "- " * 1_000_000, "s.yaml:1: .* nested"),
    scenario("a wide range", VOICE + "- expect: {net: A0..A99999999, equals: 1}", "s.yaml:3: .* not a range"),
    scenario("a long range", VOICE + f"- expect: {{net: {'A1' * 99999}..{'B1' * 99999}, equals: 1}}",
             "s.yaml:3: .* not a range"),
    scenario("a long wait", VOICE + "- wait: 1e30s", "s.yaml:3: .* too long"),
    scenario("a stuck 1e300 V", VOICE + "- fault: {stuck: MICAMP, level: 1e300V}", "s.yaml:3: .* too high"),
    scenario("a loop that a switch closes", "board: b.yaml\nsteps: [wait: 1ms, press: s]",
             r"b.yaml:5: .* RING never settles \(at 1 ms\)", GATED_RING),
    scenario("a loop that a fault closes", "board: b.yaml\nsteps: [wait: 1ms, fault: {short: UP DOWN}, wait: 1ms]",
             r"b.yaml:\d: .* never settles \(at 1 ms\)", GATED_RING),
    scenario("a loop with a delay of 1 ps", "board: b.yaml\nfaults: {delay: RING, by: 1ps}\nsteps: [press: s]",
             "b.yaml:5: net RING switches at over 1 GHz", GATED_RING),
    board("a clock of 0 Hz", ["c: {type: oscillator, frequency: 0Hz}"], "b.yaml:2: c.frequency cannot be"),
    board("a clock of 1000 GHz", ["c: {type: oscillator, frequency: 1000GHz}"], "b.yaml:2: c.frequency cannot be"),
    board("a loop among 2,000 parts", [inverter(f"u{i}", "RING", "NC" if i else "RING") for i in range(2000)],
          r"b.yaml:\d+: .* never settles"),
    board("a loop through an ideal optocoupler",
          ["l: {type: current_loop, pins: {IN: X, LOOP: L}}", inverter("u", "Y", "X"),
           "p: {type: pullup, pins: {P1: Y}}",
           "o: {type: optocoupler, turn_on: 0, turn_off: 0, pins: {LOOP: L, OUT: Y}}"], r"b.yaml:\d: .* over 1 GHz"),
    board("a memory of 4 GiB", ["m: {type: memory_region, size: 4096M}"], "b.yaml:2: m.size cannot be"),
    *(board(f"500 large of {kind.split(',')[0]}", [f"m{i}: {{type: {kind}}}" for i in range(500)],
            r"b.yaml:\d+: .* over 256 MiB")
      for kind in ("memory_region, size: 16M", "bus_ram, size: 16M", "frame_buffer, width: 2048, height: 2048")),
    image("an image spread over 4 GiB",
          lambda: b"".join(hex_record(4, i.to_bytes(2, "big")) + hex_record(0, b"a") for i in range(65536)),
          r"image:\d+: .* outside memory"),
    image("an image of 65 MiB", lambda: bytes(65 << 20), "image: the file is too large"),
    image("halves of 33 MiB", lambda: bytes(33 << 20), "image: the halves are over the limit", "--odd image"),
    session("zip bomb in the samples", "logic-1-1", 4000, "a.sr: .* ZIP bomb"),
    session("zip bomb in the metadata", "metadata", 4000, "a.sr: .* over the limit"),
]
