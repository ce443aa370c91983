"""`wakeplan charter`."""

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


def charter(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    seed: Seed = None,
    replications: Replications = None,
    cluster: Cluster = None,
    jobs: Jobs = None,
) -> None:
    """Find how many waiting tasks per vessel justify a charter."""
    from wakeplan.report.console import show_written
    from wakeplan.report.console_page import show_answer
    from wakeplan.study.load import load_for

    prepare_folder(out)
    loaded = load_for("charter", study, example, given(seed=seed, replications=replications))
    result = wakeplan.charter(loaded, cluster=cluster, jobs=jobs)
    written = result.write(out, report=not no_report)
    show_answer(result)
    show_written(written)
