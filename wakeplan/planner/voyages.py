"""Turns the route search's result into voyages."""

from collections.abc import Iterable, Iterator

import numpy as np

from wakeplan.model.job import Job
from wakeplan.model.voyage import Stay, Voyage, busiest_teams, work_within
from wakeplan.planner.offers import Offer
from wakeplan.planner.shift_access import ShiftAccess
from wakeplan.planner.vessel_start import VesselStart


class VoyageMaker:
    """Builds the voyages of one search result. Teams sharing a job do no more than it needs."""

    def __init__(self, access: ShiftAccess, offers: list[Offer]) -> None:
        self.access, self.logistics, self.today = access, access.logistics, access.today
        self.offers, self._minutes_left = offers, dict[Job, int]()
        turbines = dict.fromkeys(each.turbine for each in offers)
        self._turn = {turbine: at for at, turbine in enumerate(turbines)}

    def routed(self, routes: np.ndarray) -> Iterator[Voyage]:
        """The voyages of a routed day, from the `ROUTE` of each berth."""
        origin = self.today.midnight + 60 * self.today.hours.start
        for berth, start in self.access.starts.items():
            route, transfer = routes[berth], self.logistics.transfers[berth]
            if not (calls := int(route["calls"])):
                yield from self.with_no_more_calls(start)
                continue
            times = (route["time"][:calls] + origin).tolist()
            others, indices = route["other"][:calls].tolist(), route["stay"][:calls].tolist()
            stays = self._stays(
                (indices[call], times[call] + transfer, times[other])
                for call, other in enumerate(others)
                if other > call
            )
            voyage = start.voyage or Voyage(
                *(berth, self.today.day, times[0] - int(route["out"]), 0, 0, 0, ()),
                *(self.today.shift, start.trip),
                starts_at=start.place,
                is_standby=berth in self.access.on_standby,
            )
            returns, last = times[-1] + int(route["home"]), self.offers[indices[-1]].turbine
            yield self._ended(
                voyage, (*start.fetched, *stays), last, returns, start.km + route["km"]
            )

    def fixed(self, chosen: list[list[int]]) -> Iterator[Voyage]:
        """The voyages of a fixed day, from the stays chosen for each berth."""
        logistics, today = self.logistics, self.today
        start = today.midnight + logistics.fixed_start
        end = start + logistics.fixed_minutes
        for berth, indices in enumerate(chosen):
            if indices:
                trip = logistics.fleet.trips[berth]
                transit = round(60 * trip.transit_hours)
                stays = self._stays(
                    (at, start, min(start + self.offers[at].minutes, end)) for at in indices
                )
                away = start - transit, end + transit, 2 * trip.distance_km
                technicians = sum(busiest_teams(stays))
                yield Voyage(
                    *(berth, today.day, *away, technicians, stays, today.shift),
                    latest_pick_up=end,
                    is_standby=berth in self.access.on_standby,
                )

    def with_no_more_calls(self, start: VesselStart) -> Iterator[Voyage]:
        """The shortened voyage of a vessel at sea whose remaining calls have all been dropped.

        It sails home from where it is or, if it stays offshore, ends the voyage there.
        """
        if (voyage := start.voyage) and len(start.fetched) < len(voyage.stays):
            assert start.place is not None
            end = start.place if self.logistics.stays_offshore[voyage.berth] else None
            returns = start.time + self.logistics.leg(voyage.berth, start.place, end)
            km = start.km + self.logistics.km(start.place, end)
            yield self._ended(voyage, start.fetched, start.place, returns, km)

    def _ended(
        self, voyage: Voyage, stays: tuple[Stay, ...], last_place: int, returns: int, km: float
    ) -> Voyage:
        logistics, berth, midnight = self.logistics, voyage.berth, self.today.midnight
        latest = max((each.pick_up for each in stays), default=voyage.departs)
        for opens, closes, aboard_by in self.access.windows[berth]:
            if opens <= returns - midnight <= closes:
                back_by = min(midnight + closes, voyage.departs + self.access.most_on_duty)
                by_return = back_by - logistics.approach[berth][last_place]
                latest = max(
                    latest, min(by_return, midnight + aboard_by - logistics.transfers[berth])
                )
        return voyage._replace(
            returns=returns,
            km=float(km),
            technicians=max(voyage.technicians, sum(busiest_teams(stays))),
            stays=stays,
            ends_at=last_place if logistics.stays_offshore[berth] else None,
            latest_pick_up=latest,
            is_settled=not stays,
        )

    def _stays(self, timed: Iterable[tuple[int, int, int]]) -> tuple[Stay, ...]:
        """Build stays from (offer index, drop-off minute, pick-up minute) triples."""
        in_turn = sorted(timed, key=lambda each: self._turn[self.offers[each[0]].turbine])
        return tuple(self._stay(self.offers[at], *times) for at, *times in in_turn)

    def _stay(self, offer: Offer, drop_off: int, pick_up: int) -> Stay:
        if begun := offer.begun:
            done = work_within(offer.work, pick_up - begun.drop_off - offer.idle_minutes)
            return begun._replace(pick_up=pick_up, work=done or ((offer.work[0][0], 0),))
        work = []
        for order, minutes in work_within(offer.work, pick_up - drop_off):
            left = self._minutes_left.get(order.job, order.step_minutes)
            work.append((order, min(minutes, left)))
            self._minutes_left[order.job] = max(left - minutes, 0)
        return Stay(offer.turbine, drop_off, pick_up, tuple(work))
