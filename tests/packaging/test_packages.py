"""Installs boardtwin in each way, into a scratch folder, and turns a WAV file into MIDI with what was installed."""

import base64
import csv
import hashlib
import os
import re
import shutil
import subprocess
import sys
import unittest
import zipfile

from command import BOARDTWIN, ROOT, CommandTest

BUILD = BOARDTWIN.parent
IN_PYTHON = """
import boardtwin
with boardtwin.Board("voice-midi") as board:
    board.run("300ms")
    board.play("melody.wav", wait=True)
    print(*(note.name for note in board.midi().notes))
print(open("/proc/self/maps").read())
"""


def files_under(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


@unittest.skipIf(os.environ.get("BOARDTWIN_PACKAGE") == "0", "this build has no Python package")
class PackageTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.folder = self.folder.resolve()

    def as_user(self, *command, **variables):
        """With none of the tests' environment."""
        settings = {"PATH": "/usr/bin:/bin", "HOME": self.folder, **variables}
        return self.tool("env", "-i", *(f"{name}={value}" for name, value in settings.items()), *command)

    def pip_install(self, *arguments, **variables):
        """Into a virtual environment that holds nothing else."""
        venv = self.folder / "a venv"
        self.tool(sys.executable, "-m", "venv", "--without-pip", venv)
        self.tool("env", "-u", "PYTHONPATH", *(f"{name}={value}" for name, value in variables.items()), sys.executable,
                  "-m", "pip", "--python", venv / "bin/python", "install", "--no-index", "--no-cache-dir", *arguments)
        return venv

    def check_installation(self, top, command, python, **variables):
        notes = self.tool(sys.executable, ROOT / "scripts/make_melody.py", "melody.wav", "--notes").split()
        shown = self.as_user(command, "run", "--board", "voice-midi", "--play", "mic=melody.wav", "--play-at", "300ms",
                             "--out", "out")
        self.assertEqual(re.findall(r"\b[A-G]#?\d\b", shown), notes)
        self.assertEqual((self.folder / "out/synth.mid").read_bytes()[:4], b"MThd")

        heard, libraries = self.as_user(python, "-c", IN_PYTHON, **variables).split("\n", 1)
        self.assertEqual(heard.split(), notes)
        self.assertRegex(libraries, re.escape(str(top)) + ".*/libboardtwin")
        self.assertNotIn(f"{BUILD}/", libraries)
        plugins = "from importlib.metadata import *; print(*(each.value for each in entry_points(group='pytest11')))"
        self.assertIn("boardtwin._pytest_entry", self.as_user(python, "-c", plugins, **variables))

        (data,) = top.rglob("share/boardtwin")
        described = self.as_user(python, "-m", "boardtwin", "boards", "sbc8052", **variables)
        self.assertIn(f"file: {data}/boards/", described)
        self.assertEqual(files_under(BUILD / "share/boardtwin") - files_under(data), set())
        self.as_user(command, "run", data / "scenarios/sbc8052")
        # Only the firmware's listings and debug information name their sources.
        in_checkout = re.compile(re.escape(bytes(ROOT)) + rb"/(build|models|firmware|api)")
        self.assertEqual([file for file in files_under(top)
                          if "firmware" not in file.parts and in_checkout.search((top / file).read_bytes())], [])


class Prefix(PackageTest):
    def test_an_installed_prefix_can_be_moved_and_its_command_linked(self):
        self.tool("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        (self.folder / "link").symlink_to(prefix / "bin/boardtwin")
        (modules,) = prefix.glob("lib/python3.*/site-packages")
        self.check_installation(prefix, "./link", sys.executable, PYTHONPATH=modules)

        # Nothing stands in for what is taken away.
        shutil.rmtree(prefix / "share/boardtwin/boards")
        self.as_user("sh", "-c", "! ./link boards voice-midi")
        self.as_user("sh", "-c", '! "$0" -c "$1"', sys.executable, IN_PYTHON, PYTHONPATH=modules)


class Debian(PackageTest):
    def test_the_deb_works_and_names_what_it_needs(self):
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "made")
        (deb,) = self.folder.glob("made/*.deb")
        self.tool("dpkg-deb", "--extract", deb, "root")
        usr = self.folder / "root/usr"
        self.check_installation(usr, usr / "bin/boardtwin", "python3", PYTHONPATH=usr / "lib/python3/dist-packages")

        needs = set(re.findall(r"(?:^|, )([^\s,]+)", self.tool("dpkg-deb", "--field", deb, "Depends")))
        self.assertLessEqual({"python3", "libc6", "libsystemc", "libsndfile1", "libsimavr2", "libyaml-cpp0.7"}, needs)
        for_the_wheel = re.search(r"install (lib[^`]*)", (ROOT / "docs/installing.md").read_text())[1].split()
        self.assertEqual(needs - {"python3", "libc6", "libgcc-s1", "libstdc++6", *for_the_wheel}, set())
        for name in ("include/boardtwin/*.hpp", "lib/**/cmake/boardtwin/boardtwin-config.cmake",
                     "share/bash-completion/completions/boardtwin", "share/zsh/vendor-completions/_boardtwin",
                     "share/doc/boardtwin/copyright", "share/doc/boardtwin/docs/tutorial.md"):
            self.assertTrue(list(usr.glob(name)), name)


class Wheel(PackageTest):
    def test_the_wheel_works_and_its_record_is_true(self):
        self.tool(sys.executable, "-B", ROOT / "packaging/wheel_backend.py", BUILD, "made")
        (file,) = self.folder.glob("made/*")
        with zipfile.ZipFile(file) as wheel:
            (record,) = (name for name in wheel.namelist() if name.endswith(".dist-info/RECORD"))
            wanted = [[record, "", ""]]
            for name in set(wheel.namelist()) - {record}:
                digest = base64.urlsafe_b64encode(hashlib.sha256(content := wheel.read(name)).digest()).decode()
                wanted.append([name, "sha256=" + digest.rstrip("="), str(len(content))])
            self.assertCountEqual(csv.reader(wheel.read(record).decode().splitlines()), wanted)
        venv = self.pip_install(file)
        self.check_installation(venv, venv / "bin/boardtwin", venv / "bin/python")


class FromSource(PackageTest):
    def hook(self, name, **variables):
        return subprocess.run([sys.executable, "-Bc", f"import wheel_backend; wheel_backend.{name}('.')"], text=True,
                              cwd=self.folder, env={"PYTHONPATH": ROOT / "packaging", **variables}, capture_output=True)

    def test_pip_builds_it_from_a_git_repository_of_the_source_archive(self):
        self.assertEqual(self.hook("build_sdist").stderr, "")
        (archive,) = self.folder.glob("*.tar.gz")
        self.tool("tar", "xf", archive)
        source = self.folder / archive.name.removesuffix(".tar.gz")
        self.tool("sh", "-ec", "git init; git add .; git -c user.name=a -c user.email=a commit -m all", cwd=source)

        # With this build's options, ccache has every object.
        settings = (BUILD / "CMakeCache.txt").read_text()
        options = re.findall(r"^BOARDTWIN_(?!TESTS)\w+:BOOL=.*", settings, re.MULTILINE)
        (scratch := self.folder / "scratch").mkdir()
        venv = self.pip_install("--no-build-isolation", f"git+file://{source}", TMPDIR=scratch,
                                CMAKE_ARGS=" ".join(f"-D{option}" for option in options))
        shutil.rmtree(source)
        shutil.rmtree(scratch)
        self.check_installation(venv, venv / "bin/boardtwin", venv / "bin/python")

    def test_what_is_missing_is_named_with_the_packages_to_install(self):
        advice = r".*\n.*apt-get install .*libsystemc-dev"
        self.assertRegex(self.hook("build_wheel", PATH=self.folder).stderr, "cmake is not installed" + advice)
        no_fmt = self.hook("build_wheel", PATH=os.environ["PATH"], CMAKE_ARGS="-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
        self.assertRegex(no_fmt.stderr, "could not set the build up" + advice)


if __name__ == "__main__":
    unittest.main()
