"""Hands boardtwin's jobs to a Dask cluster. boardtwin starts it as: dask_driver.py ADDRESS PATIENCE_S BOARDTWIN

They talk in lines of fields (fields.hpp) over standard input and output. The driver says:

    parcel              and gets the line that every job needs
    next                and gets NUMBER JOB..., or an empty line if there is no job for now
    done NUMBER ANSWER...
    lost NUMBER         the job's process died, or its workers kept dying
    note TEXT           for the user
    fail MESSAGE HINT   and ends
"""

import asyncio
import contextlib
import importlib
import importlib.util
import logging
import os
import shutil
import subprocess
import sys
import time
import uuid
import warnings
from typing import Any, NoReturn, Optional

INSTALL_HINT = "each worker needs this version of boardtwin, on its PATH or named by its variable BOARDTWIN"


def run_job(parcel: bytes, job: bytes, clients_program: str) -> Optional[bytes]:
    """Runs on a worker. Gives the answer, or None if the process was killed."""
    worker = importlib.import_module("distributed").get_worker()
    key = worker.get_current_task()
    program = os.environ.get("BOARDTWIN") or shutil.which(clients_program) or "boardtwin"
    try:
        process = subprocess.Popen([program, "job"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE)
    except OSError as error:
        raise ChildProcessError(f"worker {worker.address} cannot start {program}: {error.strerror}") from None
    with contextlib.suppress(BrokenPipeError):
        assert process.stdin
        process.stdin.writelines([parcel, job])
    while True:
        try:
            answer, complaint = process.communicate(timeout=0.5)
            break
        except subprocess.TimeoutExpired:
            # Dask does not stop a task that nobody wants any more.
            if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
                process.kill()
    if process.returncode > 0:
        reason = complaint.decode(errors="replace").strip().partition("\n")[0]
        raise ChildProcessError(f"{program} on worker {worker.address} cannot do the job: {reason}")
    return answer if process.returncode == 0 else None


def say(*fields: str, rest: bytes = b"") -> None:
    escaped = (field.replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n") + "\t" for field in fields)
    sys.stdout.buffer.write("".join(escaped).encode(errors="replace") + rest + b"\n")
    sys.stdout.buffer.flush()


def fail(message: str, hint: str) -> NoReturn:
    say("fail", message, hint)
    os._exit(1)


async def ask(question: str) -> bytes:
    say(question)
    line = await asyncio.to_thread(sys.stdin.buffer.readline)
    if not line.endswith(b"\n"):
        os._exit(0)
    return line


class Driver:
    def __init__(self, address: str, patience: float, program: str) -> None:
        self.address = address
        self.patience = patience
        self.program = program
        # Debian's own Python may be the only one that has it, so it is not needed until now.
        self.dask = importlib.import_module("distributed")
        self.client: Any = None
        self.parcel: Any = None
        self.threads = 0

    async def run(self) -> None:
        parcel = await ask("parcel")
        await self.connect()
        # Scattered data would be lost with the worker that holds it. This the scheduler can make again.
        self.parcel = self.client.submit(bytes, parcel, key=f"boardtwin_parcel-{uuid.uuid4().hex}")
        self.threads = await self.count_threads()
        pending = {asyncio.create_task(self.watch())}
        group = f"boardtwin-{uuid.uuid4().hex}"
        submitted = 0
        while True:
            while len(pending) <= 4 * self.threads and (line := await ask("next")) != b"\n":
                number, _, job = line.partition(b"\t")
                submitted += 1
                pending.add(asyncio.create_task(self.do(number.decode(), job, (group, submitted))))
            done, pending = await asyncio.wait(pending, timeout=0.2, return_when=asyncio.FIRST_COMPLETED)
            for task in done:
                task.result()

    async def connect(self) -> None:
        try:
            client = self.dask.Client(self.address, asynchronous=True, timeout=self.patience)
            self.client = await asyncio.wait_for(client, self.patience + 5)
        except (OSError, asyncio.TimeoutError):
            fail(f"no Dask scheduler answers at {self.address} within {self.patience:g} s",
                 "check the address and that `dask scheduler` runs there, or give a longer --wait")
        except Exception as error:
            fail(f"cannot use the Dask scheduler at {self.address}: {error}",
                 "give the address that `dask scheduler` prints, such as tcp://HOST:8786")

    async def count_threads(self) -> int:
        try:
            return int(sum((await asyncio.wait_for(self.client.nthreads(), self.patience)).values()))
        except Exception:
            self.fail_without_scheduler()

    def fail_without_scheduler(self) -> NoReturn:
        fail(f"the Dask scheduler at {self.address} no longer answers",
             "once it is back, the same command goes on from the runs that --out has kept")

    async def watch(self) -> None:
        """Ends the driver if the cluster goes away."""
        empty_since = None
        while True:
            self.threads = await self.count_threads()
            if self.threads > 0:
                empty_since = None
            elif empty_since is None:
                empty_since = time.monotonic()
                say("note", f"waiting up to {self.patience:g} s for workers at {self.address}")
            elif time.monotonic() - empty_since > self.patience:
                fail(f"the Dask scheduler at {self.address} has had no workers for {self.patience:g} s",
                     f"start some with `dask worker {self.address}`, or give a longer --wait")
            await asyncio.sleep(0.5)

    async def do(self, number: str, job: bytes, key: tuple[str, int]) -> None:
        try:
            answer = await self.client.submit(run_job, self.parcel, job, self.program, key=key)
        except self.dask.KilledWorker:
            answer = None
        except ChildProcessError as error:
            fail(str(error), INSTALL_HINT)
        except Exception as error:
            if self.client.status != "running":
                self.fail_without_scheduler()
            fail(f"the cluster cannot do the job: {error!r}",
                 "set BOARDTWIN_PYTHON to a Python with the same versions of Python and Dask as the workers have")
        say("lost" if answer is None else "done", number, rest=answer or b"")


def main(arguments: list[str]) -> int:
    if arguments == ["--probe"]:
        return 0 if importlib.util.find_spec("distributed") else 1
    address, patience, program = arguments
    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", message="(Large object|Sending large graph)")
    asyncio.run(Driver(address, float(patience), program).run())
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
