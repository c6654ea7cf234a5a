"""The workers fit the limits of the control groups, here laid out as the kernel shows them."""

from types import SimpleNamespace

import pytest

from lidarcheck.checker.measure.running import limits

GIB = 2**30
VERSION_1 = "5:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n1:name=systemd:/docker/abc\n"
CASES = {
    "no groups": ("", {}, 16),
    "no limits": ("0::/\n", {"cpu.max": "max 100000", "memory.max": "max", "memory.current": GIB}, 16),
    "cores": ("0::/\n", {"cpu.max": "250000 100000"}, 3),
    "memory": ("0::/\n", {"memory.max": 7 * GIB, "memory.current": GIB}, 4),
    "throttled memory": ("0::/\n", {"memory.max": "max", "memory.high": 3 * GIB}, 2),
    "too little for one": ("0::/\n", {"memory.max": GIB, "memory.current": GIB // 2}, 1),
    "full of cached files": (
        "0::/\n",
        {
            "memory.max": 7 * GIB,
            "memory.current": 7 * GIB,
            "memory.stat": f"anon {GIB}\nactive_file {2 * GIB}\ninactive_file {4 * GIB}",
        },
        4,
    ),
    "a job's group": ("0::/job/step\n", {"job/cpu.max": "200000 100000", "job/step/cpu.max": "max 1000"}, 2),
    "cores, version 1": (VERSION_1, {"cpu/cpu.cfs_quota_us": 400000, "cpu/cpu.cfs_period_us": 100000}, 4),
    "memory, version 1": (
        VERSION_1,
        {
            "memory/docker/abc/memory.limit_in_bytes": 5 * GIB,
            "memory/docker/abc/memory.usage_in_bytes": 3 * GIB,
            "memory/docker/abc/memory.stat": f"total_inactive_file {GIB}",
        },
        2,
    ),
    "no limits, version 1": (
        VERSION_1,
        {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000, "memory/memory.limit_in_bytes": 2**63},
        16,
    ),
}


@pytest.mark.parametrize(("membership", "files", "workers"), CASES.values(), ids=CASES)
def test_workers_on_16_cores_and_64_gib(tmp_path, monkeypatch, membership, files, workers):
    for name, content in {"self": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(limits, "GROUPS", tmp_path)
    monkeypatch.setattr(limits, "MEMBERSHIP", tmp_path / "self")
    monkeypatch.setattr("loky.cpu_count", lambda: 16)
    monkeypatch.setattr("psutil.virtual_memory", lambda: SimpleNamespace(available=64 * GIB))
    assert limits.default_count() == workers
