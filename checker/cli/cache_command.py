"""The command that shows and clears the cache."""

from typing import Annotated

import typer

from ...specs.wording import byte_size, counted
from .options import say


def cache(clear: Annotated[bool, typer.Option("--clear", help="Delete all of it.")] = False) -> None:
    """Show where earlier work is kept and what it weighs, or clear it."""
    from ..measure.running import upkeep
    from ..measure.running.cache import cache_folder

    root = cache_folder()
    if clear:
        say(f"Freed {byte_size(upkeep.clear(root))} in {root}")
        return
    usage = upkeep.usage_of(root)
    sizes = {
        "Partial results": usage.partials,
        "Decoded points": usage.points,
        "Working files": usage.scratch,
        "In all": usage.total,
    }
    say(f"Cache folder: {root}")
    for name, size in sizes.items():
        say(f"  {name:<16}{byte_size(size):>9}")
    if usage.running:
        say(f"In use by {counted(usage.running, 'check')}.")
    elif usage.total:
        say("'lidarcheck cache --clear' deletes it. The next check then measures everything again.")
