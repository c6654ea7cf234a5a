"""The system's refusals to open a file, put into words. They say nothing against the file."""

import errno
from pathlib import Path

from ..specs.errors import InaccessibleFileError

_LONGEST_WINDOWS_PATH = 259


def refused(error: OSError, path: Path, subject: str = "The file") -> InaccessibleFileError:
    """Turn an OSError into a message with a cure, which does not blame the delivery."""
    lost = error.errno in (errno.ENOENT, errno.ENAMETOOLONG)
    if lost and len(str(path.absolute())) > _LONGEST_WINDOWS_PATH:
        cure = "Its path may be too long: move the delivery to a shorter one, or allow long paths."
    elif lost:
        cure = "Check that its drive is still connected, and run again."
    else:
        cure = "Close it elsewhere, check the drive and your access to it, and run again."
    return InaccessibleFileError(
        f"{subject} cannot be read on this machine ({error.strerror or error}). {cure}"
    )
