"""pytest in a project of a user's."""

import re
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest

from boardtwin._scenario_text import is_scenario

SCENARIO = "board: voice-midi\nsteps:\n  - wait: 1ms\n"


@pytest.fixture
def run_pytest(python, write):
    write("pytest.ini", "[pytest]\n")
    return partial(python, "-m", "pytest", "-rA", "-p", "no:cacheprovider")


def outcomes(output):
    return {name: outcome for outcome, name in re.findall(r"^(PASSED|FAILED|ERROR) \S+::(\S+)", output, re.MULTILINE)}


def test_failures_show_their_causes_and_keep_their_reports(run_pytest, write):
    write("test_it.py", """
        import pytest
        pytestmark = pytest.mark.board("voice-midi")

        def test_passes(board):
            board.run(0.01)

        @pytest.mark.board(firmware="faulty-programs/sign_extended_pointer")
        def test_locks_up(board):
            board.run(5)

        @pytest.mark.board(firmware="trackr")
        def test_misspelt(board):
            pass

        def test_asserts(open_board):
            with open_board() as first:
                assert first.midi() != open_board().midi()
        """)
    write("good.yaml", SCENARIO)
    write("deep/silent.YML", "board: voice-midi\nsteps:\n  - expect: {from: synth, note_on: A3, within: 1ms}\n")
    write("slip.yaml", SCENARIO + "sead: 2\n")
    output = run_pytest("--junitxml=junit.xml", status=1)
    assert outcomes(output) == {"test_passes": "PASSED", "good": "PASSED", "test_locks_up": "FAILED",
                                "test_asserts": "FAILED", "test_misspelt": "ERROR", "silent": "FAILED",
                                "slip": "FAILED"}
    for words in ("boardtwin.Lockup: ", "nothing acknowledges a read", "sign-extended by", "silent.YML:3: ",
                  "slip.yaml:4: ", "hint: did you mean tracker"):
        assert words in output
    assert "_board.py" not in output and "_pytest_runs.py" not in output

    kept = {str(page.resolve()) for page in Path("boardtwin-out").rglob("report.html")}
    assert len(kept) == 4 and kept <= set(output.splitlines())
    assert {each.get("value") for each in ElementTree.parse("junit.xml").iter("property")} == kept

    write("deep/silent.YML", SCENARIO)
    run_pytest("deep")
    assert sorted(folder.name.split("-")[0] for folder in Path("boardtwin-out").iterdir()) == [
        "test_asserts", "test_locks_up"]


def test_the_ini_file_markers_and_options_choose_the_board(run_pytest, write):
    write("pytest.ini", "[pytest]\nboardtwin_board = sbc8052\n")
    write("tests/mine.yaml", "parts:\n  mine: {type: pullup, pins: {P1: A}}\n")
    write("tests/test_it.py", """
        import pytest

        def test_usual(board):
            print("usual", board.parts["cpu"], board.result().seed)

        @pytest.mark.board("sbc68000", seed=3)
        def test_marked(board):
            print("marked", board.parts["cpu"], board.result().seed)

        @pytest.mark.parametrize("board", ["mine.yaml", {"board": "mine.yaml", "fill": 0}], indirect=True)
        def test_own(board):
            assert list(board.parts) == ["mine"]
        """)
    output = run_pytest()
    assert "usual AT89S52 1" in output and "marked MC68000 3" in output
    output = run_pytest("--board", "msp430g2553", "--seed", "9")
    assert "usual MSP430G2553 9" in output and "marked MSP430G2553 9" in output


