"""Campaigns and sweeps on a real Dask scheduler, with everything on loopback."""

import json
import os
import shutil
import socket
import subprocess
import tempfile
import unittest
import wave
from pathlib import Path
from unittest import mock

from campaigns import CampaignTest, processes_in, wait_until
from command import BOARDTWIN, ROOT

PYTHON = os.environ.get("BOARDTWIN_PYTHON", "/usr/bin/python3")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
LEDS = ["campaign", "--board", "voice-midi", "--firmware", "led_test", "--for", "1ms"]


class ClusterTest(CampaignTest):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.dict(os.environ, BOARDTWIN_PYTHON=PYTHON))
        self.far = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def daemon(self, name, *arguments, **variables):
        environment = {key: value for key, value in os.environ.items() if key != "BOARDTWIN"}
        log = self.enterContext(tempfile.NamedTemporaryFile(dir=self.far))
        process = subprocess.Popen([PYTHON, "-m", f"distributed.cli.dask_{name}", *arguments, *LOOPBACK], cwd=self.far,
                                   env={**environment, "DASK_TEMPORARY_DIRECTORY": str(self.far), **variables},
                                   stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        process.log = Path(log.name)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_scheduler(self):
        self.scheduler = self.daemon("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        file = self.far / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().endswith("}"), "the scheduler")
        self.address = json.loads(file.read_text())["address"]
        return ["--scheduler", self.address, "--wait", "300s"]

    def start_worker(self, **variables):
        return self.daemon("worker", self.address, "--nthreads", "1", "--no-nanny", **variables)


def is_busy(worker):
    return any(children.read_text() for children in Path(f"/proc/{worker.pid}/task").glob("*/children"))


class TwoWorkers(ClusterTest):
    def test_the_results_are_the_local_ones_through_a_killed_campaign_and_a_killed_worker(self):
        cluster = self.start_scheduler()
        command = ["campaign", *self.gamble(), "--seeds", 60]
        self.boardtwin(*command, "--out", "local", status=1)
        workers = [self.start_worker(), self.start_worker()]
        wait_until(lambda: all("Registered to" in worker.log.read_text() for worker in workers), "the workers")
        process = self.start(*command, *cluster, "--out", "out")
        self.wait_for_runs(process, 10)
        process.kill()
        wait_until(lambda: not processes_in(self.folder), "the driver to end")
        kept = self.journal()

        process = self.start(*command, *cluster, "--out", "out")
        self.wait_for_runs(process, 25)
        wait_until(lambda: is_busy(workers[0]) or process.poll() is not None, "work on the first worker")
        workers[0].kill()
        self.assertEqual(process.wait(), 1, process.stderr.read())
        self.assertEqual(self.reports(), self.reports("local"))
        self.assertEqual(self.journal()[:len(kept)], kept)
        self.assertEqual(sorted(self.journal()), sorted(self.journal("local")))

        sweep = ["diagnose", ROOT / "scenarios/paper-faults/as-tied-high", "--near", "clock"]
        self.assertEqual(self.boardtwin(*sweep, *cluster, status=1).stdout, self.boardtwin(*sweep, status=1).stdout)

        # A run that nobody waits for is ended.
        process = self.start(*LEDS[:-1], "200h", *cluster)
        wait_until(lambda: is_busy(workers[1]), "the long run")
        process.kill()
        wait_until(lambda: not is_busy(workers[1]), "the long run to end")

    def test_workers_need_none_of_the_input_files_nor_the_built_in_ones(self):
        elf = self.assemble(".long 0x4000, idle\n.org 0x400\nidle: tst.b 0xC001\n")
        self.write("in/images/a.sym", "00000400 T named_beside\n")
        subprocess.run(["m68k-linux-gnu-objcopy", "-O", "srec", elf, self.folder / "in/images/a.s68"], check=True)
        with wave.open(str(self.folder / "in/voice.wav"), "wb") as recording:
            recording.setparams((1, 2, 8000, 0, "NONE", ""))
            recording.writeframes(bytes(range(256)) * 4)
        self.write("in/real/deep/a.yaml", f"""
            board: voice-midi
            firmware: ../../images/a.s68
            set: {{ram_even.save: saved.bin}}
            steps: [play: {{file: {self.folder}/in/voice.wav}}, send: {{to: terminal, file: a.yaml}}, wait: 255ms]
            """)
        (self.folder / "in/link").symlink_to("real/deep")
        command = ["campaign", "in/link/a.yaml", "--seeds", 2]
        local = self.boardtwin(*command, status=1).stdout
        self.assertIn("no-acknowledge at named_beside", local)

        process = self.start(*command, *self.start_scheduler())
        self.assertIn("for workers", process.stderr.readline())
        shutil.rmtree(self.folder / "in")
        # Away from its data folder, too.
        self.start_worker(BOARDTWIN=shutil.copy(BOARDTWIN, self.far))
        self.assertEqual(process.stdout.read(), local, process.stderr.read())


class Mishaps(ClusterTest):
    def test_a_scheduler_that_is_not_there(self):
        with socket.socket() as reserved:
            reserved.bind(("127.0.0.1", 0))
            address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
            done = self.boardtwin(*LEDS, "--scheduler", address, "--wait", "1s", status=3)
            self.assertIn(f"no Dask scheduler answers at {address}", done.stderr)
            os.environ["BOARDTWIN_PYTHON"] = str(self.folder / "no-python")
            self.assertIn("needs Dask's", self.boardtwin(*LEDS, "--scheduler", address, status=3).stderr)

    def test_no_workers_a_worker_of_another_version_and_a_scheduler_that_dies(self):
        cluster = self.start_scheduler()
        self.assertIn("has had no workers for 5 s", self.boardtwin(*LEDS, *cluster[:-1], "5s", status=3).stderr)

        # It makes the jobs seem to come from another version.
        other = self.write("other", f"#!/bin/sh\n{{ printf 9; cat; }} | '{BOARDTWIN}' job\n")
        other.chmod(0o755)
        worker = self.start_worker(BOARDTWIN=str(other))
        self.assertRegex(self.boardtwin(*LEDS, *cluster, status=3).stderr, r"it is version (\S+), and .* from 9\1")

        other.write_text("#!/bin/sh\nexec tail --pid=$PPID -f /dev/null\n")
        process = self.start(*LEDS, *cluster[:-1], "5s")
        wait_until(lambda: is_busy(worker) or process.poll() is not None, "a job")
        self.scheduler.kill()
        self.assertIn("no longer answers", process.stderr.read())
        self.assertEqual(process.wait(), 3)


if __name__ == "__main__":
    unittest.main()
