"""What the command prints and writes."""

import json
import os
import pty
import re
import resource
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from command import BOARDTWIN, ROOT, CommandTest, findings

SCALE = ["--board", "voice-midi", "--firmware", "midi_test", "--for", "600ms"]


class Reports(CommandTest):
    def test_json_has_the_contracts_fields(self):
        firmware = self.assemble("  .long 0x4000, start\n  .org 0x400\nstart: tst.b 0xC001\n")
        document = json.loads(self.boardtwin("run", "--json", "--board", "voice-midi", "--for", "1s", "--seed", "7",
                                             "--firmware", firmware, status=1).stdout)
        (run,) = document["runs"]
        (finding,) = findings(run, "no-acknowledge")
        self.assertEqual((document["format"], run["name"], run["status"], run["seed"]), (1, "voice-midi", "lockup", 7))
        self.assertEqual([finding[key] for key in ("severity", "pc", "symbol", "address")],
                         ["fatal", 0x400, "start", 0xC001])
        self.assertLess(finding["time_s"], run["simulated_s"])
        self.assertGreater(run["wall_s"], 0)
        self.assertLessEqual({"time_s", "pc", "symbol", "message"}, set(finding["causes"][0]))
        self.assertEqual(run["streams"]["synth"], {"hex": "", "times_s": []})

    def test_the_summary_lists_the_notes(self):
        self.assertRegex(self.boardtwin("run", *SCALE).stdout,
                         r"0\.25\d s  C4 +(199|200) ms  velocity 64\n +0\.50\d s  D4")

    def test_the_midi_file_holds_the_notes_at_their_times(self):
        self.boardtwin("run", *SCALE, "--out", "a/b")
        # A tick is a millisecond: the note lasts 200 (81 48 as a variable-length number), and the rest 50.
        self.assertRegex((self.folder / "a/b/synth.mid").read_bytes().hex(" "),
                         r"^4d 54 68 64 .* c0 00 0. 90 3c 40 81 4[789] 80 3c 40 3[123] 90 3e 40 .* ff 2f 00$")
        self.assertEqual(json.loads((self.folder / "a/b/result.json").read_text())["runs"][0]["status"], "passed")

    def test_a_folder_runs_in_parallel_and_reports_in_order(self):
        self.scenario(["wait: 3s"], "suite/a.yaml")
        self.scenario(['expect: {from: terminal, text: "<&\\e>", within: 1ms}'], "suite/b.yml")
        self.scenario(["oops"], "suite/deeper/c.yaml")
        self.write("suite/board.yaml", "parts: {u: {type: 74LS04}}")
        done = self.boardtwin("run", "suite", "-j3", "--out", "out", "--junit", "reports/junit.xml", status=2)
        self.assertEqual(re.findall(r"^(passed|failed|error) +(\w)", done.stdout, re.MULTILINE),
                         [("passed", "a"), ("failed", "b"), ("error", "c")])
        self.assertNotIn("\x1b", done.stdout)

        suite = ElementTree.parse(self.folder / "reports/junit.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], ["3", "1", "1"])
        self.assertIn(r'"<&\x1b>"', suite.find("testcase[@name='b']/failure").get("message").lower())
        self.assertEqual(len(json.loads((self.folder / "out/result.json").read_text())["runs"]), 3)
        self.assertEqual(json.loads((self.folder / "out/b/result.json").read_text())["runs"][0]["status"], "failed")
        self.assertTrue((self.folder / "out/a/synth.mid").exists())

    def test_a_trace_shows_the_bus_and_changes_nothing(self):
        plain = self.result(*SCALE)
        traced = self.result(*SCALE, "--out", "out", "--trace", "AS,A1..A16,CLK,RESET_CAP", "--trace-from", "251.4ms",
                             "--trace-until", "251.5ms")
        self.assertEqual(traced["streams"], plain["streams"])

        text = (self.folder / "out/trace.vcd").read_text()
        names = dict(re.findall(r"\$var \w+ \d+ (\S+) (\w+)", text))
        now, changes = 0, {name: [] for name in names.values()}
        for line in text.split("$enddefinitions")[1].splitlines():
            if line.startswith("#"):
                now = int(line[1:])
            elif (change := re.fullmatch(r"([br]\S+ |[01xz])(\S+)", line)) and now > 0:
                changes[names[change[2]]].append((now, change[1].strip()))
        falls = [at for at, level in changes["AS"] if level == "0"]
        address = next(values for name, values in changes.items() if name.startswith("A1"))
        # The reset vector's four words, at four clocks of 125 ns each.
        self.assertEqual([later - earlier for earlier, later in zip(falls, falls[1:4])], [500_000] * 3)
        self.assertEqual([int(bits[1:], 2) for _, bits in address if "z" not in bits][:4], [0, 1, 2, 3])
        self.assertEqual(len(changes["CLK"]), 1600)
        self.assertAlmostEqual(float(changes["RESET_CAP"][-1][1][1:]), 1.5, delta=0.001)

    def test_boards_and_parts_describe_what_exists(self):
        self.assertEqual(re.findall(r"^\S+", self.boardtwin("boards").stdout, re.MULTILINE),
                         ["cortex-m", "keyboard", "msp430g2553", "music-player", "pic18f4520", "pitch-display",
                          "rv32", "sbc68000", "sbc8052", "sound-module", "voice-midi"])
        self.assertRegex(self.boardtwin("boards", "voice-midi").stdout,
                         r"\$000000-\$003FFF  ram_even.*\n.*\$004000-\$007FFF  adc.*\n"
                         r".*\$008000-\$00BFFF  acia_terminal \(even\), acia_midi \(odd\)\n\n")
        self.assertRegex(self.boardtwin("boards", "sbc68000").stdout,
                         r"\$000000-\$000007  rom\n +\$000008-\$007FFF  ram\n +\$008000-\$00FFFF  rom\n"
                         r" +\$010040-\$010043  acia_terminal \(even\), acia_host \(odd\)\n\n")
        types = re.findall(r"^\S+", self.boardtwin("parts").stdout, re.MULTILINE)
        self.assertLessEqual({"MC68000", "MC6850", "ADC0809", "74HC40103", "LM386"}, set(types))
        self.assertRegex(self.boardtwin("parts", "lm386").stdout, r"gain +20 .*20 to 200")

    def test_the_readmes_scenario_passes(self):
        self.write("readme.yaml", re.search(r"```yaml\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1])
        self.assertEqual(self.result("readme.yaml")["status"], "passed")


class Mishaps(CommandTest):
    def test_ctrl_c_during_the_progress_bar_keeps_what_has_come_so_far(self):
        terminal, far_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        command = [BOARDTWIN, "run", "--board", "voice-midi", "--firmware", "midi_test", "--for", "200h",
                   "--out", "out", "--set", "ram_even.save=even.bin"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=far_end, text=True,
                              start_new_session=True) as process:
            os.close(far_end)
            shown = b""
            while not re.search(rb"\] [1-9][\d.]* s of", shown):
                shown += os.read(terminal, 1000)
            os.killpg(process.pid, signal.SIGINT)
            self.assertIn("C4", process.stdout.read())
            self.assertEqual(process.wait(), 130)
        (run,) = json.loads((self.folder / "out/result.json").read_text())["runs"]
        self.assertTrue(run["streams"]["synth"]["hex"].startswith("c000903c40"))
        self.assertIn(b"\x90\x3c\x40", (self.folder / "out/synth.mid").read_bytes())
        self.assertEqual((self.folder / "even.bin").stat().st_size, 8192)

    def test_a_terminal_that_is_closed_keeps_what_has_come_so_far(self):
        terminal, far_end = pty.openpty()
        command = [BOARDTWIN, "run", "--board", "voice-midi", "--firmware", "midi_test", "--for", "9h", "--out", "out"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=far_end,
                              start_new_session=True) as process:
            os.close(far_end)
            os.read(terminal, 1000)
            os.close(terminal)
            process.stdout.close()
            for _ in range(3):
                os.killpg(process.pid, signal.SIGHUP)
        (run,) = json.loads((self.folder / "out/result.json").read_text())["runs"]
        self.assertIn("interrupted at", run["failure"]["message"])

    def test_a_full_disk_is_an_error_and_leaves_earlier_files_whole(self):
        self.write("even.bin", "earlier")
        done = subprocess.run([BOARDTWIN, "run", *SCALE, "--set", "ram_even.save=even.bin"], cwd=self.folder, text=True,
                              capture_output=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assertEqual(done.returncode, 3)
        self.assertIn("even.bin", done.stderr)
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, {"even.bin": "earlier"})

    def test_random_bytes_as_firmware_never_crash_the_host(self):
        for seed in range(40):
            self.scenario(["wait: 350ms"], f"noise/{seed}.yaml", board=("voice-midi", "sbc68000")[seed % 2], seed=seed,
                          firmware="../jump.s68")
        self.write("jump.s68", "S10B00000000400000000400B0\n")
        runs = json.loads(self.boardtwin("run", "noise", "--json", "-j2", status=None).stdout)["runs"]
        self.assertEqual(len(runs), 40)
        self.assertIn("lockup", {run["status"] for run in runs})


if __name__ == "__main__":
    unittest.main()
