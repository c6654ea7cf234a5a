"""Times whole `lidarcheck` processes against decoding alone, and prints Markdown tables.

python benchmarks/run.py [speed] [memory] [scaling] [startup] [--work DIR] [--repeat N]
"""

import argparse
import os
import shutil
import statistics
import sys
from pathlib import Path

import laspy
from surveys import delivery
from timing import seconds, watched

LIDARCHECK: list[str | Path] = [sys.executable, "-m", "lidarcheck.checker"]
TWO = ["-s", "nrcan:cql1", "-s", "geobc:ql2"]
THREE = [*TWO, "-s", "bis:ql1", "--set", "bis.anpd=2"]
INPUTS = {"--checkpoints": "checkpoints.csv", "--aoi": "aoi.gpkg", "--water": "water.gpkg"}


def check(folder: Path, work: Path, *options: str) -> list[str | Path]:
    inputs = [
        part for flag, name in INPUTS.items() if (folder / name).exists() for part in (flag, folder / name)
    ]
    return [*LIDARCHECK, "check", folder, *inputs, *options, "--format", "json", "--out", work / "out"]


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


def speed(work: Path, repeat: int) -> None:
    """The commands take turns, so that a busy moment on the machine hits them alike."""
    folders = [delivery("four-tiles", work)]
    if samples := os.environ.get("LIDARCHECK_SAMPLES"):
        folders += [Path(samples, name) for name in ("bc-four-tiles", "nrcan-bc")]
    heading("Delivery", "Points", "Decode only", "NRCan and GeoBC", "All three", "All three again")
    for folder in folders:
        cache = work / "cache"
        shutil.rmtree(cache, ignore_errors=True)
        again = check(folder, work, *THREE)
        seconds(again, cache)
        commands = [decode(folder), *(check(folder, work, *s, "--no-cache") for s in (TWO, THREE)), again]
        rounds = [[seconds(command, cache) for command in commands] for _ in range(repeat)]
        floor, *others = map(statistics.median, zip(*rounds, strict=True))
        row(
            folder.name,
            points_in(folder),
            f"{floor:.1f} s",
            *(f"{t:.1f} s, {t / floor:.2f}×" for t in others),
        )


def _sizes(names: tuple[str, ...], work: Path, standards: list[str]) -> None:
    heading("Delivery", "Points", "Time", "Main process", "Largest worker")
    for name in names:
        folder = delivery(name, work)
        done = watched(check(folder, work, *standards, "--no-cache"))
        row(
            name,
            points_in(folder),
            f"{done.seconds:.1f} s",
            f"{done.main_mib:.0f} MiB",
            f"{done.worker_mib:.0f} MiB",
        )


def memory(work: Path, _: int) -> None:
    _sizes(("four-tiles", "one-large-file", "diagonal-swath"), work, THREE)


def scaling(work: Path, _: int) -> None:
    _sizes(("20-tiles", "200-tiles"), work, TWO)


def startup(work: Path, repeat: int) -> None:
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
    parts = {part.__name__: part for part in (speed, memory, scaling, startup)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--work", type=Path, default=Path("build/benchmarks"))
    parser.add_argument("--repeat", type=int, default=5)
    arguments = parser.parse_args()
    for name in arguments.parts:
        parts[name](arguments.work, arguments.repeat)
