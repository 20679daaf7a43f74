"""Two types of one name link without a word, and then share whichever members were not inlined."""

import collections
import re
import unittest

from command import ROOT

FOLDERS = ("formats", "sim", "hil", "models", "harness", "api", "cli", "bindings", "tests", "benchmarks")
NAMESPACE = re.compile(r"namespace ?([\w:]*) \{$")
DEFINITION = re.compile(r"(?:class|struct|union|enum class|enum) (?:BOARDTWIN_\w+ |\[\[.*?\]\] )?"
                        r"(\w+(?:::\w+)*) [^;]*\{")


def linked_types(text):
    """Counts on clang-format, which indents what is nested and marks the end of a namespace."""
    namespaces = []
    for line in text.splitlines():
        if opened := NAMESPACE.match(line):
            namespaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            namespaces.pop()
        elif (defined := DEFINITION.match(line)) and all(namespaces):
            yield "::".join([*namespaces, defined[1]])


class TypeNames(unittest.TestCase):
    def test_only_definitions_that_other_files_can_see_count(self):
        text = ("namespace a::b {\nclass Declared;\nnamespace {\nstruct Local {};\n}  // namespace\n"
                "class One : public Base {\n    struct Inner {};\n};\n}  // namespace a::b\nenum class Two { x };\n")
        self.assertEqual(list(linked_types(text)), ["a::b::One", "Two"])

    def test_no_name_is_defined_in_two_files(self):
        files = collections.defaultdict(set)
        for source in (source for folder in FOLDERS for source in (ROOT / folder).rglob("*.[ch]pp")):
            for name in linked_types(source.read_text()):
                files[name].add(str(source.relative_to(ROOT)))
        self.assertGreater(len(files), 300)
        self.assertEqual({name: places for name, places in files.items() if len(places) > 1}, {})


if __name__ == "__main__":
    unittest.main()
