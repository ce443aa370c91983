"""The energy and revenue that stops lose. Only here is lost energy summed from the wake model."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints, expanded_ranges
from wakeplan.ledger.solved import PLACES, SolvedHours
from wakeplan.ledger.stops import (
    Standstill,
    Stop,
    distinct_spans,
    standstills_of,
    stops_while_working,
)
from wakeplan.memo import Lock
from wakeplan.site.prices import Prices
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.production import Production, solve_together

FEW_SHIFTS = 16


class Loss(NamedTuple):
    mwh: Floats
    revenue: Floats

    def measured(self, in_money: bool) -> Floats:
        return self.revenue if in_money else self.mwh


class Pieces(NamedTuple):
    """Spans cut at whole hours. Where spans are identical, only one of them has pieces."""

    #: (piece,): each piece's span index, its hour of the record, and its share of that hour.
    at: Ints
    hours: Ints
    shares: Floats
    #: (span,): the index of the identical span whose pieces stand for this one.
    solved_as: Ints


class LossModel:
    """Losses in one weather record, at its prices. An hour with no wind data loses nothing."""

    def __init__(self, production: Production, prices: Prices) -> None:
        self.production, self.prices = production, prices
        self.engine, self.weather = production.engine, production.weather
        self.turbines = len(self.engine.model.farm)
        #: The cache of `of_each_alone`: (2, turbine) MWh and revenue, by start and end hour.
        self._alone: dict[tuple[float, float], Floats] = {}
        self._lock = Lock()

    def in_weather(self, weather: Weather) -> "LossModel":
        """The same farm, export limit and prices under other weather."""
        return LossModel(Production(self.engine, weather, self.production.limit), self.prices)

    def of_stops(self, stops: Stop, cases: int) -> Loss:
        """Each case's loss. Turbines that stand still together share their wakes."""
        spans = standstills_of(stops, self.turbines)
        loss = self.of_standstills(spans)
        return Loss(*(np.bincount(spans.case, each, cases).astype(float) for each in loss))

    def of_shifts(self, start_h: Floats, hours: Floats) -> Loss:
        """The loss of each shift, given its start and the (shift, turbine) hours."""
        length_h, stopped = hours.max(initial=0), hours > 0
        if len(hours) > FEW_SHIFTS or (hours[stopped] != length_h).any():
            return self.of_stops(stops_while_working(start_h, hours), len(hours))
        # Each is one span already, and so few are not worth searching for repeats.
        at, record_hours, shares = hourly_pieces(start_h, start_h + length_h)
        loses = (self.production.running_mw(record_hours) > 0) & (hours.max(axis=1) > 0)[at]
        at, record_hours = at[loses], record_hours[loses]
        left_mw = self.engine.power_mw(*self.production.wind(record_hours), stopped[at])
        mwh = self.production.short_of_running_mw(left_mw, record_hours) * shares[loses]
        by_hour = (mwh, mwh * self.prices.during(self.weather, record_hours))
        return Loss(*(np.bincount(at, each, len(hours)).astype(float) for each in by_hour))

    def of_standstills(
        self, spans: Standstill, record_hours: Ints | None = None, solved: SolvedHours | None = None
    ) -> Loss:
        """Each span's loss, weighted by its chance.

        If the spans' hours are not the weather's own, `record_hours` maps each of them to an hour
        of the record.
        """
        pieces = self._pieces_that_lose(spans, record_hours)
        at, hours = pieces.at, pieces.hours
        if solved and spans.power_left is None and len(at) < PLACES / 2:
            lost_mw = solved.get(
                hours, spans.stopped[at], lambda new: self.lost_mw(spans, at[new], hours[new])
            )
        else:
            lost_mw = self.lost_mw(spans, at, hours)
        return self._summed(spans, pieces, lost_mw)

    def lost_mw(self, spans: Standstill, at: Ints, hours: Ints) -> Floats:
        """The MW lost in each of the record's `hours`, with the turbines of span `at` out."""
        left_mw = _power_mw(self.engine, self.production.wind(hours), spans, at)
        return self.production.short_of_running_mw(left_mw, hours)

    def _pieces_that_lose(self, spans: Standstill, record_hours: Ints | None = None) -> Pieces:
        distinct, copy_of = distinct_spans(spans)
        span, hours, shares = hourly_pieces(spans.start_h[distinct], spans.end_h[distinct])
        hours = hours if record_hours is None else record_hours[hours]
        loses = self.production.running_mw(hours) > 0
        return Pieces(distinct[span[loses]], hours[loses], shares[loses], distinct[copy_of])

    def _summed(self, spans: Standstill, pieces: Pieces, lost_mw: Floats) -> Loss:
        mwh, count = lost_mw * pieces.shares, len(spans.case)
        by_hour = (mwh, mwh * self.prices.during(self.weather, pieces.hours))
        return Loss(
            *(
                np.bincount(pieces.at, each, count)[pieces.solved_as] * spans.chance
                for each in by_hour
            )
        )

    def of_each_alone(self, dates: Dates, start_h: float, end_h: float) -> Loss:
        """Each turbine's loss if it alone stops from `start_h` to `end_h`. Shape: (day, turbine).

        The wake engine solves all the turbines together faster than one at a time.
        """
        midnights = self.weather.hours_until(dates).tolist()
        keys = [(midnight + start_h, midnight + end_h) for midnight in midnights]
        with self._lock:
            if new := [key for key in keys if key not in self._alone]:
                spans = np.array(new)
                solved = self.stored(lambda: spans, lambda: self._each_alone(spans))
                self._alone |= zip(new, solved, strict=True)
            both = np.reshape([self._alone[key] for key in keys], (len(keys), 2, self.turbines))
        return Loss(both[:, 0], both[:, 1])

    def _each_alone(self, spans_h: Floats) -> Floats:
        _, hours, shares = hourly_pieces(*spans_h.T)
        hours, shares = hours.reshape(len(spans_h), -1), shares.reshape(len(spans_h), -1)
        power_mw = self.engine.power_with_each_alone(*self.production.wind(hours.ravel()))
        power_mw = self.production.exported(power_mw, hours.reshape(-1, 1))
        lost_mw = self.production.running_mw(hours.ravel())[:, None] - power_mw
        mwh = lost_mw.reshape(*hours.shape, self.turbines) * shares[..., None]
        revenue = mwh * self.prices.during(self.weather, hours)[..., None]
        return np.stack([mwh.sum(axis=1), revenue.sum(axis=1)], axis=1)

    def stored(self, inputs: Callable[[], object], make: Callable[[], np.ndarray]) -> np.ndarray:
        """The result of `make`, cached. It must depend only on these losses and on `inputs`."""
        return self.production.store.get(lambda: (self._digest, inputs()), make)

    @cached_property
    def _digest(self) -> str:
        wind = (self.weather.wind_direction_deg, self.weather.wind_speed_hub)
        digest = hashlib.sha256(str(self.weather.first_day).encode())
        for each in (*wind, self.production.limit_mw, self.prices.per_mwh, self.prices.hours):
            digest.update(b"" if each is None else np.ascontiguousarray(each).data)
        return digest.hexdigest()

    def in_steady_wind(self, spans: Standstill, direction_deg: Floats, speed: Floats) -> Floats:
        """The MWh lost if the given hub wind and the span's first export limit held.

        Shape: (span,).
        """
        distinct, copy_of = distinct_spans(spans)
        wind, stopped = (direction_deg[distinct], speed[distinct]), spans.stopped[distinct]
        hours = spans.start_h[distinct].astype(int)
        running_mw, left_mw = (
            self.production.exported(self.engine.power_mw(*wind, each), hours)
            for each in (None, stopped)
        )
        lost_mw = running_mw - left_mw
        return lost_mw[copy_of] * (spans.end_h - spans.start_h) * spans.chance

    def worth_of_drop(
        self, running_mw: Floats, drop_mw: Floats, hours: Ints, together: int, in_money: bool
    ) -> Floats:
        """The MWh or money lost when farm power falls by `drop_mw`. Shape: (hour, case).

        Under an export limit, the power to spare is shared by the turbines stopped `together`.
        """
        if self.production.limit:
            limit = self.production.limit_mw[hours, None]
            left = np.maximum(running_mw - together * drop_mw, 0)
            shared = (np.minimum(running_mw, limit) - np.minimum(left, limit)) / together
            drop_mw = np.where(running_mw > limit, shared, drop_mw)
        return drop_mw * self.prices.during(self.weather, hours)[:, None] if in_money else drop_mw

    def lacks_wind(self, stops: Stop) -> bool:
        """Whether any of the stops meets an hour with no wind data."""
        gaps = np.flatnonzero(~self.production.has_wind)
        return bool((gaps.searchsorted(stops.end_h) > gaps.searchsorted(stops.start_h // 1)).any())

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return vars(self) | {"_alone": dict(self._alone)}


def losses_in_each(members: Sequence[LossModel], spans: Sequence[Standstill]) -> list[Loss]:
    """Each member's `of_standstills`. `spans` has the same spans in each member's own hours.

    The members' winds go to the engine together, since it is far quicker on many winds at once.
    """
    hours = [hourly_pieces(each.start_h, each.end_h)[1] for each in spans]
    solve_together([each.production for each in members], hours)
    pieces = [each._pieces_that_lose(own) for each, own in zip(members, spans, strict=True)]
    winds = [each.production.wind(own.hours) for each, own in zip(members, pieces, strict=True)]
    at, ends = np.concatenate([own.at for own in pieces]), np.cumsum([len(p.at) for p in pieces])
    left_mw = np.split(_power_mw(members[0].engine, np.hstack(winds), spans[0], at), ends[:-1])
    return [
        each._summed(spans[0], own, each.production.short_of_running_mw(left, own.hours))
        for each, own, left in zip(members, pieces, left_mw, strict=True)
    ]


def _power_mw(engine: Engine, wind: Iterable[Floats], spans: Standstill, at: Ints) -> Floats:
    """The farm's power in MW in each wind, with the turbines of the matching span `at` out."""
    direction_deg, speed = wind
    power_left = None if spans.power_left is None else spans.power_left[at]
    return engine.power_mw(direction_deg, speed, spans.stopped[at], power_left)


def hourly_pieces(start_h: Floats, end_h: Floats) -> tuple[Ints, Ints, Floats]:
    """Spans cut at whole hours: for each piece its span, its hour and its share of that hour."""
    first, stop = np.floor(start_h + 1e-9).astype(int), np.ceil(end_h - 1e-9).astype(int)
    span, hours = expanded_ranges(first, stop)
    return span, hours, np.minimum(end_h[span], hours + 1) - np.maximum(start_h[span], hours)
