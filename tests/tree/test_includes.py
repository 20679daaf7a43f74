"""Includes point one way: cli, bindings -> api -> harness -> hil, models -> sim -> formats."""

import re
import unittest

from command import ROOT

LAYERS = [("formats",), ("sim",), ("hil", "models"), ("harness",), ("api",), ("cli", "bindings")]
RANKS = {folder: rank for rank, folders in enumerate(LAYERS) for folder in folders}
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def may_include(folder, path):
    """A path that starts with none of our folders is a library's, or a generated file's."""
    first = path.split("/")[0]
    if ".." in path:
        return False
    if first == folder or first not in (*RANKS, "firmware", "tests", "benchmarks", "examples"):
        return True
    return folder in RANKS and first in RANKS and RANKS[first] < RANKS[folder]


class Includes(unittest.TestCase):
    def test_the_rule_refuses_what_points_up_or_sideways(self):
        for folder, path in [("sim", "models/catalogue.hpp"), ("hil", "models/catalogue.hpp"), ("models", "hil/a.hpp"),
                             ("bindings", "cli/a.hpp"), ("cli", "tests/support/files.hpp"), ("sim", "../models/a.hpp"),
                             ("firmware", "formats/units.hpp")]:
            self.assertFalse(may_include(folder, path), (folder, path))

    def test_the_tree_keeps_to_it(self):
        includes = [(folder, source, path) for folder in (*RANKS, "firmware") for source in (ROOT / folder).rglob("*")
                    if source.suffix in (".cpp", ".hpp", ".c", ".h", ".S")
                    for path in INCLUDE.findall(source.read_text(errors="replace"))]
        self.assertGreater(len(includes), 1000)
        self.assertEqual([f"{source.relative_to(ROOT)} includes {path}" for folder, source, path in includes
                          if not may_include(folder, path)], [])


if __name__ == "__main__":
    unittest.main()
