"""`--debug`, which shows the log and its tracebacks. Without it the user sees none."""

import faulthandler
import inspect
import logging
import platform
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Annotated, Any

import typer

log = logging.getLogger(__name__)


class _OnceEach(logging.Formatter):
    """Gives each traceback once, since a fault may recur in thousands of blocks."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(processName)s %(name)s: %(message)s", "%H:%M:%S")
        self.shown: set[str] = set()

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        if record.exc_text in self.shown:
            return f"{self.formatMessage(record)} (traceback as above)"
        if record.exc_text:
            self.shown.add(record.exc_text)
        return text


def hide_tracebacks() -> None:
    """Libraries log their own, and Python prints those of threads and finalisers."""
    logging.disable()
    threading.excepthook = lambda fault: log.debug("A thread broke", exc_info=fault.exc_value)
    sys.unraisablehook = lambda fault: log.debug("A finaliser broke", exc_info=fault.exc_value)


def _show_log(wanted: bool) -> None:
    if not wanted or is_on():
        return
    from importlib.metadata import version

    handler = logging.StreamHandler()
    handler.setFormatter(_OnceEach())
    logging.disable(logging.NOTSET)
    logging.basicConfig(handlers=[handler])
    logging.getLogger("lidarcheck").setLevel(logging.DEBUG)
    with suppress(OSError, RuntimeError):  # standard error is no file
        faulthandler.enable()
    log.info("lidarcheck %s, Python %s, %s", version("lidarcheck"), sys.version, platform.platform())


def is_on() -> bool:
    return log.isEnabledFor(logging.DEBUG)


def log_stop(error: BaseException) -> None:
    """With the causes too that a message for the user leaves out."""
    link: BaseException | None = error
    while link:
        link.__suppress_context__ = False
        link = link.__context__
    log.debug("The run stopped", exc_info=error)


Debug = Annotated[
    bool, typer.Option("--debug", callback=_show_log, is_eager=True, help="Show the log, with tracebacks.")
]


def with_debug_option(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(debug: bool = False, **options: Any) -> None:
        try:
            command(**options)
        except KeyboardInterrupt as interrupt:
            log_stop(interrupt)  # shows where a run hung
            raise

    # typer reads a command's options from its signature and annotations.
    signature = inspect.signature(command)
    option = inspect.Parameter("debug", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Debug)
    vars(run)["__signature__"] = signature.replace(parameters=[*signature.parameters.values(), option])
    run.__annotations__ = command.__annotations__ | {"debug": Debug}
    return run
