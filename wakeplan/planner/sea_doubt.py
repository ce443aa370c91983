"""A forecast's uncertainty: the seas that may come, and the chance that teams can work."""

from typing import NamedTuple

import numpy as np

from wakeplan.access.windows import may_sail
from wakeplan.arrays import Bools, Floats, any_along
from wakeplan.planner.logistics import Logistics, VesselShift

#: An hour is worth trying if at least this share of the members are inside the vessel's limits.
FAIR_SHARE = 0.1


class PossibleSeas(NamedTuple):
    """Equally likely weather, as (member, day, hour) over `Logistics.hours`; NaN if unknown."""

    waves: Floats
    wind: Floats
    visibility: Floats

    def share_inside(self, logistics: Logistics, vessel_shift: VesselShift, reach: int) -> Floats:
        """The share of the members that are inside the vessel's limits. Shape: (day, hour).

        A member must also be inside the limits for `reach` hours on either side or, on a fixed day,
        for the whole window. Members with no data for an hour are left out of that hour's share.
        """
        berth, _, opens, closes = vessel_shift
        is_known = np.isfinite(self.waves + self.wind)
        is_outside = is_known & ~may_sail(logistics.vessels[berth], *self)
        if logistics.is_routed:
            is_outside = _within_reach(is_outside, reach)
        else:
            first = logistics.hours.start
            window = slice(opens // 60 - first, -(-closes // 60) - first)
            is_outside = any_along(is_outside[..., window], 2)[..., None]
        return (is_known & ~is_outside).sum(axis=0) / np.maximum(is_known.sum(axis=0), 1)

    def share_workable(self, logistics: Logistics, vessel_shift: VesselShift) -> Floats:
        """The share of the members in which a team can work, and sail out and back.

        Shape: (day, hour).
        """
        sailing_hours = min(logistics.approach[vessel_shift.berth]) // 60
        return self.share_inside(logistics, vessel_shift, sailing_hours)


class SeaDoubt(NamedTuple):
    """The uncertainty of a forecast's days, and the risks that a planner may take on them."""

    seas: PossibleSeas
    #: (day,): the chance that the forecast has no skill, so that the day is like other years'.
    says_nothing: Floats
    #: (vessel-shift, day): the share of the hours in which teams could work in other years.
    usual: Floats
    #: A shift that opens before this minute from 1970 may have vessels on standby.
    standby_until: float
    #: Whether any trip may try hours that are in doubt, since its skipper will turn back in time.
    skipper_turns_back: bool

    def chance_of_work(self, logistics: Logistics) -> Floats:
        """The chance that the sea lets a team work. Shape: (vessel-shift, day, hour)."""
        shares = [self.seas.share_workable(logistics, each) for each in logistics.vessel_shifts]
        weight = self.says_nothing[:, None]
        return (1 - weight) * np.array(shares) + weight * self.usual[..., None]

    def is_worth_trying(self, logistics: Logistics) -> Bools:
        """Whether `FAIR_SHARE` of the members are inside the limits.

        Shape: (vessel-shift, day, hour).
        """
        shares = [self.seas.share_inside(logistics, each, 0) for each in logistics.vessel_shifts]
        return np.array(shares) >= FAIR_SHARE

    def of_day(self, at: int, seas: PossibleSeas) -> "SeaDoubt":
        """The uncertainty of day `at` alone, with `seas` as its possible weather."""
        return self._replace(
            seas=seas, says_nothing=self.says_nothing[[at]], usual=self.usual[:, [at]]
        )


def narrowed(members: Floats, expected: Floats, corrected: Floats, correlation: Floats) -> Floats:
    """A forecast's members, moved from `expected` to `corrected` and narrowed by an observation.

    An hour whose error has `correlation` r with the observed error keeps sqrt(1 - r^2) of its
    spread.
    """
    return np.maximum(corrected + (members - expected) * np.sqrt(1 - correlation**2), 0)


def _within_reach(is_marked: Bools, reach: int) -> Bools:
    """Whether an hour, on the last axis, is at most `reach` hours from one that is marked."""
    is_near = is_marked.copy()
    for step in range(1, reach + 1):
        is_near[..., step:] |= is_marked[..., :-step]
        is_near[..., :-step] |= is_marked[..., step:]
    return is_near
