"""The plugin's boards and scenarios, and the reports that they keep."""

import hashlib
import os
import re
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pytest

from ._arguments import File
from ._board import Board
from ._errors import Error, Failed, InputError
from ._scenarios import run_scenario
from .pytest_plugin import REPORTERS

__tracebackhide__ = True

FILE_KEYWORDS = ("board", "firmware", "odd", "symbols", "bench", "replay")


def _anchored(keywords: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A name that is no file there is left as it is: it may be built in."""
    return {key: folder / value if key in FILE_KEYWORDS and value and (folder / value).is_file() else value
            for key, value in keywords.items()}


def _from_command_line(config: pytest.Config, *names: str) -> dict[str, Any]:
    given = {name: value for name in names if (value := config.getoption(f"boardtwin_{name}")) is not None}
    if "seed" in given:
        if not given["seed"].isdecimal():
            raise InputError(f"{given['seed']!r} is no seed", "give a whole number", "--seed")
        given["seed"] = int(given["seed"])
    return _anchored(given, config.invocation_params.dir)


def _report_folder(item: pytest.Item) -> Path:
    """The test's own, with what an earlier run left there removed."""
    given = item.config.getoption("boardtwin_out")
    out = item.config.invocation_params.dir / given if given else item.config.rootpath / "boardtwin-out"
    digest = hashlib.sha256(os.fsencode(item.nodeid + str(item.path))).hexdigest()[:8]
    folder: Path = out / f"{re.sub('[^A-Za-z0-9_]+', '-', item.name)[:80].strip('-')}-{digest}"
    shutil.rmtree(folder, ignore_errors=True)
    return folder


def _note_report(item: pytest.Item, folder: Path) -> str:
    item.user_properties.append(("boardtwin_report", str(folder / "report.html")))
    return f"report: {folder / 'report.html'}"


class _TestBoard(Board):
    def __exit__(self, *exception: object) -> None:
        """Stays open for its report if the test is failing."""
        if exception[0] is None:
            self.close()


class TestBoards:
    """The boards that one fixture has opened."""

    def __init__(self, item: pytest.Item) -> None:
        self._item = item
        self._boards: list[Board] = []
        item.stash[REPORTERS] = [*item.stash.get(REPORTERS, ()), self._report]
        self._folder = _report_folder(item)

    def open(self, board: File | None = None, firmware: File | None = None, **keywords: Any) -> Board:
        """The command line wins over these keywords, they over the closest marker, and that over the ini file."""
        config = self._item.config
        chosen: dict[str, Any] = {"name": self._item.name}
        for marker in reversed(list(self._item.iter_markers("board"))):
            chosen.update(dict(zip(("board", "firmware"), marker.args)), **marker.kwargs)
        chosen.update({key: value for key, value in (("board", board), ("firmware", firmware)) if value}, **keywords)
        chosen = _anchored(chosen, self._item.path.parent)
        if "board" not in chosen:
            usual = {name: value for name in ("board", "firmware") if (value := config.getini(f"boardtwin_{name}"))}
            chosen = _anchored(usual, config.inipath.parent if config.inipath else config.rootpath) | chosen
        chosen |= _from_command_line(config, "firmware", "seed", "bench", *(() if board else ("board",)))
        if "board" not in chosen:
            raise InputError("this test names no board",
                             'mark it with @pytest.mark.board("voice-midi"), or give --board or boardtwin_board')
        opened = _TestBoard(**chosen)
        self._boards.append(opened)
        return opened

    def close(self) -> None:
        self._item.stash[REPORTERS].remove(self._report)
        with ExitStack() as closing:
            for board in self._boards:
                closing.callback(board.close)

    def _report(self, report: pytest.TestReport) -> None:
        for board in self._boards:
            if not report.failed or board.closed:
                continue
            earlier = sum(title == "boardtwin" for title, _ in report.sections)
            folder = self._folder / str(earlier + 1) if earlier else self._folder
            try:
                board.write_files(folder)
                text = board.result().summary + _note_report(self._item, folder)
            except Exception as error:  # Even a part's own: the test's failure matters more.
                text = f"no report: {error}"
            report.sections.append(("boardtwin", text))
            report.user_properties = list(self._item.user_properties)


class ScenarioFile(pytest.File):
    def collect(self) -> list[pytest.Item]:
        return [ScenarioTest.from_parent(self, name=self.path.stem)]


class ScenarioTest(pytest.Item):
    def runtest(self) -> None:
        folder = _report_folder(self)
        options = _from_command_line(self.config, "firmware", "seed", "bench")
        # A second run just for the report would drive a bench again, and meet what the first has saved to NVRAM.
        with tempfile.TemporaryDirectory(prefix="boardtwin-") as scratch:
            result = run_scenario(self.path, out=scratch, **options)
            if result.passed:
                return self.add_report_section("call", "boardtwin", result.summary)
            shutil.copytree(scratch, folder)
        raise Failed(result.summary.replace(scratch, str(folder)) + _note_report(self, folder))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if isinstance(excinfo.value, Error) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"scenario {self.name}"
