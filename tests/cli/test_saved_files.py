"""Files as real tools write them, and as people type them, give the same run."""

import json
import shlex
import unittest

from command import BOARDTWIN, ROOT, CommandTest, findings, stream

HELLO = BOARDTWIN.parent / "share/boardtwin/firmware/sbc68000/hello.elf"


class Images(CommandTest):
    def setUp(self):
        super().setUp()
        self.tool("m68k-linux-gnu-objcopy", "-O", "ihex", HELLO, "a.hex")
        self.tool("m68k-linux-gnu-objcopy", "-O", "srec", HELLO, "a.s68")

    def greeting(self, image):
        run = self.result("--board", "sbc68000", "--for", "160ms", "--firmware", image)
        self.assertIn(b"Hello from sbc68000", stream(run, "terminal"))
        return run

    def test_what_objcopy_and_srecord_write(self):
        objcopy = f"m68k-linux-gnu-objcopy '{HELLO}' image -O "
        srecord = "srec_cat a.s68 -o image "
        for command in (objcopy + "binary", objcopy + "symbolsrec", objcopy + "srec --srec-forceS3 --srec-len 250",
                        srecord + "-obs=1", srecord + "-data-only -line-termination=cr", srecord + "-ti-txt",
                        srecord + "-intel -address-length=3", srecord + "-intel -address-length=4 -obs=255"):
            with self.subTest(command):
                self.tool(*shlex.split(command))
                self.assertEqual(findings(self.greeting("image"), "incomplete-image"), [])

    def test_lower_case_records_out_of_order_and_a_final_control_z(self):
        for name in ("a.hex", "a.s68"):
            *records, end = (self.folder / name).read_text().lower().split()
            self.greeting(self.write("image", "\r\n".join([*reversed(records), end, "\x1a"]).encode()))

    def test_intel_hex_with_no_end_record_runs_with_a_warning(self):
        self.tool(*"srec_cat a.s68 -o open.hex -intel -disable=footer".split())
        (warning,) = findings(self.greeting("open.hex"), "incomplete-image")
        self.assertEqual(warning["severity"], "warning")
        self.assertRegex(warning["message"], r"^open.hex has no end record after line \d+, so it may be cut short")

    def test_either_half_with_no_end_record_is_named(self):
        self.tool(*"srec_cat a.s68 -split 2 0 -o even.hex -intel".split())
        self.tool(*"srec_cat a.s68 -split 2 1 -o odd.hex -intel -data-only".split())
        run = self.result("--board", "sbc68000", "--for", "1ms", "--firmware", "even.hex", "--odd", "odd.hex",
                          "--base", "0")
        self.assertRegex(findings(run, "incomplete-image")[0]["message"], "^odd.hex")

    def test_intel_hex_that_is_cut_inside_a_record_is_refused(self):
        self.write("cut.hex", (self.folder / "a.hex").read_bytes()[:200])
        done = self.boardtwin("run", "--board", "sbc68000", "--for", "1ms", "--firmware", "cut.hex", status=2)
        self.assertIn("cut.hex:5: bad record length", done.stderr)


class SymbolLists(CommandTest):
    def run_with(self, radix, status, edit=str):
        self.assemble(".long 0x4000, start; .org 0x400\nstart: nop\nmiddle: nop\nloop: bra.s loop")
        self.tool("m68k-linux-gnu-objcopy", "-O", "srec", "program.elf", "image.s68")
        self.write("image.sym", edit(self.tool("m68k-linux-gnu-nm", "-t", radix, "program.elf")))
        return self.boardtwin("run", self.scenario(["expect: {reaches: loop}"], firmware="image.s68"), status=status)

    def test_hexadecimal_values_that_have_no_letter(self):
        self.run_with("x", 0, lambda text: "".join(line for line in text.splitlines(True) if " t " in line))

    def test_decimal_and_octal_values_are_refused(self):
        for radix in "do":
            self.assertRegex(self.run_with(radix, 2).stderr, r"image.sym:\d+: .*decimal or octal.*\n.*nm without -t")

    def test_one_marked_value_settles_the_radix(self):
        self.assertIn("to reach loop", self.run_with("d", 1, lambda text: "0x" + text).stdout)


class Audio(CommandTest):
    def test_each_kind_of_wav_that_sox_writes_plays_its_note(self):
        # Past 16 bits or two channels, sox writes the extensible header unless the type is wavpcm.
        for kind in ("-b 8", "-b 24", "-b 24 -t wavpcm", "-b 32", "-e float -b 32", "-e float -b 64", "-b 16 -c 2",
                     "-b 16 -c 6", "-e u-law"):
            with self.subTest(kind):
                self.tool(*f"sox -n -r 44100 {kind} a.wav synth 0.5 sine 220 vol 0.1".split())
                self.run_steps(["play: {into: mic, file: a.wav}", "expect: {from: synth, note_on: A3}"])


