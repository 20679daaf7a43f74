"""Builds the wheel and the source archive for pip (PEP 517), with only the standard library and CMake.

The command, the library and share/boardtwin go inside the Python package, so they stay together wherever it is.
CMAKE_ARGS gives options to CMake. As a program, this packs a build that exists.
"""

import argparse
import base64
import csv
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
(VERSION,) = re.findall(r"project\(boardtwin VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))
RELEASE = f"boardtwin-{VERSION}"
# Named, since a checkout may also hold builds, results and virtual environments.
SOURCES = """CMakeLists.txt CMakePresets.json LICENSE README.md pyproject.toml api benchmarks bindings cli cmake docs
    examples firmware formats harness hil models packaging scenarios scripts sim tests""".split()


def copy_sources(to: Path) -> None:
    to.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, to / name, ignore=shutil.ignore_patterns("__pycache__", ".*", "build"))
        else:
            shutil.copy2(ROOT / name, to)


def metadata() -> str:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}",
             f"Summary: {PROJECT['description']}", f"License: {PROJECT['license']['text']}",
             f"Requires-Python: {PROJECT['requires-python']}", "Description-Content-Type: text/markdown"]
    for extra, needs in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, "", (ROOT / PROJECT["readme"]).read_text("utf-8")])


def write_dist_info(parent: Path) -> Path:
    folder = parent / f"{RELEASE}.dist-info"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "METADATA").write_text(metadata(), "utf-8")
    groups = {"console_scripts": PROJECT["scripts"], **PROJECT["entry-points"]}
    (folder / "entry_points.txt").write_text("\n".join(
        f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in points.items())
        for group, points in groups.items()))
    return folder


def gather_package(prefix: Path, package: Path) -> None:
    modules = next(prefix.glob("lib/python*/*-packages/boardtwin"), None)
    if modules is None:
        sys.exit("boardtwin: a wheel needs a build with -DBOARDTWIN_PYTHON=ON")
    shutil.copytree(modules, package)
    for folder in ("bin", "share/boardtwin"):
        shutil.copytree(prefix / folder, package / folder)
    # A wheel holds no links, so the library goes in under the name by which it is loaded: the shorter of its two.
    shutil.copy(min(prefix.rglob("libboardtwin.so.*")), package)


def wheel_tag(package: Path) -> str:
    """By the Python that the extension was built for, which need not be this one."""
    (extension,) = package.glob("*.cpython-*.so")
    python = "cp" + extension.name.split("-")[1]
    return f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def write_record(stage: Path, record: Path) -> None:
    rows = io.StringIO()
    writer = csv.writer(rows, lineterminator="\n")
    for file in files_under(stage):
        content = file.read_bytes()
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        writer.writerow([file.relative_to(stage), f"sha256={digest}", len(content)])
    writer.writerow([record.relative_to(stage), "", ""])
    record.write_text(rows.getvalue(), "utf-8")


def files_under(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def pack_wheel(build: Path, out: Path) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        prefix, stage = Path(scratch) / "prefix", Path(scratch) / "wheel"
        cmake("--install", build, "--prefix", prefix, "--strip")
        gather_package(prefix, stage / "boardtwin")
        tag = wheel_tag(stage / "boardtwin")
        info = write_dist_info(stage)
        shutil.copy(ROOT / "LICENSE", info)
        (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: boardtwin\nRoot-Is-Purelib: false\nTag: {tag}\n")
        write_record(stage, info / "RECORD")

        name = f"{RELEASE}-{tag}.whl"
        out.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(out / f".{name}", "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for file in files_under(stage):
                wheel.write(file, file.relative_to(stage))
        (out / f".{name}").replace(out / name)
        return name


def cmake(*arguments: str | Path) -> None:
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        sys.exit("boardtwin: CMake failed; its messages are above")


def advice_on_packages() -> str:
    group = (ROOT / "scripts/packages.txt").read_text("utf-8").split("[build]")[1].split("[")[0]
    return f"Building needs these packages of Debian 12:\n  sudo apt-get install {' '.join(group.split())}"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    return write_dist_info(Path(metadata_directory)).name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    for tool in ("cmake", "ninja"):
        if not shutil.which(tool):
            sys.exit(f"boardtwin: {tool} is not installed. {advice_on_packages()}")
    # A copy leaves the checkout's own build/ alone. Built in its build/, it finds in ccache what any checkout compiled.
    with tempfile.TemporaryDirectory(prefix="boardtwin-") as scratch:
        source = Path(scratch).resolve() / "source"
        copy_sources(source)
        options = ["-DBOARDTWIN_TESTS=OFF", f"-DPython_EXECUTABLE={sys.executable}",
                   *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        if subprocess.run(["cmake", "--preset", "release", *options], cwd=source).returncode != 0:
            sys.exit(f"boardtwin: CMake could not set the build up; its messages are above. {advice_on_packages()}")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        cmake("--build", source / "build", "--parallel", jobs)
        return pack_wheel(source / "build", Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    name = f"{RELEASE}.tar.gz"
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / RELEASE
        copy_sources(source)
        (source / "PKG-INFO").write_text(metadata(), "utf-8")
        with tarfile.open(Path(sdist_directory) / name, "w:gz") as archive:
            archive.add(source, RELEASE, filter=anonymous)
    return name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a finished build")
    parser.add_argument("out", type=Path, help="the folder that gets the wheel")
    arguments = parser.parse_args()
    pack_wheel(arguments.build, arguments.out)


if __name__ == "__main__":
    main()
