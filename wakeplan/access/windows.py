"""Weather windows: the unbroken runs of hours in which the weather stays inside some limits."""

import bisect
import math
from collections.abc import Iterable
from typing import Protocol

import numpy as np

from wakeplan.access.vessel import Vessel
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.model.job import Job
from wakeplan.site.weather.quality import runs_of
from wakeplan.site.weather.record import Weather, at_hours

#: The first and the last minute of a stretch of time.
Span = tuple[int, int]


class Limits(Protocol):
    @property
    def max_wave_height(self) -> float: ...
    @property
    def max_wind_speed(self) -> float: ...


def is_within(limits: Limits, wave_height_m: Floats, wind_speed_10m: Floats) -> Bools:
    """Whether each hour is strictly under both limits. An hour with no data counts as outside."""
    return (wave_height_m < limits.max_wave_height) & (wind_speed_10m < limits.max_wind_speed)


def may_sail(
    vessel: Vessel, wave_height_m: Floats, wind_speed_10m: Floats, visibility_m: Floats
) -> Bools:
    """Whether each hour is inside all of a vessel's limits. Unknown visibility is no obstacle."""
    is_foggy = visibility_m < vessel.min_visibility_m
    return is_within(vessel, wave_height_m, wind_speed_10m) & ~is_foggy


def limit_passed(limits: Limits, wave_height_m: float, wind_speed_10m: float, whose: str) -> str:
    """A sentence naming the first limit that the peak waves or wind reach; empty if neither."""
    if wave_height_m >= limits.max_wave_height:
        return f"Waves reach {wave_height_m:.2f} m, and {whose} is {limits.max_wave_height:g} m."
    if wind_speed_10m >= limits.max_wind_speed:
        limit = f"{limits.max_wind_speed:g} m/s"
        return f"Wind reaches {wind_speed_10m:.1f} m/s, and {whose} is {limit}."
    return ""


def allows_work(job: Job, hub_wind: Floats) -> Bools:
    """Whether a team may work on the job in each hour. All of a job's weather limits are here."""
    return (hub_wind < job.max_hub_wind) | (job.max_hub_wind == math.inf)


def days_within(
    weather: Weather, limits: Limits, days: Dates, start_h: float, end_h: float
) -> Bools:
    """Whether each of `days` stays within the limits between these hours after its midnight."""
    hours = weather.hour_indices(days, start_h, end_h)
    waves, wind = at_hours(weather.wave_height_m, hours), at_hours(weather.wind_speed_10m, hours)
    return np.all(is_within(limits, waves, wind), axis=1)


def daily_windows(
    is_possible: Bools, first_hour: int, opens: int, closes: int
) -> tuple[Ints, Ints, Ints]:
    """The windows in a table of (day, hour): each one's day, and its first and last minute.

    The table's hours begin at `first_hour`. Windows are cut to between `opens` and `closes`.
    """
    hours = is_possible.shape[1] + 1  # an impossible hour keeps each day from the next
    starts, lengths = runs_of(np.pad(is_possible, ((0, 0), (0, 1))).ravel())
    day, hour = np.divmod(starts, hours)
    start, end = ((60 * (first_hour + at)).clip(opens, closes) for at in (hour, hour + lengths))
    return day, start, end


def without(spans: Iterable[Span], closed: Iterable[Span]) -> list[Span]:
    """The parts of `spans` that lie outside all the `closed` spans."""
    left = list(spans)
    for first, last in closed:
        parts = ((start, min(end, first), max(start, last), end) for start, end in left)
        left = [span for each in parts for span in (each[:2], each[2:]) if span[0] < span[1]]
    return left


class Windows:
    """The weather windows of a long record, such as a farm's life, in hours from its start."""

    def __init__(self, starts: Floats, ends: Floats) -> None:
        self.starts, self.ends = starts, ends
        self.longest_h = float((ends - starts).max(initial=0))
        self._long_enough: dict[int, tuple[list[float], list[float]]] = {}

    @classmethod
    def where(cls, is_possible: Bools, step_h: int = 1) -> "Windows":
        starts, lengths = runs_of(is_possible)
        return cls(starts * float(step_h), (starts + lengths) * float(step_h))

    @property
    def spans(self) -> list[tuple[float, float]]:
        return list(zip(self.starts.tolist(), self.ends.tolist(), strict=True))

    def within(self, other: "Windows") -> "Windows":
        """The windows made of the times that lie in both these windows and `other`."""
        starts = np.union1d(self.starts, other.starts)
        ends = np.minimum(self._end_after(starts), other._end_after(starts))
        return Windows(starts[ends > starts], ends[ends > starts])

    def first(self, after_h: float, hours: float) -> tuple[float, float]:
        """The earliest start from `after_h` with `hours` of window ahead, and that window's end.

        Both are infinite if there is no such window.
        """
        hours -= 1e-9
        if (lists := self._long_enough.get(int(hours))) is None:
            fits = self.ends - self.starts >= int(hours)
            lists = self.starts[fits].tolist(), self.ends[fits].tolist()
            self._long_enough[int(hours)] = lists
        starts, ends = lists
        for at in range(bisect.bisect_left(ends, after_h + max(hours, 1e-9)), len(ends)):
            if ends[at] - starts[at] >= hours:
                return max(starts[at], after_h), ends[at]
        return math.inf, math.inf

    def _end_after(self, times: Floats) -> Floats:
        """The end of the last window to have begun by each time."""
        return np.append(-np.inf, self.ends)[self.starts.searchsorted(times, side="right")]