class Captures(CommandTest):
    def decoded(self, changes):
        """At 1000 baud, with times in bits."""
        self.write("a.vcd", "$timescale 1ms $end $var wire 1 ! RX $end $enddefinitions $end\n" + changes + "\n")
        (run,) = json.loads(self.boardtwin("capture", "decode", "a.vcd", "--uart", "RX:1000", "--json").stdout)["runs"]
        return stream(run, "uart"), run["findings"]

    def test_a_file_that_ends_on_the_last_edge_of_a_character(self):
        self.assertEqual(self.decoded("#0 1! #10 0! #15 1!"), (b"\xF0", []))

    def test_a_file_that_ends_inside_a_character(self):
        for changes in ("#0 1! #10 0! #15 1! #16", "#0 1! #10 0! #12 1! #15 0!"):
            self.assertEqual(self.decoded(changes), (b"", []))

    def test_a_start_bit_straight_after_x(self):
        self.assertEqual(self.decoded("#0 x! #10 0! #11 1! #12 0! #17 1! #18 0! #19 1! #30"), (b"A", []))

    def test_a_line_that_is_low_in_reset_after_x(self):
        self.assertEqual(self.decoded("#0 x! #10 0! #40 1! #50 0! #55 1! #70"), (b"\xF0", []))


class Yaml(CommandTest):
    def test_on_no_and_010_are_names_where_names_stand(self):
        self.write("b.yaml", """
            parts:
              no: {type: dip_switch, closed: 010}
              on: {type: pullup, pins: {P1..P3: on no 010}}
              010: {type: button, pins: {OUT: no}}
            """)
        steps = ["hold: 010", "expect: {net: on no 010, equals: 0b101}"]
        self.write("s.yaml", "name: no\nseed: 010\nboard: b.yaml\nsteps:\n" + "".join(f"- {step}\n" for step in steps))
        run = self.result("s.yaml")
        self.assertEqual((run["name"], run["seed"]), ("no", 10))

    def test_they_are_text_where_text_stands(self):
        steps = [f"send: {{to: terminal, text: {word}}}" for word in ("on", "no", "010")]
        self.run_steps(["expect: {from: terminal, text: '> '}", *steps, "expect: {from: terminal, text: onno010}"],
                       board="sbc68000")

    def test_a_switch_takes_every_spelling_of_a_flag(self):
        for word in ("on", "yes", "True", "no"):
            steps = ["send: {to: midi_in, note_on: [60, 62]}", "wait: 5ms"]
            self.write("b.yaml", """
                parts:
                  midi_in: {type: midi_source, pins: {LOOP: LOOP}}
                  opto: {type: 4N36, pins: {LOOP: LOOP, OUT: RX}}
                  pullup: {type: pullup, pins: {P1: RX}}
                  synth: {type: midi_sink, pins: {RX: RX}}
                """)
            run = self.run_steps(steps, board="b.yaml", set=f"{{midi_in.running_status: {word}}}")
            self.assertEqual(stream(run, "synth").hex(), "903c64903e64" if word == "no" else "903c643e64")
        self.assertEqual(self.run_steps(["reset: yes", "reset: on"])["simulated_s"], 0.02)

    def test_a_range_has_leading_zeros_where_the_board_writes_them(self):
        self.write("b.yaml", "parts: {up: {type: pullup, pins: {P1..P3: P08..P10}}, "
                             "s: {type: button, pins: {OUT: P09}}}")
        self.run_steps(["hold: s", "expect: {net: P10..P08, equals: 0b101}", "expect: {net: up.P2, is: low}"],
                       board="b.yaml")

    def test_a_range_has_no_leading_zeros_elsewhere(self):
        self.write("b.yaml", "parts: {up: {type: pullup, pins: {P01..P03: P08..P10}}, "
                             "s: {type: button, pins: {OUT: P9}}}")
        self.run_steps(["hold: s", "expect: {net: P10..P08, equals: 0b101}", "expect: {net: P8, is: high}"],
                       board="b.yaml")

    def test_an_empty_file_is_called_that(self):
        self.assertIn("s.yaml:1: the file is empty", self.boardtwin("run", self.write("s.yaml", ""), status=2).stderr)

    def test_a_bench_refuses_what_cannot_be_wired(self):
        bench = (ROOT / "scenarios/swaps/benches/latch.yaml").read_text().replace("latch", "adc")
        for line, complaint in (("pins: {POWER: GND}", "POWER is a signal"), ("pins: {POWER: 5V}", "POWER is a signal"),
                                ("pins: {IN1: 1e300V}", "too high"), ("ranges: {IN0: [0V, 1e300V]}", "too high")):
            done = self.boardtwin("hil", "wiring", self.write("bench.yaml", bench + line), status=2)
            self.assertRegex(done.stderr, f"bench.yaml:5: .*{complaint}")


if __name__ == "__main__":
    unittest.main()
