"""`wakeplan.sweep`."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.api.hindcast import hindcast_tables
from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import SweepResult
from wakeplan.errors import InputError
from wakeplan.notes import taking_notes
from wakeplan.parallel import using_cluster
from wakeplan.progress import track
from wakeplan.schedule.hindcast.summary import COMPARABLE_WORK, SUMMARY_COLUMNS
from wakeplan.study.load import StudySource, load_study

MAX_CASES = 200
#: These follow the gains, whose places in sweep.csv are promised.
NEWER_COLUMNS = SUMMARY_COLUMNS[SUMMARY_COLUMNS.index("shifts_done") :]


def sweep(
    study: StudySource,
    vary: Mapping[str, Iterable[Any]],
    *,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
) -> SweepResult:
    """A hindcast for every combination of `vary`, which gives values by dotted study key."""
    values = {
        key: [each.item() if isinstance(each, np.generic) else each for each in given]
        for key, given in vary.items()
    }
    count = math.prod(map(len, values.values())) if values else 0
    if not 0 < count <= MAX_CASES:
        raise InputError(
            f"The sweep has {count:,} cases. Give keys and values for 1 to {MAX_CASES}"
        )
    with taking_notes() as notes, using_cluster(cluster):
        base = load_study(study)
        cases = [
            dict(zip(values, case, strict=True)) for case in itertools.product(*values.values())
        ]
        studies = [
            load_study(base, changes=case) for case in cases
        ]  # every fault shows before any work
        tables = []
        for case, changed in track(zip(cases, studies, strict=True), "Sweeping", count):
            inputs = Inputs(changed, weather, cache, jobs)
            summary = hindcast_tables(inputs)["summary"]
            tables.append(pd.concat([pd.DataFrame([case] * len(summary)), summary], axis=1))
        table = pd.concat(tables, ignore_index=True)
        share_done = (table["shifts_done"] / table["shifts_required"]).fillna(1)
        at_first = share_done.groupby(table["strategy"]).transform("first")
        does_less = share_done < COMPARABLE_WORK * at_first
        for name, column in (("gain_mwh", "lost_with_backlog_mwh"), ("gain_money", "total_cost")):
            gain = table.groupby("strategy")[column].transform("first") - table[column]
            table[name] = gain.mask(does_less)
        table["does_less_work"] |= does_less
        table = table[[*(name for name in table if name not in NEWER_COLUMNS), *NEWER_COLUMNS]]
        return SweepResult(
            table,
            study=studies[0],
            run=Inputs(studies[0], weather).record("sweep", notes, vary=values),
        )
