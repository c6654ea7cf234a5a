"""Runs the same tasks on a dask.distributed cluster whose workers share the file system."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from ....specs.errors import InputError
from .cache import code_version
from .worker_log import Job, Output
from .workers import Crash, Workers

CONNECT_SECONDS, WAIT_SECONDS = 10, 60


class Cluster(Workers):
    is_remote = True

    def __init__(self, address: str, shared: list[Path]) -> None:
        """`shared` are paths that every worker must see."""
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
            self._admit(address, shared)
        except BaseException:
            self._stop()
            raise
        super().__init__(max(1, sum(self._client.nthreads().values())))

    def _admit(self, address: str, shared: list[Path]) -> None:
        try:
            self._client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError:
            raise InputError(f"`scheduler` {address}: it has no workers. Start some.") from None
        for worker, answer in self._client.run(_look_around, shared, on_error="return").items():
            if isinstance(answer, OSError):  # it has just died, and the others go on
                continue
            if isinstance(answer, BaseException) or answer[0] != code_version():
                raise InputError(
                    f"Worker {worker} lacks this lidarcheck. Install the same versions on every machine."
                )
            if answer[1]:
                raise InputError(
                    f"Worker {worker} cannot see {answer[1][0]}. Put the delivery and LIDARCHECK_CACHE on a "
                    "file system that every machine mounts at the same path."
                )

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


def _look_around(shared: list[Path]) -> tuple[bytes, list[Path]]:
    return code_version(), [path for path in shared if not path.exists()]
