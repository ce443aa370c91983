"""`wakeplan check`."""

from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import Example, StudyFile


def check(
    study: StudyFile = None,
    example: Example = None,
    alpha: Annotated[
        float | None,
        typer.Option(metavar="FACTOR", help="Reduce wave limits by this, not by the DNV table."),
    ] = None,
) -> None:
    """Read every input, and say what was understood and what looks wrong."""
    from wakeplan.report.console_check import show_check

    result = wakeplan.check(wakeplan.load_study(study, example=example), alpha=alpha)
    show_check(result.turbines, result.workable, result.swing, result.run)
