"""The scenario language: that each expectation can fail, and what it says when it does."""

import unittest

from command import CommandTest, findings, stream

BANNER = 'expect: {from: terminal, text: "> "}'
COUNTER = """
    .long 0x4000, start
    .org 0x400
start:  clr.w 0x2000
loop:   subq.w #1,0x2000
next:   moveq #7,d3
        bra.s loop
never:  nop
"""


class Expectations(CommandTest):
    def failure(self, steps, **keys):
        """The last step must be the one that fails."""
        run = self.run_steps(steps, 1, **keys)
        last_line = len((self.folder / "scenario.yaml").read_text().splitlines())
        self.assertEqual((run["status"], run["failure"]["line"]), ("failed", last_line))
        return run["failure"]["message"] + "\n" + run["failure"]["detail"]

    def test_a_missing_text_shows_what_came_instead(self):
        text = self.failure(['expect: {from: terminal, text: "Goodbye", within: 300ms}'], board="sbc68000")
        self.assertIn('expected "Goodbye" from terminal within 300 ms', text)
        self.assertIn(r'received "Hello from sbc68000\r\n', text)

    def test_text_that_came_during_a_wait_counts_once(self):
        hello = "expect: {from: terminal, text: Hello, within: 0}"
        self.failure(["wait: 300ms", hello, hello], board="sbc68000")

    def test_a_text_that_overlaps_itself_is_found(self):
        self.run_steps([BANNER, "send: {to: terminal, text: aabaabaac}", "expect: {from: terminal, text: aabaac}"],
                       board="sbc68000")

    def test_what_comes_before_the_window_opens_does_not_count(self):
        text = self.failure(["expect: {from: synth, note_on: C4, after: 300ms, within: 600ms}"], firmware="midi_test")
        self.assertIn("between 300 ms and 600 ms", text)
        self.assertIn("note on D4", text)

    def test_midi_details_must_all_match(self):
        for wrong in ("note_on: C#4", "note_on: C4, velocity: 65", "note_on: C4, channel: 2", "program_change: 1",
                      "message: clock", "control_change: any"):
            self.failure([f"expect: {{from: synth, {wrong}, within: 300ms}}"], firmware="midi_test")

    def test_never_with_no_window_guards_the_rest_of_the_run(self):
        run = self.run_steps(["never: {from: synth, note_on: E4}", "wait: 5s"], 1, firmware="midi_test")
        self.assertEqual(run["failure"]["line"], 4)
        self.assertAlmostEqual(run["simulated_s"], 0.754, delta=0.005)

    def test_never_with_a_window_ends_with_it(self):
        self.run_steps(["never: {from: synth, note_on: E4, for: 700ms}", "wait: 1s"], firmware="midi_test")

    def test_nets_voltages_and_frequencies_say_what_they_are(self):
        for step, seen in (("expect: {net: RESET, is: high, within: 10ms}", "RESET is low"),
                           ("expect: {net: RESET, is: low, for: 300ms}", "that lasted 251.5 ms"),
                           ("expect: {net: D0..D7, equals: 255, within: 1ms}", "floating"),
                           ("expect: {net: PRESET0..PRESET7, below: 49, within: 1ms}", "is 49"),
                           ("expect: {voltage: AMP_OUT, above: 3V, within: 1ms}", "AMP_OUT is 2.5 V"),
                           ("expect: {frequency: cpu.E, equals: 1MHz, within: 1ms}", "is 800 kHz"),
                           ("expect: {frequency: FS, above: 1Hz, within: 100ms}", "does not oscillate"),
                           ("never: {net: RESET, is: low, for: 1ms}", "it came at 0 s")):
            self.assertIn(seen, self.failure([step]))

    def test_the_frequency_of_an_analog_net_is_measured(self):
        self.run_steps(["wait: 200ms", "tone: {frequency: 333Hz, level: 10mV}",
                        "expect: {frequency: MICAMP, equals: 333Hz, tolerance: 0.3%, after: 120ms, for: 100ms}",
                        "expect: {voltage: AMP_OUT, above: 3.49V, below: 3.501V, within: 5ms}"], firmware="led_test")

    def test_memory_is_seen_at_every_write_and_may_be_signed(self):
        firmware = self.assemble(COUNTER)
        self.run_steps(["expect: {memory: $2000, size: word, equals: -1000}",
                        "expect: {memory: $2000, size: word, equals: 64535, within: 5us}"], firmware=firmware, fill=0)
        self.assertIn("ranged from 0 to 255", self.failure(["expect: {memory: $2001, above: 255, within: 260ms}"],
                                                           firmware=firmware))

    def test_symbols_registers_and_cycles(self):
        firmware = self.assemble(COUNTER)
        run = self.run_steps(["expect: {reaches: next+2, register: d3, equals: 7}",
                              "measure: {from: loop, to: next, name: subq}",
                              "measure: {from: loop, to: loop, for: 1ms}"], firmware=firmware)
        self.assertEqual([(each["name"], each["count"], each["max_cycles"]) for each in run["measurements"]],
                         [("subq", 1, 16), ("loop to loop", 266, 30)])
        for step, seen in (("expect: {reaches: never, within: 260ms}", "the CPU is at $00040"),
                           ("expect: {reaches: never, within: 100ms}", "in reset"),
                           ("measure: {from: loop, to: next, below: 16}", "from 16 to 16"),
                           ("measure: {from: loop, to: never, within: 260ms}", "never reached the end")):
            self.assertIn(seen, self.failure([step], firmware=firmware))

    def test_an_expected_lockup_lets_the_scenario_go_on_to_a_reset(self):
        firmware = self.assemble("  .long 0x4000, start\n  .org 0x400\nstart: nop\nread: tst.b 0xC000\n")
        hang = "expect: {finding: no-acknowledge, at: read}"
        self.run_steps([hang, "reset", "expect: {reaches: start}"], firmware=firmware)
        self.assertEqual(self.run_steps([hang, "reset", "wait: 1s"], 1, firmware=firmware)["status"], "lockup")
        self.run_steps(["wait: 1s"], firmware=firmware, allow="no-acknowledge")


