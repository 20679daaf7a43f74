"""report.html: the data that it embeds, against values from the 68000's manual, the boards' files and the inputs."""

import base64
import contextlib
import hashlib
import itertools
import json
import signal
import subprocess
import time
import unittest
from html.parser import HTMLParser

from command import BOARDTWIN, ORIGINALS, VOICE_MIDI_RESET_S, CommandTest, needs_reference

# For voice-midi, whose level 1 request comes every millisecond.
TICKER = """
        .long 0x4000, start
        .org 0x64
        .long tick
        .org 0x400
start:  moveq #4,d0
again:  dbra d0,again
        tst.w d0
        beq.s skipped
sleep:  stop #0x2000
        bra.s sleep
skipped: nop
        bra.s sleep
unused: moveq #1,d1
        rts
tick:   moveq #99,d2
delay:  dbra d2,delay
        rte
greeting: .ascii "Hello, world"
        .word 0xFFFF
"""

STALL = """
        .long 0x4000, start
        .org 0x400
start:  move.w #0x1234,0x2000
fetch:  move.w 0xC000,d0
        bra.s start
"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.size = path.stat().st_size
        self.elements = []
        self.feed(path.read_text(encoding="utf-8"))
        self.data = json.loads(self.texts("script")[0])
        self.replay = self.data["replay"]

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, "text": "", "open": True, **dict(attrs)})

    def handle_endtag(self, tag):
        self.elements[-1]["open"] = False

    def handle_data(self, data):
        if self.elements and self.elements[-1]["open"]:
            self.elements[-1]["text"] += data

    def texts(self, tag):
        return [element["text"] for element in self.elements if element["tag"] == tag]

    def signals(self, view):
        return {entry["name"]: entry for entry in self.replay[view]["signals"]}

    def changes(self, view, name):
        """Each is (seconds, state)."""
        trace = self.signals(view)[name]["trace"]
        return list(zip((ns / 1e9 for ns in itertools.accumulate(trace["steps"])), trace["states"].split()))

    def code(self):
        """The runs of each instruction, by group."""
        groups = self.replay["profile"]["coverage"]["groups"]
        return [(group["name"], [line[2] for line in group["lines"]]) for group in groups]

    def screen(self, frame=-1):
        (terminal,) = self.data["terminals"]
        return [terminal["lines"][row] for row in terminal["frames"][frame]["rows"]]


def text_of(screen):
    return "\n".join("".join(span[0] for span in line) for line in screen).rstrip()


def page_of(test, steps, status=0, **keys):
    test.boardtwin("run", test.scenario(steps, **keys), "--out", "out", status=status)
    return Page(test.folder / "out/report.html")


class Verdict(CommandTest):
    def test_a_lockup_has_the_finding_and_causes_of_the_result(self):
        page = page_of(self, ["wait: 1s"], status=1, firmware=self.assemble(STALL))
        (run,) = json.loads((self.folder / "out/result.json").read_text())["runs"]
        (fatal,) = [finding for finding in run["findings"] if finding["severity"] == "fatal"]
        shown = page.data["findings"][0]
        self.assertEqual((page.data["status"], shown["kind"], shown["symbol"]), ("lockup", "no-acknowledge", "fetch"))
        self.assertIn("$00C000", page.data["reason"])
        self.assertTrue(shown["causes"])
        for key in ("causes", "call_stack", "last_instructions", "last_cycles"):
            self.assertEqual([entry["message"] for entry in shown[key]], [entry["message"] for entry in fatal[key]])
        self.assertEqual([entry["symbol"] for entry in shown["last_instructions"]][-2:], ["start", "fetch"])

    def test_a_failed_expectation_names_its_line(self):
        page = page_of(self, ["wait: 300ms", "expect: {from: synth, note_on: C4, within: 50ms}"], status=1)
        self.assertEqual((page.data["status"], page.data["failure"]["line"]), ("failed", 4))
        self.assertAlmostEqual(page.replay["detail"]["until"], 0.35)

    def test_a_board_with_no_cpu_or_instrument_has_only_waveforms(self):
        board = self.write("lone.yaml", "parts: {clock: {type: oscillator, frequency: 1kHz, pins: {OUT: CLK}}}")
        page = page_of(self, ["wait: 10ms"], board=board)
        self.assertEqual((page.replay["profile"], page.data["synths"], page.data["terminals"]), (None, [], []))
        self.assertEqual(page.changes("overview", "CLK")[0][1].split(":")[0], "~1000")

    def test_the_same_run_gives_the_same_file(self):
        files = []
        for _ in range(2):
            page_of(self, ["tone: {into: mic, frequency: 220Hz}", "wait: 400ms"])
            files.append((self.folder / "out/report.html").read_bytes())
        self.assertEqual(*files)


class Waveforms(CommandTest):
    def test_the_overview_has_the_slow_nets_and_not_the_bus(self):
        page = page_of(self, ["wait: 300ms"], firmware=self.assemble(TICKER))
        (_, held), (released_at, released) = page.changes("overview", "RESET")
        self.assertEqual((held, released), ("0", "1"))
        self.assertAlmostEqual(released_at, VOICE_MIDI_RESET_S, places=5)
        (fall, low), (rise, _), (next_fall, _) = page.changes("overview", "FS")[3:6]
        self.assertEqual((low, round((rise - fall) * 1e6), round((next_fall - fall) * 1e6)), ("0", 20, 1000))
        self.assertFalse({"AS", "D0..D15", "DTACK"} & set(page.signals("overview")))

    def test_an_envelope_keeps_peaks_that_lie_between_its_intervals(self):
        page = page_of(self, ["tone: {into: mic, frequency: 2500Hz, level: 0.5}", "wait: 2s"],
                       firmware=self.assemble(TICKER))
        envelope = page.signals("overview")["MIC"]["envelope"]
        self.assertAlmostEqual(envelope["most"], 0.1, places=3)
        self.assertAlmostEqual(envelope["least"], -0.1, places=3)
        self.assertEqual((set(envelope["low"][1:]), set(envelope["high"][1:])), ({0}, {1000}))

    def test_the_close_up_ends_in_the_cycle_that_hangs(self):
        page = page_of(self, ["wait: 1s"], status=1, firmware=self.assemble(STALL))
        last = {name: page.changes("detail", name)[-1][1] for name in ("A1..A16", "AS", "DTACK", "RW", "D0..D15")}
        self.assertEqual(last, {"A1..A16": "0C000", "AS": "0", "DTACK": "1", "RW": "1", "D0..D15": "zzzz"})
        written_at = next(at for at, state in page.changes("detail", "RW") if state == "0")
        self.assertEqual([state for at, state in page.changes("detail", "A1..A16") if at <= written_at][-1], "02000")
        self.assertEqual(next(state for at, state in page.changes("detail", "D0..D15") if at > written_at), "1234")
        self.assertEqual([entry[2] for entry in page.replay["instructions"]], ["start", "fetch"])

    def test_a_bus_that_rests_is_not_shown_with_stale_values(self):
        page = page_of(self, ["wait: 300.3ms"], firmware=self.assemble(TICKER))
        self.assertIn("FS", page.signals("detail"))
        self.assertNotIn("A1..A16", page.signals("detail"))


class Instruments(CommandTest):
    def test_notes_lie_on_the_pitch_of_the_input(self):
        page = page_of(self, ["wait: 300ms", "tone: {into: mic, frequency: 220Hz}", "wait: 400ms",
                              "tone: {into: mic, frequency: 146.83Hz, for: 400ms}", "wait: 600ms"])
        first, second = page.data["synths"][0]["notes"]
        self.assertEqual((first[2], second[2]), (57, 50))
        for shown, played in zip(first[:2] + second[:2], (0.3, 0.7, 0.7, 1.1)):
            self.assertTrue(played < shown < played + 0.15, (shown, played))
        (voice,) = page.replay["voices"]
        for at, pitch in ((0.27, 0), (0.33, 5700), (0.67, 5700), (0.73, 5000), (1.07, 5000), (1.13, 0)):
            self.assertAlmostEqual(voice["pitches"][round(at / voice["hop"])], pitch, delta=3, msg=at)

    def test_the_screen_obeys_escape_sequences_and_keeps_earlier_frames(self):
        page = page_of(self, ["wait: 300ms", r'send: {to: terminal, text: "\e[2J\e[2;3H\e[1;31mred"}', "wait: 100ms"],
                       board="sbc68000")
        self.assertEqual(page.screen()[:3], [[], [["  ", -1, -1, ""], ["red", 1, -1, "b"]], []])
        frames = range(len(page.data["terminals"][0]["frames"]))
        self.assertIn("Hello from sbc68000", [text_of(page.screen(frame)) for frame in frames])


class Processor(CommandTest):
    def test_interrupt_cycles_are_those_of_the_manual(self):
        profile = page_of(self, ["wait: 352ms"], firmware=self.assemble(TICKER)).replay["profile"]
        (level,) = profile["interrupts"]["levels"]
        # Of the 44 clocks of an interrupt, 30 follow the acknowledge. MOVEQ takes 4, DBRA 10 or 14, and RTE 20.
        cycles = 30 + 4 + 99 * 10 + 14 + 20
        self.assertEqual([level[key] for key in ("level", "least", "mean", "most")], [1, cycles, cycles, cycles])
        self.assertEqual((level["taken"], level["returned"]), (100, 100))
        # The time may also take in the acknowledge, of up to 19 clocks.
        self.assertTrue(cycles <= level["time"] / 100 * 8e6 <= cycles + 19, level["time"])
        self.assertAlmostEqual(sum(level["shares"]) / 1000 * profile["interrupts"]["interval"], level["time"], places=4)

    def test_a_nested_interrupt_counts_for_its_own_level(self):
        program = self.assemble("""
                    .long 0x8000, start
            start:  move.l #key,0x74
                    move.l #abort,0x7C
                    move.b #3,0x10040
                    move.b #0x95,0x10040
            sleep:  stop #0x2000
                    bra.s sleep
            key:    tst.b 0x10042
                    move.w #15999,d0
            delay:  dbra d0,delay
                    rte
            abort:  move.w #999,d1
            pause:  dbra d1,pause
                    rte
            """, origin=0x8000)
        steps = ["wait: 200ms", "send: {to: terminal, text: a}", "wait: 5ms", "press: {key: abort, for: 1ms}",
                 "wait: 50ms"]
        page = page_of(self, steps, board="sbc68000", firmware=program, allow="[clobbered-register]")
        outer, inner = page.replay["profile"]["interrupts"]["levels"]
        self.assertEqual((inner["level"], inner["most"]), (7, 30 + 8 + 999 * 10 + 14 + 20))
        self.assertEqual((outer["level"], outer["returned"]), (5, 1))
        self.assertAlmostEqual(outer["most"], 160_000, delta=150)

    def test_coverage_counts_what_ran_and_lists_what_did_not_but_no_data(self):
        page = page_of(self, ["wait: 262ms"], firmware=self.assemble(TICKER))
        self.assertEqual(page.code(), [("start", [1]), ("again", [5, 1, 1]), ("sleep", [11, 10]), ("skipped", [0, 0]),
                                       ("unused", [0, 0]), ("tick", [10]), ("delay", [1000, 10])])

    def test_coverage_needs_no_symbols(self):
        program = self.assemble(TICKER)
        subprocess.run(["m68k-linux-gnu-strip", program], check=True)
        page = page_of(self, ["wait: 262ms"], firmware=program)
        self.assertEqual(page.code(), [("", [1, 5, 1, 1, 11, 10, 0, 0]), ("", [10, 1000, 10])])


class Safety(CommandTest):
    HOSTILE = "</script><!--<img src=x onerror=f()>{{data}}&lt;"

    def test_text_from_users_and_firmware_stays_text(self):
        plain = page_of(self, ["wait: 1ms"], board="sbc68000")
        self.write("x.sym", "00008400 t </script><b>\n")
        quoted = json.dumps(self.HOSTILE)
        page = page_of(self, ["wait: 300ms", f"send: {{to: terminal, text: {quoted}}}", "wait: 100ms",
                              "send: {to: terminal, bytes: FF 00 C0}", "wait: 10ms",
                              f"expect: {{from: host, text: {quoted}, within: 1ms}}"],
                       board="sbc68000", status=1, firmware="{file: sbc68000/hello, symbols: x.sym}",
                       **{"name ": quoted})  # Without the space, it would name the file.
        self.assertEqual([element["tag"] for element in page.elements], [element["tag"] for element in plain.elements])
        self.assertNotIn("<", page.texts("script")[0])
        self.assertEqual(page.texts("title"), [f"failed: {self.HOSTILE}"])
        self.assertEqual(page.data["name"], self.HOSTILE)
        self.assertIn("</script>", page.data["failure"]["message"])
        self.assertIn(self.HOSTILE + "\ufffd\ufffd", text_of(page.screen()))
        self.assertIn("</script><b>", dict(page.code()))

    def test_the_policy_lets_only_the_pages_own_script_and_style_run(self):
        page = page_of(self, ["wait: 1ms"])
        (policy,) = [e["content"] for e in page.elements if e.get("http-equiv") == "Content-Security-Policy"]
        rules = dict(rule.split(maxsplit=1) for rule in policy.split(";"))
        self.assertEqual(rules["default-src"], "'none'")
        for tag in ("script", "style"):
            digest = base64.b64encode(hashlib.sha256(page.texts(tag)[-1].encode()).digest()).decode()
            self.assertEqual(rules[f"{tag}-src"], f"'sha256-{digest}'")
        self.assertNotRegex(page.texts("script")[-1], r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|https?:")


class Limits(CommandTest):
    def test_a_long_run_gives_a_small_file_that_says_where_its_profile_ends(self):
        busy = self.assemble(TICKER.replace("stop #0x2000", "move #0x2000,sr"))
        page = page_of(self, ["wait: 70s"], firmware=busy)
        self.assertLess(page.size, 1_000_000)
        profile = page.replay["profile"]
        self.assertTrue(profile["cut"])
        self.assertEqual(sum(sum(runs) for _, runs in page.code()), profile["instructions"])
        self.assertLess(profile["until"], 20)
        self.assertIn("*", [state for _, state in page.changes("overview", "FS")])
        self.assertAlmostEqual(page.changes("overview", "RESET")[1][0], VOICE_MIDI_RESET_S, places=5)
        self.assertGreater(page.changes("detail", "AS")[-1][0], 69.9999)

    def has_begun(self, start):
        with contextlib.suppress(FileNotFoundError):
            return any(file.read_bytes().startswith(start) for file in self.folder.glob("out/*"))

    def interrupt_when(self, start, duration):
        """Presses Ctrl-C as soon as the run has a file that starts so. It gets its true name only at the end."""
        command = [BOARDTWIN, "run", "--board", "voice-midi", "--for", duration, "--out", "out", "--trace", "RESET"]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, cwd=self.folder, stdout=quiet, stderr=quiet) as process:
            while not self.has_begun(start) and process.poll() is None:
                time.sleep(0.005)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(timeout=120), 130)
        return Page(self.folder / "out/report.html")

    def test_an_interrupted_run_still_gets_its_page(self):
        page = self.interrupt_when(b"", "10h")
        self.assertEqual((page.data["status"], page.replay), ("error", {"missing": "the command was interrupted"}))

    def test_an_interrupted_replay_keeps_the_verdict(self):
        page = self.interrupt_when(b"MThd", "40s")
        self.assertEqual((page.data["status"], page.data["simulated"]), ("passed", 40))
        self.assertIn("interrupted", page.replay["missing"])


@needs_reference
class Originals(CommandTest):
    def test_snake_draws_its_walls(self):
        page = page_of(self, ["wait: 600ms", 'send: {to: terminal, text: " "}', "wait: 500ms"],
                       firmware=ORIGINALS / "nibblesB.S68")
        self.assertEqual(page.screen()[0][0], [" " * 20, -1, 1, ""])
        self.assertIn("SCORE: 000", text_of(page.screen()))

    def test_amdf_handlers_take_as_long_as_on_another_emulator(self):
        page = page_of(self, ["tone: {into: mic, frequency: 220Hz}", "wait: 1s"], firmware=ORIGINALS / "AMDF.S68")
        (level,) = page.replay["profile"]["interrupts"]["levels"]
        # The reference gives 176 and at most 38,000, with the 14 or more clocks up to the acknowledge.
        self.assertAlmostEqual(level["least"], 176 - 14, delta=8)
        self.assertTrue(32_600 <= level["most"] <= 38_000, level["most"])


if __name__ == "__main__":
    unittest.main()
