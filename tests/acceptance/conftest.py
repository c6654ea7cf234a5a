import tempfile
from functools import cache
from pathlib import Path

import pytest

from tests.acceptance.contracts import checked
from tests.acceptance.spoiling import planted


@pytest.fixture(scope="session")
def result_of(tmp_path_factory):
    """The result for a standard's sound delivery, or for one with a batch of faults. Each is checked once."""

    @cache
    def result(standard, batch=None):
        with tempfile.TemporaryDirectory(dir=tmp_path_factory.getbasetemp()) as folder:
            return checked(standard, Path(folder), planted(standard, batch) if batch else ())

    return result
