"""Runs the boardtwin command as a user would, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BOARDTWIN = Path(os.environ.get("BOARDTWIN", ROOT / "build/boardtwin")).resolve()
REFERENCE = Path(os.environ["BOARDTWIN_REFERENCE"]).resolve() if os.environ.get("BOARDTWIN_REFERENCE") else None
ORIGINALS = REFERENCE / "originals/voice-midi" if REFERENCE else None
needs_reference = unittest.skipUnless(REFERENCE, "BOARDTWIN_REFERENCE is not set")
needs_unicorn = unittest.skipIf(os.environ.get("BOARDTWIN_UNICORN") == "0", "this build has no Unicorn")

# 15 kilohms and 47 microfarads reach 1.5 V of 5 V (the paper's equation 3.8).
VOICE_MIDI_RESET_S = 0.251456


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return path

    def boardtwin(self, *arguments, status=0):
        """`status` is the exit status that it must end with; None takes a pass or a failure."""
        done = subprocess.run([BOARDTWIN, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
                              stdin=subprocess.DEVNULL, timeout=600)
        self.assertIn(done.returncode, (0, 1) if status is None else (status,), done.stdout[-3000:] + done.stderr)
        return done

    def tool(self, *command, cwd=None):
        """Runs a compiler or a peer, which must succeed, and gives what it prints."""
        done = subprocess.run(list(map(str, command)), cwd=cwd or self.folder, capture_output=True, text=True,
                              errors="replace", stdin=subprocess.DEVNULL, timeout=600)
        self.assertEqual(done.returncode, 0, done.stdout[-3000:] + done.stderr)
        return done.stdout

    def scenario(self, steps, name="scenario.yaml", board="voice-midi", **keys):
        """Each step is YAML in flow style. The first is on line 3 if there are no other keys."""
        lines = [f"board: {board}", *(f"{key}: {value}" for key, value in keys.items()), "steps:"]
        return self.write(name, "\n".join(lines + [f"  - {step}" for step in steps]) + "\n")

    def result(self, *arguments, status=0):
        (run,) = json.loads(self.boardtwin("run", "--json", *arguments, status=status).stdout)["runs"]
        return run

    def run_steps(self, steps, status=0, **keys):
        return self.result(self.scenario(steps, **keys), status=status)

    def assemble(self, source, name="program", origin=0):
        """GNU assembler source, with registers written without %. Gives an ELF file."""
        self.write(f"{name}.s", source)
        self.tool("m68k-linux-gnu-as", "-m68000", "--register-prefix-optional", f"{name}.s", "-o", f"{name}.o")
        self.tool("m68k-linux-gnu-ld", "-n", f"-Ttext={origin:x}", "-e0", f"{name}.o", "-o", f"{name}.elf")
        return self.folder / f"{name}.elf"


def stream(run, name):
    return bytes.fromhex(run["streams"][name]["hex"])


def findings(run, kind):
    return [finding for finding in run["findings"] if finding["kind"] == kind]
