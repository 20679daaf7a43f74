"""Builds examples/cpp against an installed copy, as a user would, and runs it."""

import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import BOARDTWIN, ROOT, CommandTest

EXAMPLES = ROOT / "examples/cpp"


def call(*command):
    """As CommandTest.tool(), which a class cannot use while it is set up."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(done.stdout[-3000:] + done.stderr[-3000:])
    return done.stdout


class Examples(CommandTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.prefix, cls.project, cls.build = (Path(scratch.name) / name for name in ("moved", "project", "build"))
        call("cmake", "--install", BOARDTWIN.parent, "--prefix", cls.prefix.with_name("prefix"))
        cls.prefix.with_name("prefix").rename(cls.prefix)
        shutil.copytree(EXAMPLES, cls.project)
        call("cmake", "-GNinja", "-S", cls.project, "-B", cls.build, f"-DCMAKE_PREFIX_PATH={cls.prefix}",
             "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror")
        call("cmake", "--build", cls.build, "--parallel", 1)
        cls.plugin = cls.build / "libfader.so"

    def test_both_suites_pass(self):
        self.assertIn("0 tests failed out of 2", call("ctest", "--test-dir", self.build, "--output-on-failure"))

    def test_the_library_exports_only_its_api_and_its_package_asks_for_nothing_else(self):
        (library,) = self.prefix.glob("lib*/**/libboardtwin.so")
        names = [line.split(" ", 2)[2] for line in call("nm", "-DC", "--defined-only", library).splitlines()]
        public = re.compile(r"((typeinfo|typeinfo name|vtable) for )?boardtwin::api::|sc_main$|tcg_exec_init_")
        self.assertGreater(len(names), 30)
        self.assertEqual([name for name in names if not public.match(name)], [])
        self.assertNotRegex((self.build / "build.ninja").read_text(), "systemc|libfmt|yaml-cpp")
        self.assertNotIn("boardtwin", call("readelf", "-d", self.plugin))

    def test_the_command_takes_the_part_as_a_plugin(self):
        scenario = self.project / "fader/fade.yaml"
        self.boardtwin("--plugin", self.plugin, "run", scenario, "--out", "out")
        self.boardtwin("run", "--plugin", self.plugin, scenario, "--fidelity", "pin")
        self.boardtwin("--plugin", self.plugin, "check", self.project / "fader/board.yaml")
        self.assertIn("HOLD pauses it", self.boardtwin("--plugin", self.plugin, "parts").stdout)
        self.assertIn("unknown part type 'fader'", self.boardtwin("run", scenario, status=2).stderr)

    def test_a_campaign_counts_the_plugin_among_its_inputs(self):
        plugin = self.write("own.so", self.plugin.read_bytes())
        campaign = ("--plugin", "own.so", "campaign", self.project / "fader/fade.yaml", "--vary", "fader.step=1ms",
                    "--seeds", 1, "--out", "out")
        self.assertIn("run --plugin own.so", self.boardtwin(*campaign, status=1).stdout)
        plugin.write_bytes(plugin.read_bytes() + b"rebuilt")
        self.assertIn("own.so", self.boardtwin(*campaign, status=2).stderr)

    def test_what_is_no_plugin_is_refused(self):
        (library,) = self.prefix.glob("lib*/**/libboardtwin.so")
        for file, words in ("none.so", "none.so"), (self.write("text.so", "text"), "shared library"), (
                library, "BOARDTWIN_PLUGIN"):
            self.assertIn(words, self.boardtwin("--plugin", file, "parts", status=2).stderr)

    def test_the_image_is_that_of_its_source(self):
        shutil.copy(EXAMPLES / "fader/fade.asm", self.folder)
        self.tool("sdas8051", "-o", "fade.asm")
        self.tool("sdld", "-i", "fade.ihx", "fade.rel")
        self.assertEqual((self.folder / "fade.ihx").read_text(), (EXAMPLES / "fader/fade.hex").read_text())


if __name__ == "__main__":
    unittest.main()
