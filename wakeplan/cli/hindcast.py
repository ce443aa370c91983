"""`wakeplan hindcast`."""

import wakeplan
from wakeplan.cli.options import (
    DEFAULT_OUT,
    Cache,
    Example,
    Jobs,
    Out,
    Replications,
    Seed,
    StudyFile,
    given,
)
from wakeplan.report.folder import prepare_folder


def hindcast(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    seed: Seed = None,
    replications: Replications = None,
    cache: Cache = None,
    jobs: Jobs = None,
) -> None:
    """Compare maintenance strategies over every year of the weather."""
    from wakeplan.report import console

    prepare_folder(out)
    loaded = wakeplan.load_study(
        study, example=example, changes=given(seed=seed, replications=replications)
    )
    result = wakeplan.hindcast(loaded, cache=cache, jobs=jobs)
    written = result.write(out)
    console.show_hindcast(result.summary, result.run)
    console.show_written(written)
