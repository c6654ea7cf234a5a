"""Runs tasks here or in worker processes, and outlives a worker that dies."""

import gc
import logging
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any, Self

import psutil

from .worker_log import Job, LoggingTask, Output

log = logging.getLogger(__name__)

# Each worker has a core to itself, so the libraries' own thread pools would only get in the way.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# glibc would hand each freed array back to the system, and fault its pages in again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(256 << 20)}
# loky would take a block's working memory for a leak, and restart the worker.
_NO_RESTART = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e12"}


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For this process. Idle BLAS threads spin, so that two checks at once would starve each other."""
    import scipy.linalg  # noqa: F401 - only a library that is loaded can be limited
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"):
        yield


def _serve(parent_id: int, debug: bool) -> None:
    """Ctrl-C is the parent's to handle, and a worker does not outlive a parent that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not debug:
        os.environ.setdefault("PYTHONFAULTHANDLER", "")  # or loky prints the stack of a worker that dies
    gc.set_threshold(100_000)  # little here forms a cycle, and searching for them slows the imports

    def watch() -> None:
        with suppress(psutil.Error):
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker inherits the hold, so Ctrl-C cannot reach it before it is ready to ignore it."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it would lift the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@dataclass(frozen=True)
class Crash:
    """Stands for the result of a task that killed its worker, even when it ran alone."""


class Workers:
    """A pool of worker processes."""

    is_remote = False

    def __init__(self, count: int) -> None:
        """With a count of 0, tasks run in this process."""
        self.count = count
        self._pool: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def map(self, task: Callable[[Job], Output], jobs: Iterable[Job]) -> Iterator[Output | Crash]:
        """Results in the order of the jobs. Only a few are in flight, which bounds the memory."""
        if not self.count:
            yield from map(task, jobs)
            return
        for result in self._in_workers(LoggingTask(task), jobs):
            yield result if isinstance(result, Crash) else result.replay()

    def _in_workers(self, task: Callable[[Job], Output], jobs: Iterable[Job]) -> Iterator[Output | Crash]:
        waiting = iter(jobs)
        flying: deque[tuple[Job, Future[Output]]] = deque()
        while True:
            flying += [
                (job, self._submit(task, job)) for job in islice(waiting, 4 * self.count - len(flying))
            ]
            if not flying:
                return
            try:
                result = flying[0][1].result()
            except self._deaths():
                log.debug("A worker died. Each job in flight is tried alone", exc_info=True)
                yield from self._one_by_one(task, [job for job, _ in flying])
                flying.clear()
            else:
                flying.popleft()
                yield result

    def _one_by_one(self, task: Callable[[Job], Output], jobs: list[Job]) -> Iterator[Output | Crash]:
        """A death fails every task in flight, so each is tried alone to find the one to blame."""
        self._restart()
        for job in jobs:
            try:
                yield self._submit(task, job).result()
            except self._deaths():
                log.debug("A worker died again, on %.300r", job)
                self._restart()
                yield Crash()

    def _submit(self, task: Callable[[Job], Output], job: Job) -> Future[Output]:
        if self._pool is None:
            # loky starts fresh interpreters: a fork hangs once lazrs has used threads, and the
            # standard library's spawn would run a user's script again in each worker.
            from loky import ProcessPoolExecutor

            self._pool = ProcessPoolExecutor(
                self.count,
                env=_ONE_THREAD | _KEEP_MEMORY | _NO_RESTART,
                initializer=_serve,
                initargs=(os.getpid(), log.isEnabledFor(logging.DEBUG)),
            )
        try:
            with _interrupts_held():
                future: Future[Output] = self._pool.submit(task, job)
        except BrokenExecutor as error:
            future = Future()
            future.set_exception(error)
        return future

    def _deaths(self) -> type[BaseException]:
        return BrokenExecutor

    def _restart(self) -> None:
        self._stop()  # the next task starts a new pool

    def _stop(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(wait=True, kill_workers=True)
            self._pool = None
