"""Asks the user about a file that the search of a folder left in doubt."""

import sys

from rich.prompt import IntPrompt

from ..discovery import Choose, Doubt
from .options import say

_MAX_OFFERED = 20


def chooser() -> Choose | None:
    """None in a script or a pipe, where nobody could answer."""
    return ask if all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout)) else None


def ask(doubt: Doubt) -> str | None:
    offers = [None, *doubt.candidates[:_MAX_OFFERED]]
    say(doubt.sentence)
    for number, offer in enumerate(offers):
        say(f"  {number}  {offer or 'none of these'}")
    choices = [str(number) for number in range(len(offers))]
    try:
        return offers[IntPrompt.ask("Use", choices=choices, default=0, show_choices=False)]
    except EOFError:
        return None
