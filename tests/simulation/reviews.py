"""Small histories to review."""

import pandas as pd

import wakeplan
from tests.helpers import steady_weather
from tests.operations_helpers import study_with

YEARS = steady_weather("2001-01-01", "2004-12-31 23:00", wave_height=0.3)
RESET = {"name": "reset", "hours": 3, "failures_per_year": 1}
FAULT = {"order": "F1", "turbine": "0", "hours": 3, "stopped": "yes", "since": "2004-06-01 06:00"}
MENDED = {
    "date": "2004-06-04",
    "turbine": "0",
    "work": "F1",
    "drop_off": "10:00",
    "pick_up": "13:00",
    "hours": 3,
}


def review_of(orders, log, work=(RESET,), weather=YEARS, keys=None, **arguments):
    return wakeplan.review(
        study_with(list(work), **(keys or {})),
        orders=pd.DataFrame(orders),
        done=pd.DataFrame(log),
        weather=weather,
        **arguments,
    )


def review_of_one_fault():
    return review_of([FAULT], [MENDED])


def orders_of(hindcast, year):
    """The faults of a hindcast's year as an order list, named by their kinds."""
    hours = {kind.name: kind.hours for kind in hindcast.study.work if kind.is_fault}
    stops = hindcast.stops
    faults = stops[(stops["year"] == year) & stops["work"].isin(hours)]
    orders = faults.assign(
        order=faults["work"], hours=faults["work"].map(hours), since=faults["start"]
    )
    return orders[["order", "turbine", "hours", "since"]]
