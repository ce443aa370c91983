"""A site planned shift by shift: the world of a hindcast, a plan and a strategy in a life."""

import heapq
import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator

from wakeplan.model.event import Event
from wakeplan.model.minutes import DAY, LONG_AGO
from wakeplan.model.plan import Plan
from wakeplan.model.state import SiteState
from wakeplan.planner.forecast_days import ForecastDays
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.simulation.sea import Sea
from wakeplan.simulation.traffic import Traffic

#: The causes of planning a shift: it opens or a fault arises (`NEWS`), its plan asked to be
#: reviewed (`REVIEW`), or an hour begins (`NEW_HOUR`).
NEWS, REVIEW, NEW_HOUR = range(3)


class ShiftWorld:
    """A world that asks for a plan as each shift opens, and whenever that plan asks for a review.

    Under `replan: live` it also asks when a fault arises, and when an hour's weather is
    unexpectedly inside or outside a vessel's limits.
    """

    def __init__(
        self,
        seen: ForecastDays,
        coming: Iterable[Event],
        sea: Sea | None = None,
        begins: int = LONG_AGO,
    ) -> None:
        """Set out the shifts of the forecast `seen`, to be planned from minute `begins` on.

        `coming` has the events, such as faults, that happen whatever the plan.
        With no `sea`, all that is coming is known in time, and every trip succeeds.
        """
        self.logistics, self.sea, self.traffic = seen.logistics, sea, Traffic(seen.logistics, sea)
        self.is_live = self.logistics.strategy.replan == "live"
        self._coming = deque(sorted(coming, key=lambda event: event.time))
        faults = (e for e in self._coming if e.kind == "raised" and e.job and e.job.job.is_fault)
        self._arrivals = [e.time for e in faults if e.job and not e.job.job.is_on_hold]
        #: Each shift as it was forecast, and as it is expected after what has been observed.
        self.shifts = [each for each in ShiftForecast.every(seen) if each.closes > begins]
        self._expected = list(self.shifts)
        self._agenda = [(max(s.opens, begins), at, NEWS) for at, s in enumerate(self.shifts)]
        self._reviews: dict[int, int | None] = {}
        self._now, self._at = begins, -1

    def decision_times(self) -> Iterator[int]:
        heapq.heapify(self._agenda)
        while self._agenda:
            now, at, cause = heapq.heappop(self._agenda)
            if at not in self._reviews and self.is_live and self.sea:
                self._watch(at)
            is_asked_for = cause != REVIEW or self._reviews[at] == now
            if (
                (now, at) != (self._now, self._at)
                and is_asked_for
                and self._observe(now, at, cause)
            ):
                self._now, self._at = now, at
                yield now

    def _watch(self, at: int) -> None:
        """Schedule a decision at each fault in a shift, and at each hour that may surprise."""
        opens, closes = self.shifts[at].opens, self.shifts[at].closes
        first, last = (bisect_right(self._arrivals, each) for each in (opens, closes - 1))
        entries = [(time, at, NEWS) for time in self._arrivals[first:last]]
        if self.logistics.strategy.has_forecast:
            entries += ((time, at, NEW_HOUR) for time in range(opens // 60 * 60 + 60, closes, 60))
        for entry in entries:
            heapq.heappush(self._agenda, entry)

    def _observe(self, now: int, at: int, cause: int) -> bool:
        """Correct a live shift's forecast by this hour's weather. True means plan again."""
        if not (self.sea and self.is_live and self.logistics.strategy.has_forecast):
            return True
        expected, truth = self._expected[at], self.sea.truth_of(self.shifts[at])
        is_surprise = expected.is_surprised_by(truth, now)
        if is_surprise or (expected.is_in_doubt and cause != NEW_HOUR):
            self._expected[at] = self.shifts[at].corrected(now, self.sea.truth)
        return is_surprise or cause != NEW_HOUR

    def events_until(self, now: int) -> list[Event]:
        """The events known by minute `now` that the planner has not yet been given.

        Under `replan: daily`, a shift knows only the faults that had come when it was decided.
        """
        events, news_until, today = self.traffic.events_until(now), now, self.shifts[self._at]
        if self.sea and not self.is_live:
            closes = today.midnight + self.logistics.shifts[today.shift].closes
            is_decided_early = self.logistics.strategy.errors.first_lead
            news_until = min(today.opens, closes - DAY) if is_decided_early else today.opens
        news = []
        while self._coming and self._coming[0].time <= news_until:
            news.append(self._coming.popleft())
        return sorted([*news, *events], key=lambda event: event.time) if news else events

    def forecast_at(self, now: int) -> ShiftForecast:
        return self._expected[self._at]

    def follow(self, plan: Plan) -> None:
        today = self.shifts[self._at]
        self.traffic.follow(today.day, today.shift, plan.voyages, self._now)
        self._reviews[self._at] = plan.review_at
        if plan.review_at is not None:
            heapq.heappush(self._agenda, (plan.review_at, self._at, REVIEW))

    def state_after(self, last_decided: SiteState) -> SiteState:
        """The site's state after the last shift, including the jobs that no shift has heard of."""
        events = [*self._coming, *self.traffic.events_until(math.inf)]
        self._coming.clear()
        return last_decided.after(last_decided.time, events)
