"""The one loss model, against FLORIS quarter hour by quarter hour."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import engine_for, farm_at
from tests.reference import floris_power_mw, grid
from wakeplan.ledger.cost_loss import cost_loss_ratio, smallest_crew
from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.stops import Stop
from wakeplan.site.prices import Prices
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.production import Production
from wakeplan.wakes.store import Store

X, Y = grid(1, 3, 1200)
DAY = np.datetime64("2001-06-01")
RANDOM = np.random.default_rng(0)
#: The first hours are a calm, and so little wind that the farm makes under a megawatt.
SPEED, DIRECTION = np.append([0, 3.1], RANDOM.uniform(4, 13, 22)), RANDOM.uniform(262, 278, 24)
PRICE = RANDOM.uniform(-20, 150, 24)
SETS = list(itertools.product([False, True], repeat=3))


@pytest.fixture(scope="module")
def model():
    weather = Weather(DAY, SPEED, SPEED, DIRECTION, np.ones(24), np.ones(24))
    prices = Prices("prices", DAY.astype("datetime64[h]").astype(int) + np.arange(24), PRICE)
    return LossModel(Production(engine_for(farm_at(X, Y)), weather), prices)


@pytest.fixture(scope="module")
def lost_mw():
    """By set, for each hour."""
    stopped = np.repeat(SETS, 24, axis=0)
    power = floris_power_mw(X, Y, np.tile(DIRECTION, 8), np.tile(SPEED, 8), stopped).reshape(8, 24)
    return dict(zip(SETS, power[0] - power, strict=True))


QUARTER = st.integers(0, 96)
STOP = st.tuples(
    st.integers(0, 2), QUARTER, QUARTER, st.integers(0, 1), st.sampled_from([1, 1, 0.3, 0.5])
)


@pytest.mark.long
@given(st.lists(STOP, max_size=5))
@settings(max_examples=60)
def test_any_stops_lose_what_floris_gives_over_every_outcome(model, lost_mw, rows):
    rows = [(turbine, *sorted(ends), case, chance) for turbine, *ends, case, chance in rows]
    expected = np.zeros((2, 2))
    for happens in itertools.product([False, True], repeat=len(rows)):
        weight = np.prod(
            [row[4] if does else 1 - row[4] for row, does in zip(rows, happens, strict=True)]
        )
        stopped = np.zeros((2, 96, 3), bool)
        for turbine, start, end, case, _ in itertools.compress(rows, happens):
            stopped[case, start:end, turbine] = True
        for case, quarter in zip(*stopped.any(axis=2).nonzero(), strict=True):
            mwh = lost_mw[tuple(stopped[case, quarter])][quarter // 4] / 4
            expected[:, case] += weight * mwh * np.array([1, PRICE[quarter // 4]])
    turbine, start, end, case, chance = np.reshape(rows, (-1, 5)).T
    stops = Stop(
        turbine.astype(int),
        start / 4,
        end / 4,
        case.astype(int),
        None if (chance == 1).all() else chance,
    )
    assert np.array(model.of_stops(stops, 2)) == pytest.approx(expected, rel=1e-6, abs=1e-5)


@pytest.mark.parametrize(("start_h", "end_h"), [(0, 2), (7.5, 9.25)])
def test_each_turbine_alone_loses_its_share_of_each_hour(model, lost_mw, start_h, end_h):
    shares = (np.minimum(end_h, np.arange(1, 25)) - np.maximum(start_h, np.arange(24))).clip(0)
    alone = np.array([lost_mw[tuple(row)] for row in np.eye(3, dtype=bool)])
    loss = model.of_each_alone(np.array([DAY]), start_h, end_h)
    assert loss.mwh[0] == pytest.approx(alone @ shares, rel=1e-6)
    assert loss.revenue[0] == pytest.approx(alone @ (shares * PRICE), rel=1e-6)
    assert (loss.measured(in_money=True) is loss.revenue) and loss.measured(False) is loss.mwh
    as_stops = Stop(np.arange(3), np.full(3, start_h), np.full(3, end_h), np.arange(3))
    assert model.of_stops(as_stops, 3).mwh == pytest.approx(loss.mwh[0])


def test_a_crew_must_do_better_than_the_ratio_which_is_nil_if_nothing_is_at_stake():
    assert cost_loss_ratio(np.array([0, 0.25]), np.array([0, 0.5])).tolist() == [0, 0.5]
    assert smallest_crew(np.array([0.9, 0.5, 0.6]), np.full(3, 0.5), 1) == 2


@pytest.mark.long
def test_the_guide_gives_what_floris_loses_for_each_turbine_alone(model):
    """On the table's own directions and speeds: a calm, wakes, rated power and a storm."""
    speed, direction = np.resize([2.5, 8, 9.5, 14, 30], 24), np.resize([270.0, 88, 300], 24)
    on_grid = model.in_weather(Weather(DAY, speed, speed, direction, np.ones(24), np.ones(24)))
    stopped = np.repeat(np.eye(4, 3, -1, bool), 24, axis=0)
    power = floris_power_mw(X, Y, np.tile(direction, 4), np.tile(speed, 4), stopped).reshape(4, 24)
    guessed = LossGuide(model.engine, Store()).by_hour(on_grid, np.arange(-1, 24), 1, False)
    assert guessed[1:] == pytest.approx((power[0] - power[1:]).T, abs=1e-5)
    assert not guessed[0].any()


def test_the_guides_table_is_solved_once_for_all_runs(model, tmp_path, monkeypatch):
    monkeypatch.setattr("wakeplan.wakes.store.LEAST_SECONDS", 0)

    def in_a_new_run():
        guide = LossGuide(model.engine, Store(model.engine, tmp_path))
        return guide.by_hour(model, np.arange(24), 1, True)

    first = in_a_new_run()
    monkeypatch.setattr(model.engine, "power_with_each_alone", None)
    assert (in_a_new_run() == first).all()
