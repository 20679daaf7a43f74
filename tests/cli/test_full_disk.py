"""A full disk is exit status 3, and leaves the earlier results as they were."""

import json
import os
import resource
import shlex
import subprocess
import unittest

from command import BOARDTWIN, ROOT, CommandTest

SAVING = ["--set", "ram_even.save=out/even.bin", "--set", "ram_odd.save=out/odd.bin"]
OUTPUTS = ["--out", "out", "--junit", "out/junit.xml"]
VOICE = ["run", "--board", "voice-midi", *OUTPUTS, *SAVING, "--trace", "RESET"]
BENCH = ROOT / "scenarios/swaps/benches/latch.yaml"


class FileSizeLimit(CommandTest):
    def files(self):
        return {str(path): path.read_bytes() for path in (self.folder / "out").rglob("*") if path.is_file()}

    def limited(self, arguments, size):
        done = subprocess.run([BOARDTWIN, *arguments], cwd=self.folder, text=True, capture_output=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.assertEqual(done.returncode, 3, done.stderr)
        self.assertIn("File too large", done.stderr)
        self.assertNotIn("wrote", done.stdout)
        return done

    def test_wherever_writing_stops_no_file_is_replaced_and_none_is_left(self):
        for command, again in ((VOICE, "300ms"), (["run", "--board", "keyboard", *OUTPUTS], "1s"),
                               ([*VOICE, "--bench", BENCH, "--record", "out/run.rec"], "20ms")):
            self.boardtwin(*command, "--for", "10ms")
            earlier = self.files()
            for size in (0, 100, 4096, 20_000):
                with self.subTest(command=command, size=size):
                    self.limited([*command, "--for", again, "--seed", "2"], size)
                    self.assertEqual(self.files(), earlier)

    def test_a_campaign_replaces_its_reports_together(self):
        command = ["campaign", self.scenario(["wait: 1ms"]), "--seeds", "2", "--out", "out"]
        self.boardtwin(*command)
        for name in ("result.json", "runs.csv"):
            self.write(f"out/{name}", "earlier")
        earlier = self.files()
        self.assertIn("report.html", self.limited(command, 8192).stderr)
        self.assertEqual(self.files(), earlier)

    def test_of_several_runs_those_that_fit_are_kept_and_the_report_names_the_other(self):
        def scenarios(wait):
            self.scenario(["wait: 1ms"], "set/small.yaml", board="../idle.yaml", seed=wait)
            self.scenario([f"wait: {wait}ms"], "set/large.yaml", board="keyboard")

        self.write("idle.yaml", "parts: {up: {type: pullup}}")
        scenarios(1)
        self.boardtwin("run", "set", *OUTPUTS)
        earlier = self.files()
        scenarios(3000)
        done = self.limited(["run", "set", "--json", *OUTPUTS], 200_000)
        self.assertIn("speaker.wav", done.stderr)
        now = self.files()
        self.assertEqual(now.keys(), earlier.keys())
        self.assertEqual([name for name in now if "/large/" in name and now[name] != earlier[name]], [])
        self.assertEqual(json.loads((self.folder / "out/small/result.json").read_text())["runs"][0]["seed"], 3000)
        runs = json.loads((self.folder / "out/result.json").read_text())["runs"]
        self.assertEqual([run["status"] for run in runs], ["error", "passed"])


class StandardOutput(CommandTest):
    def test_every_command_notices(self):
        self.boardtwin("run", "--board", "sbc8052", "--for", "10ms", "--out", "out", "--trace", "TXD")
        run = ["--board", "sbc8052", "--for", "1ms"]
        for arguments in (["--help"], ["--version"], ["boards"], ["boards", "voice-midi"], ["parts"], ["parts", "6264"],
                          ["check", "voice-midi"], ["run", *run], ["run", "--json", *run], ["diagnose", *run],
                          ["hil", "wiring", BENCH], ["capture", "decode", "out/trace.vcd", "--uart", "TXD:9600"]):
            with self.subTest(arguments), open("/dev/full", "w") as full:
                done = subprocess.run([BOARDTWIN, *arguments], cwd=self.folder, text=True, stdout=full,
                                      stderr=subprocess.PIPE)
                self.assertEqual(done.returncode, 3)
                self.assertRegex(done.stderr, "^cannot write to standard output")


class SmallDisk(CommandTest):
    """A real file system, which only a mount namespace of the test's own sees."""

    def fill_and_run(self, disk, spare):
        first, second = (shlex.join([str(BOARDTWIN), *VOICE, "--for", time]) for time in ("10ms", "300ms"))
        script = f"""mount -t tmpfs -o size=1m none {disk} || exit 77
            {first} && cp -r out earlier && head -c {spare} /dev/zero > {disk}/spare || exit 1
            cat /dev/zero > {disk}/ballast 2> /dev/null; rm {disk}/spare
            {second}; echo "status $?"; rm {disk}/ballast; diff -r earlier out && ls -A tmp"""
        for folder in ("out", "tmp"):
            (self.folder / folder).mkdir()
        done = subprocess.run(["unshare", "-rm", "sh", "-c", script], cwd=self.folder, text=True, capture_output=True,
                              env={**os.environ, "TMPDIR": "tmp"})
        if done.returncode == 77 or done.stderr.startswith("unshare:"):
            self.skipTest("file systems cannot be mounted here")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertTrue(done.stdout.endswith("status 3\n"), done.stdout)
        self.assertIn("No space left on device", done.stderr)

    def test_room_for_only_some_of_the_files(self):
        self.fill_and_run("out", 16384)

    def test_a_full_temporary_folder(self):
        self.fill_and_run("tmp", 0)


if __name__ == "__main__":
    unittest.main()
