"""`wakeplan lifetime`."""

from pathlib import Path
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
    Replications,
    Seed,
    StudyFile,
    given,
)
from wakeplan.report.folder import prepare_folder


def lifetime(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    fleet: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="A fleet.csv from wakeplan size, to simulate instead of the study's fleet.",
        ),
    ] = None,
    seed: Seed = None,
    replications: Replications = None,
    cluster: Cluster = None,
    jobs: Jobs = None,
) -> None:
    """Simulate the farm's life: failures, vessels, repairs and lost energy."""
    from wakeplan.report.console import show_written
    from wakeplan.report.console_page import show_answer
    from wakeplan.study.load import load_for

    prepare_folder(out)
    loaded = load_for("lifetime", study, example, given(seed=seed, replications=replications))
    result = wakeplan.lifetime(loaded, fleet=fleet, cluster=cluster, jobs=jobs)
    written = result.write(out, report=not no_report)
    show_answer(result)
    show_written(written)
