"""The manual's links, and the code's pointers into it, lead somewhere."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "models/rtl/README.md", *sorted(ROOT.glob("docs/*.md"))]
LINK = re.compile(r"\]\((?!http)([^)#]*)#?([^)]*)\)")


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text())


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page).lower())
    return {re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles}


class Links(unittest.TestCase):
    def test_each_link_has_its_page_and_heading(self):
        links = [(page, *link) for page in PAGES for link in LINK.findall(prose(page))]
        self.assertGreater(len(links), len(PAGES))
        for page, path, anchor in links:
            with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                target = page.parent / path if path else page
                self.assertTrue(target.exists())
                if anchor:
                    self.assertIn(anchor, anchors(target))

    def test_comments_and_hints_name_pages_that_exist(self):
        folders = "api benchmarks bindings cli firmware formats harness hil models packaging scenarios scripts sim"
        files = [file for folder in folders.split() for file in (ROOT / folder).rglob("*") if file.is_file()]
        named = {(file, page.decode()) for file in files for page in re.findall(rb"docs/[\w-]+\.md", file.read_bytes())}
        self.assertTrue(named)
        self.assertEqual([(str(file), page) for file, page in named if not (ROOT / page).exists()], [])


if __name__ == "__main__":
    unittest.main()
