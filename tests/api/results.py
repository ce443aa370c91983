"""A small result of every command, which together have every table and column."""

import atexit
import contextlib
import shutil
import tempfile
from functools import cache
from pathlib import Path

import pandas as pd

import wakeplan
from tests.helpers import steady_weather
from tests.life.lives import life_of, repair
from tests.released.record import HERE
from tests.simulation.plans import HISTORY, days, study_in, write_people
from tests.simulation.reviews import review_of_one_fault
from tests.sizing.searches import ONE_OR_TWO_BOATS

WORK = [{"name": "service", "hours": 9}, {"name": "reset", "hours": 3, "failures_per_year": 2}]
BUSY = {"failures_per_year": 30, "corrective": repair(50)}


def of_a_real_site():
    with tempfile.TemporaryDirectory() as folder:
        people = write_people(Path(folder), "name", "Tech-01", "Tech-02")
        keys = {"crew": {"roster": people}, "vessels": {"boat": {"min_visibility_m": 500}}}
        study, coming = study_in(Path(folder), **keys), days(2, visibility=9000)
        first = wakeplan.plan(study, coming, weather=HISTORY)
        pins = pd.DataFrame([{"pin": "not", "subject": "T0"}])
        again = wakeplan.plan(study, coming, previous=first, pins=pins, weather=HISTORY)
        return again, wakeplan.hindcast(study, weather=HISTORY)


@cache
def every_result():
    # The commands write ranking caches beside their studies, so they run in a copy. It is kept
    # until the end, since an audit reads a result's input files again.
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    shutil.copytree(HERE / "studies", folder, dirs_exist_ok=True)
    with contextlib.chdir(folder):

        def study(name, **changes):
            return wakeplan.load_study(f"{name}.yaml", changes={"replications": 1} | changes)

        sized = wakeplan.size(study("sizing"))
        with_work = {
            "campaign.hours_per_turbine": None,
            "campaign.due_dates": None,
            "campaign.turbine_hours": None,
            "work": WORK,
        }
        return [
            wakeplan.check(study("plain")),
            wakeplan.rank(study("plain")),
            wakeplan.hindcast(study("learned")),
            wakeplan.hindcast(study("plain", **with_work)),
            wakeplan.sweep(study("plain"), {"seed": [1]}),
            wakeplan.plan(study("learned"), "forecast.csv"),
            wakeplan.plan(study("learned", **with_work), "forecast.csv"),
            *of_a_real_site(),
            wakeplan.dispatch(study("plain")),
            wakeplan.lifetime(study("life")),
            wakeplan.lifetime(study("floating")),
            life_of([BUSY], {"owned": 2}, turbines=2, staff={"fitter": {"count": 2}}),
            wakeplan.lifetime(study("plain", **with_work, lifetime={"years": 1})),
            wakeplan.lifetime(study("sizing"), fleet=sized),
            wakeplan.charter(study("life")),
            sized,
            wakeplan.size(ONE_OR_TWO_BOATS, weather=steady_weather(), jobs=1),
            review_of_one_fault(),
        ]


@cache
def every_table():
    """Each table's columns, by names such as hindcast.summary."""
    results = every_result()
    tables = {"audit": list(wakeplan.audit(results[2].study, results[2]))}
    for result in results:
        own = {"seed", *result.run.get("searched", ()), *getattr(result, "count_columns", ())}
        own |= {"boat"}  # a search has a column for each type of vessel
        own |= {f"chartered: {name}" for name in result.run["study"]["vessels"]}
        for name, table in result.tables.items():
            known = tables.setdefault(f"{result.run['command']}.{name}", [])
            known += [each for each in table if each not in known and each not in own]
    return tables
