"""Presses Tab in the real shells."""

import os
import pty
import re
import shutil
import subprocess
import unittest

from command import BOARDTWIN, CommandTest

# What is typed before Tab, and the word that it ends as.
CASES = [
    ("diag", "diagnose"),
    ("capture dec", "decode"),
    ("run --fid", "--fidelity"),
    ("run --fidelity p", "pin"),
    ("schema sc", "scenario"),
    ("parts MC144", "MC14411"),
    ("hil check --adapter virt", "virtual"),
    ("check sbc6", "sbc68000"),
    ("check min", "mine.yaml"),
    ("run --board=voi", "--board=voice-midi"),
    ("run --board voice-midi --firmware tra", "tracker"),
    ("run sing.yaml --json --firmware tra", "tracker"),
    ("parts --plugin min", "mine.yaml"),
    ("run --json sin", "sing.yaml"),
    ("check mine.yaml --set ticker.fr", "ticker.frequency="),
    ("run --board sbc68000 --set ram.kind=ro", "ram.kind=rom"),
    ("run --board voice-midi --play mic=my", "mic=my song.wav"),
    ("run sing.yaml --trace RESET,MICA", "RESET,MICAMP"),
    ("run --board nowhere --set x", "x"),
    ("run --for sin", "sin"),
]


class Completion(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("mine.yaml", "parts: {ticker: {type: oscillator}}")
        self.write("sing.yaml", "{board: voice-midi, steps: [{wait: 1s}]}")
        self.write("my song.wav", "")
        self.environment = {"PATH": f"{BOARDTWIN.parent}:{os.environ['PATH']}", "HOME": self.folder, "TERM": "dumb"}

    def check_typing(self, shell, set_up):
        """After each Tab it goes to the start of the line, and makes that a command which notes the last word."""
        terminal, far_end = pty.openpty()
        process = subprocess.Popen(["setsid", "--ctty", "--wait", *shell], stdin=far_end, stdout=far_end,
                                   stderr=far_end, cwd=self.folder, env=self.environment)
        self.addCleanup(process.wait)
        self.addCleanup(os.close, terminal)  # Hangs up.
        os.close(far_end)

        def type_line(keys):
            os.write(terminal, keys.encode() + b"\n")
            shown = b""
            while not re.search(rb"(?s)noted.*ready>", shown):
                shown += os.read(terminal, 4096)

        type_line(f"""{set_up}; note() {{ echo "${{@: -1}}" >>.words; echo note'd'; }}; PS1=ready'>'; echo note'd'""")
        for typed, _ in CASES:
            type_line(f"boardtwin {typed}\t\x01note ")
        self.assertEqual((self.folder / ".words").read_text().splitlines(), [word for _, word in CASES])

    def test_bash(self):
        self.check_typing(["bash", "--norc", "--noprofile"], "source <(boardtwin completion bash)")

    @unittest.skipUnless(shutil.which("zsh"), "zsh is not installed")
    def test_zsh(self):
        self.write(".functions/_boardtwin", self.boardtwin("completion", "zsh").stdout)
        self.check_typing(["zsh", "-f"], "bindkey -e; fpath+=(~/.functions); autoload compinit; compinit -u -D")

    @unittest.skipUnless(shutil.which("fish"), "fish is not installed")
    def test_fish(self):
        script = "boardtwin completion fish | source; for line in $argv; complete -C $line; echo .; end"
        done = subprocess.run(["fish", "--no-config", "-c", script, *(f"boardtwin {typed}" for typed, _ in CASES)],
                              cwd=self.folder, env=self.environment, capture_output=True, text=True)
        for (typed, word), offers in zip(CASES, re.split(r"^\.\n", done.stdout, flags=re.MULTILINE)[:-1], strict=True):
            self.assertEqual(re.findall(r"^[^\t\n]+", offers, re.MULTILINE) or typed.split()[-1:], [word])

    def test_every_command_and_option_in_the_help_is_offered(self):
        def offers(*words):
            return {line.split("\t")[0] for line in self.boardtwin("__complete", *words).stdout.splitlines()[1:]}

        listed = re.findall(r"^  ([a-z]+) ", self.boardtwin("--help").stdout, re.MULTILINE)
        self.assertEqual(offers(""), set(listed))
        self.assertIn("run", listed)
        for command in listed:
            options = re.findall(r"^  (?:-\w,)?(--[-\w]+)", self.boardtwin(command, "--help").stdout, re.MULTILINE)
            self.assertEqual(offers(command, "-"), set(options))


if __name__ == "__main__":
    unittest.main()
