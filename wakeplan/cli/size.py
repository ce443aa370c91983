"""`wakeplan size`."""

from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import (
    DEFAULT_OUT,
    Cluster,
    Example,
    Jobs,
    NoReport,
    Out,
    Seed,
    StudyFile,
    given,
)
from wakeplan.report.folder import prepare_folder


def size(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    deterministic: Annotated[
        bool,
        typer.Option(
            "--deterministic",
            help="Size for the mean failure rates alone, not for all their scenarios.",
        ),
    ] = False,
    seed: Seed = None,
    cluster: Cluster = None,
    jobs: Jobs = None,
) -> None:
    """Find the cheapest fleet and staff for the farm's work.

    A study with sizing.options is searched by simulation.
    """
    from wakeplan.report.console import show_written
    from wakeplan.report.console_page import show_answer
    from wakeplan.study.load import load_for

    prepare_folder(out)
    loaded = load_for("size", study, example, given(seed=seed))
    result = wakeplan.size(loaded, deterministic=deterministic, jobs=jobs, cluster=cluster)
    written = result.write(out, report=not no_report)
    show_answer(result)
    show_written(written)
