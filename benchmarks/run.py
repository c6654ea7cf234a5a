"""Times whole `lidarcheck` processes against decoding alone, and prints Markdown tables.

python benchmarks/run.py [speed] [full] [memory] [scaling] [startup] [--work DIR] [--repeat N]
"""

import argparse
import os
import shutil
import statistics
import sys
from pathlib import Path

import laspy
from surveys import delivery
from timing import Run, seconds, watched

LIDARCHECK: list[str | Path] = [sys.executable, "-m", "lidarcheck.checker"]
TWO = ["-s", "nrcan:cql1", "-s", "geobc:ql2"]
THREE = [*TWO, "-s", "bis:ql1", "--set", "bis.anpd=2"]
INPUTS = {"--checkpoints": "checkpoints.csv", "--aoi": "aoi.gpkg", "--water": "water.gpkg", "--dem": "dem"}
JSON_ONLY = ["--format", "json"]
REPEATS = 5
WORKER_MIB = 50
"""A child process that stays smaller is a helper of the pool, and no worker."""


def check(folder: Path, work: Path, *options: str) -> list[str | Path]:
    inputs = [
        part for flag, name in INPUTS.items() if (folder / name).exists() for part in (flag, folder / name)
    ]
    return [*LIDARCHECK, "check", folder, *inputs, *options, "--out", work / "out"]


def decode(folder: Path) -> list[str | Path]:
    return [sys.executable, Path(__file__).with_name("decode_only.py"), *sorted(folder.rglob("*.laz"))]


def points_in(folder: Path) -> str:
    total = 0
    for path in folder.rglob("*.laz"):
        with laspy.open(path) as reader:
            total += reader.header.point_count
    return f"{total / 1e6:.1f} M"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def speed(work: Path, repeat: int = REPEATS) -> None:
    """The commands take turns, so that a busy moment on the machine hits them alike."""
    folders = [delivery("four-tiles", work)]
    if samples := os.environ.get("LIDARCHECK_SAMPLES"):
        folders += [Path(samples, name) for name in ("bc-four-tiles", "nrcan-bc")]
    heading("Delivery", "Points", "Decode only", "NRCan and GeoBC", "All three", "All three again")
    for folder in folders:
        cache = work / "cache"
        _remove(cache)
        again = check(folder, work, *THREE, *JSON_ONLY)
        seconds(again, cache)
        afresh = [check(folder, work, *standards, *JSON_ONLY, "--no-cache") for standards in (TWO, THREE)]
        commands = [decode(folder), *afresh, again]
        rounds = [[seconds(command, cache) for command in commands] for _ in range(repeat)]
        floor, *others = map(statistics.median, zip(*rounds, strict=True))
        row(
            folder.name,
            points_in(folder),
            f"{floor:.1f} s",
            *(f"{t:.1f} s, {t / floor:.2f}×" for t in others),
        )


def full(work: Path, repeat: int = 1) -> None:
    """As users run it: with DEMs, three standards, every report and the cache."""
    # The first check after installing compiles its loops.
    seconds(check(delivery("small-with-dems", work), work, *THREE, "--no-cache"))
    as_users_run_it(delivery("16-tiles-with-dems", work), work, repeat)


def as_users_run_it(folder: Path, work: Path, repeat: int) -> None:
    """Of several rounds, each row gives the run of middle length."""
    cache, command = work / "cache", check(folder, work, *THREE)
    floors, cache_bytes = [], 0
    runs: dict[str, list[Run]] = {"As users run it": [], "Again, nothing changed": [], "With `--quick`": []}
    for _ in range(repeat):
        first, again, quick = runs.values()
        floors.append(seconds(decode(folder)))
        _remove(cache, work / "out")
        first.append(watched(command, cache))
        cache_bytes = _bytes_in(cache)
        again.append(watched(command, cache))
        _remove(cache)  # a vendor's first look finds nothing there
        quick.append(watched([*command, "--quick"], cache))
    floor, delivered = statistics.median(floors), _bytes_in(folder)
    print(f"\n{folder.name}: {points_in(folder)} points, decoded alone in {floor:.1f} s")
    heading("Run", "Time", "Processor time", "Main process's share", "Main process", "Workers")
    for name, rounds in runs.items():
        done = sorted(rounds, key=lambda run: run.seconds)[repeat // 2]
        peaks = [f"{child.peak_mib:.0f} MiB" for child in done.children if child.peak_mib > WORKER_MIB]
        row(
            name,
            f"{done.seconds:.1f} s, {done.seconds / floor:.2f}×",
            f"{done.processor_seconds:.1f} s",
            f"{done.main.processor_seconds:.1f} s, {100 * done.main_share:.1f} %",
            f"{done.main.peak_mib:.0f} MiB",
            ", ".join(peaks) or "none",
        )
    heading("Delivery", "Cache left behind")
    row(f"{delivered / 1e6:.0f} MB", f"{cache_bytes / 1e6:.0f} MB, {cache_bytes / delivered:.2f}×")


def _remove(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


def _bytes_in(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _sizes(names: tuple[str, ...], work: Path, standards: list[str]) -> None:
    heading("Delivery", "Points", "Time", "Main process", "Largest worker")
    for name in names:
        folder = delivery(name, work)
        done = watched(check(folder, work, *standards, *JSON_ONLY, "--no-cache"))
        row(
            name,
            points_in(folder),
            f"{done.seconds:.1f} s",
            f"{done.main.peak_mib:.0f} MiB",
            f"{done.worker_mib:.0f} MiB",
        )


def memory(work: Path, _: int = 1) -> None:
    _sizes(("four-tiles", "one-large-file", "diagonal-swath"), work, THREE)


def scaling(work: Path, _: int = 1) -> None:
    _sizes(("20-tiles", "200-tiles"), work, TWO)


def startup(work: Path, repeat: int = REPEATS) -> None:
    values = Path(__file__).parents[1] / "examples" / "values.yaml"
    commands: dict[str, list[str | Path]] = {
        "--help": ["--help"],
        "standards": ["standards"],
        "show nrcan": ["show", "nrcan"],
        "evaluate, three standards": ["evaluate", values, *THREE],
        "demo": ["demo", "--out", work / "demo"],
    }
    heading("Command", "Time")
    for name, command in commands.items():
        row(
            f"`{name}`",
            f"{statistics.median(seconds([*LIDARCHECK, *command]) for _ in range(repeat)):.2f} s",
        )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, full, memory, scaling, startup)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--work", type=Path, default=Path("build/benchmarks"))
    parser.add_argument("--repeat", type=int, help=f"by default {REPEATS}, and 1 for `full`")
    arguments = parser.parse_args()
    for name in arguments.parts:
        if arguments.repeat:
            parts[name](arguments.work, arguments.repeat)
        else:
            parts[name](arguments.work)
