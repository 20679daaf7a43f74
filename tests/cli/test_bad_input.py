"""Bad input gets exit status 2, and a message with its file, its line and a hint."""

import json
import subprocess
import unittest
import wave

from command import REFERENCE, CommandTest, needs_reference


def s_record(address, data, checksum=None):
    body = bytes([len(data) + 4]) + address.to_bytes(3, "big") + data
    return f"S2{body.hex().upper()}{~sum(body) & 0xFF if checksum is None else checksum:02X}\n"


VECTORS = s_record(0, bytes.fromhex("0000400000000400"))
LOOP = s_record(0x400, bytes.fromhex("60FE"))


class Refusals:
    def assertRefused(self, arguments, place, *words):
        done = self.boardtwin(*arguments, status=2)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, rf"^\S*{place}: .*\n  hint: \S")
        for word in words:
            self.assertIn(word, done.stderr)

    def assertImageRefused(self, image, place, *words):
        self.assertRefused(["run", "--board", "voice-midi", "--for", "1s", "--firmware", image], place, *words)


class Firmware(Refusals, CommandTest):
    def test_a_bad_checksum(self):
        self.write("a.s68", VECTORS + s_record(0x400, b"\x60\xfe", checksum=0))
        self.assertImageRefused("a.s68", "a.s68:2", "checksum")

    def test_an_image_outside_memory(self):
        for address in (0x4000, 0x8000, 0x10000, 0x20400):
            self.write("a.s68", VECTORS + LOOP + s_record(address, b"\x12"))
            self.assertImageRefused("a.s68", "a.s68:3", f"${address:06X} is outside memory", "$000000-$003FFF")
        self.write("big.bin", bytes.fromhex("0000400000000400") + bytes(0x4000))
        self.assertImageRefused("big.bin", "big.bin", "$004000 is outside memory")

    def test_an_image_for_another_cpu(self):
        self.write("host.s", "nop\n")
        subprocess.run("as host.s -o host.o && ld -e0 -Ttext=0 host.o -o host.elf", shell=True, cwd=self.folder,
                       check=True)
        self.assertImageRefused("host.elf", "host.elf", "another CPU")
        self.write("8051.hex", ":0C000000020003759055B29080FC0000D7\n:00000001FF\n")
        self.assertImageRefused("8051.hex", "8051.hex", "another CPU")
        self.write("msp430.txt", "@C000\n31 40 00 04\n@FFFE\n00 C0\nq\n")
        self.assertImageRefused("msp430.txt", "msp430.txt:2", "outside memory", "CPU")

    def test_an_image_with_no_reset_vector(self):
        self.write("a.s68", LOOP)
        self.assertImageRefused("a.s68", "a.s68", "no 68000 reset vector", "ORG 0")

    def test_an_image_that_fills_a_mirror_twice(self):
        self.write("a.s68", VECTORS + LOOP + s_record(0x8000, b"\x55"))
        self.assertRefused(["run", "--board", "sbc68000", "--for", "1s", "--firmware", "a.s68"], "a.s68:3", "mirror")

    def test_a_missing_file_or_program(self):
        self.assertImageRefused("gone.s68", "--firmware", "gone.s68")
        self.assertImageRefused("traker", "--firmware", "tracker")

    def test_an_nvram_dump_of_the_wrong_size(self):
        self.write("dump.bin", bytes(100))
        self.assertRefused(["run", "--board", "voice-midi", "--for", "1s", "--set", "ram_odd.load=dump.bin"],
                           "dump.bin", "8192")


@needs_reference
class OtherBoardsFirmware(Refusals, CommandTest):
    def test_the_8051_keyboard_image(self):
        self.assertImageRefused(REFERENCE / "originals/keyboard/keyboard.hex", "keyboard.hex", "another CPU")


class Boards(Refusals, CommandTest):
    def test_each_slip_names_its_line(self):
        for part, words in (("u: {type: 74LS1388}", ["74LS1388", "74LS138"]),
                            ("u: {type: 74LS138, pins: {Y8: X}}", ["no pin 'Y8'"]),
                            ("u: {type: oscillator, frequncy: 1MHz}", ["frequncy", "frequency"]),
                            ("u: {type: oscillator, frequency: 8MHX}", ["8MHX"]),
                            ("u: {type: oscillator, frequency: 0Hz}", ["1 Hz to 1 GHz"]),
                            ("u: {type: 74LS04, pins: {1A: CLKK}}", ["nothing but the input", "CLK?"]),
                            ("u: {type: 74LS138, pins: {Y0..Y2: A B}}", ["3 pins", "2 nets"]),
                            ("u: {type: 74LS04, pins: {1A: CLK, 1A 2A: CLK}}", ["connected twice"]),
                            ("u: {type: microphone, pins: {OUT: VCC}}", ["tied to VCC"]),
                            ("u: {type: memory_region, base: 1, size: 2}", ["even"]),
                            ("../u: {type: 74LS04}", ["name of a part"]),
                            ("u: {pins: {}}", ["type"])):
            with self.subTest(part):
                self.write("b.yaml", f"parts:\n  {part}\n  clock: {{type: oscillator, pins: {{OUT: CLK}}}}\n")
                self.assertRefused(["run", "--board", "b.yaml", "--for", "1ms"], "b.yaml:2", *words)

    def test_loops_are_refused(self):
        self.write("b.yaml", "parts: {u: {type: 74LS04, pins: {1A 1Y: RING}}}")
        self.assertRefused(["run", "--board", "b.yaml", "--for", "1ms"], "b.yaml:1", "RING never settles")
        self.write("b.yaml", "parts: {u: {type: LM386, pins: {IN OUT: HOWL}}}")
        self.assertRefused(["run", "--board", "b.yaml", "--for", "1ms"], "b.yaml:1", "HOWL feeds back")


