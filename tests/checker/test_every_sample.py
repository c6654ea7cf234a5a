import pytest

from lidarcheck.checker import check

SHARES = 4


@pytest.mark.parametrize("share", range(SHARES))
def test_no_public_point_file_breaks_a_check(samples, share):
    files = sorted(path for path in samples.rglob("*") if path.suffix.lower() in (".las", ".laz"))
    assert len(files) > 40
    broken = {}
    for path in files[share::SHARES]:
        result = check(
            path, ["nrcan", "geobc:ql2", "bis:ql1", "usgs:ql2"], overrides={"bis.anpd": 2}, cache=False
        )
        findings = (finding for standard in result.standards for finding in standard.findings)
        broken |= {(path.name, f.rule): f.reason for f in findings if f.verdict == "error"}
    assert not broken
