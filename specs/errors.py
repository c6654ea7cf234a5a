"""Faults that the user can cure. The command line prints them without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

_FLAGS = {
    "`cache=False`": "--no-cache",
    "`folder`": "--out",
    "`pictures`": "--pictures",
    "`scheduler`": "--scheduler",
    "`standards`": "-s",
    "`workers`": "--workers",
}


class LidarcheckError(Exception):
    """Base of every fault that lidarcheck raises on purpose.

    The message names Python's arguments, in backquotes. Each needs its flag in `_FLAGS`.
    """

    def __init__(self, *message: object, next_command: str = "") -> None:
        """`next_command` is a sentence of advice that holds only on the command line."""
        super().__init__(*message)
        self.next_command = next_command

    def for_command_line(self) -> str:
        """The message with flags in place of arguments."""
        text = str(self)
        for argument, flag in _FLAGS.items():
            text = text.replace(argument, flag)
        return f"{text} {self.next_command}".rstrip()


class InputError(LidarcheckError):
    """An input or option cannot be used. The message names the file, the cause and the cure."""


class NotFoundError(InputError, KeyError):
    """A result has no such standard or rule."""

    __str__ = Exception.__str__  # KeyError would put the message in quotes


class UnreadableFileError(InputError):
    """One point file cannot be decoded. It becomes a finding, and the run goes on."""

    blameless = False
    """Whether the file may be sound all the same."""


class UnsupportedFormatError(UnreadableFileError):
    """The file may be sound, but its format is not read. That is no fault of the delivery."""

    blameless = True


class InaccessibleFileError(UnreadableFileError):
    """This machine cannot open the file now. That is no fault of the delivery."""

    blameless = True


class OutputError(LidarcheckError):
    """A report or a working file cannot be written."""


def suggest(name: str, known: Iterable[str]) -> str:
    """The sentence that follows 'unknown name': the nearest known name, or a short list of them."""
    names = sorted(known)
    if near := get_close_matches(name.lower(), names, n=1):
        return f"Did you mean '{near[0]}'?"
    if not names:
        return "There are none to choose from."
    return f"Choose from: {', '.join(names[:12])}{', ...' if len(names) > 12 else ''}."
