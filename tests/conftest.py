import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """The folder of real public files, which are not part of the project."""
    folder = os.environ.get("LIDARCHECK_SAMPLES")
    if not folder:
        pytest.skip("set LIDARCHECK_SAMPLES to the folder of real sample files")
    return Path(folder).resolve()


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Tests never touch the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIDARCHECK_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