def test_bench_runs_the_same_tests_on_the_pod(run_pytest, write):
    write("tests/conftest.py", "def pytest_addoption(parser):\n    parser.addoption('--benchmark-skip')\n")
    write("tests/test_it.py", """
        import pytest

        @pytest.mark.board("voice-midi", "led_test")
        def test_reset_clears_the_latch(board):
            board.run("10ms")
            assert board.value("LED0..LED7") == 0
        """)
    write("tests/latch.yaml", "board: voice-midi\nsteps: [expect: {net: LED7, is: low, after: 5ms, within: 10ms}]\n")
    write("sound.yaml", "adapter: virtual\nboard: voice-midi\nparts: [latch]\n")
    write("stuck.yaml", "adapter: virtual\nparts: [latch]\nvirtual: {faults: [{stuck: LED7, level: high}]}\n")
    output = run_pytest("--bench", "sound.yaml", "--benchmark-skip=1")
    assert list(outcomes(output).values()) == ["PASSED"] * 2
    output = run_pytest("--bench=stuck.yaml", "--boardtwin-out=kept", status=1)
    assert list(outcomes(output).values()) == ["FAILED"] * 2
    assert ['"adapter": "virtual"' in file.read_text() for file in Path("kept").rglob("result.json")] == [True] * 2


def test_another_project_keeps_its_options_fixtures_and_files(run_pytest, write):
    write("conftest.py", """
        import pytest

        def pytest_addoption(parser):
            parser.addoption("--bench", action="store_true")
            parser.getgroup("theirs").addoption("--seed", type=int)

        @pytest.fixture
        def board():
            return "chess"
        """)
    write("pipeline.yml", "pool: board\nsteps:\n  - script: make\n")
    write("test_it.py", """
        import sys

        def test_it(board, pytestconfig):
            assert (board, pytestconfig.option.bench, pytestconfig.option.seed) == ("chess", True, 4)
            assert not {"boardtwin._native", "numpy"} & set(sys.modules)
        """)
    assert outcomes(run_pytest("--bench", "test_it.py", ".", "--seed", "4")) == {"test_it": "PASSED"}
    assert not Path("boardtwin-out").exists()


def test_a_pytest_too_old_for_the_plugin_still_starts(python, write):
    write("test_it.py", "def test_it():\n    pass\n")
    write("good.yaml", SCENARIO)
    as_pytest_6 = "import pytest; del pytest.StashKey; raise SystemExit(pytest.main(['-rA']))"
    output = python("-c", as_pytest_6)
    assert outcomes(output) == {"test_it": "PASSED"}
    assert "need pytest 7 or later" in output


def test_the_plugin_can_be_asked_for_by_name_and_turned_off(run_pytest, write):
    write("good.yaml", SCENARIO)
    assert "collected 0 items" in run_pytest("-p", "no:boardtwin", status=5)
    write("conftest.py", "pytest_plugins = ['boardtwin.pytest_plugin']\n")
    assert outcomes(run_pytest("--seed=2")) == {"good": "PASSED"}


@pytest.mark.parametrize("content", [
    SCENARIO.encode("utf-8-sig"), SCENARIO.encode("utf-16"), SCENARIO.encode("utf-16-be"), SCENARIO.upper(),
    SCENARIO.replace("\n", "\r"), SCENARIO.replace("\n", "  # why\r\n"), "---\n" + SCENARIO + "oops: [",
    b"# indented\n  steps: []\n  board: ../a.yaml", "'board' :\n  a\n\"steps\":\n- reset",
    '{"steps": [{"wait": "1s"}],\n "board": "a"}', "{board: a, steps: [reset]}"])
def test_a_scenario_is_known_however_it_is_saved(write, content):
    assert is_scenario(write("a.yaml", content))


@pytest.mark.parametrize("content", [
    "", bytes(range(256)), "steps:\n  - run: make board\n", "board: voice-midi\nadapter: pod\nparts: [adc] # steps:",
    "jobs:\n  board: uno\n  steps:\n    - run: make\n", "board:\n  name: uno\nsteps:\n  - make\n",
    "board: uno\nsteps: 200\n", "board: [1, 2]\nsteps: [up]\n", "dashboard: a\nsteps: [up]\n",
    '{"job": {"board": "a", "steps": []}}', "- board: a\n  steps: [up]\n", "# board: a\nsteps: [up]\n"])
def test_other_yaml_is_left_alone(write, content):
    assert not is_scenario(write("a.yaml", content))
