"""The route search against brute force on small days, and against a rival annealer on large ones.

benchmarks/routes.py and benchmarks/large_days.py do the same on many more days.
"""

import numpy as np
import pytest

from tests.exact_routes import cost_of_staying_in, exact_worth, random_day, worth_of
from tests.large_route_days import DUE_BONUS, checked_worth, large_day, timetables_of
from wakeplan.planner.routes.search import best_routes


def worth_by_hand(day, routes):
    total = 0
    for boat, route in zip(day.boats, routes, strict=True):
        if calls := route["calls"]:
            way = [-1, *route["stay"][:calls], -1]
            total -= boat["cost_per_trip"] + boat["cost_per_km"] * day.km[way[:-1], way[1:]].sum()
            for job in set(way[1:-1]):
                drop, pick = route["time"][:calls][route["stay"][:calls] == job]
                total += worth_of(day, job, drop + boat["transfer"], pick)
    return total


def test_routes_come_within_a_percent_of_the_exact_optimum_and_never_five():
    gaps = []
    for seed in (0, 1, 2, 3, 5, 6, 7, 13, 116, 294, 298, 561):
        day = random_day(seed)
        routes, best = best_routes(day), exact_worth(day)
        found = worth_by_hand(day, routes)
        assert routes["value"].sum() == pytest.approx(found)
        gaps.append((best - found) / min(best, cost_of_staying_in(day) - best))
    assert min(gaps) > -1e-9 and np.mean(gaps) < 0.01 and max(gaps) < 0.05


def test_the_same_day_always_gets_the_same_routes():
    first, second = (best_routes(random_day(4, 12, 3)) for _ in range(2))
    assert first["calls"].any()
    for one, other in zip(first, second, strict=True):
        assert one["time"][: one["calls"]].tolist() == other["time"][: other["calls"]].tolist()


@pytest.mark.long
@pytest.mark.parametrize(
    ("due", "rival_worth"),
    # By seed, what benchmarks/route_annealer.py finds in five seconds, less the due orders' bonus.
    # On days 109 and 121 it leaves a vessel in port.
    [
        (0, {100: 153_633, 106: 153_666, 109: 26_621, 115: 136_649, 121: 106_478}),
        (2, {100: 158_001, 103: 84_457, 106: 153_163}),
    ],
)
def test_large_days_get_feasible_routes_within_five_percent_or_two_if_thorough(due, rival_worth):
    gaps = []
    for seed, rival in rival_worth.items():
        day, found = large_day(seed, due=due), []
        for is_thorough in (False, True):
            routes = best_routes(day, is_thorough=is_thorough)
            worth = checked_worth(day, timetables_of(routes))
            assert routes["value"].sum() == pytest.approx(worth, abs=0.01)
            found.append(worth - due * DUE_BONUS)
        assert found[1] >= found[0]
        gaps.append(1 - np.array(found) / rival)
    quick, thorough = np.mean(gaps, axis=0)
    assert quick < 0.05 and thorough < 0.02


def test_the_same_large_day_always_gets_the_same_routes():
    first, second = (timetables_of(best_routes(large_day(3))) for _ in range(2))
    assert any(first) and first == second


def test_vessels_on_a_large_day_share_the_technicians_that_are_ashore():
    day = large_day(4)._replace(technicians=14)
    timetables, aboard = timetables_of(best_routes(day)), 0
    checked_worth(day, timetables)
    for calls in timetables:
        out, most = set(), 0
        for order, _ in calls:
            out ^= {order}
            most = max(most, day.stays["technicians"][list(out)].sum())
        aboard += most
    assert 0 < aboard <= 14
