"""The commands that judge: `check`, `evaluate` and `demo`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from ...reports import output
from ...reports.console import Printer
from .. import api
from .options import (
    DEFAULT_OUT,
    EXIT_STATUS,
    Compare,
    Formats,
    Out,
    Overrides,
    ShowAll,
    Standards,
    parse_formats,
    parse_overrides,
    present,
    say,
)
from .progress import progress_bar


def check(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="A project file, a folder, or LAS/LAZ files.")
    ],
    standards: Standards = None,
    checkpoints: Annotated[Path | None, typer.Option(metavar="FILE", help="Surveyed checkpoints.")] = None,
    aoi: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Polygons of the area of interest.")
    ] = None,
    water: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Polygons where voids are acceptable.")
    ] = None,
    test_areas: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Polygons of hard, flat ground.")
    ] = None,
    dem: Annotated[list[Path] | None, typer.Option(metavar="PATH", help="Bare-earth rasters.")] = None,
    decisions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Accepted, rejected and waived defects.")
    ] = None,
    form: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Declared values, attestations and waivers.")
    ] = None,
    review_sheet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The classification sample, filled in.")
    ] = None,
    pictures: Annotated[
        int, typer.Option(metavar="N", min=0, help="The most defects that get close views.")
    ] = api.PICTURES,
    overrides: Overrides = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Read no points: judge only headers, names and paperwork.")
    ] = False,
    out: Out = DEFAULT_OUT,
    formats: Formats = "",
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Processes. Default: one for each core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")] = None,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither use nor keep earlier work.")] = False,
    compare: Compare = None,
    show_all: ShowAll = False,
) -> None:
    """Measure a delivery and judge it."""
    from ..measure.running.limits import default_count
    from .file_prompt import chooser

    chosen, terms = parse_formats(formats), parse_overrides(overrides)
    output.prepare(out)
    with progress_bar() as progress:
        result = api.check(
            paths,
            standards or (),
            checkpoints=checkpoints,
            aoi=aoi,
            water=water,
            test_areas=test_areas,
            dem=dem,
            decisions=decisions,
            form=form,
            review_sheet=review_sheet,
            pictures=pictures,
            overrides=terms,
            quick=quick,
            compare=compare,
            workers=workers,
            scheduler=scheduler,
            cache=not no_cache,
            grids=out / "grids",
            progress=progress,
            announce=lambda line: say(line, error=True),
            choose=chooser(),
        )
    present(result, out, chosen, show_all, parallel=(workers or default_count()) > 1)
    raise typer.Exit(EXIT_STATUS[result.outcome])


def evaluate(
    values: Annotated[
        Path, typer.Argument(metavar="VALUES", help="Values by topic, as YAML, JSON or a table.")
    ],
    standards: Standards = None,
    project: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A project file with the contract's terms.")
    ] = None,
    overrides: Overrides = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write result.json and the reports there.")
    ] = None,
    formats: Formats = "",
    show_all: ShowAll = False,
) -> None:
    """Judge values that were measured elsewhere."""
    chosen = parse_formats(formats)
    result = api.evaluate(values, standards or (), overrides=parse_overrides(overrides), project=project)
    present(result, out or (DEFAULT_OUT if formats else None), chosen, show_all)
    raise typer.Exit(EXIT_STATUS[result.outcome])


def demo(out: Out = Path("lidarcheck-demo"), show_all: ShowAll = False) -> None:
    """Simulate a small survey with a few faults, and check it."""
    from ..demo import example

    output.prepare(out)
    with progress_bar() as progress:
        progress("Simulating a survey", 0, 1)
        project = example.write_example(out / "delivery")
        result = api.check(project, cache=False, progress=progress)
    present(result, out, list(output.FORMATS), show_all)
    say("\nThe survey is simulated, and these faults were planted in it:")
    for fault in example.PLANTED:
        Printer(Console()).paragraph(fault, lead="  - ")
    say(f"Change its project file, and run it again with:\nlidarcheck check {project}")
    say(f"\nSee each defect, and decide on the shed, in this page:\n{out / 'report.html'}")