class Inputs(CommandTest):
    READ_ADC = """
        .long 0x4000, start
        .org 0x400
    start:  move.b #0,0x4000
            moveq #99,d0
    wait:   dbra d0,wait
            move.b 0x4000,0x2000
            bra.s start
    """

    def test_a_level_on_the_adcs_input_is_converted(self):
        self.run_steps(["level: {into: MICAMP, voltage: 1.25V}", "expect: {memory: $2000, equals: 64}",
                        "play: {into: MICAMP, level: 5V, for: 1ms}",
                        "expect: {memory: $2000, equals: 255, within: 1ms}",
                        "expect: {memory: $2000, equals: 0, within: 2ms}"], firmware=self.assemble(self.READ_ADC))

    def test_bytes_and_files_can_be_sent(self):
        self.write("note.txt", "file")
        run = self.run_steps([BANNER, 'send: {to: terminal, bytes: "68 65 78"}',
                              "send: {to: terminal, bytes: [0x2B, 43]}", "send: {to: terminal, file: note.txt}",
                              "wait: 20ms"], board="sbc68000")
        self.assertTrue(stream(run, "terminal").endswith(b"> hex++file"))

    def test_a_wrong_baud_rate_is_reported(self):
        run = self.result("--board", "sbc68000", "--for", "300ms", "--set", "terminal.baud=19200")
        self.assertIn("framing-error", [finding["kind"] for finding in run["findings"]])

    def test_nvram_is_saved_and_runs_again_with_no_firmware(self):
        def chips(action):
            return [f"--set=ram_{half}.{action}={half}.bin" for half in ("even", "odd")]

        first = self.result("--board", "voice-midi", "--firmware", "midi_test", "--for", "600ms", *chips("save"))
        again = self.result("--board", "voice-midi", "--for", "600ms", *chips("load"))
        halves = self.result("--board", "voice-midi", "--for", "600ms", "--firmware", "even.bin", "--odd", "odd.bin")
        self.assertEqual(stream(first, "synth").hex(" "), "c0 00 90 3c 40 80 3c 40 90 3e 40")
        self.assertEqual(again["streams"], first["streams"])
        self.assertEqual(halves["streams"], first["streams"])

    def test_a_scenario_saved_on_windows_runs_the_same(self):
        text = "Board: Voice-MIDI\r\nFIRMWARE: midi_test \r\n\r\nsteps:\r\n- Expect: {From: Synth, Note_On: c4}\r\n"
        clean = self.run_steps(["expect: {from: synth, note_on: C4}"], firmware="midi_test")
        for encoding in ("utf-8-sig", "utf-16"):
            self.assertEqual(self.result(self.write("saved.yaml", text.encode(encoding)))["streams"], clean["streams"])


class LaterWrites(CommandTest):
    def test_memory_that_a_step_will_write_is_not_initialised_before_then(self):
        firmware = self.assemble(".long 0x4000, 0x400; .org 0x400; tst.b 0x1000; beq.s 1f; nop; 1: bra.s 1b")
        for step in ("write: {memory: 0x1000, value: 1}", "fault: {flip: 0x1000}"):
            with self.subTest(step):
                run = self.run_steps(["wait: 300ms", step, "wait: 1ms"], firmware=firmware)
                self.assertEqual([each["address"] for each in findings(run, "uninitialised-read")], [0x1000])


if __name__ == "__main__":
    unittest.main()
