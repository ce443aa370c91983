"""Searching for the best set of turbines to stop, where there are too many sets to list.

Single and pairwise losses give a guess of any set's loss. A beam of the best guesses is solved
with the wake model, and the best of those are improved by exchanging one turbine at a time.
Guesses only steer: every loss that is kept is the wake model's own.
"""

import math
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.ranking import LOSS_STEP_PCT, Ranking, loss_steps, nearest_direction
from wakeplan.wakes.sets import all_sets, as_masks

#: How many of the best sets, and how many of the worst, are kept for each wind direction.
KEPT = 100


class Effort(NamedTuple):
    beam: int
    #: How many one-turbine exchanges of a set are solved with the wake model.
    exchanges: int
    #: The search ends when the exchanges of this many sets in a row find nothing better.
    patience: int


FOR_THE_TABLE = Effort(beam=400, exchanges=96, patience=12)
FOR_ONE_DAY = Effort(beam=16, exchanges=32, patience=1)


@dataclass(frozen=True, eq=False)
class Guide:
    """The losses of single turbines and of pairs, which steer the search in one wind direction.

    Losses are in steps of `LOSS_STEP_PCT`.
    """

    engine: Engine
    direction_deg: float
    speed: float
    alone: Ints
    #: The loss with each pair stopped, in the order of `all_sets(turbines, 2)`.
    in_pairs: Ints

    def search(
        self, size: int, allowed: Bools, required: Bools, last: bool, effort: Effort
    ) -> tuple[Ints, Ints]:
        """The members and losses of all the sets that were solved, best (or worst) first."""
        sign = -1 if last else 1
        alone, together = sign * self.alone.astype(float), sign * self._interactions()
        all_running = self.engine.power_mw(np.array([self.direction_deg]), np.array([self.speed]))[
            0
        ]
        scores: dict[tuple[int, ...], int] = {}

        def solve(candidates: Ints) -> None:
            new = [
                members
                for members in map(tuple, np.sort(candidates).tolist())
                if members not in scores
            ]
            each = np.ones(len(new))
            stopped = as_masks(np.array(new, dtype=int).reshape(-1, size), len(alone))
            power = self.engine.power_mw(self.direction_deg * each, self.speed * each, stopped)
            scores.update(zip(new, (sign * loss_steps(all_running, power)).tolist(), strict=True))

        solve(_beam(alone, together, size, allowed, required, effort.beam))
        explored: set[tuple[int, ...]] = set()
        idle = 0
        while idle < effort.patience and len(explored) < len(scores):
            best = min(scores.values())
            start = min(scores.keys() - explored, key=lambda each: (scores[each], each))
            explored.add(start)
            solve(_exchanges(np.array(start), alone, together, allowed, required, effort.exchanges))
            idle = idle + 1 if min(scores.values()) == best else 0
        in_order = sorted(
            scores, key=lambda members: (sign * scores[members], members), reverse=last
        )
        return np.array(in_order), sign * np.array([scores[members] for members in in_order])

    def both_ends(self, size: int) -> tuple[Ints, Ints]:
        """Search for the `KEPT` best and the `KEPT` worst sets of `size` turbines.

        Returns the sets as (best or worst, place, member), and their losses as (best or worst,
        place).
        """
        anything = np.ones(len(self.alone), dtype=bool)
        found = [
            self.search(size, anything, ~anything, last, FOR_THE_TABLE) for last in (False, True)
        ]
        return np.array([members[:KEPT] for members, _ in found]), np.array(
            [losses[:KEPT] for _, losses in found]
        )

    def _interactions(self) -> Floats:
        """What each pair loses beyond its two turbines' own losses, as (turbine, turbine)."""
        one, other = all_sets(len(self.alone), 2).T
        together = np.zeros((len(self.alone),) * 2)
        together[one, other] = together[other, one] = (
            self.in_pairs - self.alone[one] - self.alone[other]
        )
        return together


