"""The paper's five programs, unmodified, against what the README beside them says. Its times count from the end of
reset and hold within 5%. They come from a rough model with no bus timing, and three things differ:

- The counter's clock runs on through reset, so the first interrupt comes 0.96 to 0.98 ms after it, not 1.00 ms.
- AMDF's pitches depend on the tone's phase, widely so after the first frame, and at about one phase in eight its own
  race drops the first message. The tones go in after the filter, at 200 counts.
- MIDItest's restart resets the 6850 during the stop bit of the last byte, so that byte arrives whole.
"""

import itertools
import json
import unittest

from command import ORIGINALS, REFERENCE, VOICE_MIDI_RESET_S, CommandTest, findings, needs_reference, stream

SPLASH = 'expect: {from: terminal, text: "Press the space key to start. "}'
START_GAME = 'send: {to: terminal, text: " "}'


def tone(hertz):
    """The README's tones are half-wave rectified sines that peak at 200 counts."""
    return f"tone: {{into: FILTER_OUT, frequency: {hertz}Hz, level: 3.906V}}"


def times(run, name):
    return [time - VOICE_MIDI_RESET_S for time in run["streams"][name]["times_s"]]


def fatal(run):
    (finding,) = [finding for finding in run["findings"] if finding["severity"] == "fatal"]
    return finding


class Originals:
    def original(self, name, steps, status=0, **keys):
        return self.run_steps(steps, status, firmware=ORIGINALS / f"{name}.S68", **keys)

    def assertNear(self, value, expected):
        self.assertAlmostEqual(value, expected, delta=abs(expected) * 0.05)

    def assertLocksUp(self, run, kind, seconds):
        self.assertEqual((run["status"], fatal(run)["kind"]), ("lockup", kind))
        self.assertNear(fatal(run)["time_s"] - VOICE_MIDI_RESET_S, seconds)


@needs_reference
class LedAndMidi(Originals, CommandTest):
    def test_ledtest_fills_the_bar_and_stays(self):
        run = self.original("LEDTest", ["wait: 2s"])
        latch = bytes(lit ^ 0xFF for lit in stream(run, "leds"))
        self.assertEqual(latch.hex(" "), "00 ff fe fc f8 f0 e0 c0 80 00")
        for step, time in enumerate(times(run, "leds")[2:], 1):
            self.assertAlmostEqual(time, step * 0.03376, delta=2e-5)

    def test_miditest_plays_the_scale_and_the_chord_again_and_again(self):
        scale = [0x01, 0x3C, 0x3E, 0x40, 0x41, 0x43, 0x45, 0x47, 0x48, 0x47, 0x45, 0x43, 0x41, 0x40, 0x3E, 0x3C]
        chord = [0x24, 0x2B, 0x30, 0x3C, 0x40, 0x43, 0x48]
        lap = bytes([0xC0, 0x13])
        lap += b"".join(bytes([0x80, old, 0x7F, 0x90, new, 0x7F]) for old, new in zip(scale, scale[1:]))
        lap += bytes([0x80, 0x3C, 0x7F])
        lap += b"".join(bytes([status, note, 0x7F]) for status in (0x90, 0x80) for note in chord)
        for fill in ("0", "0xFF", "random"):
            run = self.original("MIDItest", ["wait: 15.3s"], fill=fill)
            self.assertEqual(stream(run, "synth"), 2 * lap + lap[:2])
            at = times(run, "synth")
            for index, expected in ((2, 0.338), (92, 6.44), (95, 6.78), (116, 7.46), (len(lap), 7.46)):
                self.assertNear(at[index], expected)
            self.assertNear(at[20] - at[14], 0.339)

    def test_miditest_resets_the_6850_with_about_one_bit_still_to_send(self):
        stop = self.original("MIDItest", ["wait: 1s", "expect: {reaches: MIDICONFIG, within: 7s}"])["simulated_s"]
        run = self.original("MIDItest", ["wait: 7.8s"])
        # The sink takes a byte half a bit, 16 microseconds, before its end.
        end_of_byte = run["streams"]["synth"]["times_s"][136] + 16e-6
        self.assertTrue(0 < end_of_byte - stop < 2 * 32e-6, end_of_byte - stop)


