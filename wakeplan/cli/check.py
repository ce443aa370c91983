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
        typer.Option(
            metavar="FACTOR",
            help="Multiply the vessels' wave limits by this factor, to allow for forecast errors. "
            "Default: the DNV table's factor.",
        ),
    ] = None,
) -> None:
    """Read a study's inputs, and report what was understood and what looks wrong."""
    from wakeplan.report.console_check import show_check

    result = wakeplan.check(wakeplan.load_study(study, example=example), alpha=alpha)
    show_check(result.turbines, result.workable, result.swing, result.run)
