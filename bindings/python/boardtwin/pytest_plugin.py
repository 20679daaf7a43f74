"""The pytest plugin: the fixtures `board` and `open_board`, scenario files as tests, and --bench.

pytest loads this in every project on the machine, so it takes no option that another has, and loads the simulator only
for a test that needs it.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pytest

if TYPE_CHECKING:
    from ._board import Board

OPTIONS = {
    "board": ("BOARD", "the board of the `board` fixture: a built-in name or a file"),
    "firmware": ("FILE", "the firmware of every test and scenario"),
    "seed": ("N", "the seed of every test and scenario"),
    "bench": ("FILE", "run every test and scenario with the real parts that this file names"),
}
REPORTERS: pytest.StashKey[list[Callable[[pytest.TestReport], None]]] = pytest.StashKey()

Hook = TypeVar("Hook", bound=Callable[..., object])


def _around(hook: Hook) -> Hook:
    pytest.hookimpl(hookwrapper=True)(hook)
    return hook


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    group = parser.getgroup("boardtwin")
    for name, (metavar, text) in OPTIONS.items():
        group.addoption(f"--boardtwin-{name}", metavar=metavar, help=text)
    group.addoption("--boardtwin-out", metavar="DIR", help="where failed tests keep their reports (boardtwin-out)")
    parser.addini("boardtwin_board", "the board of tests that name none")
    parser.addini("boardtwin_firmware", "the firmware of tests that name neither board nor firmware")
    # A conftest.py that asks for this plugin does so too late for the hook below.
    if any(name.endswith("conftest.py") for name, _ in pluginmanager.list_name_plugin()):
        _add_short_options(parser)


@_around
def pytest_load_initial_conftests(early_config: pytest.Config, parser: pytest.Parser,
                                  args: list[str]) -> Iterator[None]:
    """The short options come last, as conftest.py files and other plugins have first call on such plain names."""
    # Until then pytest takes their values for tests, and would look for conftest.py beside those alone.
    paths = early_config.known_args_namespace.file_or_dir
    for option, value in zip(args, args[1:]):
        if option[:2] == "--" and option[2:] in OPTIONS and value in paths and os.path.isfile(value) \
                and not value.endswith(".py"):
            paths.remove(value)
    yield
    _add_short_options(parser)


def _add_short_options(parser: pytest.Parser) -> None:
    try:
        taken = {name for group in (parser._anonymous, *parser._groups) for option in group.options
                 for name in option.names()}
    except AttributeError:  # pytest has no public list of its options, and a later one must still start.
        return
    for name, (metavar, _) in OPTIONS.items():
        if f"--{name}" not in taken:
            parser.getgroup("boardtwin").addoption(f"--{name}", dest=f"boardtwin_{name}", metavar=metavar,
                                                   help=f"short for --boardtwin-{name}")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "board(name, **keywords): the arguments of boardtwin.Board for `board`")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() not in (".yaml", ".yml"):
        return None
    from ._scenario_text import is_scenario
    if not is_scenario(file_path):
        return None
    from ._pytest_runs import ScenarioFile
    collector: pytest.Collector = ScenarioFile.from_parent(parent, path=file_path)
    return collector


@pytest.fixture
def open_board(request: pytest.FixtureRequest) -> Iterator[Callable[..., Board]]:
    """Opens boards as boardtwin.Board does, under the markers and options, and closes them after the test."""
    from ._pytest_runs import TestBoards
    with closing(TestBoards(request.node)) as boards:
        yield boards.open


@pytest.fixture
def board(request: pytest.FixtureRequest) -> Iterator[Board]:
    """A fresh boardtwin.Board, as @pytest.mark.board or --board names it. A failed test keeps its report."""
    from ._errors import Error
    from ._pytest_runs import TestBoards
    given = getattr(request, "param", {})
    with closing(TestBoards(request.node)) as boards:
        try:
            opened = boards.open(**given) if isinstance(given, dict) else boards.open(given)
        except Error as error:  # No line of the user's is in its traceback.
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        yield opened


@_around
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    for reporter in item.stash.get(REPORTERS, []):
        reporter(report)


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = [report for outcome in ("failed", "error") for report in terminalreporter.stats.get(outcome, [])]
    pages = [value for report in reports for name, value in getattr(report, "user_properties", [])
             if name == "boardtwin_report"]
    if pages:
        terminalreporter.section("boardtwin reports")
        for page in dict.fromkeys(pages):
            terminalreporter.line(page)