@needs_reference
class IrqTest(Originals, CommandTest):
    def test_fill_00_seems_to_work_and_then_hangs(self):
        run = self.original("IRQtest", ["wait: 5s"], 1, fill=0)
        self.assertLocksUp(run, "no-acknowledge", 2.54)
        self.assertTrue(stream(run, "terminal").startswith(b"TST" * 2400))
        self.assertNear(times(run, "terminal")[3000] - times(run, "terminal")[0], 1.0)

    def test_fill_ff_halts_after_one_message(self):
        run = self.original("IRQtest", ["wait: 1s"], 1, fill="0xFF")
        self.assertLocksUp(run, "double-fault", 0.00157)
        self.assertEqual((stream(run, "terminal"), fatal(run)["pc"]), (b"TST", 0x408))

    def test_every_random_fill_locks_up_and_most_at_once(self):
        for seed in range(1, 101):
            self.scenario(["wait: 1s"], f"seeds/{seed}.yaml", firmware=ORIGINALS / "IRQtest.S68", seed=seed)
        runs = json.loads(self.boardtwin("run", "seeds", "--json", "-j2", status=1).stdout)["runs"]
        self.assertEqual({run["status"] for run in runs}, {"lockup"})
        delays = [fatal(run)["time_s"] - VOICE_MIDI_RESET_S for run in runs]
        self.assertLess(max(delays), 0.084)
        # The README has 169 of 200; three standard deviations of the difference between the samples are 13%.
        self.assertAlmostEqual(sum(delay < 0.002 for delay in delays), 84.5, delta=13)


@needs_reference
class Snake(Originals, CommandTest):
    def test_unsteered_it_hits_the_wall_on_move_8_and_starts_over(self):
        run = self.original("nibblesB", [
            SPLASH, START_GAME,
            "measure: {from: DRAWBRD, to: LOOPS, equals: 2560000, tolerance: 5%}",
            "measure: {from: MOVEALG, to: MOVEALG, count: 7, equals: 448000, tolerance: 5%}",
            "expect: {reaches: YOULOST, within: 20ms}",
            "expect: {reaches: START, within: 200ms}",
        ])
        self.assertNear(times(run, "terminal")[stream(run, "terminal").index(b"to start. ") + 9], 0.13)

    def test_keys_steer_it_to_the_food_and_the_leds_show_the_score(self):
        # It starts at (9, 9) heading up, and the food is at (4, 4).
        run = self.original("nibblesB", [
            SPLASH, START_GAME,
            "expect: {memory: HEADLOC, size: word, equals: $0904}",
            'send: {to: terminal, text: "1"}',
            'expect: {from: terminal, text: "SCORE: 001"}',
            "expect: {net: LED0..LED7, equals: $FE, within: 0}",
            'send: {to: terminal, text: "2"}',
            "expect: {memory: HEADLOC, size: word, equals: $0407}",
            'send: {to: terminal, text: "3"}',
            "expect: {memory: HEADLOC, size: word, equals: $0807}",
            'send: {to: terminal, text: "5"}',
            "expect: {memory: HEADLOC, size: word, equals: $0805}",
        ])
        self.assertEqual(stream(run, "leds"), b"\xff\x00\x01")


