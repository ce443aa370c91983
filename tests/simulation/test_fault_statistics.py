"""Counts, means and intervals of hindcasts with faults."""

import math

import numpy as np
import pandas as pd
import pytest

from tests.helpers import steady_weather
from tests.operations_helpers import operate
from tests.reference import HUB_OVER_10M, floris_lost_mw, grid

RESET = {"name": "reset", "hours": 3, "turbines": "0"}
#: No vessel sails in these waves, so no fault is mended.
STORM = {"wave_height": 3.0}


def turbine_0_loses_mw():
    wind = np.array([270.0]), np.array([5 * HUB_OVER_10M])
    return floris_lost_mw(*grid(2, 3, 1440), *wind, [0])[0]


def test_a_fault_after_the_last_morning_of_a_year_is_still_open_in_the_next():
    weather = steady_weather(end="2002-12-31 23:00", **STORM)
    stops = operate([RESET | {"failures_per_year": 2000}], weather=weather).stops
    first_year = stops[stops.year == 2001]
    assert (first_year.start > "2001-12-31 08:00").any()
    assert (stops.start == "2002-01-01").sum() == len(first_year)


@pytest.mark.long
def test_replications_spread_as_the_time_to_a_first_fault_does():
    """At one fault a year, 37% of years have none, and 22% have one in the first quarter."""
    count, weather = 25, steady_weather(**STORM)
    result = operate([RESET | {"failures_per_year": 1}], weather=weather, replications=count)
    whole_year_mwh = 8760 * turbine_0_loses_mw()
    for row in (result.years.iloc[0], result.summary.iloc[0]):
        assert row.lost_with_backlog_low_mwh == 0
        assert 0.75 < row.lost_with_backlog_high_mwh / whole_year_mwh < 1
        # The share of the year after the first fault has a mean of 1/e, and a deviation of 0.36.
        assert row.lost_mwh / whole_year_mwh == pytest.approx(1 / math.e, abs=3 * 0.36 / count**0.5)


def test_faults_that_are_never_mended_do_not_shorten_the_time_to_repair():
    weather = steady_weather()
    weather.loc[weather.time >= "2001-07-01", "wave_height"] = STORM["wave_height"]
    result = operate([RESET | {"failures_per_year": 20}], {"day": "fixed"}, weather)
    mended = result.stops[result.stops.end < "2001-07-01"]
    assert 0 < len(mended) < len(result.stops)
    hours = (mended.end - mended.start) / pd.Timedelta("1h")
    for table in (result.years, result.summary, result.work):
        assert table.time_to_repair_h[0] == pytest.approx(hours.mean())


def test_turbines_that_stand_still_together_each_count_against_availability():
    result = operate([{"name": "service", "hours": 6, "turbines": ["0", "1"]}])
    assert result.stops.start.max() < result.stops.end.min()
    assert (1 - result.years.time_availability[0]) * 6 * 8760 == pytest.approx(2 * 6)
