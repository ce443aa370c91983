"""The default example, against FLORIS alone and the values that were worked out with it."""

import numpy as np
import pytest

import wakeplan
from tests.helpers import example_weather
from tests.reference import HUB_OVER_10M, floris_lost_mw, floris_power_mw, grid


def test_case_0_gives_the_reference_values(new_york):
    year = new_york.years.set_index(["strategy", "year"]).loc["case0", 1991]
    shifts = new_york.schedule.query("strategy == 'case0' and year == 1991")
    assert year.workable_days == 158
    assert [str(day.date()) for day in shifts.date.iloc[[0, -1]]] == ["1991-04-02", "1991-05-24"]
    assert shifts.turbines.tolist()[7:9] == ["0 5 10 15 20", "1 6 11 16 21"]
    # The shipped record is packed to 16 bits, and the references come from the original.
    assert shifts.lost_mwh.iloc[0] == pytest.approx(455.39, rel=5e-5)
    assert year.lost_mwh == pytest.approx(11_781.5, rel=5e-5)
    assert year.aep_mwh == pytest.approx(1_668_861, rel=5e-6)
    assert new_york.summary.lost_mwh[0] == pytest.approx(8_254.1, rel=1e-5)
    assert new_york.summary.years[0] == 31


def test_a_row_of_each_strategy_agrees_with_floris_alone(new_york):
    weather = example_weather()
    for row in (
        new_york.schedule.query("lost_mwh > 1")
        .groupby("strategy")
        .sample(1, random_state=0)
        .itertuples()
    ):
        hours = weather.loc[f"{row.date.date()} 09:00" : f"{row.date.date()} 18:00"]
        wind = hours.wind_direction, hours.wind_speed_10m * HUB_OVER_10M
        lost = floris_lost_mw(*grid(5, 5), *wind, map(int, row.turbines.split()))
        assert (row.start, row.end, row.lost_mwh) == (
            "09:00",
            "19:00",
            pytest.approx(lost.sum(), rel=1e-6),
        )


@pytest.mark.long
def test_a_years_aep_agrees_with_floris_alone():
    weather = example_weather().loc["2004"]
    study = {"farm": {"layout": {"rows": 2, "columns": 2}}, "strategies": [{"name": "a"}]}
    (year,) = wakeplan.hindcast(study, weather=weather).years.itertuples()
    wind = (*grid(2, 2), weather.wind_direction, weather.wind_speed_10m.to_numpy() * HUB_OVER_10M)
    assert year.aep_mwh == pytest.approx(floris_power_mw(*wind).sum(), rel=1e-6)
    assert year.aep_no_wakes_mwh == pytest.approx(
        floris_power_mw(*wind, wakes=False).sum(), rel=1e-6
    )
    assert year.aep_net_mwh == year.aep_mwh - year.lost_mwh


def test_the_strategies_rank_as_in_the_paper(new_york):
    loss = new_york.summary.set_index("strategy").lost_with_backlog_mwh[:8]
    assert loss.sort_values().index.tolist() == [f"case{case}" for case in (7, 6, 5, 1, 0, 2, 4, 3)]


def test_sets_of_five_take_40_days_and_sets_of_six_34(new_york):
    days = new_york.schedule.groupby(["strategy", "year"]).size()
    assert np.unique(days[[f"case{case}" for case in range(7)]]).tolist() == [40]
    assert np.unique(days["case7"]).tolist() == [34]
