"""`wakeplan.sweep`: run a hindcast for each combination of some study values."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.api.hindcast import hindcast_tables
from wakeplan.api.inputs import Folder, Inputs
from wakeplan.api.results import SweepResult
from wakeplan.errors import InputError
from wakeplan.ledger.availability import AVAILABILITY_COLUMNS
from wakeplan.ledger.logbook import SchedulingEngine
from wakeplan.ledger.summary import COMPARABLE_WORK, SUMMARY_COLUMNS
from wakeplan.notes import Notes, assume, credit, note_file, run_with_notes, taking_notes, warn
from wakeplan.parallel import using_cluster
from wakeplan.progress import track
from wakeplan.results.schedule import case_in_words
from wakeplan.study.load import StudySource, load_study
from wakeplan.study.model import Study
from wakeplan.study.own_rules import Rules, note_rules

MAX_CASES = 200
#: The most cases that one warning or assumption names.
MOST_NAMED = 6
#: Columns that come after the gains in sweep.csv, so that the gains keep their promised places.
NEWER_COLUMNS = [
    *SUMMARY_COLUMNS[SUMMARY_COLUMNS.index("shifts_done") :],
    *AVAILABILITY_COLUMNS,
    "years_simulated",
]


def sweep(
    study: StudySource,
    vary: Mapping[str, Iterable[Any]],
    *,
    weather: Any = None,
    cache: Folder | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    rules: Rules | None = None,
) -> SweepResult:
    """Run a hindcast for every combination of the values in `vary`.

    - `study`: a YAML file, a dict of its keys, or a `Study`.
    - `vary`: the values to try for each dotted study key, as in `{"vessels.novel.max_wave_height":
      [1.5, 2]}`. To give a strategy several vessels, join their names with +, as in `novel+novel`.
    - `weather`: a DataFrame or an xarray Dataset to use instead of the study's weather files.
    - `cache`: the folder that keeps rankings between runs.
    - `jobs`: the number of processor cores to use. The default is all of them.
    - `cluster`: the address of a Dask scheduler to run on.
    - `rules`: your own sailing rules, as in `hindcast`.

    Returns a `SweepResult`.
    """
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
        base = load_study(study, rules=rules)
        cases = [
            dict(zip(values, case, strict=True)) for case in itertools.product(*values.values())
        ]
        studies = [_study_for(base, case) for case in cases]  # faults show before any work
        note_rules(studies)
        tables, row_studies, case_notes, engines = [], [], [], []
        for case, changed in track(zip(cases, studies, strict=True), "Sweeping", count):
            inputs = Inputs(changed, weather, cache, jobs)
            try:
                found, its_notes = run_with_notes(hindcast_tables, inputs)
            except InputError as fault:
                raise InputError(f"With {case_in_words(case)}: {fault}") from fault.__cause__
            summary = found["summary"]
            tables.append(pd.concat([pd.DataFrame([case] * len(summary)), summary], axis=1))
            row_studies += [changed] * len(summary)
            case_notes.append(its_notes)
            engines.append(inputs.scheduling_engines)
        _pass_on(cases, case_notes)
        return SweepResult(
            _with_gains(pd.concat(tables, ignore_index=True)),
            studies=row_studies,
            run=Inputs(studies[0], weather).record(
                "sweep", notes, vary=values, scheduling_engine=_engines_of(cases, engines)
            ),
        )


def _engines_of(
    cases: list[dict[str, Any]], by_case: list[dict[str, SchedulingEngine]]
) -> dict[str, SchedulingEngine]:
    """Each strategy's scheduling engine in the first case, and in any case where it differs."""
    engines = dict(by_case[0])
    for case, own in zip(cases, by_case, strict=True):
        for name, engine in own.items():
            if engines.setdefault(name, engine) != engine:
                engines[f"{name} with {case_in_words(case)}"] = engine
    return engines


def _study_for(base: Study, case: dict[str, Any]) -> Study:
    def is_fleet(key: str, value: Any) -> bool:
        is_vessel = key.startswith("strategies.") and key.endswith(".vessel")
        return is_vessel and isinstance(value, str) and value not in base.vessels

    changes = {
        key: value.split("+") if is_fleet(key, value) else value for key, value in case.items()
    }
    return load_study(base, changes=changes)


def _with_gains(table: pd.DataFrame) -> pd.DataFrame:
    """Add each row's gain in energy and money over the same strategy in the first case.

    The gain is left blank where the row does clearly less of the work.
    """
    share_done = (table["shifts_done"] / table["shifts_required"]).fillna(1)
    at_first = share_done.groupby(table["strategy"]).transform("first")
    does_less = share_done < COMPARABLE_WORK * at_first
    for name, column in (("gain_mwh", "lost_with_backlog_mwh"), ("gain_money", "total_cost")):
        gain = table.groupby("strategy")[column].transform("first") - table[column]
        table[name] = gain.mask(does_less)
    table["does_less_work"] |= does_less
    return table[[*(name for name in table if name not in NEWER_COLUMNS), *NEWER_COLUMNS]]


def _pass_on(cases: list[dict[str, Any]], notes: list[Notes]) -> None:
    """Pass on each of the cases' notes once. A note that holds for only some cases names them."""

    def tell(say: Callable[[str], None], by_case: list[list[str]]) -> None:
        for text in dict.fromkeys(itertools.chain(*by_case)):
            own = [case for case, texts in zip(cases, by_case, strict=True) if text in texts]
            names = _named_briefly(own, cases)
            named = "; with ".join(map(case_in_words, names[:MOST_NAMED]))
            more = f"; and in {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
            say(text if len(own) == len(cases) else f"With {named}{more}: {text}")

    tell(warn, [each.warnings for each in notes])
    tell(assume, [each.assumptions for each in notes])
    for path in itertools.chain(*(each.files_read for each in notes)):
        note_file(path)
    for text, link in itertools.chain(*(each.credits.items() for each in notes)):
        credit(text, link)


def _named_briefly(own: list[dict[str, Any]], cases: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Identify the `own` cases by their shared values, or list them if other cases share those."""
    shared = {
        key: value
        for key, value in own[0].items()
        if all(each[key] == value for each in own) and any(each[key] != value for each in cases)
    }
    alike = [each for each in cases if all(each[key] == value for key, value in shared.items())]
    return [shared] if len(alike) == len(own) else own
