"""`wakeplan review`."""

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


def review(
    study: StudyFile = None,
    example: Example = None,
    orders: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The site's order list, closed orders included."),
    ] = None,
    done: Annotated[Path | None, typer.Option(metavar="FILE", help="The log of work done.")] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="DATE",
            help="The first day to review. Default: the log's first day, or that of a fault just "
            "before it.",
        ),
    ] = None,
    end: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The last day to review. Default: the log's last day."),
    ] = None,
    strategy: PlanningStrategy = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    cache: Cache = None,
    jobs: Jobs = None,
) -> None:
    """Compare the cost of a site's past decisions with the planner's and the best in hindsight."""
    from wakeplan.report.console import show_written
    from wakeplan.report.console_page import show_answer
    from wakeplan.study.load import load_for

    prepare_folder(out)
    result = wakeplan.review(
        load_for("review", study, example),
        orders=orders,
        done=done,
        start=start,
        end=end,
        strategy=strategy,
        cache=cache,
        jobs=jobs,
    )
    written = result.write(out, report=not no_report)
    show_answer(result)
    show_written(written)