class Scenarios(Refusals, CommandTest):
    def test_each_slip_names_its_line_before_any_time_passes(self):
        for step, words in (("wiat: 1s", ["wiat", "wait"]),
                            ("wait: 1", ["unit"]),
                            ("wait: 5parsec", ["5parsec"]),
                            ("expect: {from: synth, note_on: A3, witin: 1s}", ["witin", "within"]),
                            ("expect: {from: synht, note_on: A3}", ["synht", "synth"]),
                            ("expect: {from: synth, note_on: H3}", ["H3"]),
                            ("expect: {from: terminal, note_on: A3}", ["MIDI"]),
                            ("expect: {from: terminal, text: ''}", ["nothing to look for"]),
                            ("expect: {from: synth, bytes: 9}", ["hex"]),
                            ("expect: {net: RESETT, is: low}", ["RESETT", "RESET?"]),
                            ("expect: {net: cpu.IPL3, is: low}", ["no pin 'IPL3'"]),
                            ("expect: {net: MICAMP, is: low}", ["voltage"]),
                            ("expect: {voltage: MICAMP}", ["equals"]),
                            ("expect: {memory: tiks, equals: 1}", ["tiks", "ticks"]),
                            ("expect: {memory: $C000, equals: 1}", ["$00C000"]),
                            ("expect: {within: 1s}", ["from"]),
                            ("never: {from: synth, note_on: any}", ["guards nothing"]),
                            ("press: {key: A4}", ["A4", "reset"]),
                            ("send: {to: mic, text: x}", ["terminal"]),
                            ("set: {amp.gain: 1000}", ["20 to 200"]),
                            ("set: {amplifier.gain: 50}", ["amplifier"]),
                            ("set: {cpu.engine: exact}", ["while the board runs"]),
                            ("write: {memory: $4001, value: 1}", ["no memory"]),
                            ("write: {memory: $2000, value: 256}", ["8 bits"]),
                            ("play: {into: mic, file: gone.wav}", ["gone.wav"]),
                            ("tone: {frequency: 30kHz}", ["20 kHz"]),
                            ("wait: 240h", ["10 days"])):
            with self.subTest(step):
                self.assertRefused(["run", self.scenario(["wait: 1h", step])], "scenario.yaml:4", *words)

    def test_keys_at_the_top(self):
        for key, value, word in (("firmwear", "x", "firmware"), ("format", 2, "2"), ("fill", 256, "byte"),
                                 ("seed", "x", "x"), ("fidelity", "high", "pin"), ("allow", "hang", "hang"),
                                 ("trace", "NOPE", "NOPE"), ("set", "{cpu.engine: turbo}", "exact")):
            with self.subTest(key):
                self.assertRefused(["run", self.scenario(["wait: 1s"], **{key: value})], "scenario.yaml:2", word)
        self.assertRefused(["run", self.scenario(["wait: 1s"], board="voice-mdi")], "scenario.yaml:1", "voice-midi")

    def test_a_truncated_wav(self):
        with wave.open(str(self.folder / "cut.wav"), "wb") as out:
            out.setparams((1, 2, 8000, 0, "NONE", ""))
            out.writeframes(bytes(16000))
        self.write("cut.wav", (self.folder / "cut.wav").read_bytes()[:5000])
        self.assertRefused(["run", "--board", "voice-midi", "--play", "mic=cut.wav"], "cut.wav", "truncated")

    def test_the_command_line(self):
        self.assertRefused(["run"], "boardtwin run", "--board")
        self.assertRefused(["run", "--board", "voice-midi"], "boardtwin run", "--for")
        self.assertRefused(["run", "--frobnicate"], "boardtwin run", "--frobnicate")
        self.assertRefused(["run", "--board", "voice-midi", "--for", "3"], "--for", "unit")
        self.assertRefused(["run", "--board", "voice-midi", "--for", "1s", "--set", "amp.gain"], "--set", "=")
        self.assertRefused(["run", "gone.yaml"], "gone.yaml")
        self.assertRefused(["parts", "6851"], "boardtwin parts", "6851")

    def test_with_json_the_error_is_a_run_too(self):
        done = self.boardtwin("run", "--json", self.scenario(["wiat: 1s"]), status=2)
        (run,) = json.loads(done.stdout)["runs"]
        self.assertEqual((run["status"], run["failure"]["line"]), ("error", 3))
        self.assertIn("scenario.yaml:3", done.stderr)


if __name__ == "__main__":
    unittest.main()
