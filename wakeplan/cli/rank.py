"""`wakeplan rank`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import Cache, Cluster, Example, Jobs, StudyFile
from wakeplan.report.folder import prepare_folder, refuse_inputs


def rank(
    study: StudyFile = None,
    example: Example = None,
    force: Annotated[
        bool, typer.Option("--force", help="Rank again, even if the ranking is cached.")
    ] = False,
    top: Annotated[
        int,
        typer.Option(
            metavar="K", help="How many best and worst sets to list for each wind direction."
        ),
    ] = 5,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the listed sets to this CSV file.")
    ] = None,
    cache: Cache = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
) -> None:
    """Rank every set of turbines to stop, for each wind direction, and cache the table."""
    from wakeplan.report import console, console_results
    from wakeplan.study.record import named_files

    loaded = wakeplan.load_study(study, example=example)
    if out:
        prepare_folder(out.parent)
        refuse_inputs([out], named_files(loaded))
    result = wakeplan.rank(
        loaded,
        top=top,
        force=force,
        cache=cache,
        jobs=jobs,
        cluster=cluster,
    )
    if out:
        result.write_csv(out)
    console_results.show_rankings(result.rankings, result.run)
    if out:
        console.show_written([out])
