"""What the rules count for sailing and for waiting, and the trial of every start, by hand."""

import numpy as np
import pytest

import wakeplan
from tests.helpers import steady_weather
from tests.reference import HUB_OVER_10M, floris_power_mw
from wakeplan.api.inputs import Inputs
from wakeplan.campaign.history import CampaignHistory
from wakeplan.campaign.rules.binary import Binary
from wakeplan.campaign.rules.start import Trial, cheapest_start, trial_of

#: Of a default trip: its fuel, and a team's wages on site and in transit.
FUEL, ON_SITE, IN_TRANSIT = 400, 2 * 60 * 10, 2 * 60 * 2


def history_of(strategy, weather=None, **keys):
    study = {
        "farm": {"layout": {"rows": 3, "columns": 1}},
        "campaign": {"season": ["06-01", "06-06"], "hours_per_turbine": 10},
        "strategies": [{"name": "a"} | strategy],
        "objective": "cost",
    }
    inputs = Inputs(
        wakeplan.load_study(study | keys), steady_weather() if weather is None else weather
    )
    return CampaignHistory(inputs.scenario, inputs.study.strategies[0])


@pytest.mark.parametrize(
    ("keys", "first", "second", "team", "waiting"),
    [
        ({}, 8000, 8000, ON_SITE + IN_TRANSIT, 0),
        ({"hire": "campaign"}, 0, 0, IN_TRANSIT, 2 * 8000 + 4 * ON_SITE),
        (
            {"hire": {"crew": "year"}, "vessels": {"novel": {"hire": "campaign"}}},
            0,
            8000,
            IN_TRANSIT,
            8000,
        ),
    ],
)
def test_a_trip_counts_for_what_it_adds_and_a_wait_for_what_the_campaign_holds(
    keys, first, second, team, waiting
):
    strategy, dates = (
        {"vessel": ["novel", "regular"], "set_size": 2},
        np.array(["2001-06-01"], "datetime64[D]"),
    )
    fleet = history_of(strategy, **keys).fleet
    vessels = np.array(
        [0, first + FUEL, first + FUEL, first + second + 2 * FUEL, first + second + 2 * FUEL]
    )
    assert fleet.trip_costs() == pytest.approx(vessels + team * np.arange(5))
    assert fleet.waiting_costs(dates).tolist() == [waiting]
    in_energy = history_of(strategy | {"objective": "energy"}, **keys).fleet
    assert not (in_energy.trip_costs().any() or in_energy.waiting_costs(dates).any())


@pytest.mark.long
def test_a_trial_costs_each_start_its_days_its_trips_and_what_it_leaves_undone():
    """Three shifts take two trips, and the 2nd is rough."""
    weather = steady_weather()
    weather.loc[weather.time.dt.day == 2, "wave_height"] = 3
    history = history_of({"set_size": 2}, weather, hire="campaign")
    trial = trial_of(Binary(history.context(2001)), history.years[2001])
    shift, day = 1000 * floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0], 8000 + 2 * ON_SITE
    all_work, full_trip = 3 * (shift + IN_TRANSIT) + 2 * FUEL, FUEL + 2 * IN_TRANSIT
    assert trial.cost[:5] == pytest.approx(all_work + day * np.array([3, 3, 2, 2, 2]))
    assert trial.cost[5] == pytest.approx(day + 3 * shift + 1.5 * full_trip)
    assert trial.work_left.tolist() == [0, 0, 0, 0, 0, 1]


def test_in_a_trial_trips_serve_what_they_can_expect_to():
    """Half of the transfers fail, so two vessels of one team each serve one turbine a day."""
    crew = {"seasickness": {0: 0}, "transfer": {"wave_height": {0: 0.5}}}
    campaign = {"season": ["06-01", "06-06"], "hours_per_turbine": 40}
    history = history_of(
        {"vessel": ["novel"] * 2, "set_size": 1, "crew": "fixed"}, crew=crew, campaign=campaign
    )
    trial = trial_of(Binary(history.context(2001)), history.years[2001])
    assert trial.work_left.tolist() == [6, 7, 8, 9, 10, 11]


@pytest.mark.parametrize(
    ("chance", "latest", "start"), [(0.5, 9, 2), (1, 9, 1), (0.5, 1, 1), (0.5, 0, 0)]
)
def test_the_cheapest_start_gives_the_chance_asked_for_in_time(chance, latest, start):
    cost = np.array([9.0, 7, 5, 3])
    trials = [Trial(cost, np.array([0, 0, 0, 1])), Trial(cost, np.array([0, 0, 1, 1]))]
    assert cheapest_start(trials, chance, latest) == start
    assert cheapest_start([Trial(cost, np.array([2, 2, 3, 4]))], chance, 9) == 1
