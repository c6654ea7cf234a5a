"""The progress bar of a long run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """On standard error, and only in a terminal, so that logs and pipes stay clean."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("", total=None)

    def advance(stage: str, done: int, total: int) -> None:
        if not done:
            bar.reset(task, description=stage, total=total)
            bar.start()  # no sooner, or it would draw over a question
        bar.update(task, completed=done)

    try:
        yield advance
    finally:
        bar.stop()
