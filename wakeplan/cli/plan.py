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
            metavar="FILE",
            help="The forecast, in any weather format. Repeat the option if wind and waves are in "
            "separate files.",
        ),
    ],
    study: StudyFile = None,
    example: Example = None,
    done: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The log of work done, with the columns date,turbines,hours[,work].",
        ),
    ] = None,
    orders: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The open orders (jobs other than routine work), with the columns "
            "order,turbine,hours.",
        ),
    ] = None,
    strategy: PlanningStrategy = None,
    now: Annotated[
        str | None,
        typer.Option(
            metavar="TIME",
            help='Plan nothing before this time on the site\'s clock, as in "2027-06-14 11:45".',
        ),
    ] = None,
    previous: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help="The results folder of an earlier plan. Its trips up to --now are taken to have "
            "happened.",
        ),
    ] = None,
    pins: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Pins (visits to force or forbid, and vessels or people that are away), with the "
            "columns pin,subject,from,to.",
        ),
    ] = None,
    prices: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The coming days' energy prices. The study's price applies to other hours.",
        ),
    ] = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    cache: Cache = None,
    jobs: Jobs = None,
) -> None:
    """Plan who sails where on the coming days, with a day sheet for each vessel."""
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
