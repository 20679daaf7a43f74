"""Follows docs/tutorial.md: saves its files, types its commands, and compares what they print."""

import os
import re
import subprocess
import unittest
from xml.etree import ElementTree

import yaml

from command import BOARDTWIN, ROOT, CommandTest

BLOCKS = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL | re.MULTILINE)


def pattern_of(shown):
    """Three dots stand for the rest of a line, or, alone, for some lines."""
    return "".join(r"(.*\n)+" if line.strip() == "..." else ".*".join(map(re.escape, line.split("...")))
                   for line in shown.splitlines(keepends=True))


class Tutorial(CommandTest):
    def shell(self, command):
        environment = {**os.environ, "PATH": f"{BOARDTWIN.parent}:{os.environ['PATH']}"}
        return subprocess.run(["sh", "-ec", command], cwd=self.folder, env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def save(self, text):
        self.write(re.match(r"(?:#|//) (\S+)\n", text)[1], text)

    def run_ci(self):
        """The job's exit status, and how many of its tests its report gives as failed."""
        job = yaml.safe_load((self.folder / ".gitlab-ci.yml").read_text())["firmware"]
        status = self.shell("\n".join(job["script"])).returncode
        report = ElementTree.parse(self.folder / job["artifacts"]["reports"]["junit"])
        self.assertEqual([case.get("name") for case in report.iter("testcase")], ["ring"])
        return status, len(report.findall(".//failure"))

    def test_each_command_prints_what_is_shown(self):
        typed = []
        for language, text in BLOCKS:
            if language != "console":
                self.save(text)
                continue
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
                done = self.shell(command)
                self.assertRegex(done.stdout, rf"\A{pattern_of(shown)}\Z")
                self.assertEqual(done.returncode, bool(re.search("^(lockup|failed) ", shown, re.MULTILINE)), command)
                typed.append(command)
        self.assertEqual(typed.count("boardtwin run ring.yaml"), 2)
        self.assertEqual(self.run_ci(), (0, 0))

    def test_ci_would_have_caught_the_bug(self):
        for language, text in BLOCKS:
            if language != "console":
                self.save(text)
        self.assertEqual(self.run_ci(), (1, 1))
        self.assertIn("timer 1 stands still", (self.folder / "out/report.html").read_text())


if __name__ == "__main__":
    unittest.main()
