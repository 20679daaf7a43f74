"""Under `ulimit -v 1000000`, absurd input is refused and ordinary input runs."""

import json
import re
import subprocess
import sys
import unittest

from command import BOARDTWIN, ROOT, CommandTest, needs_unicorn

sys.path.append(str(ROOT / "benchmarks"))
from absurd_inputs import ABSURDITIES, MEMORY_CAP, cap_memory, inverter, parts  # noqa: E402


class Capped:
    def capped(self, *arguments, status=0, cap=MEMORY_CAP):
        done = subprocess.run([BOARDTWIN, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
                              preexec_fn=lambda: cap_memory(cap), timeout=600)
        self.assertEqual(done.returncode, status, done.stdout[-1000:] + done.stderr)
        return done

    def assertPasses(self, board, *options):
        """With --out, the report's replay makes a second board beside the first."""
        self.capped("run", ROOT / "scenarios" / board / "hello.yaml", "--out", "out", *options)


class Refusals(Capped, CommandTest):
    def test_each_absurdity_is_named_with_its_place_and_a_hint(self):
        for case in ABSURDITIES:
            with self.subTest(case.name):
                done = self.capped(*case.write(self.folder), status=2)
                self.assertRegex(done.stderr, rf"^{case.complaint}.*\n  hint: \S")

    def test_running_out_of_memory_is_an_error(self):
        self.write("b.yaml", parts(*(f"m{i}: {{type: bus_ram, size: 16M}}" for i in range(16))))
        done = self.capped("run", "--board", "b.yaml", "--for", "1ms", status=3, cap=250 << 20)
        self.assertRegex(done.stderr, "^out of memory\n  hint: .*ulimit")


class OrdinaryRuns(Capped, CommandTest):
    def test_the_boards_of_our_own_cores(self):
        for board in ("sbc68000", "sbc8052", "pic18f4520", "msp430g2553"):
            self.assertPasses(board)
        for board in ("voice-midi", "keyboard", "sound-module", "music-player"):
            self.capped("run", "--board", board, "--for", "20ms", "--out", "out")

    def test_deep_logic_is_not_taken_for_a_loop(self):
        # In this order a wave runs down the chain for each gate at power-on.
        chain = [inverter(f"u{i}", f"N{i}", f"N{i + 1}") for i in reversed(range(501))]
        self.write("b.yaml", parts(*chain, "p: {type: pullup, pins: {P1: N0}}"))
        self.capped("run", self.scenario(["expect: {net: N501, is: low}"], board="b.yaml"))

    def test_a_ring_with_a_real_gates_delay_oscillates(self):
        self.write("b.yaml", parts("s: {type: button, to: VCC, pins: {OUT: GO}}", "p: {type: pulldown, pins: {P1: GO}}",
                                   "u: {type: 74LS00, pins: {1A 1B 1Y: GO RING RING}}"))
        steps = ["wait: 1us", "hold: s", "wait: 2ms", "expect: {frequency: RING, equals: 50MHz}"]
        self.capped("run", self.scenario(steps, board="b.yaml", faults="{delay: RING, by: 10ns}"))

    def test_every_parameter_of_the_voice_board_at_each_end_of_its_range(self):
        listing = self.boardtwin("boards", "voice-midi").stdout.split("\nparts:\n")[1].split("\n\n")[0]
        for kind, part in {kind: part for part, kind in re.findall(r"^  (\w+) +(\S+)", listing, re.M)}.items():
            ranges = re.findall(r"^  (\w+) .*\((-?\d[^()]*) to ([^();]*)", self.boardtwin("parts", kind).stdout, re.M)
            for name, *ends in ranges:
                for number, end in enumerate(ends):
                    self.scenario(["tone: {frequency: 220Hz}", "wait: 2ms"], f"ends/{part}-{name}-{number}.yaml",
                                  set=f"{{{part}.{name}: {end}}}")
        runs = json.loads(self.boardtwin("run", "ends", "--json", status=None).stdout)["runs"]
        self.assertGreater(len(runs), 50)


@needs_unicorn
class OnUnicorn(Capped, CommandTest):
    def test_its_boards_and_engines_run(self):
        for board in ("rv32", "cortex-m"):
            self.assertPasses(board)
        for engine in ("unicorn", "lockstep"):
            self.assertPasses("sbc68000", "--set", f"cpu.engine={engine}")
        self.capped("run", "--board", "pitch-display", "--for", "20ms", "--out", "out")

    def test_too_little_memory_for_it_is_an_error(self):
        done = self.capped("run", "--board", "rv32", "--for", "1ms", status=3, cap=160 << 20)
        self.assertIn("out of memory", done.stderr)


if __name__ == "__main__":
    unittest.main()
