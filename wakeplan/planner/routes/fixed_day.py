"""Choosing stays for a fixed shift, with no routing: every team lands at once and has one stay."""

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.jit import kernel
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.routes.worth import stay_worth


def fixed_day_stays(
    day: RouteProblem, start: int, minutes: int, in_turn: bool
) -> tuple[list[list[int]], float]:
    """The indices of each boat's stays, and their total worth less the cost of the trips.

    Places are taken in index order if `in_turn`, and otherwise by worth, highest first. One team's
    stay is then replaced by several teams side by side wherever they are worth more.
    """
    worth, stays = np.empty(len(day.stays)), day.stays
    _fill_stay_worths(day, start, minutes, worth)
    order = np.lexsort((-worth, stays["place"])) if in_turn else np.argsort(-worth, kind="stable")
    order = order[worth[order] > 0]
    best, to_try = _fill_boats(day, order, worth), stays["place"][order]
    places = list(dict.fromkeys(to_try.tolist())) if len(set(stays["lanes"].tolist())) > 1 else []
    while places:
        chosen = [index for own in best[0] for index in own if stays["place"][index] == places[0]]
        widest = max((int(each).bit_count() for each in stays["lanes"][chosen]), default=0)
        is_kept = [
            p != places[0] or lanes.bit_count() < widest
            for p, lanes in stays[["place", "lanes"]][order].tolist()
        ]
        if (narrower := _fill_boats(day, order[is_kept], worth))[1] > best[1]:
            best, order = narrower, order[is_kept]
        else:
            del places[0]
    return best


def _fill_boats(day: RouteProblem, order: Ints, worth: Floats) -> tuple[list[list[int]], float]:
    """Give the stays to the boats in that order. A boat whose trip does not pay stays in port."""
    groups = len(day.holders)
    offers = day.stays[["place", "lanes", "technicians", "boats"]][order].tolist()
    chosen, total, taken = [], 0.0, dict[int, int]()
    ashore, holders = day.technicians, day.holders
    for at, boat in enumerate(day.boats):
        own, own_taken, own_holders, aboard = list[int](), dict(taken), holders, 0
        wage = boat["cost_per_person_minute"] * (boat["closes"][0] - boat["opens"][0])
        # The sea allows a fixed day whole or not at all, so every hour has the same chance.
        expected = np.maximum(worth, 0) * (1 - boat["minutes_in_doubt"][1] / 60)
        teams, seats = int(boat["teams"] * (boat["spells"] > 0)), min(int(boat["seats"]), ashore)
        for index, (place, lanes, technicians, boats) in zip(order.tolist(), offers, strict=True):
            if len(own) == teams:
                break
            is_free = boats >> at & 1 and not own_taken.get(place, 0) & lanes
            if is_free and aboard + technicians <= seats and expected[index] > wage * technicians:
                left = own_holders - day.stays["needs"][index, :groups]
                if (left >= 0).all():
                    own_taken[place] = own_taken.get(place, 0) | lanes
                    own, own_holders, aboard = [*own, index], left, aboard + technicians
        if own and (gain := expected[own].sum() - boat["cost_per_trip"] - wage * aboard) > 0:
            total, taken, ashore, holders = total + gain, own_taken, ashore - aboard, own_holders
        else:
            own = []
        chosen.append(own)
    return chosen, total


@kernel
def _fill_stay_worths(day: RouteProblem, start: int, minutes: int, worth: Floats) -> None:
    for index in range(len(day.stays)):
        stay = day.stays[index]
        end = start + min(minutes, stay.minutes)
        fits = stay.earliest <= start <= stay.latest_drop_off
        fits &= start + stay.shortest <= end <= stay.latest
        worth[index] = stay_worth(day, stay, start, end) if fits else -np.inf
