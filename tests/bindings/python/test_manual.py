"""The examples, the manual's snippets and the types."""

import re
import runpy
from pathlib import Path

import matplotlib
from command import ROOT

import boardtwin

EXAMPLES = ROOT / "examples/python"
matplotlib.use("agg")


def test_the_examples_run(capsys):
    runpy.run_path(str(EXAMPLES / "own_part.py"), run_name="__main__")
    assert capsys.readouterr().out == "6 x 7 = 42, after 20 us\n"
    runpy.run_path(str(EXAMPLES / "glide.py"), run_name="__main__")
    assert " C3 C#3 D3 D#3 E3 F3 F#3 G3 " in capsys.readouterr().out
    assert Path("glide.png").read_bytes().startswith(b"\x89PNG")


def test_the_manuals_snippets_run(python, write):
    programs = 0
    for code in re.findall(r"```(?:python|yaml)\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL):
        if named := re.match(r"# (\S+)\n", code):
            write(named[1], code)
        else:
            exec(code, {})
            programs += 1
    assert programs == 3 and Path("out/synth.mid").exists()
    for name in ("test_voice.py", "silence.yaml"):
        write(name, (EXAMPLES / name).read_bytes())
    assert "5 passed" in python("-m", "pytest", "-q", "-p", "no:cacheprovider")


def test_every_public_name_is_there():
    assert all(getattr(boardtwin, name).__name__ == name for name in boardtwin.__all__)
    assert f"VERSION {boardtwin.__version__} " in (ROOT / "CMakeLists.txt").read_text()


def test_the_stub_is_the_extensions(python):
    python("-m", "mypy.stubtest", "boardtwin._native")


def test_a_users_program_is_type_checked(python, write):
    write("wrong.py", "import boardtwin\nlevel: int = boardtwin.Board('a').level('RESET')\nboardtwin.Bord\n")
    output = python("-m", "mypy", "--strict", EXAMPLES / "own_part.py", "wrong.py", status=1)
    assert re.findall(r"(\S+): error", output) == ["wrong.py:2", "wrong.py:3"]
