"""Runs the same tasks on a dask.distributed cluster whose workers share the file system."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any
from uuid import uuid4

import psutil

from ....adapters.zipped import archive_of
from ....specs.errors import InputError, OutputError
from .cache import code_version
from .worker_log import Job, Output
from .workers import Crash, Workers

CONNECT_SECONDS, WAIT_SECONDS = 10, 60
_MOUNT = "Put the delivery and LIDARCHECK_CACHE on a file system that every machine mounts at the same path."
_SHARE = (
    "Run the workers under your account. Or give LIDARCHECK_CACHE to a group that you share with them "
    "(chgrp, then chmod 2770), and use umask 007 on both sides."
)


class Cluster(Workers):
    """The workers of a Dask cluster."""

    is_remote = True

    def __init__(self, address: str, inputs: list[Path], folders: list[Path]) -> None:
        """Every worker must be able to read the `inputs`, and to exchange files in the `folders`."""
        try:
            from distributed import Client
        except ImportError:
            raise InputError('`scheduler` needs dask. Install it with: pip install ".[dask]"') from None
        try:
            client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError):
            raise InputError(
                f"`scheduler` {address}: no scheduler answers there. Check the address."
            ) from None
        self._client = client
        try:
            self._admit(address, inputs, folders)
        except BaseException:
            self._stop()
            raise
        super().__init__(max(1, sum(self._client.nthreads().values())))

    def _admit(self, address: str, inputs: list[Path], folders: list[Path]) -> None:
        try:
            self._client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError:
            raise InputError(f"`scheduler` {address}: it has no workers. Start some.") from None
        probes = [folder / f"{uuid4().hex}.probe" for folder in folders]
        try:
            for probe in probes:
                probe.touch()
            self._question(inputs, probes)
        except OSError as error:
            raise OutputError(f"{error.filename}: it cannot be used ({error.strerror}). {_SHARE}") from None
        finally:
            for path in [path for probe in probes for path in probe.parent.glob(f"{probe.name}*")]:
                path.unlink(missing_ok=True)

    def _question(self, inputs: list[Path], probes: list[Path]) -> None:
        for worker, answer in self._client.run(look_around, inputs, probes, on_error="return").items():
            if isinstance(answer, OSError):  # it has just died, and the others go on
                continue
            if isinstance(answer, BaseException) or answer[0] != code_version():
                raise InputError(
                    f"Worker {worker} lacks this lidarcheck. Install the same versions on every machine."
                )
            if answer[1]:
                raise InputError(f"Worker {worker} {answer[1]}")
        for reply in (path for probe in probes for path in probe.parent.glob(f"{probe.name}-*")):
            reply.read_bytes()

    def map(self, task: Callable[[Job], Output], jobs: Iterable[Job]) -> Iterator[Output | Crash]:
        from distributed import CancelledError

        try:
            yield from super().map(task, jobs)
        except CancelledError:
            raise InputError(
                "The scheduler went away. Start it again and repeat the command to resume."
            ) from None

    def _submit(self, task: Callable[[Job], Output], job: Job) -> Any:
        return self._client.submit(task, job, pure=False)

    def _deaths(self) -> type[BaseException]:
        """The scheduler itself gives a dead worker's tasks to others, until one has killed several."""
        from distributed import KilledWorker

        return KilledWorker

    def _restart(self) -> None: ...

    def _stop(self) -> None:
        self._client.close()


def look_around(inputs: list[Path], probes: list[Path]) -> tuple[bytes, str]:
    """On a worker: its version of the code, and what it cannot do. It leaves a reply beside each probe."""
    return code_version(), next(_obstacles(inputs, probes), "")


def _obstacles(inputs: list[Path], probes: list[Path]) -> Iterator[str]:
    for path in inputs:
        try:
            with (archive_of(path) or path).open("rb"):
                pass
        except OSError as error:
            yield _obstacle("read", path, error, "Let its account read the delivery.")
    for probe in probes:
        try:
            probe.read_bytes()
            probe.with_name(f"{probe.name}-{uuid4().hex}").touch()
        except OSError as error:
            yield _obstacle("share working files in", probe.parent, error, _SHARE)


def _obstacle(action: str, path: Path, error: OSError, cure: str) -> str:
    if isinstance(error, FileNotFoundError):
        return f"cannot see {path}. {_MOUNT}"
    return f"runs as {psutil.Process().username()}, and cannot {action} {path} ({error.strerror}). {cure}"
