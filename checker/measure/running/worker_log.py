"""Carries what a task logs in a worker back with its result, since the worker may be on another machine."""

import logging
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from uuid import uuid4

Job = TypeVar("Job")
Output = TypeVar("Output")

_PACKAGE_LOG = logging.getLogger("lidarcheck")
_STARTED_AS = uuid4()  # processes in two containers can have the same id
_running = threading.local()  # a Dask worker runs several tasks at once


class _Collector(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if (records := getattr(_running, "records", None)) is not None:
            # As text, since arguments and tracebacks may not pickle.
            self.format(record)
            as_text = {"msg": record.getMessage(), "args": None, "exc_info": None}
            records.append(logging.makeLogRecord(vars(record) | as_text))


_COLLECTOR = _Collector()


def _this_process() -> str:
    return f"{_STARTED_AS}-{os.getpid()}"


@dataclass(frozen=True)
class Logged(Generic[Output]):
    output: Output
    records: list[logging.LogRecord]

    def replay(self) -> Output:
        """Hands the records to this process's handlers."""
        for record in self.records:
            logging.getLogger(record.name).handle(record)
        return self.output


@dataclass(frozen=True)
class LoggingTask(Generic[Job, Output]):
    """A task that logs at the level of the process that made it."""

    task: Callable[[Job], Output]
    level: int = field(default_factory=_PACKAGE_LOG.getEffectiveLevel)
    made_in: str = field(default_factory=_this_process)

    def __call__(self, job: Job) -> Logged[Output]:
        if self.made_in == _this_process():  # a cluster of threads, whose records need no carrying
            return Logged(self.task(job), [])
        _PACKAGE_LOG.setLevel(self.level)
        _PACKAGE_LOG.addHandler(_COLLECTOR)
        _running.records = []
        try:
            return Logged(self.task(job), _running.records)
        finally:
            _running.records = None
