import json

import pytest

from lidarcheck.adapters.results import read_result
from lidarcheck.reports.result_json import render
from lidarcheck.specs.errors import InputError
from tests.reports.results import full_result

SAVED = render(full_result())


def changed(**fields):
    return json.dumps(json.loads(SAVED) | fields).encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_result_reads_back_equal_by_its_name_or_its_folder(tmp_path, encoding):
    (path := tmp_path / "result.json").write_bytes(SAVED.decode().encode(encoding))
    assert read_result(path) == read_result(tmp_path) == full_result()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SAVED[:5000], "cut short"),
        (b"", "cut short"),
        (b"name: a project", "not a result"),
        (b'{"type": "FeatureCollection"}', "not a result"),
        (b"[" * 100_000, "not a result"),
        (changed(format=3), "format 3.*Upgrade"),
        (changed(score=1), "'score'.*newer"),
        (changed(mode="guess"), "changed or damaged .mode"),
    ],
    ids=range(8),
)
def test_a_cut_foreign_or_newer_file_is_refused_in_plain_words(tmp_path, content, message):
    (path := tmp_path / "old.json").write_bytes(content)
    with pytest.raises(InputError, match=rf"old\.json.*{message}"):
        read_result(path)
