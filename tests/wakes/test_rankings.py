import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import wakeplan
from tests.helpers import engine_for, farm_at, scattered
from tests.reference import floris_power_mw, grid
from wakeplan.wakes.cache import RankingCache
from wakeplan.wakes.ranking import Ranking, loss_steps
from wakeplan.wakes.sets import all_sets, as_masks, set_index
from wakeplan.wakes.symmetry import Symmetry, find_symmetry

DIRECTIONS = np.arange(0.0, 360, 5)
HEXAGON = 1500 * np.array([np.sin(np.arange(6) * np.pi / 3), np.cos(np.arange(6) * np.pi / 3)])


@pytest.fixture(scope="module")
def square():
    return wakeplan.rank({"strategies": [{"name": "five"}]}, top=1).rankings


@pytest.mark.parametrize(
    ("direction", "best", "worst"),
    [(0, 9.93, 20.01), (15, 18.50, 20.52), (30, 18.07, 20.69), (45, 11.83, 22.40)],
)
def test_losses_meet_table_3_6_of_bussolati(square, direction, best, worst):
    rows = square[square.direction_deg == direction]
    assert rows["rank"].tolist() == [1, 53130]
    assert_allclose(rows.loss_pct, [best, worst], atol=0.2)


def test_stopping_the_second_row_loses_least_in_a_north_wind(square):
    assert square.turbines[0] == "1 6 11 16 21"


@pytest.mark.long
def test_every_listed_loss_is_that_of_floris(square):
    stopped = as_masks(np.array([row.split() for row in square.turbines], dtype=int), 25)
    x, y = grid(5, 5)
    with_set = floris_power_mw(x, y, square.direction_deg, 10.59, stopped)
    expected = 100 * (1 - with_set / floris_power_mw(x, y, square.direction_deg, 10.59))
    assert_allclose(square.loss_pct, expected, atol=1e-6)


@pytest.mark.parametrize(
    ("positions", "types", "computed"),
    [
        (grid(3, 3), ["iea_15MW"], 10),
        (np.add(grid(3, 3), [[500_000.5], [5_700_000.25]]), ["iea_15MW"], 10),
        (grid(2, 4), ["iea_15MW"], 19),
        (HEXAGON, ["iea_15MW"], 7),
        (HEXAGON, ["iea_15MW", "iea_10MW"], 13),
        (scattered(7, 1) * 240, ["iea_15MW"], 72),
        (np.add(grid(3, 3), [[0.01] + [0] * 8, [0] * 9]), ["iea_15MW"], 72),
        (grid(4, 4, 5 * 242.24), ["iea_15MW"], 13),  # the four axes are each on a knife edge
    ],
)
def test_rankings_with_symmetry_equal_rankings_without(tmp_path, positions, types, computed):
    engine = engine_for(farm_at(*positions, types))
    ranking = RankingCache(tmp_path, engine, 10.59, DIRECTIONS).ranking(3)
    assert len(ranking.symmetry.computed) == computed
    for direction, powers in enumerate(engine.power_of_every_set(DIRECTIONS, 10.59, 3)):
        assert_array_equal(ranking.losses(direction), loss_steps(*powers))


def test_gch_is_never_taken_to_be_symmetric():
    assert (
        len(find_symmetry(engine_for(farm_at(*grid(3, 3)), model="gch").model, DIRECTIONS).computed)
        == 72
    )


@given(st.integers(1, 9), st.integers(1, 9))
def test_sets_are_listed_and_indexed_in_turbine_order(turbines, size):
    size = min(size, turbines)
    sets = all_sets(turbines, size)
    assert list(map(tuple, sets)) == list(itertools.combinations(range(turbines), size))
    assert_array_equal(set_index(sets[:, ::-1], turbines), np.arange(len(sets)))


@pytest.mark.parametrize("shortlist", [3, 4000])
@given(st.integers(0, 10**6), st.booleans())
def test_the_pick_is_the_first_allowed_set_by_loss_then_turbine_order(
    monkeypatch, shortlist, seed, last
):
    monkeypatch.setattr("wakeplan.wakes.ranking.SHORTLIST", shortlist)
    random = np.random.default_rng(seed)
    sets = list(itertools.combinations(range(12), 4))
    losses = random.integers(-3, 40, len(sets)).astype(np.int32)  # with many ties
    ranking = Ranking(4, np.zeros(1), Symmetry(np.zeros(1, int), np.arange(12)[None]), {0: losses})
    turn = np.array([random.permutation(12) for _ in range(20)])
    allowed, required = (
        turn < random.integers(4, 13, (20, 1)),
        turn < random.integers(0, 5, (20, 1)),
    )
    in_order = [members for _, members in sorted(zip(losses, sets, strict=True), reverse=last)]
    for picked, may, must in zip(
        ranking.pick(np.zeros(len(allowed)), allowed, required, last),
        allowed,
        required,
        strict=True,
    ):
        expected = next(
            s for s in in_order if may[list(s)].all() and must[list(s)].sum() == must.sum()
        )
        assert tuple(np.flatnonzero(picked)) == expected
    ranks, members, _ = ranking.ends(0, 7)
    assert list(map(tuple, members)) == [in_order[-rank if last else rank - 1] for rank in ranks]


@pytest.mark.long
def test_both_engines_rank_alike():
    study = {
        "farm": {"layout": {"rows": 2, "columns": 2}},
        "strategies": [{"name": "a", "set_size": 2}],
    }
    compiled = wakeplan.rank(study).rankings
    floris = wakeplan.rank(study | {"wakes": {"engine": "floris"}}).rankings
    assert len(compiled) == 72 * 6
    assert_allclose(compiled.loss_pct, floris.loss_pct, atol=1.1e-6)
