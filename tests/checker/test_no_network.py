"""No name or link in a project file, rule set or delivery is followed to a server."""

import json
import socket
import threading
from pathlib import Path

import pytest

from lidarcheck.adapters.paths import named_path
from lidarcheck.checker import check
from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import PATH_KEYS
from tests.deliveries import cloud, deliver
from tests.rule_sets import rule, write_rule_set

RULES = (
    rule("area", "area.size", at_least=0),
    rule("layers", "deliverables.crs_faults", at_most=0),
    rule("cell", "raster.coarsest_cell", {"product": "dem"}, at_most=1),
)
ADDRESSES = (
    "http://HOST/a",
    "/vsicurl/http://HOST/a",
    "/vsizip//vsicurl/http://HOST/a.zip",
    r"\\HOST\share\a",
)


@pytest.fixture
def host():
    """A listener on loopback. The test fails if anything calls it."""
    calls = []

    def serve():
        while True:
            with server.accept()[0] as connection:
                if not (request := connection.recv(1000)):
                    return
                calls.append(request)
                connection.sendall(b"HTTP/1.0 404 Not Found\r\n\r\n")

    with socket.create_server(("127.0.0.1", 0)) as server:
        (thread := threading.Thread(target=serve, daemon=True)).start()
        yield f"127.0.0.1:{server.getsockname()[1]}"
        socket.create_connection(server.getsockname()).close()
        thread.join()
    assert calls == []


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_project_file_cannot_name_a_server(tmp_path, host, address):
    name = address.replace("HOST", host)
    nested = {"rasters": {"dsm": name}, "deliverables": {"report": [name]}}
    for key in (*PATH_KEYS, "standards"):
        (path := tmp_path / "project.yaml").write_text(f"name: A\n{key}: {json.dumps(nested.get(key, name))}")
        with pytest.raises(InputError, match=r"project\.yaml, line 2: .*network"):
            check(path, "nrcan")


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_rule_set_cannot_name_a_server(tmp_path, host, address):
    name = address.replace("HOST", host) + ".yaml"
    for keys in ({"extends": name}, {"include": [name]}):
        with pytest.raises(InputError, match=r"own\.yaml, line \d+: .*network"):
            load(write_rule_set(tmp_path, "own", *RULES, **keys))


def test_a_file_on_a_share_may_name_that_share_and_no_other(host):
    assert named_path(rf"\\{host}\lidar\a", Path(f"//{host}/lidar/job")) == Path(f"//{host}/lidar/a")
    with pytest.raises(InputError, match="network share"):
        named_path(rf"\\{host}\other\a", Path(f"//{host}/lidar/job"))


def test_links_in_a_delivery_are_not_followed(tmp_path, host):
    deliver(folder := tmp_path / "delivery", cloud())
    source = f"/vsicurl/http://{host}/a"
    files = {
        "dem.tif": '<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand band="1"><SimpleSource>'
        f"<SourceFilename>{source}.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>",
        "aoi.gml": f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{source}.json</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>",
        "water.kml": f"<kml><NetworkLink><Link><href>http://{host}/a.kml</href></Link></NetworkLink></kml>",
        "sbet.xml": f'<!DOCTYPE a [<!ENTITY b SYSTEM "http://{host}/b">]><a>&b;</a>',
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    result = check(folder, write_rule_set(tmp_path, "own", *RULES), workers=1, cache=False)
    refusals = " ".join(note for note in result.notes if note.startswith("Nothing was taken"))
    assert [name for name in files if name not in refusals] == []
    assert "pass" not in [finding.verdict for finding in result.standards[0].findings]
