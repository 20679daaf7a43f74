import json
import subprocess
import sys
import textwrap

import pytest
from command import BOARDTWIN


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).lstrip("\n").encode())
        return path
    return write


@pytest.fixture
def python():
    """Runs another interpreter, and gives all that it prints."""
    def python(*arguments, status=0):
        done = subprocess.run([sys.executable, "-B", *map(str, arguments)], stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600)
        assert done.returncode == status, done.stdout
        return done.stdout
    return python


@pytest.fixture
def command():
    """What `boardtwin run` gives for the same input."""
    def command(*arguments):
        done = subprocess.run([BOARDTWIN, "run", "--json", *map(str, arguments)], capture_output=True, timeout=600)
        return json.loads(done.stdout)["runs"][0]
    return command
