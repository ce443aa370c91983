"""Downtime: what a set of stops loses together, and each stop's share of that loss."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.ledger.losses import Loss, LossModel, hourly_pieces, losses_in_each
from wakeplan.ledger.stops import Standstill, Stop, standstills_of
from wakeplan.site.weather.record import at_hours

#: A function that returns the loss of each span.
SpanLosses = Callable[[Standstill], Loss]


@dataclass(frozen=True, eq=False)
class Downtime:
    stops: Stop
    #: The stops cut into spans in which the same turbines are out, and the loss of each span.
    spans: Standstill
    span_loss: Loss

    @classmethod
    def of(cls, stops: Stop, turbines: int, cuts_h: Floats, solve: SpanLosses) -> "Downtime":
        spans = standstills_of(stops, turbines, cuts_h)
        return cls(stops, spans, solve(spans))

    @property
    def down_hours(self) -> Floats:
        """The downtime in each span of time: its hours, times the turbines that stand still.

        A derated turbine does not count. Shape: (span,).
        """
        return self.spans.stopped.sum(axis=1) * (self.spans.end_h - self.spans.start_h)

    def shared_by_weight(self, amounts: Floats, weights: Floats) -> Floats:
        """Each stop's share of the spans' `amounts`, in proportion to its weight. Shape: (stop,).

        This serves a simulated life. Where two stops of one turbine overlap, the one that began
        first takes the turbine's share.
        """
        order = np.lexsort((self.stops.start_h, self.stops.turbine))
        stops, weights, count = self.stops, weights[order], len(amounts) + 1
        first = self.spans.start_h.searchsorted(stops.start_h[order])
        last = self.spans.start_h.searchsorted(stops.end_h[order])
        is_stop = True if stops.power_left is None else stops.power_left[order] == 0
        offsets = stops.turbine[order] * count
        reached = np.maximum.accumulate(offsets + last * is_stop)
        first = np.maximum(first, np.append(0, reached[:-1]) - offsets).clip(max=last)
        in_all = (np.bincount(first, weights, count) - np.bincount(last, weights, count)).cumsum()
        so_far = np.append(0, np.cumsum(amounts / np.maximum(in_all[:-1], 1e-9)))
        return (weights * (so_far[last] - so_far[first]))[order.argsort()]


def mean_loss(
    members: Sequence[LossModel], spans: Standstill, counts: Callable[[int], Floats] | None = None
) -> Loss:
    """Each span's mean loss over a forecast's members. `spans` use the first member's hours.

    `counts(member)` gives that member's weight in each span. By default a member counts wherever it
    has wind data.
    """
    total, hours_known = np.zeros((2, len(spans.case))), []
    first_day = np.array([members[0].weather.first_day])
    on_own_clocks = [
        spans._replace(start_h=spans.start_h + shift_h, end_h=spans.end_h + shift_h)
        for shift_h in (each.weather.hours_until(first_day) for each in members)
    ]
    by_member = zip(members, on_own_clocks, losses_in_each(members, on_own_clocks), strict=True)
    for at, (losses, own, loss) in enumerate(by_member):
        total += np.array(loss) * (counts(at) if counts else 1)
        span, hours, shares = hourly_pieces(own.start_h, own.end_h)
        has_wind = at_hours(losses.production.has_wind, hours) == 1
        known = np.bincount(span, shares * has_wind, len(spans.case))
        hours_known.append(counts(at) if counts else known)
    # A member that ends within a span counts by its share of the span's hours.
    counted = np.sum(hours_known, axis=0) / np.maximum(np.max(hours_known, axis=0), 1e-9)
    return Loss(*total / np.maximum(counted, 1))
