"""`wakeplan dispatch`."""

from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import DEFAULT_OUT, Example, Jobs, NoReport, Out, StudyFile, given
from wakeplan.report.folder import prepare_folder


def dispatch(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    sensitivity: Annotated[
        str | None,
        typer.Option(
            metavar="PCT,PCT",
            help="Also run with the wind and waves changed by these percentages. Default: -20,20.",
        ),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Schedule a task list with a fixed crew, and with crews sized by the risk of a failed trip."""
    from wakeplan.report import console, console_results

    prepare_folder(out)
    changes = given(
        **{"dispatch.sensitivity_pct": sensitivity and sensitivity.replace("%", "").split(",")}
    )
    result = wakeplan.dispatch(
        wakeplan.load_study(study, example=example, changes=changes), jobs=jobs
    )
    written = result.write(out, report=not no_report)
    console_results.show_dispatch(result.summary, result.sensitivity, result.run)
    console.show_written(written)
