import tempfile
from functools import cache
from pathlib import Path

import pytest

from lidarcheck.checker import check
from tests.acceptance.contracts import checked
from tests.acceptance.spoiling import planted


@pytest.fixture(scope="session")
def results_of(tmp_path_factory):
    """The quick and the full result for a standard's sound delivery, or for one with a batch of faults."""

    @cache
    def result(standard, batch=None):
        with tempfile.TemporaryDirectory(dir=tmp_path_factory.getbasetemp()) as folder:
            full = checked(standard, Path(folder), planted(standard, batch) if batch else ())
            return check(Path(folder, "project.yaml"), quick=True).standards[0], full

    return result


@pytest.fixture(scope="session")
def result_of(results_of):
    return lambda standard, batch=None: results_of(standard, batch)[1]