def _beam(
    alone: Floats, together: Floats, size: int, allowed: Bools, required: Bools, width: int
) -> Ints:
    """Grow sets a turbine at a time, keeping the `width` best guesses."""
    tags = np.random.default_rng(0).integers(2**50, size=len(alone))  # their sum tells sets apart
    members = np.flatnonzero(required)[None]
    guess = np.zeros(1)
    added_cost = np.where(allowed & ~required, alone + together[required].sum(axis=0), np.inf)[None]
    while members.shape[1] < size:
        grown = (guess[:, None] + added_cost).ravel()
        best = np.argpartition(grown, min(4 * width, len(grown) - 1))[: 4 * width]
        best = best[np.isfinite(grown[best])]
        parent, turbine = np.divmod(best[np.lexsort((best, grown[best]))], len(alone))
        _, first = np.unique(tags[members].sum(axis=1)[parent] + tags[turbine], return_index=True)
        parent, turbine = (each[np.sort(first)[:width]] for each in (parent, turbine))
        guess = guess[parent] + added_cost[parent, turbine]
        members = np.column_stack([members[parent], turbine])
        added_cost = added_cost[parent] + together[turbine]
        added_cost[np.arange(len(turbine)), turbine] = np.inf
    return members


def _exchanges(
    members: Ints, alone: Floats, together: Floats, allowed: Bools, required: Bools, count: int
) -> Ints:
    """The `count` most promising sets that differ from `members` in one turbine."""
    cost = alone + together[members].sum(axis=0)
    change = cost - together[members] - cost[members, None]
    change[required[members]] = change[:, ~allowed] = change[:, members] = np.inf
    best = np.argsort(change, axis=None, kind="stable")[: min(count, np.isfinite(change).sum())]
    place, joining = np.divmod(best, len(alone))
    return np.where(np.arange(len(members)) == place[:, None], joining[:, None], members)


def guides_from(engine: Engine, speed: float, singles: Ranking, pairs: Ranking) -> list[Guide]:
    return [
        Guide(engine, direction_deg, speed, singles.losses(direction), pairs.losses(direction))
        for direction, direction_deg in enumerate(singles.directions_deg.tolist())
    ]


@dataclass(frozen=True, eq=False)
class SearchedRanking:
    """The best and the worst sets that a search found, for each wind direction."""

    method: ClassVar[str] = "searched"
    set_size: int
    directions_deg: Floats
    guides: list[Guide]
    #: The sets as (direction, best or worst, place, member). `losses` has the first three axes.
    members: Ints
    losses: Ints
    _picked: dict[tuple[int, bool, bytes], Ints] = field(default_factory=dict, repr=False)

    def pick(self, direction_deg: Floats, allowed: Bools, required: Bools, last: bool) -> Bools:
        picked = [
            self._pick_one(nearest_direction(degrees, len(self.directions_deg)), may, must, last)
            for degrees, may, must in zip(direction_deg.tolist(), allowed, required, strict=True)
        ]
        return as_masks(np.array(picked), allowed.shape[1])

    def ends(self, direction: int, count: int) -> tuple[list[int], Ints, Floats]:
        """The ranks, members and losses in percent of the `count` first and last sets."""
        count, total = min(count, KEPT), math.comb(len(self.guides[0].alone), self.set_size)
        ranks = [*range(1, count + 1), *range(total - count + 1, total + 1)]
        members, losses = (
            np.concatenate([each[0, :count], each[1, :count][::-1]])
            for each in (self.members[direction], self.losses[direction])
        )
        return ranks, members, np.round(losses * LOSS_STEP_PCT, 6)

    def _pick_one(self, direction: int, allowed: Bools, required: Bools, last: bool) -> Ints:
        kept = self.members[direction, int(last)]
        fits = (allowed[kept].sum(axis=1) == self.set_size) & (
            required[kept].sum(axis=1) == required.sum()
        )
        if fits.any():
            return kept[fits.argmax()]
        key = (direction, last, np.packbits([allowed, required]).tobytes())
        if key not in self._picked:
            self._picked[key] = self.guides[direction].search(
                self.set_size, allowed, required, last, FOR_ONE_DAY
            )[0][0]
        return self._picked[key]
