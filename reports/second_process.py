"""Renders one report in a second process, while this one writes the others."""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from tempfile import TemporaryFile

from ..specs.result import Result

log = logging.getLogger(__name__)

# -P keeps the current folder, which may be a delivery, off the path of imports.
_COMMAND = ["-P", "-c", f"import gc; gc.disable(); from {__name__} import _serve; _serve()"]
_START = b"report\n"


@contextmanager
def rendering(module: str, result: Result) -> Iterator[Callable[[], bytes | None]]:
    """Start the work, and give the function that waits for its bytes.

    That gives None if anything went wrong. The caller then renders the report itself, and so learns why.
    """
    process: subprocess.Popen[bytes] | None = None
    with ExitStack() as stack:
        try:
            # Files, since a pipe would stall while either process is busy.
            request, answer = stack.enter_context(TemporaryFile()), stack.enter_context(TemporaryFile())
            pickle.dump((module, result), request)
            request.seek(0)
            command = [sys.executable, *_COMMAND]
            process = stack.enter_context(
                subprocess.Popen(command, stdin=request, stdout=answer, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
        except OSError:
            log.debug("No second process can render %s", module, exc_info=True)

        def wait() -> bytes | None:
            if process is None or process.wait():
                return None
            answer.seek(0)
            content = answer.read()
            # Anything else that the process printed would spoil the file.
            return content[len(_START) :] if content.startswith(_START) else None

        yield wait


def _serve() -> None:
    module, result = pickle.load(sys.stdin.buffer)
    content = import_module(module, __package__).render(result)
    sys.stdout.flush()
    sys.stdout.buffer.write(_START + content)
    sys.stdout.flush()
    os._exit(0)  # or Python would take the libraries apart first