@needs_reference
class Amdf(Originals, CommandTest):
    def test_a_frame_takes_293_ms_and_loses_four_requests(self):
        # These run from the handler's first instruction to its last two. With those (36 cycles) and the entry (44, and
        # 6 to 15 for VPA), the README's ranges are 176-242, 5,440-6,560 and 32,600-38,000.
        run = self.original("AMDF", [
            tone(220),
            "measure: {from: ADCIRQ, to: DONEIRQ, count: 96, above: 90, below: 170}",
            "measure: {from: ADCIRQ, to: DONEIRQ, count: 192, above: 5350, below: 6480}",
            "measure: {from: ADCIRQ, to: DONEIRQ, above: 32500, below: 37920}",
            "measure: {from: NOCHAR, to: NOCHAR, count: 2, equals: 2344000, tolerance: 0.1%}",
            "wait: 10ms",
        ], fill=0)
        self.assertEqual(findings(run, "lost-interrupt")[0]["count"], 4 * 4)

    def test_the_samples_run_into_the_differences_at_257_ms(self):
        run = self.original("AMDF", ["expect: {reaches: ADCIRQ, register: A0, equals: $1300}"])
        self.assertNear(run["simulated_s"] - VOICE_MIDI_RESET_S, 0.257)

    def test_the_first_frame_gives_the_readmes_pitches(self):
        expected = {100: (101, 101), 125: (126, 126), 175: (149, 176), 220: (149, 162), 262: (125, 156)}
        for (hertz, (least, most)), phase_ms in itertools.product(expected.items(), (0, 1, 2, 3)):
            self.original("AMDF", [
                f"wait: {phase_ms}ms", tone(hertz), "expect: {reaches: FREQ2MIDI}",
                f"expect: {{memory: F0, size: word, above: {int(least * 0.95)}, below: {int(most * 1.05) + 1}, "
                "within: 0}",
            ], fill=0)

    def test_the_first_note_off_is_made_of_whatever_ram_held(self):
        for fill, expected in (("0", "80 90 33 7f"), ("0xFF", "80 ff 7f 90")):
            run = self.original("AMDF", [tone(175), "wait: 800ms"], fill=fill)
            self.assertEqual(stream(run, "synth")[:4].hex(" "), expected)
            self.assertNear(times(run, "synth")[0], 0.294)

    def test_it_hangs_in_frame_74_whatever_it_hears(self):
        voice = f"play: {{file: {REFERENCE / 'corpus/voice/vocadito_1.wav'}}}"
        for sound, fill in ((tone(220), "0"), (voice, "random"), ("wait: 0", "0xFF")):
            run = self.original("AMDF", [sound, "wait: 30s"], 1, fill=fill)
            self.assertLocksUp(run, "no-acknowledge", 21.6)
            self.assertEqual([fatal(run)[key] for key in ("pc", "address", "symbol")], [0x538, 0xFF8000, "FORK12M+2"])


@needs_reference
class Fidelity(Originals, CommandTest):
    def assertSameOverPins(self, name, steps, status=0, **keys):
        compiled, driven = (self.original(name, steps, status, fidelity=each, **keys)
                            for each in ("transaction", "pin"))
        self.assertGreater(sum(len(stream(compiled, each)) for each in compiled["streams"]), 3)
        self.assertEqual(compiled["streams"], driven["streams"])
        self.assertEqual(*([(each["kind"], each["count"]) for each in run["findings"]] for run in (compiled, driven)))
        self.assertEqual(compiled["simulated_s"], driven["simulated_s"])

    def test_ledtest(self):
        self.assertSameOverPins("LEDTest", ["wait: 600ms"])

    def test_miditest(self):
        self.assertSameOverPins("MIDItest", ["wait: 1.3s"])

    def test_irqtest(self):
        self.assertSameOverPins("IRQtest", ["wait: 3s"], 1, fill=0)
        self.assertSameOverPins("IRQtest", ["wait: 1s"], 1)

    def test_snake(self):
        self.assertSameOverPins("nibblesB", [SPLASH, START_GAME, "wait: 500ms", 'send: {to: terminal, text: "1"}',
                                             "wait: 200ms"])

    def test_amdf(self):
        # Moving its pointer on brings the reads of the ADC, the latch and the 6850s, and the hang, within reach.
        self.assertSameOverPins("AMDF", [tone(220), "wait: 900ms", "write: {memory: KNVAL, size: word, value: $7E00}",
                                         "wait: 1s"], 1)


if __name__ == "__main__":
    unittest.main()
