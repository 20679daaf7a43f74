"""The JSON Schemas, judged by python-jsonschema."""

import json
import re
import subprocess
import unittest

import jsonschema
import yaml

from command import BOARDTWIN, ROOT, CommandTest, needs_unicorn

KINDS = ("board", "scenario", "bench")


def kind_of(document):
    if "steps" in document:
        return "scenario"
    return "bench" if "adapter" in document else "board" if "parts" in document else None


def step(text):
    return "{board: voice-midi, steps: [%s]}" % text


def part(text):
    return "{parts: {u1: {%s}}}" % text


class Schemas(CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.schemas = {kind: json.loads(subprocess.check_output([BOARDTWIN, "schema", kind])) for kind in KINDS}

    def errors(self, kind, document):
        return [error.message[:300] for error in jsonschema.Draft7Validator(self.schemas[kind]).iter_errors(document)]

    def test_each_is_a_schema_and_lies_with_the_boards(self):
        for kind, schema in self.schemas.items():
            jsonschema.Draft7Validator.check_schema(schema)
            file = BOARDTWIN.parent / f"share/boardtwin/schemas/{kind}.json"
            self.assertEqual(json.loads(file.read_text()), schema)
            used = set(re.findall(r'"#/definitions/(\w+)"', json.dumps(schema)))
            self.assertLessEqual(used, set(schema["definitions"]))
        self.assertIn("did you mean scenario?", self.boardtwin("schema", "scenaro", status=2).stderr)

    @needs_unicorn
    def test_every_shipped_file_and_every_whole_example_in_the_manual_is_valid(self):
        texts = {file: file.read_text() for folder in ("models/boards", "scenarios", "benchmarks")
                 for file in (ROOT / folder).rglob("*.yaml")}
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for n, text in enumerate(re.findall(r"```yaml\n(.*?)```", page.read_text(), re.DOTALL)):
                texts[f"{page.name} {n}"] = text
        del texts["python.md 0"]  # It has a part of the reader's own.
        seen = []
        for name, text in texts.items():
            document = yaml.load(text, yaml.CSafeLoader) or {}
            if kind := kind_of(document):
                seen.append(kind)
                with self.subTest(name):
                    self.assertEqual(self.errors(kind, document), [])
        self.assertGreater(min(map(seen.count, KINDS)), 10)

    def test_what_the_command_takes_in_other_spellings_is_valid(self):
        board = """
            parts:
              clock: {type: Oscillator, frequency: 8 mhz, pins: {out: CLK}}
              cpu: {type: 68000, pins: {"CLK, RESET, HALT": [CLK, RESET, HALT], VPA BERR BR BGACK IPL0..2: VCC}}
              ram: {type: memory_region, bus: cpu, kind: RAM, base: 0x0, size: $10000}
              pullups: {type: pullup, resistance: 4k7, pins: {P1 .. P3: DTACK RESET HALT}}
        """
        scenario = """
            board: Voice-MIDI
            fill: FF
            allow: Stuck_Poll
            emulator: no
            set: {amp: {gain: 50}}
            faults: {glitch: LED0, at: 1 ms}
            steps: [reset, {reset: true}, {power_cycle: }, {wait: 0}, {wait: 1e-3 Seconds}, {press: [reset]},
                    {level: {voltage: 100 mV}}, {expect: {net: VCC, is: HIGH}}]
        """
        self.boardtwin("boards", self.write("board.yaml", board))
        self.boardtwin("run", self.write("scenario.yaml", scenario))
        self.assertEqual(self.errors("board", yaml.safe_load(board)), [])
        self.assertEqual(self.errors("scenario", yaml.safe_load(scenario)), [])

    def test_slips_that_the_command_refuses_are_invalid(self):
        slips = {
            "scenario": [
                "{bord: voice-midi, steps: [{wait: 1s}]}", "{board: voice-mdi, steps: [{wait: 1s}]}",
                "{board: voice-midi}", step(""), "{board: voice-midi, format: 2, steps: [{wait: 1s}]}",
                "{board: voice-midi, allow: [stuck-pol], steps: [{wait: 1s}]}",
                "{board: voice-midi, set: {gain: 50}, steps: [{wait: 1s}]}",
                "{board: voice-midi, firmware: {even: a.bin, file: b.bin}, steps: [{wait: 1s}]}",
                *map(step, ["wiat: 1s", "wait: 100", "wait: 5Hz", "wait", "{wait: 1s, reset: 1ms}",
                            "expect: {text: OK}", "expect: {from: terminal, text: OK, whithin: 1s}",
                            "expect: {net: RESET, is: hi}", "expect: {from: terminal, text: OK, size: word}",
                            "send: {text: a}", "send: {to: terminal, text: a, bytes: 0D}", "tone: {into: mic}",
                            "write: {memory: 0, size: dword, value: 1}", "fault: {open: A1, by: 1us}"])],
            "board": [
                "{part: {}}", "{parts: {}}",
                *map(part, ["pins: {}", "type: MC6580", "type: oscillator, frequncy: 8MHz",
                            "type: oscillator, frequency: 8000000", "type: oscillator, pins: {OUTPUT: CLK}",
                            "type: LM386, gain: 2000", "type: memory_region, kind: flash",
                            "type: memory_region, size: big"])],
            "bench": [
                "{parts: [adc]}", "{adapter: arduino, parts: [adc]}", "{adapter: virtual, parts: [adc], baud: 9600}",
                "{adapter: virtual, parts: [adc], timing: fast}", "{adapter: virtual, parts: [adc], latency: 10}",
                "{adapter: virtual, parts: [adc], shadow: {count: 1}}"],
        }
        commands = {"scenario": ["run"], "board": ["boards"], "bench": ["hil", "wiring", "--board", "voice-midi"]}
        for kind, texts in slips.items():
            for text in texts:
                with self.subTest(text):
                    self.boardtwin(*commands[kind], self.write("slip.yaml", text), status=2)
                    self.assertNotEqual(self.errors(kind, yaml.safe_load(text)), [])

    def test_every_key_that_a_reader_lists_is_in_a_schema(self):
        """The parts, steps, faults and adapters come from tables, but each reader names its own keys."""
        readers = [file for folder in ("scenario", "audio", "search", "diagnose", "bench")
                   for file in (ROOT / "harness" / folder).rglob("*.cpp")] + [*(ROOT / "sim/board").glob("*.cpp")]
        lists = [found for file in readers for found in re.findall(r"keys\b[^;\n]*?\{(\"[^}]*)\}", file.read_text())]
        keys = set(re.findall(r'"(\w+)"', " ".join(lists)))
        self.assertGreater(len(keys), 60)
        self.assertEqual(keys - set(re.findall(r'"(\w+)": \{"description"', json.dumps(self.schemas))), set())


if __name__ == "__main__":
    unittest.main()
