"""`wakeplan plan`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import (
    DEFAULT_OUT,
    Cache,
    Example,
    Jobs,
    NoReport,
    Out,
    PlanningStrategy,
    StudyFile,
)
from wakeplan.report.folder import prepare_folder


def plan(
    forecast: Annotated[
        list[Path],
        typer.Option(
            metavar="FILE", help="In any weather format; repeat it for wind beside waves."
        ),
    ],
    study: StudyFile = None,
    example: Example = None,
    done: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The log of work done: date,turbines,hours[,work]."),
    ] = None,
    orders: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Open jobs beyond the routine work: order,turbine,hours."
        ),
    ] = None,
    strategy: PlanningStrategy = None,
    now: Annotated[
        str | None,
        typer.Option(metavar="TIME", help='Plan nothing before this time: "2027-06-14 11:45".'),
    ] = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="An earlier plan's results, which hold until --now."),
    ] = None,
    pins: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="What you force or forbid: pin,subject,from,to."),
    ] = None,
    prices: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The next days' prices. The study's hold for the rest."),
    ] = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    cache: Cache = None,
    jobs: Jobs = None,
) -> None:
    """Who sails where on each of the coming days, with a day sheet for each vessel."""
    from wakeplan.report import console, console_results

    prepare_folder(out)
    loaded = wakeplan.load_study(study, example=example)
    result = wakeplan.plan(
        loaded,
        forecast,
        done=done,
        orders=orders,
        strategy=strategy,
        now=now,
        previous=previous,
        pins=pins,
        prices=prices,
        cache=cache,
        jobs=jobs,
    )
    written = result.write(out, report=not no_report)
    console_results.show_plan(result)
    console.show_written(written)
